//! A compute pipeline together with the buffers bound to it.

use std::marker::PhantomData;

use ash::prelude::VkResult;
use ash::{Device as Raw, vk};

use super::Device;
use super::buffer::Buffer;
use super::owned::Owned;

const STORAGE: vk::DescriptorType = vk::DescriptorType::STORAGE_BUFFER;

pub(super) struct Pipeline<'a> {
    pub(super) pipeline: Owned<'a, vk::Pipeline>,
    pub(super) layout: Owned<'a, vk::PipelineLayout>,
    pub(super) set: vk::DescriptorSet,
    /// Owns `set`.
    _pool: Owned<'a, vk::DescriptorPool>,
    _set_layout: Owned<'a, vk::DescriptorSetLayout>,
    _buffers: PhantomData<&'a Buffer<'a>>,
}

impl<'a> Pipeline<'a> {
    /// Binds `buffers` to set 0 in order.
    pub(super) fn new(
        device: &'a Device,
        spirv: &[u32],
        buffers: &[&'a Buffer<'_>],
    ) -> VkResult<Self> {
        let buffer_count = buffers.len() as u32;
        let set_layout = set_layout(device, buffer_count)?;
        let set_layouts = [set_layout.handle()];
        let info = vk::PipelineLayoutCreateInfo::default().set_layouts(&set_layouts);
        // SAFETY: the set layout is alive and belongs to this device.
        let layout = unsafe {
            Owned::create(device, &info, Raw::create_pipeline_layout, Raw::destroy_pipeline_layout)
        }?;
        let pipeline = compute_pipeline(device, spirv, layout.handle())?;

        let sizes = [vk::DescriptorPoolSize { ty: STORAGE, descriptor_count: buffer_count }];
        let info = vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes);
        // SAFETY: the counts are positive.
        let pool = unsafe {
            Owned::create(device, &info, Raw::create_descriptor_pool, Raw::destroy_descriptor_pool)
        }?;
        let info = vk::DescriptorSetAllocateInfo::default()
            .descriptor_pool(pool.handle())
            .set_layouts(&set_layouts);
        // SAFETY: the pool was sized for this one set.
        let set = unsafe { device.raw.allocate_descriptor_sets(&info) }?[0];
        for (binding, buffer) in (0..).zip(buffers) {
            bind(device, set, binding, buffer);
        }
        Ok(Self {
            pipeline,
            layout,
            set,
            _pool: pool,
            _set_layout: set_layout,
            _buffers: PhantomData,
        })
    }
}

fn set_layout(device: &Device, buffer_count: u32) -> VkResult<Owned<'_, vk::DescriptorSetLayout>> {
    let storage_buffer = vk::DescriptorSetLayoutBinding::default()
        .descriptor_type(STORAGE)
        .descriptor_count(1)
        .stage_flags(vk::ShaderStageFlags::COMPUTE);
    let bindings: Vec<_> = (0..buffer_count).map(|index| storage_buffer.binding(index)).collect();
    let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
    let (create, destroy) = (Raw::create_descriptor_set_layout, Raw::destroy_descriptor_set_layout);
    // SAFETY: the bindings are distinct.
    unsafe { Owned::create(device, &info, create, destroy) }
}

fn compute_pipeline<'d>(
    device: &'d Device,
    spirv: &[u32],
    layout: vk::PipelineLayout,
) -> VkResult<Owned<'d, vk::Pipeline>> {
    let info = vk::ShaderModuleCreateInfo::default().code(spirv);
    // SAFETY: `Device::run` documents that the module must be valid for this device.
    let module = unsafe {
        Owned::create(device, &info, Raw::create_shader_module, Raw::destroy_shader_module)
    }?;
    let stage = vk::PipelineShaderStageCreateInfo::default()
        .stage(vk::ShaderStageFlags::COMPUTE)
        .module(module.handle())
        .name(c"main");
    let info = vk::ComputePipelineCreateInfo::default().stage(stage).layout(layout);
    // SAFETY: the module and the layout are alive, and a pipeline may outlive its module.
    unsafe {
        Owned::create(
            device,
            &info,
            |raw, info, allocator| {
                raw.create_compute_pipelines(vk::PipelineCache::null(), &[*info], allocator)
                    .map(|pipelines| pipelines[0])
                    .map_err(|(_, error)| error)
            },
            Raw::destroy_pipeline,
        )
    }
}

fn bind(device: &Device, set: vk::DescriptorSet, binding: u32, buffer: &Buffer<'_>) {
    let whole = [vk::DescriptorBufferInfo::default().buffer(buffer.handle()).range(vk::WHOLE_SIZE)];
    let write = vk::WriteDescriptorSet::default()
        .dst_set(set)
        .dst_binding(binding)
        .descriptor_type(STORAGE)
        .buffer_info(&whole);
    // SAFETY: the set has a storage buffer at this binding and is not in use yet.
    unsafe { device.raw.update_descriptor_sets(&[write], &[]) };
}
