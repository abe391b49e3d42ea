#version 450
#extension GL_EXT_shader_explicit_arithmetic_types : require

layout(set = 0, binding = 0) readonly buffer Operands { uint operands[]; };
layout(set = 0, binding = 1) writeonly buffer Results { uint results[]; };
layout(local_size_x = 1) in;

void main() {
    uint n = operands[gl_WorkGroupID.x];
    uint row = gl_WorkGroupID.x * 5;
    results[row] = floatBitsToUint(float(n) * 0.25);
    results[row + 1] = uint(float16_t(n) * float16_t(n & 7));
    results[row + 2] = uint(double(n) * double(n) - double(n - 1) * double(n + 1));
    results[row + 3] = uint(int(int16_t(n) * int16_t(n)));
    results[row + 4] = uint((int64_t(n) * int64_t(n) * int64_t(n)) >> 32);
}
