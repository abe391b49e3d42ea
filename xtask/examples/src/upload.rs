//! A wgpu program. It includes a header, uploads the crate's types, and reads the results back.

use anyhow::Result;
use encase::{ShaderType, StorageBuffer, UniformBuffer};
use sameshade::hlsl::*;
use wgpu::BufferUsages as Usage;
use wgpu::util::{BufferInitDescriptor, DeviceExt};

/// The uniform buffer of `upload.wgsl`.
#[derive(ShaderType)]
struct Scene {
    period: f32,
    light: float3,
    turn: float3x3,
}

const SCENE: Scene = Scene {
    period: 1.5,
    light: float3(-0.25, 0.5, 0.75),
    turn: float3x3(0.0, -1.0, 0.0, 1.0, 0.0, 0.25, 0.5, 0.0, 2.0),
};

/// What the shader does to each point.
fn on_cpu(point: float3) -> float3 {
    let cell = fmod(mul(SCENE.turn, point), SCENE.period);
    cell * saturate(dot(cell, SCENE.light))
}

async fn on_gpu(points: &[float3]) -> Result<Vec<float3>> {
    let adapter = wgpu::Instance::default().request_adapter(&Default::default()).await?;
    let (device, queue) = adapter.request_device(&Default::default()).await?;
    let source = crate::header("wgsl/hlsl.wgsl")? + include_str!("upload.wgsl");
    let module = device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: None,
        source: wgpu::ShaderSource::Wgsl(source.into()),
    });
    let pipeline = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &module,
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    });

    let (mut uniform, mut storage) =
        (UniformBuffer::new(Vec::new()), StorageBuffer::new(Vec::new()));
    uniform.write(&SCENE)?;
    storage.write(points)?;
    let upload = |contents: &Vec<u8>, usage| {
        device.create_buffer_init(&BufferInitDescriptor { label: None, contents, usage })
    };
    let buffers = [
        upload(uniform.as_ref(), Usage::UNIFORM),
        upload(storage.as_ref(), Usage::STORAGE | Usage::COPY_SRC),
    ];
    let readable = upload(storage.as_ref(), Usage::MAP_READ | Usage::COPY_DST);
    let entries = [0, 1].map(|binding| wgpu::BindGroupEntry {
        binding,
        resource: buffers[binding as usize].as_entire_binding(),
    });
    let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout: &pipeline.get_bind_group_layout(0),
        entries: &entries,
    });

    let mut encoder = device.create_command_encoder(&Default::default());
    let mut pass = encoder.begin_compute_pass(&Default::default());
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, &group, &[]);
    pass.dispatch_workgroups(points.len() as u32, 1, 1);
    drop(pass);
    encoder.copy_buffer_to_buffer(&buffers[1], 0, &readable, 0, readable.size());
    queue.submit([encoder.finish()]);

    readable.map_async(wgpu::MapMode::Read, .., drop);
    device.poll(wgpu::PollType::wait_indefinitely())?;
    Ok(StorageBuffer::new(readable.get_mapped_range(..)?.to_vec()).create()?)
}

/// Fails unless the GPU and the crate agree, and returns on how many points.
pub fn compare() -> Result<usize> {
    let points = Vec::from_iter((-32..32).map(|step| float3(0.375, -0.625, 0.125) * step as f32));
    let results = pollster::block_on(on_gpu(&points))?;
    for (point, result) in points.iter().zip(&results) {
        anyhow::ensure!(
            distance(on_cpu(*point), *result) < 1e-6,
            "for {point}, the GPU gives {result} and the crate {}",
            on_cpu(*point)
        );
    }
    Ok(results.len())
}

#[test]
fn the_gpu_agrees_with_the_crate() -> Result<()> {
    if sameshade_tools::require(sameshade_tools::Tool::Lavapipe)?.is_some() {
        assert_eq!(compare()?, 64);
    }
    Ok(())
}
