[[vk::binding(0, 0)]] StructuredBuffer<uint> settings;
[[vk::binding(1, 0)]] RWStructuredBuffer<float> colours;

static const float3 SUN = float3(-0.48, 0.8, -0.36);

float3x3 turn(float angle) {
    float sine, cosine;
    sincos(angle, sine, cosine);
    return float3x3(cosine, 0, -sine, 0, 1, 0, sine, 0, cosine);
}

// The distance to a row of twisted pillars.
float pillars(float3 p) {
    float column = clamp(round(p.x / 2.5), -2.0, 2.0);
    float3 local = mul(turn(p.y * 0.6 + column), p - float3(column * 2.5, 1.2, 0));
    float3 outside = abs(local) - float3(0.55, 1.1, 0.25);
    return 0.8 * (length(max(outside, 0.0)) - 0.1);
}

float scene(float3 p) {
    return min(pillars(p), p.y);
}

float march(float3 start, float3 ray) {
    float travelled = 0.02;
    for (int i = 0; i < 80; i++) {
        travelled = min(travelled + scene(start + ray * travelled), 40.0);
    }
    return travelled;
}

float3 normal_at(float3 p) {
    float2 e = float2(0.01, 0);
    return normalize(float3(scene(p + e.xyy) - scene(p - e.xyy), scene(p + e.yxy) - scene(p - e.yxy), scene(p + e.yyx) - scene(p - e.yyx)));
}

float3 paint(float3 p) {
    if (p.y < pillars(p)) {
        // `fmod` is negative behind the pillars and to their left, which gives a third colour.
        float tile = fmod(floor(p.x) + floor(p.z), 2.0);
        return lerp(float3(0.55, 0.5, 0.45), float3(0.9, 0.85, 0.2), tile * 0.6);
    }
    float band = smoothstep(0.1, 0.3, abs(frac(p.y * 1.5 + atan2(p.x, 4.0)) - 0.5));
    return lerp(float3(0.8, 0.1, 0.1), float3(0.9, 0.9, 0.9), band);
}

float3 shade(float2 pixel, float side) {
    float2 screen = (pixel + 0.5) / side * 2.0 - 1.0;
    float3x3 camera = turn(0.5);
    float3 eye = mul(float3(0.3, 3.2, -7.5), camera);
    float3 ray = mul(normalize(float3(screen.x, -screen.y - 0.45, 1.5)), camera);
    float travelled = march(eye, ray);
    float3 p = eye + ray * travelled;
    float3 normal = normal_at(p);
    float sunlit = step(30.0, march(p + normal * 0.02, SUN));
    float2 light = saturate(float2(dot(normal, SUN), dot(normal, normalize(SUN - ray))));
    float3 colour = paint(p) * (0.15 + 0.85 * light.x * sunlit) + 0.3 * pow(light.y, 24.0) * sunlit;
    colour = lerp(colour, float3(0.5, 0.7, 0.95), smoothstep(9.0, 18.0, travelled));
    return pow(saturate(colour), 1.0 / 2.2);
}

[numthreads(64, 1, 1)]
void main(uint3 id : SV_DispatchThreadID) {
    uint side = settings[0];
    float3 colour = shade(float2(id.x % side, id.x / side), side);
    for (uint i = 0; i < 3; i++) {
        colours[id.x * 3 + i] = colour[i];
    }
}
