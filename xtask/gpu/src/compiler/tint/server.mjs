// @ts-check
/// <reference types="@webgpu/types" />
// Answers each line of JSON on standard input with one line on standard output.
// Arguments: the main module of the `webgpu` package, and Dawn's back end.

import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';

/**
 * @typedef {{ kind: 'describe' }} Describe
 * @typedef {{ kind: 'check', stage: string, source: string }} Check
 * @typedef {{ kind: 'run', source: string, input: number[], outputWords: number,
 *   unwritten: number, workgroups: number }} Run
 */

const [modulePath, backend] = process.argv.slice(-2);
const moduleUrl = pathToFileURL(modulePath);
/** @type {{ create(options: string[]): GPU, globals: object }} */
const dawn = await import(moduleUrl.href);
// Dawn crashes if the instance is collected while its device lives.
const gpu = dawn.create([`backend=${backend}`]);
Object.assign(globalThis, dawn.globals, { gpu });

const adapter = await gpu.requestAdapter();
if (!adapter) throw new Error(`Dawn found no ${backend} adapter`);
const { info } = adapter;
const f16 = adapter.features.has('shader-f16');
const device = await adapter.requestDevice({ requiredFeatures: f16 ? ['shader-f16'] : [] });
device.lost.then(({ message }) => {
  console.error(`the device was lost: ${message}`);
  process.exit(1);
});

// An automatic layout would leave out a buffer that the shader does not use.
const bindGroupLayout = device.createBindGroupLayout({
  entries: [
    { binding: 0, visibility: GPUShaderStage.COMPUTE, buffer: { type: 'read-only-storage' } },
    { binding: 1, visibility: GPUShaderStage.COMPUTE, buffer: { type: 'storage' } },
  ],
});
const layout = device.createPipelineLayout({ bindGroupLayouts: [bindGroupLayout] });

function describe() {
  const { version } = JSON.parse(readFileSync(new URL('package.json', moduleUrl), 'utf8'));
  const compiler = `Tint of npm webgpu ${version} on Node ${process.versions.node}`;
  return { f16, report: `${info.device}; ${info.description}; WebGPU on Vulkan; ${compiler}` };
}

/** @param {string} code */
async function compile(code) {
  const module = device.createShaderModule({ code });
  const { messages } = await module.getCompilationInfo();
  if (messages.some(({ type }) => type !== 'info')) {
    const lines = messages.map((m) => `wgsl:${m.lineNum}:${m.linePos}: ${m.type}: ${m.message}`);
    throw new Error(lines.join('\n'));
  }
  return module;
}

/** @param {Check} request */
async function check({ stage, source }) {
  await compile(source);
  // Only a pipeline looks for the entry point, and a render pipeline needs the shader's interface.
  if (!new RegExp(`@${stage}\\b[^{}]*\\bfn\\s+main\\b`).test(source)) {
    throw new Error(`there is no ${stage} entry point named main`);
  }
  return null;
}

/** @param {Run} request */
async function run({ source, input, outputWords, unwritten, workgroups }) {
  const limit = device.limits.maxStorageBufferBindingSize / 4;
  const words = Math.max(input.length, outputWords);
  if (words > limit) throw new Error(`${words} words are over the limit of ${limit}`);
  const compute = { module: await compile(source), entryPoint: 'main' };
  const pipeline = await device.createComputePipelineAsync({ layout, compute });

  const { STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
  const contents = [Uint32Array.from(input), new Uint32Array(outputWords).fill(unwritten)];
  const buffers = contents.map((data) => {
    // An empty buffer cannot be bound.
    const size = Math.max(data.byteLength, 4);
    const buffer = device.createBuffer({ size, usage: STORAGE | COPY_SRC | COPY_DST });
    if (data.length > 0) device.queue.writeBuffer(buffer, 0, data);
    return buffer;
  });
  const readback = device.createBuffer({ size: buffers[1].size, usage: MAP_READ | COPY_DST });
  try {
    const entries = buffers.map((buffer, binding) => ({ binding, resource: { buffer } }));
    const encoder = device.createCommandEncoder();
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, device.createBindGroup({ layout: bindGroupLayout, entries }));
    pass.dispatchWorkgroups(workgroups);
    pass.end();
    encoder.copyBufferToBuffer(buffers[1], 0, readback, 0, readback.size);
    device.queue.submit([encoder.finish()]);
    await readback.mapAsync(GPUMapMode.READ);
    return Array.from(new Uint32Array(readback.getMappedRange(), 0, outputWords));
  } finally {
    for (const buffer of [...buffers, readback]) buffer.destroy();
  }
}

/** @param {Describe | Check | Run} request */
async function handle(request) {
  if (request.kind === 'describe') return describe();
  return request.kind === 'check' ? check(request) : run(request);
}

for await (const line of createInterface({ input: process.stdin })) {
  device.pushErrorScope('validation');
  const outcome = await handle(JSON.parse(line)).then(
    (value) => ({ value }),
    (error) => ({ error: String(error?.message ?? error) }),
  );
  const invalid = await device.popErrorScope();
  const reply = invalid && 'value' in outcome ? { error: invalid.message } : outcome;
  console.log(`sameshade-reply:${JSON.stringify(reply)}`);
}
process.exit(0);
