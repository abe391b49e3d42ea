//! The optional features of `sameshade`, against the crates that they are for.

use encase::{ShaderType, StorageBuffer};
use sameshade::hlsl::{float2x3, float16_t2};
use sameshade::wgsl::*;
use sameshade::{Unorm, glsl};

#[test]
fn bytemuck_sees_components_in_order() {
    assert_eq!(
        bytemuck::cast::<_, [f32; 6]>(mat2x3f(1.0, 2.0, 3.0, 4.0, 5.0, 6.0)),
        [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]
    );
    assert_eq!(bytemuck::cast_slice::<u32, vec3u>(&[1, 2, 3, 4, 5, 6])[1], vec3u(4, 5, 6));
    assert_eq!(
        bytemuck::cast::<_, [u16; 2]>(float16_t2(f16::ONE, f16::NEG_INFINITY)),
        [0x3c00, 0xfc00]
    );
    assert_eq!(<float2x3 as bytemuck::Zeroable>::zeroed(), float2x3::splat(0.0));
}

#[test]
fn serde_writes_arrays() {
    let value =
        (vec3i(1, -2, 3), float2x3(1.0, 2.0, 3.0, 4.0, 5.0, 6.0), vec2h(f16::ONE, f16::ZERO));
    let text = "[[1,-2,3],[[1.0,2.0,3.0],[4.0,5.0,6.0]],[15360,0]]";
    assert_eq!(serde_json::to_string(&value).unwrap(), text);
    assert_eq!(serde_json::from_str::<(vec3i, float2x3, vec2h)>(text).unwrap(), value);
    assert!(serde_json::from_str::<vec3f>("[1,2]").is_err());
    assert_eq!(serde_json::from_str::<Unorm>("7").unwrap().get(), 1.0);
}

#[test]
fn mint_keeps_rows_and_columns() {
    let rows = mint::RowMatrix2x3::from(float2x3(1.0, 2.0, 3.0, 4.0, 5.0, 6.0));
    assert_eq!(rows.y, mint::Vector3 { x: 4.0, y: 5.0, z: 6.0 });
    // mint's own conversion keeps the meaning.
    assert_eq!(
        mat3x2f::from(mint::ColumnMatrix2x3::from(rows)),
        mat3x2f(1.0, 4.0, 2.0, 5.0, 3.0, 6.0)
    );
    assert_eq!(vec2u::from(mint::Point2 { x: 1, y: 2 }), vec2u(1, 2));
}

#[test]
fn glam_converts_both_ways() {
    let shift = glam::Mat4::from_translation(glam::vec3(1.0, 2.0, 3.0));
    assert_eq!(mat4x4f::from(shift) * vec4f(1.0, 0.0, 0.0, 1.0), vec4f(2.0, 2.0, 3.0, 1.0));
    assert_eq!(glam::Mat4::from(mat4x4f::from(shift)), shift);
    assert_eq!(glam::Vec3A::from(vec3f(1.0, 2.0, 3.0)), glam::vec3a(1.0, 2.0, 3.0));
    assert_eq!(glsl::dvec2::from(glam::dvec2(1.0, 2.0)), glsl::dvec2(1.0, 2.0));
    assert_eq!(glam::BVec2::from(vec2b(true, false)), glam::BVec2::new(true, false));
}

/// The offsets are from WGSL's table of alignments and sizes.
#[test]
fn encase_pads_as_wgsl_does() {
    #[derive(Debug, PartialEq, ShaderType)]
    struct Mixed {
        first: vec2f,
        second: vec3f,
        third: f32,
        matrix: float2x3,
    }
    let value = Mixed {
        first: vec2f(1.0, 2.0),
        second: vec3f(3.0, 4.0, 5.0),
        third: 6.0,
        matrix: float2x3(7.0, 8.0, 9.0, 10.0, 11.0, 12.0),
    };
    let mut buffer = StorageBuffer::new(Vec::<u8>::new());
    buffer.write(&value).unwrap();
    assert_eq!(buffer.create::<Mixed>().unwrap(), value);
    let numbers = Vec::from_iter(
        buffer.into_inner().as_chunks().0.iter().map(|bytes| f32::from_le_bytes(*bytes) as u8),
    );
    assert_eq!(numbers, [1, 2, 0, 0, 3, 4, 5, 6, 7, 8, 9, 0, 10, 11, 12, 0]);
}

#[test]
fn approx_looks_at_every_component() {
    let (matrix, nudged) = (mat2x2f(1.0, 2.0, 3.0, 4.0), mat2x2f(1.0, 2.0, 3.0, 4.001));
    approx::assert_abs_diff_eq!(matrix, nudged, epsilon = 0.01);
    approx::assert_abs_diff_ne!(matrix, nudged);
    approx::assert_relative_eq!(matrix[1], nudged[1], max_relative = 1e-3);
    approx::assert_relative_ne!(matrix[1], nudged[1], max_relative = 1e-4);
    approx::assert_ulps_eq!(vec2f(1.0, 1e9), vec2f(1.0, 1e9_f32.next_up()));
    approx::assert_ulps_ne!(matrix, nudged);
}

#[test]
fn the_standard_traits_need_no_feature() {
    const POINTS: [vec2f; 2] = [vec2f(1.0, 2.0), vec2f(3.0, 4.0)];
    assert_eq!(POINTS.iter().sum::<vec2f>(), vec2f(4.0, 6.0));
    assert_eq!(POINTS.into_iter().product::<vec2f>(), vec2f(3.0, 8.0));
    assert_eq!(Vec::from_iter(POINTS[1]), [3.0, 4.0]);
    assert_eq!(format!("{:.1}", mat2x2f::from_columns(POINTS)), "[[1.0, 2.0], [3.0, 4.0]]");
}
