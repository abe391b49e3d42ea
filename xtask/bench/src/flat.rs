//! Every library's values as runs of floats, so that all get the same inputs and the same check.

use sameshade::{ColumnMatrix, RowMatrix, Vec3, Vec4, f16};

/// A value made of `WIDTH` floats, in memory order.
pub trait Flat: Copy + 'static {
    const WIDTH: usize;

    fn read(floats: &[f32]) -> Self;
    fn floats(self) -> Vec<f64>;
}

macro_rules! flat {
    ($($ty:ty, $width:literal: $read:expr, $floats:expr;)*) => {$(
        impl Flat for $ty {
            const WIDTH: usize = $width;

            fn read(floats: &[f32]) -> Self {
                $read(<[f32; $width]>::try_from(floats).expect("one value's floats"))
            }

            fn floats(self) -> Vec<f64> {
                $floats(self).into_iter().map(f64::from).collect()
            }
        }
    )*};
}

flat! {
    f32, 1: |[x]: [f32; 1]| x, |x| [x];
    f64, 1: |[x]: [f32; 1]| f64::from(x), |x| [x];
    f16, 1: |[x]: [f32; 1]| f16::from_f32(x), |x| [x];
    // The only integers here hold the bits of an `f16`.
    u32, 1: |[x]: [f32; 1]| u32::from(f16::from_f32(x).to_bits()), |x| [f16::from_bits(x as u16)];
    Vec3<f32>, 3: Self::from_array, Self::to_array;
    Vec4<f32>, 4: Self::from_array, Self::to_array;
    wide::f32x4, 4: Self::new, Self::to_array;
    glam::Vec3, 3: Self::from_array, <[f32; 3]>::from;
    glam::Vec3A, 3: Self::from_array, <[f32; 3]>::from;
    glam::Vec4, 4: Self::from_array, <[f32; 4]>::from;
    glam::DVec3, 3: |x| glam::Vec3::from_array(x).as_dvec3(), <[f64; 3]>::from;
    glam::DVec4, 4: |x| glam::Vec4::from_array(x).as_dvec4(), <[f64; 4]>::from;
    glam::Mat3, 9: |x| Self::from_cols_array(&x), |m: Self| m.to_cols_array();
    glam::Mat4, 16: |x| Self::from_cols_array(&x), |m: Self| m.to_cols_array();
    glam::DMat3, 9: |x| glam::Mat3::from_cols_array(&x).as_dmat3(), |m: Self| m.to_cols_array();
    glam::DMat4, 16: |x| glam::Mat4::from_cols_array(&x).as_dmat4(), |m: Self| m.to_cols_array();
}

macro_rules! matrices {
    ($($matrix:ident<$vector:ident>: $from:ident, $to:ident;)*) => {$(
        impl<const N: usize> Flat for $matrix<$vector<f32>, N> {
            const WIDTH: usize = N * $vector::<f32>::WIDTH;

            fn read(floats: &[f32]) -> Self {
                let length = Self::WIDTH / N;
                Self::$from(std::array::from_fn(|i| Flat::read(&floats[i * length..][..length])))
            }

            fn floats(self) -> Vec<f64> {
                self.$to().into_iter().flat_map(Flat::floats).collect()
            }
        }
    )*};
}

matrices! {
    RowMatrix<Vec3>: from_rows, to_rows;
    RowMatrix<Vec4>: from_rows, to_rows;
    ColumnMatrix<Vec3>: from_columns, to_columns;
    ColumnMatrix<Vec4>: from_columns, to_columns;
}
