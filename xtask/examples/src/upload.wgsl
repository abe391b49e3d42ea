struct Scene {
    period: f32,
    light: vec3f,
    turn: mat3x3f,
}

@group(0) @binding(0) var<uniform> scene: Scene;
@group(0) @binding(1) var<storage, read_write> points: array<vec3f>;

@compute @workgroup_size(1)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let cell = hlsl_fmod_vec3f(hlsl_mul_mat3x3f_vec3f(scene.turn, points[id.x]), vec3f(scene.period));
    points[id.x] = cell * hlsl_saturate_f32(hlsl_dot_vec3f(cell, scene.light));
}
