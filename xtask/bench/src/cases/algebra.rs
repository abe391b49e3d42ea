//! Vectors and matrices, against glam's types of the same size.

use glam::{DMat3, DMat4, DVec3, DVec4, Mat3, Mat4, Vec3, Vec4};
use sameshade::glsl::{self, mat3, mat4};
use sameshade::hlsl::*;

use super::{Case, GLAM, Group, OURS, Tolerance};
use crate::entry::{Entry, Inputs, expected, uniform};
use crate::flat::Flat;

/// Three arrays of this many 4×4 matrices fit the first-level cache.
const COUNT: usize = 96;

/// Matrices get a heavy diagonal, so that each has an accurate inverse.
fn values<T: Flat>(seed: u64) -> Vec<f32> {
    let mut floats = uniform(seed, COUNT * T::WIDTH, (-1.0, 1.0));
    if T::WIDTH > 4 {
        let size = T::WIDTH.isqrt();
        for matrix in floats.chunks_mut(T::WIDTH) {
            matrix.iter_mut().step_by(size + 1).for_each(|element| *element += 4.0);
        }
    }
    floats
}

fn inputs<A: Flat, B: Flat>() -> Inputs {
    [values::<A>(1), values::<B>(2)]
}

fn case(group: Group, name: &'static str, expected: Vec<f64>, entries: Vec<Entry>) -> Case {
    Case { group, name, count: COUNT, expected, tolerance: Tolerance::FORMULA, entries }
}

/// Each line has our closure, and then one formula for glam's `f32` types and its `f64` types.
macro_rules! rows {
    ($($name:literal: $ours:expr, |$a:tt: $first:ty | $wide_first:ty, $b:tt: $second:ty | $wide_second:ty| $formula:expr;)*) => {
        vec![$({
            let inputs = &inputs::<$first, $second>();
            let glam = Entry::each(GLAM, inputs, |$a: $first, $b: $second| $formula);
            let expected = expected(inputs, |$a: $wide_first, $b: $wide_second| $formula);
            case(Group::Algebra, $name, expected, vec![Entry::each(OURS, inputs, $ours), glam])
        }),*]
    };
}

pub fn cases() -> Vec<Case> {
    single().into_iter().chain(batches()).collect()
}

/// Our slice forms against a loop on glam. The matrix is the first of the second input.
fn batches() -> Vec<Case> {
    macro_rules! transform {
        ($name:literal, $ours:expr, $vector:ty | $wide_vector:ty, $matrix:ty | $wide_matrix:ty, $method:ident) => {{
            let inputs = &inputs::<$vector, $matrix>();
            let wide = <$wide_matrix>::read(&inputs[1][..<$matrix>::WIDTH]);
            let on_glam = |points: &[$vector], m: &[$matrix], out: &mut [$vector]| {
                let m = m[0];
                points.iter().zip(out).for_each(|(point, out)| *out = m.$method(*point));
            };
            let entries =
                vec![Entry::slices(OURS, inputs, $ours), Entry::slices(GLAM, inputs, on_glam)];
            let expected = expected(inputs, |point: $wide_vector, _: f64| wide.$method(point));
            case(Group::Batch, $name, expected, entries)
        }};
    }
    macro_rules! normalize {
        ($name:literal, $ours:ty, $vector:ty | $wide_vector:ty) => {{
            let inputs = &inputs::<$vector, f32>();
            let entries = vec![
                Entry::slices(OURS, inputs, |x: &[$ours], _: &[f32], out| slice::normalize(x, out)),
                Entry::each(GLAM, inputs, |x: $vector, _: f32| x.normalize()),
            ];
            case(
                Group::Batch,
                $name,
                expected(inputs, |x: $wide_vector, _: f64| x.normalize()),
                entries,
            )
        }};
    }
    vec![
        transform!(
            "mat3 * vec3",
            |v: &[float3], m: &[mat3], out| glsl::slice::mul_by_each(m[0], v, out),
            Vec3 | DVec3,
            Mat3 | DMat3,
            mul_vec3
        ),
        transform!(
            "mat4 * vec4",
            |v: &[float4], m: &[mat4], out| glsl::slice::mul_by_each(m[0], v, out),
            Vec4 | DVec4,
            Mat4 | DMat4,
            mul_vec4
        ),
        transform!(
            "mul(float4x4, float4)",
            |v: &[float4], m: &[float4x4], out| slice::mul_by_each(m[0], v, out),
            Vec4 | DVec4,
            Mat4 | DMat4,
            transpose_mul_vec4
        ),
        normalize!("normalize 3", float3, Vec3 | DVec3),
        normalize!("normalize 4", float4, Vec4 | DVec4),
    ]
}

fn single() -> Vec<Case> {
    // A row matrix in the same memory is the transpose of glam's, so its operands swap.
    // `mul(m, v)` on rows and `v * m` on columns are the same work: a dot product for each vector.
    rows! {
        "dot 3": |a: float3, b: float3| dot(a, b), |a: Vec3 | DVec3, b: Vec3 | DVec3| a.dot(b);
        "dot 4": |a: float4, b: float4| dot(a, b), |a: Vec4 | DVec4, b: Vec4 | DVec4| a.dot(b);
        "cross": |a: float3, b: float3| cross(a, b), |a: Vec3 | DVec3, b: Vec3 | DVec3| a.cross(b);
        "normalize 3": |a: float3, _: f32| normalize(a), |a: Vec3 | DVec3, _: f32 | f64| a.normalize();
        "normalize 4": |a: float4, _: f32| normalize(a), |a: Vec4 | DVec4, _: f32 | f64| a.normalize();
        "mat3 * mat3": |a: mat3, b: mat3| a * b, |a: Mat3 | DMat3, b: Mat3 | DMat3| a * b;
        "mat4 * mat4": |a: mat4, b: mat4| a * b, |a: Mat4 | DMat4, b: Mat4 | DMat4| a * b;
        "mat3 * vec3": |m: mat3, v: float3| m * v, |m: Mat3 | DMat3, v: Vec3 | DVec3| m * v;
        "mat4 * vec4": |m: mat4, v: float4| m * v, |m: Mat4 | DMat4, v: Vec4 | DVec4| m * v;
        "inverse mat3": |m: mat3, _: f32| glsl::inverse(m), |m: Mat3 | DMat3, _: f32 | f64| m.inverse();
        "inverse mat4": |m: mat4, _: f32| glsl::inverse(m), |m: Mat4 | DMat4, _: f32 | f64| m.inverse();
        "mul(float3x3, float3x3)": |a: float3x3, b: float3x3| mul(a, b), |a: Mat3 | DMat3, b: Mat3 | DMat3| b * a;
        "mul(float4x4, float4x4)": |a: float4x4, b: float4x4| mul(a, b), |a: Mat4 | DMat4, b: Mat4 | DMat4| b * a;
        "mul(float3, float3x3)": |m: float3x3, v: float3| mul(v, m), |m: Mat3 | DMat3, v: Vec3 | DVec3| m * v;
        "mul(float4, float4x4)": |m: float4x4, v: float4| mul(v, m), |m: Mat4 | DMat4, v: Vec4 | DVec4| m * v;
        "mul(float3x3, float3)": |m: float3x3, v: float3| mul(m, v), |m: Mat3 | DMat3, v: Vec3 | DVec3| m.transpose_mul_vec3(v);
        "mul(float4x4, float4)": |m: float4x4, v: float4| mul(m, v), |m: Mat4 | DMat4, v: Vec4 | DVec4| m.transpose_mul_vec4(v);
        "inverse float3x3": |m: float3x3, _: f32| glsl::inverse(m.to_column_matrix_keeping_layout()).to_row_matrix_keeping_layout(), |m: Mat3 | DMat3, _: f32 | f64| m.inverse();
        "inverse float4x4": |m: float4x4, _: f32| glsl::inverse(m.to_column_matrix_keeping_layout()).to_row_matrix_keeping_layout(), |m: Mat4 | DMat4, _: f32 | f64| m.inverse();
    }
}
