@group(0) @binding(0) var<storage> settings: array<u32>;
@group(0) @binding(1) var<storage, read_write> colours: array<f32>;

const SUN = vec3f(-0.48, 0.8, -0.36);

fn turn(angle: f32) -> mat3x3f {
    let wave = hlsl_sincos_f32(angle);
    return mat3x3f(wave.cosine, 0, -wave.sine, 0, 1, 0, wave.sine, 0, wave.cosine);
}

fn pillars(p: vec3f) -> f32 {
    let column = hlsl_clamp_f32(hlsl_round_f32(p.x / 2.5), -2.0, 2.0);
    let local = hlsl_mul_mat3x3f_vec3f(turn(p.y * 0.6 + column), p - vec3f(column * 2.5, 1.2, 0));
    let outside = hlsl_abs_vec3f(local) - vec3f(0.55, 1.1, 0.25);
    return 0.8 * (hlsl_length_vec3f(hlsl_max_vec3f_f32(outside, 0.0)) - 0.1);
}

fn scene(p: vec3f) -> f32 {
    return hlsl_min_f32(pillars(p), p.y);
}

fn march(start: vec3f, ray: vec3f) -> f32 {
    var travelled = 0.02;
    for (var i = 0; i < 80; i++) {
        travelled = hlsl_min_f32(travelled + scene(start + ray * travelled), 40.0);
    }
    return travelled;
}

fn normal_at(p: vec3f) -> vec3f {
    let e = vec2f(0.01, 0);
    return hlsl_normalize_vec3f(vec3f(scene(p + e.xyy) - scene(p - e.xyy), scene(p + e.yxy) - scene(p - e.yxy), scene(p + e.yyx) - scene(p - e.yyx)));
}

fn paint(p: vec3f) -> vec3f {
    if p.y < pillars(p) {
        let tile = hlsl_fmod_f32(hlsl_floor_f32(p.x) + hlsl_floor_f32(p.z), 2.0);
        return hlsl_lerp_vec3f_f32(vec3f(0.55, 0.5, 0.45), vec3f(0.9, 0.85, 0.2), tile * 0.6);
    }
    let band = hlsl_smoothstep_f32(0.1, 0.3, hlsl_abs_f32(hlsl_frac_f32(p.y * 1.5 + hlsl_atan2_f32(p.x, 4.0)) - 0.5));
    return hlsl_lerp_vec3f_f32(vec3f(0.8, 0.1, 0.1), vec3f(0.9, 0.9, 0.9), band);
}

fn shade(pixel: vec2f, side: f32) -> vec3f {
    let screen = (pixel + 0.5) / side * 2.0 - 1.0;
    let camera = turn(0.5);
    let eye = hlsl_mul_vec3f_mat3x3f(vec3f(0.3, 3.2, -7.5), camera);
    let ray = hlsl_mul_vec3f_mat3x3f(hlsl_normalize_vec3f(vec3f(screen.x, -screen.y - 0.45, 1.5)), camera);
    let travelled = march(eye, ray);
    let p = eye + ray * travelled;
    let normal = normal_at(p);
    let sunlit = hlsl_step_f32(30.0, march(p + normal * 0.02, SUN));
    let light = hlsl_saturate_vec2f(vec2f(hlsl_dot_vec3f(normal, SUN), hlsl_dot_vec3f(normal, hlsl_normalize_vec3f(SUN - ray))));
    var colour = paint(p) * (0.15 + 0.85 * light.x * sunlit) + 0.3 * hlsl_pow_f32(light.y, 24.0) * sunlit;
    colour = hlsl_lerp_vec3f_f32(colour, vec3f(0.5, 0.7, 0.95), hlsl_smoothstep_f32(9.0, 18.0, travelled));
    return hlsl_pow_vec3f_f32(hlsl_saturate_vec3f(colour), 1.0 / 2.2);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let side = settings[0];
    let colour = shade(vec2f(vec2u(id.x % side, id.x / side)), f32(side));
    for (var i = 0u; i < 3u; i++) {
        colours[id.x * 3u + i] = colour[i];
    }
}
