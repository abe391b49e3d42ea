// The body of an async function: squares a buffer's word in a compute shader.
const device = await (await navigator.gpu.requestAdapter()).requestDevice();
const code = `
  @group(0) @binding(0) var<storage, read_write> n: u32;
  @compute @workgroup_size(1) fn main() { n *= n; }`;
const compute = { module: device.createShaderModule({ code }) };
const pipeline = await device.createComputePipelineAsync({ layout: 'auto', compute });
const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
const buffer = device.createBuffer({ size: 4, usage: STORAGE | COPY_SRC | COPY_DST });
const readback = device.createBuffer({ size: 4, usage: MAP_READ | COPY_DST });
device.queue.writeBuffer(buffer, 0, Uint32Array.of(12));
const encoder = device.createCommandEncoder();
const pass = encoder.beginComputePass();
const entries = [{ binding: 0, resource: { buffer } }];
pass.setPipeline(pipeline);
pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
pass.dispatchWorkgroups(1);
pass.end();
encoder.copyBufferToBuffer(buffer, 0, readback, 0, 4);
device.queue.submit([encoder.finish()]);
await readback.mapAsync(GPUMapMode.READ);
return String(new Uint32Array(readback.getMappedRange())[0]);
