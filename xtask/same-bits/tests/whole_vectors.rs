//! Slices of whole vectors give the bits of one call for each, and products agree with `dot`.

use std::array::from_fn;
use std::fmt::Debug;

use sameshade::hlsl::{float3, float4, float4x4};
use sameshade::{ColumnMatrix, RowMatrix, cg, glsl, hlsl, wgsl};

/// Values whose products and sums all round.
fn arrays<const N: usize>(count: usize) -> Vec<[f32; N]> {
    (0..count).map(|i| from_fn(|j| ((i * N + j) * 37 % 101) as f32 / 7.0 - 6.9)).collect()
}

fn matrix<M: From<[[f32; N]; COUNT]>, const N: usize, const COUNT: usize>() -> M {
    from_fn(|i| arrays::<N>(COUNT + 5)[i + 5]).into()
}

/// Debug text tells zeros apart and NaNs not.
fn agree<V: Copy + From<[f32; N]>, R: Copy + Debug + Default, const N: usize>(
    slice: impl Fn(&[V], &mut [R]),
    single: impl Fn(V) -> R,
) {
    let odd = [[0.0; N], [f32::INFINITY; N], [-0.0; N]];
    let vectors = Vec::from_iter(arrays(70).into_iter().chain(odd).map(V::from));
    for start in 0..=vectors.len() {
        let vectors = &vectors[start..];
        let mut out = vec![R::default(); vectors.len()];
        slice(vectors, &mut out);
        let expected = Vec::from_iter(vectors.iter().map(|vector| single(*vector)));
        assert_eq!(format!("{out:?}"), format!("{expected:?}"));
    }
}

macro_rules! dialects {
    ($($dialect:ident: $matrix:ident),*) => {$(
        #[test]
        fn $dialect() {
            use $dialect::{mul, normalize, slice};
            agree::<float3, _, 3>(slice::normalize, normalize);
            agree::<float4, _, 4>(slice::normalize, normalize);
            let m: $matrix<float4, 4> = matrix::<_, 4, 4>();
            agree::<float4, _, 4>(|v, out| slice::mul_by_each(m, v, out), |v| mul(m, v));
            agree::<float4, _, 4>(|v, out| slice::mul_each_by(v, m, out), |v| mul(v, m));
            let m: $matrix<float3, 3> = matrix::<_, 3, 3>();
            agree::<float3, _, 3>(|v, out| slice::mul_by_each(m, v, out), |v| mul(m, v));
            agree::<float3, _, 3>(|v, out| slice::mul_each_by(v, m, out), |v| mul(v, m));
        }
    )*};
}

dialects!(hlsl: RowMatrix, cg: RowMatrix, glsl: ColumnMatrix, wgsl: ColumnMatrix);

#[test]
fn a_matrix_that_is_not_square_changes_the_length() {
    let moved =
        hlsl::float3x4::from([[1.0, 0.0, 0.0, 5.0], [0.0, 2.0, 0.0, 6.0], [0.0, 0.0, 3.0, 7.0]]);
    let mut out = [float3::default()];
    hlsl::slice::mul_by_each(moved, &[float4(1.0, 1.0, 1.0, 1.0)], &mut out);
    assert_eq!(out, [float3(6.0, 8.0, 10.0)]);
}

#[test]
#[should_panic(expected = "hlsl::mul_by_each: `v` has 2 elements, but `out` has 3")]
fn unequal_lengths_panic_naming_both() {
    let zero = float4::default();
    hlsl::slice::mul_by_each(float4x4::default(), &[zero; 2], &mut [zero; 3]);
}

#[test]
fn every_product_adds_in_the_order_of_dot() {
    let m: float4x4 = matrix::<_, 4, 4>();
    for v in arrays(50).into_iter().map(float4::from_array) {
        let dots = float4::from_array(from_fn(|row| hlsl::dot(m[row], v)));
        assert_eq!(hlsl::mul(m, v), dots);
        assert_eq!(m.to_column_matrix_keeping_meaning() * v, dots);
        assert_eq!(hlsl::mul(float4x4::from_rows([v; 4]), hlsl::transpose(m))[0], dots);
    }
}
