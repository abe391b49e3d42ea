//! A Vulkan device that runs shaders.

mod bindings;
mod buffer;
mod compute;
mod draw;
mod images;
mod instance;
mod owned;
mod submit;

use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use anyhow::{Context, Result, bail, ensure};
use ash::vk;
use sameshade_tools::{Tool, require};

use self::buffer::Buffer;
use self::instance::{Adapter, Instance};
use crate::spirv;

/// What an output word holds if the shader did not write it.
pub const UNWRITTEN: u32 = 0xDEAD_BEEF;

/// The optional scalar types that a device computes with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Features {
    /// 16-bit floats, in arithmetic and in buffers.
    pub f16: bool,
    /// 64-bit floats.
    pub f64: bool,
    /// 16-bit integers, in arithmetic and in buffers.
    pub i16: bool,
    /// 64-bit integers.
    pub i64: bool,
}

impl Features {
    /// Every optional type.
    pub const ALL: Self = Self { f16: true, f64: true, i16: true, i64: true };
    /// Only the 32-bit types.
    pub const NONE: Self = Self { f16: false, f64: false, i16: false, i64: false };
}

/// A Vulkan device with all its core features enabled. Threads may share it.
pub struct Device {
    raw: ash::Device,
    name: String,
    report: String,
    features: Features,
    limits: vk::PhysicalDeviceLimits,
    memory: vk::PhysicalDeviceMemoryProperties,
    queue_family: u32,
    queue: Mutex<vk::Queue>,
    /// Set when a dispatch outlasts its timeout. Vulkan cannot cancel it and it may still use any
    /// object, so from then on nothing is destroyed.
    hung: AtomicBool,
    instance: ManuallyDrop<Arc<Instance>>,
}

impl Device {
    /// Opens Mesa's CPU driver, or returns `None` after reporting a skip.
    ///
    /// # Errors
    ///
    /// Fails if [`require`] does, or if the driver is installed and does not work.
    pub fn lavapipe() -> Result<Option<Self>> {
        let Some(manifest) = require(Tool::Lavapipe)? else { return Ok(None) };
        let device = Instance::of_system().and_then(|instance| {
            Self::with_driver(
                instance.context("Vulkan does not load")?,
                vk::DriverId::MESA_LLVMPIPE,
            )
        });
        device.map(Some).with_context(|| format!("cannot open lavapipe ({})", manifest.display()))
    }

    /// Opens Google's CPU driver, or returns `None` after reporting a skip.
    ///
    /// # Errors
    ///
    /// Fails if [`require`] does, or if the driver is installed and does not work.
    pub fn swiftshader() -> Result<Option<Self>> {
        let Some(manifest) = require(Tool::SwiftShader)? else { return Ok(None) };
        Instance::of_swiftshader(&manifest)
            .and_then(|instance| Self::with_driver(instance, vk::DriverId::GOOGLE_SWIFTSHADER))
            .map(Some)
            .with_context(|| format!("cannot open SwiftShader ({})", manifest.display()))
    }

    /// Opens every Vulkan 1.2 device that is not a CPU. Having none is not a skip.
    ///
    /// # Errors
    ///
    /// Fails if a device is listed and cannot be opened.
    pub fn gpus() -> Result<Vec<Self>> {
        let Some(instance) = Instance::of_system()?.map(Arc::new) else { return Ok(Vec::new()) };
        let mut adapters = instance.adapters()?;
        adapters.retain(|adapter| adapter.properties.device_type != vk::PhysicalDeviceType::CPU);
        let open = |adapter: &Adapter| {
            Self::open(Arc::clone(&instance), adapter)
                .with_context(|| format!("cannot open {}", adapter.report))
        };
        adapters.iter().map(open).collect()
    }

    fn with_driver(instance: Instance, driver: vk::DriverId) -> Result<Self> {
        let adapter = instance.adapters()?.into_iter().find(|adapter| adapter.driver == driver);
        let adapter =
            adapter.with_context(|| format!("no Vulkan 1.2 device has the driver {driver:?}"))?;
        Self::open(Arc::new(instance), &adapter)
    }

    fn open(instance: Arc<Instance>, adapter: &Adapter) -> Result<Self> {
        let name = adapter.properties.device_name_as_c_str()?.to_string_lossy().into_owned();
        let (raw, features) = instance.create_device(adapter)?;
        // SAFETY: the device was created with one queue of this family.
        let queue = unsafe { raw.get_device_queue(adapter.queue_family, 0) };
        Ok(Self {
            raw,
            name,
            report: adapter.report.clone(),
            features,
            limits: adapter.properties.limits,
            memory: adapter.memory,
            queue_family: adapter.queue_family,
            queue: Mutex::new(queue),
            hung: AtomicBool::new(false),
            instance: ManuallyDrop::new(instance),
        })
    }

    /// The name that the driver gives the device.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn report(&self) -> &str {
        &self.report
    }

    /// The optional types that shaders may use.
    pub fn features(&self) -> Features {
        self.features
    }

    /// Dispatches `workgroups` groups of the shader's `main` along x, and returns the output.
    ///
    /// In set 0, binding 0 is a storage buffer holding `input`, and binding 1 is one of
    /// `output_words` words, each [`UNWRITTEN`] at the start.
    ///
    /// Drivers trust their input: a module that fails [`validate`](crate::validate) or uses
    /// other bindings may crash the process.
    ///
    /// # Errors
    ///
    /// Fails if a size is beyond the device's limits, a type is outside its features, the driver
    /// reports an error, or the shader takes over five minutes. After a timeout, every later run
    /// fails too.
    pub fn run(
        &self,
        spirv: &[u32],
        input: &[u32],
        output_words: usize,
        workgroups: u32,
    ) -> Result<Vec<u32>> {
        ensure!(!self.is_hung(), "an earlier shader never finished on {}", self.name);
        ensure!(spirv::has_header(spirv), "the module is not SPIR-V");
        if let Some(name) = spirv::missing_type(spirv, self.features) {
            bail!("the module uses {name}, which {} lacks", self.name);
        }
        let limit = self.limits.max_compute_work_group_count[0];
        ensure!(workgroups <= limit, "{workgroups} workgroups are over the limit of {limit}");

        let mut input_buffer = Buffer::new(self, input.len()).context("cannot create the input")?;
        input_buffer.words().copy_from_slice(input);
        let mut output = Buffer::new(self, output_words).context("cannot create the output")?;
        output.words().fill(UNWRITTEN);

        compute::dispatch(self, spirv, [&input_buffer, &output], workgroups)?;
        Ok(output.words().to_vec())
    }

    fn is_hung(&self) -> bool {
        self.hung.load(Ordering::Relaxed)
    }
}

impl Drop for Device {
    fn drop(&mut self) {
        if self.is_hung() {
            return;
        }
        // SAFETY: every child borrowed `self` and is gone, and the instance is not used again.
        unsafe {
            self.raw.destroy_device(None);
            ManuallyDrop::drop(&mut self.instance);
        }
    }
}
