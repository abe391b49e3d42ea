//! Set 0, with one kind of descriptor at consecutive bindings, and the pipeline layout for it.

use ash::prelude::VkResult;
use ash::{Device as Raw, vk};

use super::Device;
use super::owned::Owned;

pub(super) struct Bindings<'d> {
    pub(super) layout: Owned<'d, vk::PipelineLayout>,
    pub(super) set: vk::DescriptorSet,
    /// Owns `set`.
    _pool: Owned<'d, vk::DescriptorPool>,
    _set_layout: Owned<'d, vk::DescriptorSetLayout>,
}

impl<'d> Bindings<'d> {
    /// # Safety
    ///
    /// Each of `writes` must describe one live resource of `kind`, which outlives the set's use.
    pub(super) unsafe fn new(
        device: &'d Device,
        kind: vk::DescriptorType,
        writes: &[vk::WriteDescriptorSet],
    ) -> VkResult<Self> {
        let count = writes.len() as u32;
        let binding =
            vk::DescriptorSetLayoutBinding::default().descriptor_type(kind).descriptor_count(1);
        let bindings = Vec::from_iter(
            (0..count).map(|at| binding.stage_flags(vk::ShaderStageFlags::ALL).binding(at)),
        );
        let sizes = [vk::DescriptorPoolSize { ty: kind, descriptor_count: count.max(1) }];
        // SAFETY: the bindings are distinct, the pool is sized for this one set, and the caller
        // vouches for what is written to it.
        unsafe {
            let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
            let set_layout = Owned::create(
                device,
                &info,
                Raw::create_descriptor_set_layout,
                Raw::destroy_descriptor_set_layout,
            )?;
            let set_layouts = [set_layout.handle()];
            let info = vk::PipelineLayoutCreateInfo::default().set_layouts(&set_layouts);
            let layout = Owned::create(
                device,
                &info,
                Raw::create_pipeline_layout,
                Raw::destroy_pipeline_layout,
            )?;
            let info = vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes);
            let pool = Owned::create(
                device,
                &info,
                Raw::create_descriptor_pool,
                Raw::destroy_descriptor_pool,
            )?;
            let info = vk::DescriptorSetAllocateInfo::default()
                .descriptor_pool(pool.handle())
                .set_layouts(&set_layouts);
            let set = device.raw.allocate_descriptor_sets(&info)?[0];
            let placed = (0..)
                .zip(writes)
                .map(|(at, write)| write.dst_set(set).dst_binding(at).descriptor_type(kind));
            device.raw.update_descriptor_sets(&Vec::from_iter(placed), &[]);
            Ok(Self { layout, set, _pool: pool, _set_layout: set_layout })
        }
    }
}
