[[vk::binding(0, 0)]] StructuredBuffer<uint> operands;
[[vk::binding(1, 0)]] RWStructuredBuffer<uint> results;

[numthreads(1, 1, 1)]
void main(uint3 group : SV_GroupID) {
    uint n = operands[group.x];
    uint row = group.x * 5;
    results[row] = asuint(float(n) * 0.25);
    results[row + 1] = uint(float16_t(n) * float16_t(n & 7));
    results[row + 2] = uint(double(n) * double(n) - double(n - 1) * double(n + 1));
    results[row + 3] = uint(int(int16_t(n) * int16_t(n)));
    results[row + 4] = uint((int64_t(n) * int64_t(n) * int64_t(n)) >> 32);
}
