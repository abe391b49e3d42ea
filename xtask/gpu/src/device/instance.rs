//! Loads Vulkan, picks a physical device and opens it.

use std::sync::LazyLock;

use anyhow::{Context, Result, anyhow, bail};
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
}

impl Instance {
    pub(super) fn new() -> Result<Self> {
        let loader = LOADER.as_ref().map_err(|error| anyhow!("cannot load Vulkan: {error}"))?;
        let application = vk::ApplicationInfo::default().api_version(API_VERSION);
        let info = vk::InstanceCreateInfo::default().application_info(&application);
        // SAFETY: `info` asks for no layers or extensions, and the loader is never unloaded.
        Ok(Self(unsafe { loader.create_instance(&info, None) }?))
    }

    pub(super) fn adapter(&self, driver: vk::DriverId) -> Result<Adapter> {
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
            if properties.api_version >= API_VERSION && self.driver_of(handle) == driver {
                let (queue_family, _) = (0..)
                    .zip(families)
                    .find(|(_, family)| family.queue_flags.contains(vk::QueueFlags::COMPUTE))
                    .context("the device has no compute queue")?;
                return Ok(Adapter { handle, properties, memory, queue_family });
            }
        }
        bail!("the loader offers no Vulkan 1.2 device with the driver {driver:?}")
    }

    fn driver_of(&self, handle: vk::PhysicalDevice) -> vk::DriverId {
        let mut driver = vk::PhysicalDeviceDriverProperties::default();
        let mut properties = vk::PhysicalDeviceProperties2::default().push_next(&mut driver);
        // SAFETY: the handle is one of this instance's, with Vulkan 1.2.
        unsafe { self.0.get_physical_device_properties2(handle, &mut properties) };
        driver.driver_id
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

impl Drop for Instance {
    fn drop(&mut self) {
        // SAFETY: `Device` destroys the logical device before it drops its instance.
        unsafe { self.0.destroy_instance(None) };
    }
}
