//! The fixed inputs, and results as bits.

use sameshade::{ColumnMatrix, RowMatrix, Vec1, Vec2, Vec3, Vec4, f16};
use sameshade_runtime::Scalar;

/// Which inputs a parameter gets for one run of elements.
///
/// One value that meets a guard sends a whole block of a slice to the scalar form. So most runs
/// keep to a range in which some functions meet none, or the vector loops would go unchecked.
#[derive(Clone, Copy)]
pub enum Spread {
    Between(f64, f64),
    /// Positive, from 2^-12 to 2^13.
    Magnitudes,
    /// Multiples of a half, for ties and equal arguments.
    Halves,
    AnyBits,
    /// Zeros, infinities, NaN and the ends of the type's range, among ordinary values.
    Edges,
}

pub const SPREADS: [Spread; 9] = [
    Spread::Between(0.0, 1.0),
    Spread::Between(-1.0, 1.0),
    Spread::Between(1.0, 40.0),
    Spread::Between(-160.0, 80.0),
    Spread::Between(-6e4, 6e4),
    Spread::Magnitudes,
    Spread::Halves,
    Spread::AnyBits,
    Spread::Edges,
];

/// Well-mixed bits that differ for every `seed`.
pub fn scramble(seed: u64) -> u64 {
    (0..3).fold(seed, |bits, _| (bits ^ (bits >> 29)).wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ 1)
}

/// A scalar, a vector or a matrix.
pub trait Value: Copy {
    /// `next` gives each component's spread and random bits.
    fn draw(next: &mut dyn FnMut() -> (Spread, u64)) -> Self;
    /// Gives each component's bits to `note`. All NaNs count as one.
    fn bits(self, note: &mut dyn FnMut(u64));
}

fn draw<T: Scalar>((spread, random): (Spread, u64), of_bits: fn(u64) -> T, edges: &[T]) -> T {
    let unit = (random >> 11) as f64 / (1u64 << 53) as f64;
    match spread {
        Spread::Between(low, high) => T::of_f64(low + (high - low) * unit),
        Spread::Magnitudes => T::of_f64((1.0 + unit) * f64::from(1 << (random % 25)) / 4096.0),
        Spread::AnyBits => of_bits(random),
        Spread::Edges if unit < 0.6 => edges[(random % edges.len() as u64) as usize],
        Spread::Halves | Spread::Edges => T::of_f64((random % 17) as f64 / 2.0 - 4.0),
    }
}

macro_rules! scalars {
    ($($($ty:ident)*: |$random:ident| $of_bits:expr, $edges:expr, |$value:ident| $bits:expr;)*) => {$($(
        impl Value for $ty {
            fn draw(next: &mut dyn FnMut() -> (Spread, u64)) -> Self {
                draw(next(), |$random| $of_bits, &$edges)
            }

            fn bits(self, note: &mut dyn FnMut(u64)) {
                let $value = self;
                note($bits);
            }
        }
    )*)*};
}

scalars! {
    f16 f32 f64: |random| Self::from_bits(random as _), {
        let zero = Self::from_bits(0);
        let sizes = [zero, Self::from_bits(1), Self::MIN_POSITIVE, Self::MAX, Self::INFINITY, Self::NAN];
        [sizes, sizes.map(|size| -size)].concat()
    }, |x| if x.is_nan() { u64::MAX } else { x.to_bits() as _ };
    i16 u16 i32 u32 i64 u64: |random| random as _, [0, 1, !0, Self::MIN, Self::MAX], |x| x as _;
}

impl Value for bool {
    fn draw(next: &mut dyn FnMut() -> (Spread, u64)) -> Self {
        next().1 >> 63 == 1
    }

    fn bits(self, note: &mut dyn FnMut(u64)) {
        note(self.into());
    }
}

macro_rules! composites {
    ($([$($generics:tt)*] $ty:ty: $from:ident, $to:ident;)*) => {$(
        impl<$($generics)*> Value for $ty {
            fn draw(next: &mut dyn FnMut() -> (Spread, u64)) -> Self {
                Self::$from(std::array::from_fn(|_| Value::draw(next)))
            }

            fn bits(self, note: &mut dyn FnMut(u64)) {
                self.$to().into_iter().for_each(|part| part.bits(note));
            }
        }
    )*};
    ($($vector:ident)*) => {$(composites! {
        [T: Value] $vector<T>: from_array, to_array;
        [T: Value, const N: usize] RowMatrix<$vector<T>, N>: from_rows, to_rows;
        [T: Value, const N: usize] ColumnMatrix<$vector<T>, N>: from_columns, to_columns;
    })*};
}

composites!(Vec1 Vec2 Vec3 Vec4);
