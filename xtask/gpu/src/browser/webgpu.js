// @ts-check
// Dispatches a compute shader on a buffer of input words and one of output words.

/** @param {{ source: string, input: number[], outputWords: number, workgroups: number }} job */
async function run({ source, input, outputWords, workgroups }) {
  const device = await (await navigator.gpu.requestAdapter())?.requestDevice();
  if (!device) throw new Error('WebGPU is not available');
  const module = device.createShaderModule({ code: source });
  const { messages } = await module.getCompilationInfo();
  const faults = messages.filter(({ type }) => type !== 'info');
  if (faults.length > 0) throw new Error(faults.map((m) => `${m.lineNum}: ${m.message}`).join('\n'));
  const pipeline = await device.createComputePipelineAsync({ layout: 'auto', compute: { module } });

  const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
  const buffers = [input.length, outputWords].map((words) =>
    device.createBuffer({ size: words * 4, usage: STORAGE | COPY_SRC | COPY_DST }),
  );
  const readback = device.createBuffer({ size: outputWords * 4, usage: MAP_READ | COPY_DST });
  device.pushErrorScope('validation');
  device.queue.writeBuffer(buffers[0], 0, Uint32Array.from(input));
  const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(workgroups);
  pass.end();
  encoder.copyBufferToBuffer(buffers[1], 0, readback, 0, readback.size);
  device.queue.submit([encoder.finish()]);
  const invalid = await device.popErrorScope();
  if (invalid) throw new Error(invalid.message);
  await readback.mapAsync(GPUMapMode.READ);
  return Array.from(new Uint32Array(readback.getMappedRange()));
}
