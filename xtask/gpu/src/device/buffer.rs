//! Storage buffers that the host reads and writes in place.

use std::slice;

use anyhow::{Context, Result, ensure};
use ash::{Device as Raw, vk};

use super::Device;
use super::owned::Owned;

pub(super) struct Buffer<'d> {
    buffer: Owned<'d, vk::Buffer>,
    /// Freeing the memory also unmaps it.
    _memory: Owned<'d, vk::DeviceMemory>,
    mapped: *mut u32,
    words: usize,
}

impl<'d> Buffer<'d> {
    pub(super) fn new(device: &'d Device, words: usize) -> Result<Self> {
        let limit = device.limits.max_storage_buffer_range as usize / size_of::<u32>();
        ensure!(words <= limit, "{words} words are over the limit of {limit}");
        // Vulkan has no empty buffers.
        let size = (words.max(1) * size_of::<u32>()) as vk::DeviceSize;
        let info = vk::BufferCreateInfo::default().size(size).usage(
            vk::BufferUsageFlags::STORAGE_BUFFER
                | vk::BufferUsageFlags::TRANSFER_SRC
                | vk::BufferUsageFlags::TRANSFER_DST,
        );
        // SAFETY: the size is positive and within the limit.
        let buffer =
            unsafe { Owned::create(device, &info, Raw::create_buffer, Raw::destroy_buffer) }?;

        // SAFETY: the buffer belongs to this device.
        let needs = unsafe { device.raw.get_buffer_memory_requirements(buffer.handle()) };
        let info = vk::MemoryAllocateInfo::default()
            .allocation_size(needs.size)
            .memory_type_index(coherent_memory_type(device, needs.memory_type_bits)?);
        // SAFETY: the device reported this size and memory type.
        let memory =
            unsafe { Owned::create(device, &info, Raw::allocate_memory, Raw::free_memory) }?;
        // SAFETY: the memory is new, host-visible and allocated to suit this buffer.
        let mapped = unsafe {
            device.raw.bind_buffer_memory(buffer.handle(), memory.handle(), 0)?;
            device.raw.map_memory(memory.handle(), 0, size, vk::MemoryMapFlags::empty())?
        };
        let mapped = mapped.cast::<u32>();
        // SAFETY: the mapping is `size` bytes long, and Vulkan aligns it to at least 64.
        unsafe { mapped.write_bytes(0, words.max(1)) };
        Ok(Self { buffer, _memory: memory, mapped, words })
    }

    pub(super) fn handle(&self) -> vk::Buffer {
        self.buffer.handle()
    }

    pub(super) fn words(&mut self) -> &mut [u32] {
        // SAFETY: `new` initialised the mapping, and commands that use it have been waited for.
        unsafe { slice::from_raw_parts_mut(self.mapped, self.words) }
    }
}

fn coherent_memory_type(device: &Device, allowed_types: u32) -> Result<u32> {
    let wanted = vk::MemoryPropertyFlags::HOST_VISIBLE | vk::MemoryPropertyFlags::HOST_COHERENT;
    (0..)
        .zip(device.memory.memory_types_as_slice())
        .find(|(index, kind)| {
            allowed_types & (1 << index) != 0 && kind.property_flags.contains(wanted)
        })
        .map(|(index, _)| index)
        .context("the device has no host-coherent memory")
}
