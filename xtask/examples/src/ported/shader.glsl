layout(std430, binding = 0) readonly buffer Settings { uint settings[]; };
layout(std430, binding = 1) writeonly buffer Colours { float colours[]; };

const vec3 SUN = vec3(-0.48, 0.8, -0.36);

mat3 turn(float angle) {
    float sine, cosine;
    hlsl_sincos(angle, sine, cosine);
    return mat3(cosine, 0, -sine, 0, 1, 0, sine, 0, cosine);
}

float pillars(vec3 p) {
    float column = hlsl_clamp(hlsl_round(p.x / 2.5), -2.0, 2.0);
    vec3 local = hlsl_mul(turn(p.y * 0.6 + column), p - vec3(column * 2.5, 1.2, 0));
    vec3 outside = hlsl_abs(local) - vec3(0.55, 1.1, 0.25);
    return 0.8 * (hlsl_length(hlsl_max(outside, 0.0)) - 0.1);
}

float scene(vec3 p) {
    return hlsl_min(pillars(p), p.y);
}

float march(vec3 start, vec3 ray) {
    float travelled = 0.02;
    for (int i = 0; i < 80; i++) {
        travelled = hlsl_min(travelled + scene(start + ray * travelled), 40.0);
    }
    return travelled;
}

vec3 normal_at(vec3 p) {
    vec2 e = vec2(0.01, 0);
    return hlsl_normalize(vec3(scene(p + e.xyy) - scene(p - e.xyy), scene(p + e.yxy) - scene(p - e.yxy), scene(p + e.yyx) - scene(p - e.yyx)));
}

vec3 paint(vec3 p) {
    if (p.y < pillars(p)) {
        float tile = hlsl_fmod(hlsl_floor(p.x) + hlsl_floor(p.z), 2.0);
        return hlsl_lerp(vec3(0.55, 0.5, 0.45), vec3(0.9, 0.85, 0.2), tile * 0.6);
    }
    float band = hlsl_smoothstep(0.1, 0.3, hlsl_abs(hlsl_frac(p.y * 1.5 + hlsl_atan2(p.x, 4.0)) - 0.5));
    return hlsl_lerp(vec3(0.8, 0.1, 0.1), vec3(0.9, 0.9, 0.9), band);
}

vec3 shade(vec2 pixel, float side) {
    vec2 screen = (pixel + 0.5) / side * 2.0 - 1.0;
    mat3 camera = turn(0.5);
    vec3 eye = hlsl_mul(vec3(0.3, 3.2, -7.5), camera);
    vec3 ray = hlsl_mul(hlsl_normalize(vec3(screen.x, -screen.y - 0.45, 1.5)), camera);
    float travelled = march(eye, ray);
    vec3 p = eye + ray * travelled;
    vec3 normal = normal_at(p);
    float sunlit = hlsl_step(30.0, march(p + normal * 0.02, SUN));
    vec2 light = hlsl_saturate(vec2(hlsl_dot(normal, SUN), hlsl_dot(normal, hlsl_normalize(SUN - ray))));
    vec3 colour = paint(p) * (0.15 + 0.85 * light.x * sunlit) + 0.3 * hlsl_pow(light.y, 24.0) * sunlit;
    colour = hlsl_lerp(colour, vec3(0.5, 0.7, 0.95), hlsl_smoothstep(9.0, 18.0, travelled));
    return hlsl_pow(hlsl_saturate(colour), 1.0 / 2.2);
}

layout(local_size_x = 64) in;
void main() {
    uint index = gl_GlobalInvocationID.x;
    uint side = settings[0];
    vec3 colour = shade(vec2(index % side, index / side), float(side));
    for (uint i = 0u; i < 3u; i++) {
        colours[index * 3u + i] = colour[i];
    }
}
