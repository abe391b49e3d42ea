layout(std430, binding = 0) readonly buffer Inputs { uint side; };
layout(std430, binding = 1) writeonly buffer Outputs { float heights[]; };
layout(local_size_x = 64) in;

float hash(vec2 cell) {
    float wave = lockstep_sin(lockstep_dot(cell, vec2(12.9898, 78.233)));
    return lockstep_fract(lockstep_mul(wave, 43758.547));
}

float row(vec2 cell, float y, float blend) {
    return lockstep_mix(hash(lockstep_add(cell, vec2(0.0, y))), hash(lockstep_add(cell, vec2(1.0, y))), blend);
}

void main() {
    uint index = gl_GlobalInvocationID.x;
    vec2 at = lockstep_div(vec2(index % side + 1000u, index / side + 1000u), 40.0);
    float weight = 0.5;
    float total = 0.0;
    for (int octave = 0; octave < 4; octave++) {
        vec2 cell = lockstep_floor(at);
        vec2 blend = lockstep_smoothstep(0.0, 1.0, lockstep_fract(at));
        total = lockstep_fma(weight, lockstep_mix(row(cell, 0.0, blend.x), row(cell, 1.0, blend.x), blend.y), total);
        at = lockstep_mul(at, 2.0);
        weight = lockstep_mul(weight, 0.5);
    }
    heights[index] = total;
}
