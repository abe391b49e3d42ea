//! Vulkan objects that are destroyed when they go out of scope.

use ash::prelude::VkResult;
use ash::vk;

use super::Device;

type Allocator<'a> = Option<&'a vk::AllocationCallbacks<'a>>;
type Create<Info, Handle> = unsafe fn(&ash::Device, &Info, Allocator<'static>) -> VkResult<Handle>;
type Destroy<Handle> = unsafe fn(&ash::Device, Handle, Allocator<'static>);

pub(super) struct Owned<'d, Handle: Copy> {
    device: &'d Device,
    handle: Handle,
    destroy: Destroy<Handle>,
}

impl<'d, Handle: Copy> Owned<'d, Handle> {
    /// # Safety
    ///
    /// `info` must be valid for `create`, and `destroy` must be the counterpart of `create`.
    pub(super) unsafe fn create<Info>(
        device: &'d Device,
        info: &Info,
        create: Create<Info, Handle>,
        destroy: Destroy<Handle>,
    ) -> VkResult<Self> {
        // SAFETY: the caller vouches for `info`.
        let handle = unsafe { create(&device.raw, info, None) }?;
        Ok(Self { device, handle, destroy })
    }

    pub(super) fn handle(&self) -> Handle {
        self.handle
    }
}

impl<'d> Owned<'d, vk::ShaderModule> {
    /// # Safety
    ///
    /// The module must be valid for the device.
    pub(super) unsafe fn module(device: &'d Device, spirv: &[u32]) -> VkResult<Self> {
        let info = vk::ShaderModuleCreateInfo::default().code(spirv);
        // SAFETY: the caller vouches for the code.
        unsafe {
            Self::create(
                device,
                &info,
                ash::Device::create_shader_module,
                ash::Device::destroy_shader_module,
            )
        }
    }
}

impl<Handle: Copy> Drop for Owned<'_, Handle> {
    fn drop(&mut self) {
        if !self.device.is_hung() {
            // SAFETY: a dispatch is waited for, so only a hung device could still use the object.
            unsafe { (self.destroy)(&self.device.raw, self.handle, None) };
        }
    }
}
