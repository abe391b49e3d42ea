//! `shader.hlsl`, line for line.

use sameshade::hlsl::*;

const SUN: float3 = float3(-0.48, 0.8, -0.36);

fn turn(angle: float) -> float3x3 {
    let (sine, cosine) = sincos(angle);
    float3x3(cosine, 0.0, -sine, 0.0, 1.0, 0.0, sine, 0.0, cosine)
}

fn pillars(p: float3) -> float {
    let column = clamp(round(p.x / 2.5), -2.0, 2.0);
    let local = mul(turn(p.y * 0.6 + column), p - float3(column * 2.5, 1.2, 0.0));
    let outside = abs(local) - float3(0.55, 1.1, 0.25);
    0.8 * (length(max(outside, 0.0)) - 0.1)
}

fn scene(p: float3) -> float {
    min(pillars(p), p.y)
}

fn march(start: float3, ray: float3) -> float {
    let mut travelled = 0.02;
    for _ in 0..80 {
        travelled = min(travelled + scene(start + ray * travelled), 40.0);
    }
    travelled
}

fn normal_at(p: float3) -> float3 {
    let e = float2(0.01, 0.0);
    normalize(float3(
        scene(p + e.xyy()) - scene(p - e.xyy()),
        scene(p + e.yxy()) - scene(p - e.yxy()),
        scene(p + e.yyx()) - scene(p - e.yyx()),
    ))
}

fn paint(p: float3) -> float3 {
    if p.y < pillars(p) {
        let tile = fmod(floor(p.x) + floor(p.z), 2.0);
        return lerp(float3(0.55, 0.5, 0.45), float3(0.9, 0.85, 0.2), tile * 0.6);
    }
    let band = smoothstep(0.1, 0.3, abs(frac(p.y * 1.5 + atan2(p.x, 4.0)) - 0.5));
    lerp(float3(0.8, 0.1, 0.1), float3(0.9, 0.9, 0.9), band)
}

pub fn shade(pixel: float2, side: float) -> float3 {
    let screen = (pixel + 0.5) / side * 2.0 - 1.0;
    let camera = turn(0.5);
    let eye = mul(float3(0.3, 3.2, -7.5), camera);
    let ray = mul(normalize(float3(screen.x, -screen.y - 0.45, 1.5)), camera);
    let travelled = march(eye, ray);
    let p = eye + ray * travelled;
    let normal = normal_at(p);
    let sunlit = step(30.0, march(p + normal * 0.02, SUN));
    let light = saturate(float2(dot(normal, SUN), dot(normal, normalize(SUN - ray))));
    let mut colour =
        paint(p) * (0.15 + 0.85 * light.x * sunlit) + 0.3 * pow(light.y, 24.0) * sunlit;
    colour = lerp(colour, float3(0.5, 0.7, 0.95), smoothstep(9.0, 18.0, travelled));
    pow(saturate(colour), 1.0 / 2.2)
}
