enable f16;
enable wgpu_f64;
enable wgpu_int16;

@group(0) @binding(0) var<storage> operands: array<u32>;
@group(0) @binding(1) var<storage, read_write> results: array<u32>;

@compute @workgroup_size(1)
fn main(@builtin(workgroup_id) group: vec3u) {
    let n = operands[group.x];
    let row = group.x * 5;
    results[row] = bitcast<u32>(f32(n) * 0.25);
    results[row + 1] = u32(f16(n) * f16(n & 7));
    results[row + 2] = u32(f64(n) * f64(n) - f64(n - 1) * f64(n + 1));
    results[row + 3] = u32(i32(i16(n) * i16(n)));
    results[row + 4] = u32((i64(n) * i64(n) * i64(n)) >> 32);
}
