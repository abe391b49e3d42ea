//! Records one dispatch, submits it and waits for it.

use std::sync::PoisonError;
use std::sync::atomic::Ordering;
use std::time::Duration;

use anyhow::{Context, Result};
use ash::prelude::VkResult;
use ash::{Device as Raw, vk};

use super::Device;
use super::owned::Owned;
use super::pipeline::Pipeline;

/// Generous, because a CPU driver generates machine code during the dispatch.
const TIMEOUT: Duration = Duration::from_secs(300);

pub(super) fn run_to_completion(
    device: &Device,
    pipeline: &Pipeline<'_>,
    workgroups: u32,
) -> Result<()> {
    // With a pool for each dispatch, threads share nothing but the queue.
    let info = vk::CommandPoolCreateInfo::default().queue_family_index(device.queue_family);
    // SAFETY: the device has a queue of this family.
    let pool = unsafe {
        Owned::create(device, &info, Raw::create_command_pool, Raw::destroy_command_pool)
    }?;
    let commands = [record(device, pool.handle(), pipeline, workgroups)?];
    let info = vk::FenceCreateInfo::default();
    // SAFETY: the default description is valid.
    let fence = unsafe { Owned::create(device, &info, Raw::create_fence, Raw::destroy_fence) }?;

    let submit = vk::SubmitInfo::default().command_buffers(&commands);
    let queue = device.queue.lock().unwrap_or_else(PoisonError::into_inner);
    // SAFETY: the lock is held, and all that the commands use outlives the wait below.
    unsafe { device.raw.queue_submit(*queue, &[submit], fence.handle()) }
        .context("cannot submit the shader")?;
    drop(queue);

    // SAFETY: the fence belongs to this device.
    unsafe { device.raw.wait_for_fences(&[fence.handle()], true, TIMEOUT.as_nanos() as u64) }
        .inspect_err(|_| device.hung.store(true, Ordering::Relaxed))
        .with_context(|| format!("the shader did not finish within {TIMEOUT:?}"))
}

fn record(
    device: &Device,
    pool: vk::CommandPool,
    pipeline: &Pipeline<'_>,
    workgroups: u32,
) -> VkResult<vk::CommandBuffer> {
    const COMPUTE: vk::PipelineBindPoint = vk::PipelineBindPoint::COMPUTE;
    let info = vk::CommandBufferAllocateInfo::default().command_pool(pool).command_buffer_count(1);
    // A fence alone does not make the shader's writes visible to the host.
    let writes_to_host = vk::MemoryBarrier::default()
        .src_access_mask(vk::AccessFlags::SHADER_WRITE)
        .dst_access_mask(vk::AccessFlags::HOST_READ);
    let (raw, layout) = (&device.raw, pipeline.layout.handle());
    // SAFETY: only this thread has the pool, and `Device::run` checked the workgroup count.
    unsafe {
        let commands = raw.allocate_command_buffers(&info)?[0];
        raw.begin_command_buffer(commands, &vk::CommandBufferBeginInfo::default())?;
        raw.cmd_bind_pipeline(commands, COMPUTE, pipeline.pipeline.handle());
        raw.cmd_bind_descriptor_sets(commands, COMPUTE, layout, 0, &[pipeline.set], &[]);
        raw.cmd_dispatch(commands, workgroups, 1, 1);
        raw.cmd_pipeline_barrier(
            commands,
            vk::PipelineStageFlags::COMPUTE_SHADER,
            vk::PipelineStageFlags::HOST,
            vk::DependencyFlags::empty(),
            &[writes_to_host],
            &[],
            &[],
        );
        raw.end_command_buffer(commands)?;
        Ok(commands)
    }
}
