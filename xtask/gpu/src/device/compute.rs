//! One dispatch of a compute shader.

use anyhow::{Context, Result};
use ash::{Device as Raw, vk};

use super::bindings::Bindings;
use super::buffer::Buffer;
use super::owned::Owned;
use super::{Device, submit};

/// Binds `buffers` in order.
pub(super) fn dispatch(
    device: &Device,
    spirv: &[u32],
    buffers: [&Buffer; 2],
    workgroups: u32,
) -> Result<()> {
    const COMPUTE: vk::PipelineBindPoint = vk::PipelineBindPoint::COMPUTE;
    let wholes = buffers.map(|buffer| {
        [vk::DescriptorBufferInfo::default().buffer(buffer.handle()).range(vk::WHOLE_SIZE)]
    });
    let writes =
        wholes.each_ref().map(|whole| vk::WriteDescriptorSet::default().buffer_info(whole));
    // SAFETY: `Device::run` documents that the module must be valid for this device, and has
    // checked the workgroup count. Everything here outlives the wait for the commands.
    unsafe {
        let bindings = Bindings::new(device, vk::DescriptorType::STORAGE_BUFFER, &writes)?;
        let module = Owned::module(device, spirv)?;
        let stage =
            vk::PipelineShaderStageCreateInfo::default().stage(vk::ShaderStageFlags::COMPUTE);
        let layout = bindings.layout.handle();
        let info = vk::ComputePipelineCreateInfo::default()
            .stage(stage.module(module.handle()).name(c"main"))
            .layout(layout);
        let pipeline = Owned::create(
            device,
            &info,
            |raw, info, allocator| {
                let made =
                    raw.create_compute_pipelines(vk::PipelineCache::null(), &[*info], allocator);
                made.map(|pipelines| pipelines[0]).map_err(|(_, error)| error)
            },
            Raw::destroy_pipeline,
        )
        .context("cannot create the pipeline")?;
        submit::run_to_completion(device, |raw, commands| {
            raw.cmd_bind_pipeline(commands, COMPUTE, pipeline.handle());
            raw.cmd_bind_descriptor_sets(commands, COMPUTE, layout, 0, &[bindings.set], &[]);
            raw.cmd_dispatch(commands, workgroups, 1, 1);
        })
    }
}
