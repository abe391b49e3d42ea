//! Records commands, submits them and waits for them.

use std::sync::PoisonError;
use std::sync::atomic::Ordering;
use std::time::Duration;

use anyhow::{Context, Result};
use ash::prelude::VkResult;
use ash::{Device as Raw, vk};

use super::Device;
use super::owned::Owned;

/// Generous, because a CPU driver generates machine code during the dispatch.
const TIMEOUT: Duration = Duration::from_secs(300);

/// What the commands write is then visible to the host, and to later commands.
pub(super) fn run_to_completion(
    device: &Device,
    commands: impl FnOnce(&Raw, vk::CommandBuffer),
) -> Result<()> {
    // With a pool for each dispatch, threads share nothing but the queue.
    let info = vk::CommandPoolCreateInfo::default().queue_family_index(device.queue_family);
    // SAFETY: the device has a queue of this family.
    let pool = unsafe {
        Owned::create(device, &info, Raw::create_command_pool, Raw::destroy_command_pool)
    }?;
    let commands = [record(device, pool.handle(), commands)?];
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
    fill: impl FnOnce(&Raw, vk::CommandBuffer),
) -> VkResult<vk::CommandBuffer> {
    let info = vk::CommandBufferAllocateInfo::default().command_pool(pool).command_buffer_count(1);
    // A fence alone does not make the writes visible.
    let writes = vk::MemoryBarrier::default()
        .src_access_mask(vk::AccessFlags::MEMORY_WRITE)
        .dst_access_mask(vk::AccessFlags::HOST_READ | vk::AccessFlags::MEMORY_READ);
    let (raw, all) = (&device.raw, vk::PipelineStageFlags::ALL_COMMANDS);
    // SAFETY: only this thread has the pool.
    unsafe {
        let commands = raw.allocate_command_buffers(&info)?[0];
        raw.begin_command_buffer(commands, &vk::CommandBufferBeginInfo::default())?;
        fill(raw, commands);
        raw.cmd_pipeline_barrier(
            commands,
            all,
            all | vk::PipelineStageFlags::HOST,
            Default::default(),
            &[writes],
            &[],
            &[],
        );
        raw.end_command_buffer(commands)?;
        Ok(commands)
    }
}
