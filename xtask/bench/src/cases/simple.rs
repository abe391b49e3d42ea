//! Rounding, remainders, smoothstep and `f16` conversion.

use ::half::slice::HalfFloatSliceExt;
use glam::Vec4;
use sameshade::f16;
use sameshade::hlsl::*;
use wide::f32x4;

use super::{Case, GLAM, Group, OURS, STD, Tolerance, WIDE};
use crate::entry::{Entry, FLOATS, expected, uniform};

const HALF: &str = "half";

macro_rules! smoothstep_from_zero {
    ($ty:ty) => {
        |x: $ty, end: $ty| {
            let t = (x / end).clamp(0.0, 1.0);
            t * t * (3.0 - 2.0 * t)
        }
    };
}

pub fn cases() -> Vec<Case> {
    let inputs = &[uniform(1, FLOATS, (-10.0, 10.0)), uniform(2, FLOATS, (0.5, 10.0))];
    let case = |name, tolerance, reference: fn(f64, f64) -> f64, entries| Case {
        group: Group::Simple,
        name,
        count: FLOATS,
        expected: expected(inputs, reference),
        tolerance,
        entries,
    };
    let (exact, formula) = (Tolerance { ulps: 0.0, floor: 0.0 }, Tolerance::FORMULA);
    // An `f16` has 13 bits fewer, and HLSL rounds toward zero.
    let truncated = Tolerance { ulps: 8192.0, floor: f16::MIN_POSITIVE.into() };
    let (floored, fraction) = (|x: f64, _| x.floor(), |x: f64, _| x - x.floor());
    let starts = [0.0; FLOATS];
    let halves = |x: f64, _| f16::from_f32(x as f32).into();

    #[rustfmt::skip]
    let cases = vec![
        case("floor float4", exact, floored, vec![
            Entry::each(OURS, inputs, |x: float4, _: f32| floor(x)),
            Entry::each(GLAM, inputs, |x: Vec4, _: f32| x.floor()),
            Entry::each(WIDE, inputs, |x: f32x4, _: f32| x.floor()),
        ]),
        case("floor slice", exact, floored, vec![
            Entry::slices(OURS, inputs, |x: &[f32], _: &[f32], out| slice::floor(x, out)),
            Entry::each(STD, inputs, |x: f32, _: f32| x.floor()),
        ]),
        case("frac float4", formula, fraction, vec![
            Entry::each(OURS, inputs, |x: float4, _: f32| frac(x)),
            Entry::each(GLAM, inputs, |x: Vec4, _: f32| x.fract_gl()),
            Entry::each(WIDE, inputs, |x: f32x4, _: f32| x - x.floor()),
        ]),
        case("frac slice", formula, fraction, vec![
            Entry::slices(OURS, inputs, |x: &[f32], _: &[f32], out| slice::frac(x, out)),
            Entry::each(STD, inputs, |x: f32, _: f32| x - x.floor()),
        ]),
        // glam's `%` on Vec4 is floored and inexact, so it is another function.
        case("fmod float4", exact, |x, y| x % y, vec![
            Entry::each(OURS, inputs, |x: float4, y: float4| fmod(x, y)),
            Entry::each(STD, inputs, |x: f32, y: f32| x % y),
        ]),
        case("fmod slice", exact, |x, y| x % y, vec![
            Entry::slices(OURS, inputs, |x: &[f32], y: &[f32], out| slice::fmod(x, y, out)),
            Entry::each(STD, inputs, |x: f32, y: f32| x % y),
        ]),
        case("smoothstep float4", formula, smoothstep_from_zero!(f64), vec![
            Entry::each(OURS, inputs, |x: float4, end: float4| smoothstep(float4::splat(0.0), end, x)),
            Entry::each(GLAM, inputs, |x: Vec4, end: Vec4| x.smoothstep(Vec4::ZERO, end)),
        ]),
        case("smoothstep slice", formula, smoothstep_from_zero!(f64), vec![
            Entry::slices(OURS, inputs, move |x: &[f32], end: &[f32], out| slice::smoothstep(&starts, end, x, out)),
            Entry::each(STD, inputs, smoothstep_from_zero!(f32)),
        ]),
        case("f32tof16 slice", truncated, |x, _| x, vec![
            Entry::slices(OURS, inputs, |x: &[f32], _: &[f32], out| slice::f32tof16(x, out)),
            Entry::slices(HALF, inputs, |x: &[f32], _: &[f32], out: &mut [f16]| out.convert_from_f32_slice(x)),
        ]),
        case("f16tof32 slice", exact, halves, vec![
            Entry::slices(OURS, inputs, |x: &[u32], _: &[f32], out| slice::f16tof32(x, out)),
            Entry::slices(HALF, inputs, |x: &[f16], _: &[f32], out| x.convert_to_f32_slice(out)),
        ]),
    ];
    cases
}
