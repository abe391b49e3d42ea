//! The Rust crate as a shader programmer writes against it. Generated tests cover the functions'
//! values; these cover types, operators, inference, and results that only the CPU promises.

use sameshade::{Snorm, Unorm, Vec3, cg, f16, glsl, hlsl, wgsl};

#[test]
fn literals_take_their_type_from_the_context() {
    use hlsl::*;
    let colour = float3(0.25, 0.5, 4.0);
    assert_eq!(colour * pow(2.0, 1.0), float3(0.5, 1.0, 8.0));
    assert_eq!(2.0 * clamp(colour, 0.0, 1.0) - 1.0, float3(-0.5, 0.0, 1.0));
    assert_eq!(lerp(0.0, 4.0, colour), float3(1.0, 2.0, 16.0));
    assert_eq!(step(0.5, colour) * max(0.0, -1.0), float3(0.0, 0.0, 0.0));
    assert_eq!(select(colour.cmpgt(0.3), colour, float3::splat(0.0)), float3(0.0, 0.5, 4.0));
    assert_eq!(sin(0.0).to_bits(), 0_u32);
    let narrow: f32 = glsl::fract(-0.25);
    assert_eq!(narrow, 0.75);
    assert_eq!(max(1, 2), 2);
}

#[test]
fn dialects_share_vector_types_without_padding() {
    let shared: wgsl::vec3f = glsl::normalize(hlsl::half3(0.0, 0.0, 2.0));
    assert_eq!(shared, cg::fixed3(0.0, 0.0, 1.0));
    assert_eq!((size_of::<hlsl::float3>(), align_of::<hlsl::float4>()), (12, 4));
    assert_eq!((size_of::<hlsl::float16_t3x3>(), size_of::<glsl::dmat2x3>()), (18, 48));
    let _: (hlsl::min10float, hlsl::min12int2, hlsl::dword4x4) =
        (0_f32, glsl::ivec2(0, 0), hlsl::uint4x4::default());
}

#[test]
fn vectors_are_built_read_and_written_by_parts() {
    use glsl::*;
    let mut v = vec4::from((vec2(1.0, 2.0), 3.0, 4.0));
    assert_eq!(
        (v.wzyx(), v.rrb(), v[2], v.a()),
        (vec4(4.0, 3.0, 2.0, 1.0), vec3(1.0, 1.0, 3.0), 3.0, 4.0)
    );
    v.set_zx(v.xy());
    v.set_a(9.0);
    v[1] += 5.0;
    assert_eq!(<[f32; 4]>::from(v), [2.0, 7.0, 1.0, 9.0]);
    assert_eq!(vec4::from((0.0, vec3::from([1.0, 2.0, 3.0]))), vec4(0.0, 1.0, 2.0, 3.0));
    assert_eq!(vec3(-1.5, 3e9, f32::NAN).cast::<i32>(), ivec3(-1, i32::MAX, 0));
    assert_eq!(ivec2(0, -3).cast::<bool>(), bvec2(false, true));
}

#[test]
#[should_panic(expected = "index 3 is out of range for a vector of 3")]
fn an_index_out_of_range_panics_like_an_array() {
    let _ = glsl::vec3(0.0, 0.0, 0.0)[3];
}

#[test]
fn each_matrix_keeps_its_own_order() {
    let (mut rows, columns) = (hlsl::float2x2(1.0, 2.0, 3.0, 4.0), glsl::mat2(1.0, 2.0, 3.0, 4.0));
    let v = hlsl::float2(1.0, 10.0);
    assert_eq!((rows[0], columns[0]), (hlsl::float2(1.0, 2.0), glsl::vec2(1.0, 2.0)));
    assert_eq!(rows * rows, hlsl::float2x2(1.0, 4.0, 9.0, 16.0));
    assert_eq!(columns * columns, glsl::mat2(7.0, 10.0, 15.0, 22.0));
    assert_eq!(
        (hlsl::mul(rows, v), columns * v),
        (hlsl::float2(21.0, 43.0), glsl::vec2(31.0, 42.0))
    );
    assert_eq!(rows.to_column_matrix_keeping_layout(), columns);
    assert_eq!(rows.to_column_matrix_keeping_meaning() * v, hlsl::float2(21.0, 43.0));
    assert_eq!(
        v * columns.to_row_matrix_keeping_meaning().to_column_matrix_keeping_meaning(),
        v * columns
    );
    assert_eq!((rows._m01(), rows._21()), (2.0, 3.0));
    rows.set_m10(7.0);
    assert_eq!(<[[f32; 2]; 2]>::from(1.0 + rows), [[2.0, 3.0], [8.0, 5.0]]);
    assert_eq!(glsl::mat2x3::from([[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]), glsl::mat2x3::diagonal(1.0));
    assert_eq!(hlsl::int1x2(1, 5).cmplt(hlsl::int1x2::splat(2)), hlsl::bool1x2(true, false));
}

#[test]
fn operators_follow_wgsl() {
    use wgsl::*;
    assert_eq!(
        vec4i(7, i32::MIN, -7, i32::MAX) / vec4i(0, -1, 2, 1),
        vec4i(7, i32::MIN, -3, i32::MAX)
    );
    assert_eq!(vec3i(7, i32::MIN, -7) % vec3i(0, -1, 3), vec3i(0, 0, -1));
    assert_eq!(vec2u(1, u32::MAX) + 1, vec2u(2, 0));
    assert_eq!((vec2i(1, -8) << 33, 256 >> vec2u(4, 36)), (vec2i(2, -16), vec2i(16, 16)));
    assert_eq!(vec2f(-1.0, 1e10) % 3.0, vec2f(-1.0, 1.0));
    assert_eq!(!vec2b(true, false) | vec2b(false, false), vec2b(false, true));
    assert_eq!(-vec2i(i32::MIN, 1), vec2i(i32::MIN, -1));
    let mut v = vec2f(1.0, 2.0);
    v *= mat2x2f(0.0, 1.0, 1.0, 0.0);
    v -= 1.0;
    assert_eq!(v, vec2f(1.0, 0.0));
}

#[test]
fn debug_prints_the_constructor_call() {
    assert_eq!(format!("{:?}", hlsl::float2x2(1.0, 2.0, 3.0, 4.0)), "float2x2(1.0, 2.0, 3.0, 4.0)");
    assert_eq!(
        format!("{:.1?}", glsl::dmat2x3::diagonal(0.25)),
        "dmat2x3(0.2, 0.0, 0.0, 0.0, 0.2, 0.0)"
    );
    assert_eq!(
        format!("{:?} {:?}", glsl::bvec2(true, false), wgsl::vec2h::splat(f16::ONE)),
        "bool2(true, false) float16_t2(1.0, 1.0)"
    );
}

#[test]
fn normalized_floats_keep_their_range() {
    assert_eq!([-2.0, -0.5, f32::NAN, 7.0].map(|x| Snorm::new(x).get()), [-1.0, -0.5, 0.0, 1.0]);
    let stored: Vec3<Unorm> = hlsl::float3(-1.0, 0.25, 2.0).into();
    assert_eq!(hlsl::float3::from(stored), hlsl::float3(0.0, 0.25, 1.0));
}

#[test]
fn results_come_back_as_each_dialect_has_them() {
    assert_eq!(hlsl::modf(-2.75_f32), (-0.75, -2.0));
    assert_eq!(hlsl::asuint_split(1.0), (0, 0x3ff0_0000));
    let parts = wgsl::frexp(-8.0_f32);
    assert_eq!((parts.fract, parts.exp), (-0.5, 4));
    assert_eq!(wgsl::bitcast::<u32>(1.0_f32), 0x3f80_0000);
    assert_eq!((glsl::findMSB(8), glsl::find_msb(8), glsl::atan2(0.0_f32, 1.0)), (3, 3, 0.0));
}

#[test]
fn the_cpu_is_exact_where_drivers_are_only_close() {
    assert_eq!(hlsl::lit(1.2_f32, 2.0, 3.0).z, 8.0);
    for n in -149..=127 {
        let power = 2_f64.powi(n) as f32;
        assert_eq!(
            (hlsl::exp2(n as f32), hlsl::pow(2.0, n as f32), hlsl::log2(power)),
            (power, power, n as f32)
        );
    }
    // (1 + e)(1 - e) - 1 is -e^2 only if the product is not rounded.
    assert_eq!(
        glsl::fma(1.0 + f32::EPSILON, 1.0 - f32::EPSILON, -1.0),
        -f32::EPSILON * f32::EPSILON
    );
    assert_eq!(
        hlsl::fma(1.0 + f64::EPSILON, 1.0 - f64::EPSILON, -1.0),
        -f64::EPSILON * f64::EPSILON
    );
    assert_eq!(hlsl::mad(1.0 + f32::EPSILON, 1.0 - f32::EPSILON, -1.0), 0.0);
}

#[test]
#[should_panic(expected = "hlsl::pow: `x` has 2 elements, but `out` has 3")]
fn slices_of_unequal_length_name_both() {
    hlsl::slice::pow(&[1.0_f32; 2], &[1.0; 2], &mut [0.0; 3]);
}
