//! Loads Vulkan, lists its physical devices and opens them.

use std::ffi::CStr;
use std::fs;
use std::io::{self, Write};
use std::path::Path;
use std::sync::{LazyLock, OnceLock};

use anyhow::{Context, Result, anyhow};
use ash::vk;

use super::Features;

/// The first version with 16-bit floats and driver identifiers in its core.
const API_VERSION: u32 = vk::API_VERSION_1_2;

/// Never unloaded, so that it outlives every instance.
static LOADER: LazyLock<Result<ash::Entry, ash::LoadingError>> = LazyLock::new(|| {
    // SAFETY: the system's Vulkan loader may be loaded at any time.
    unsafe { ash::Entry::load() }
});

pub(super) struct Instance(ash::Instance);

/// A physical device, valid while the instance that found it lives.
pub(super) struct Adapter {
    handle: vk::PhysicalDevice,
    pub(super) properties: vk::PhysicalDeviceProperties,
    pub(super) memory: vk::PhysicalDeviceMemoryProperties,
    pub(super) queue_family: u32,
    pub(super) driver: vk::DriverId,
    /// The device, and the versions of the driver and the API.
    pub(super) report: String,
}

impl Instance {
    /// Opens the drivers that the system's loader knows, or returns `None` if there are none.
    pub(super) fn of_system() -> Result<Option<Self>> {
        let Ok(loader) = LOADER.as_ref() else { return Ok(None) };
        match Self::new(loader) {
            Err(vk::Result::ERROR_INCOMPATIBLE_DRIVER) => Ok(None),
            outcome => Ok(Some(outcome?)),
        }
    }

    /// Goes around the loader, which learns of more drivers only from environment variables.
    pub(super) fn of_swiftshader(manifest: &Path) -> Result<Self> {
        static DRIVER: OnceLock<Result<ash::Entry>> = OnceLock::new();
        let driver = DRIVER.get_or_init(|| {
            let contents: serde_json::Value = serde_json::from_slice(&fs::read(manifest)?)?;
            let library =
                contents["ICD"]["library_path"].as_str().context("it names no library")?;
            // SAFETY: SwiftShader exports the loader's interface too, and is never unloaded.
            Ok(unsafe { ash::Entry::load_from(manifest.with_file_name(library)) }?)
        });
        Ok(Self::new(driver.as_ref().map_err(|error| anyhow!("{error:#}"))?)?)
    }

    fn new(loader: &'static ash::Entry) -> ash::prelude::VkResult<Self> {
        let application = vk::ApplicationInfo::default().api_version(API_VERSION);
        let info = vk::InstanceCreateInfo::default().application_info(&application);
        // SAFETY: `info` asks for no layers or extensions, and the loader is never unloaded.
        Ok(Self(unsafe { loader.create_instance(&info, None) }?))
    }

    /// Lists the devices that can compute, and reports a skip for each other.
    pub(super) fn adapters(&self) -> Result<Vec<Adapter>> {
        let mut adapters = Vec::new();
        // SAFETY: the instance is alive.
        for handle in unsafe { self.0.enumerate_physical_devices() }? {
            // SAFETY: the handle came from this instance.
            let (properties, memory, families) = unsafe {
                (
                    self.0.get_physical_device_properties(handle),
                    self.0.get_physical_device_memory_properties(handle),
                    self.0.get_physical_device_queue_family_properties(handle),
                )
            };
            let name = text(properties.device_name_as_c_str());
            let computes = |family: &vk::QueueFamilyProperties| {
                family.queue_flags.contains(vk::QueueFlags::COMPUTE)
            };
            let api = properties.api_version;
            let Some(family) = families.iter().position(computes).filter(|_| api >= API_VERSION)
            else {
                writeln!(io::stderr(), "skipped: {name} cannot compute with Vulkan 1.2")?;
                continue;
            };
            let driver = self.driver_of(handle);
            let driver_name =
                [driver.driver_name_as_c_str(), driver.driver_info_as_c_str()].map(text);
            let report = format!(
                "{name}; {} (version {:#x}); Vulkan {}.{}.{}",
                driver_name.join(" ").trim(),
                properties.driver_version,
                vk::api_version_major(api),
                vk::api_version_minor(api),
                vk::api_version_patch(api),
            );
            let (queue_family, driver) = (family as u32, driver.driver_id);
            adapters.push(Adapter { handle, properties, memory, queue_family, driver, report });
        }
        Ok(adapters)
    }

    fn driver_of(&self, handle: vk::PhysicalDevice) -> vk::PhysicalDeviceDriverProperties<'static> {
        let mut driver = vk::PhysicalDeviceDriverProperties::default();
        let mut properties = vk::PhysicalDeviceProperties2::default().push_next(&mut driver);
        // SAFETY: the handle is one of this instance's, with Vulkan 1.2.
        unsafe { self.0.get_physical_device_properties2(handle, &mut properties) };
        driver
    }

    /// Enables every feature, since compilers declare more capabilities than a shader uses.
    pub(super) fn create_device(&self, adapter: &Adapter) -> Result<(ash::Device, Features)> {
        let mut v1_1 = vk::PhysicalDeviceVulkan11Features::default();
        let mut v1_2 = vk::PhysicalDeviceVulkan12Features::default();
        let mut all =
            vk::PhysicalDeviceFeatures2::default().push_next(&mut v1_1).push_next(&mut v1_2);
        // SAFETY: the adapter is one of this instance's, with Vulkan 1.2.
        unsafe { self.0.get_physical_device_features2(adapter.handle, &mut all) };
        let v1_0 = all.features;

        let queues = [vk::DeviceQueueCreateInfo::default()
            .queue_family_index(adapter.queue_family)
            .queue_priorities(&[1.0])];
        let info = vk::DeviceCreateInfo::default().queue_create_infos(&queues).push_next(&mut all);
        // SAFETY: the adapter reported this queue family and these features.
        let device = unsafe { self.0.create_device(adapter.handle, &info, None) }?;

        // naga declares both of these for any 16-bit type.
        let stores_16_bits = v1_1.storage_buffer16_bit_access == vk::TRUE
            && v1_1.uniform_and_storage_buffer16_bit_access == vk::TRUE;
        let features = Features {
            f16: stores_16_bits && v1_2.shader_float16 == vk::TRUE,
            f64: v1_0.shader_float64 == vk::TRUE,
            i16: stores_16_bits && v1_0.shader_int16 == vk::TRUE,
            i64: v1_0.shader_int64 == vk::TRUE,
        };
        Ok((device, features))
    }
}

fn text<E>(field: Result<&CStr, E>) -> String {
    field.unwrap_or_default().to_string_lossy().into_owned()
}

impl Drop for Instance {
    fn drop(&mut self) {
        // SAFETY: `Device` destroys the logical device before it drops its instance.
        unsafe { self.0.destroy_instance(None) };
    }
}
