//! The primitives on several values at once.
//!
//! Each asks [`Simd`] for an instruction and otherwise applies the scalar primitive to each lane.
//! One lane never has an instruction, which leaves a loop over a slice plain enough to vectorise.

use core::array::from_fn;
use core::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Rem, Shl, Shr, Sub};

use crate::simd::{self, Simd};
use crate::{Float, Integer, Logic, Number, Scalar};

/// `N` values that are computed together.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Lanes<T: Scalar, const N: usize>([T::Lane; N]);

/// One condition for each lane.
pub type Mask<const N: usize> = Lanes<bool, N>;

/// `value` in every lane.
#[inline]
pub fn splat<T: Scalar, const N: usize>(value: T) -> Lanes<T, N> {
    Lanes([value.to_lane(); N])
}

impl<T: Scalar, const N: usize> Lanes<T, N> {
    /// Whether this CPU has a backend. Without one, each primitive is written out for every lane.
    pub const HAVE_INSTRUCTIONS: bool = simd::IS_NATIVE;

    /// Lanes holding `values`. Spare lanes repeat the last, so they take no path of their own.
    #[inline]
    pub fn load<const M: usize>(values: [T; M]) -> Self {
        Self(from_fn(|i| values[i.min(M - 1)].to_lane()))
    }

    /// The first `M` lanes.
    #[inline]
    pub fn store<const M: usize>(self) -> [T; M] {
        from_fn(|i| self.lane(i))
    }

    /// The value in lane `index`.
    #[inline]
    pub fn lane(self, index: usize) -> T {
        T::from_lane(self.0[index])
    }

    /// [`Scalar::cast`] of each lane.
    #[inline]
    pub fn cast<U: Scalar>(self) -> Lanes<U, N> {
        simd::cast(self).unwrap_or_else(|| self.map(T::cast))
    }

    #[inline]
    fn map<U: Scalar>(self, op: impl Fn(T) -> U) -> Lanes<U, N> {
        Lanes(from_fn(|i| op(self.lane(i)).to_lane()))
    }

    #[inline]
    fn zip<B: Scalar, U: Scalar>(self, other: Lanes<B, N>, op: impl Fn(T, B) -> U) -> Lanes<U, N> {
        Lanes(from_fn(|i| op(self.lane(i), other.lane(i)).to_lane()))
    }
}

macro_rules! comparisons {
    ($($name:ident $operator:tt),*) => {
        impl<T: Scalar, const N: usize> Lanes<T, N> {$(
            #[doc = concat!("Where `self ", stringify!($operator), " other`.")]
            #[inline]
            pub fn $name(self, other: Self) -> Mask<N> {
                T::$name(self, other).unwrap_or_else(|| self.zip(other, |a, b| a $operator b))
            }
        )*}
    };
}

comparisons!(less <, at_most <=, equals ==, differs !=);

impl<T: Scalar, const N: usize> Lanes<T, N> {
    /// Where `self > other`.
    #[inline]
    pub fn greater(self, other: Self) -> Mask<N> {
        other.less(self)
    }

    /// Where `self >= other`.
    #[inline]
    pub fn at_least(self, other: Self) -> Mask<N> {
        other.at_most(self)
    }

    /// `self` where it is less than `other`. Otherwise `other`, also beside a NaN.
    #[inline]
    pub fn first_if_less(self, other: Self) -> Self {
        T::lesser(self, other).unwrap_or_else(|| self.less(other).select(self, other))
    }

    /// `self` where it is greater than `other`. Otherwise `other`, also beside a NaN.
    #[inline]
    pub fn first_if_greater(self, other: Self) -> Self {
        T::greater(self, other).unwrap_or_else(|| self.greater(other).select(self, other))
    }
}

impl<const N: usize> Lanes<u32, N> {
    /// The entry at each lane's index, or the last for an index beyond it.
    #[inline]
    pub fn look_up<T: Scalar, const M: usize>(self, table: &[T; M]) -> Lanes<T, N> {
        self.map(|index| table[(index as usize).min(M - 1)])
    }
}

impl<const N: usize> Mask<N> {
    /// Notes the true lanes as having met a guard.
    #[inline]
    pub fn note_in(self, rare: &mut Rare<N>) {
        // Each true lane adds -1. The loop vectoriser accepts a sum, and often rejects an `or`.
        rare.0 = rare.0 + Lanes(self.0);
    }

    /// Each lane from `if_true` or `if_false`.
    #[inline]
    pub fn select<T: Scalar>(self, if_true: Lanes<T, N>, if_false: Lanes<T, N>) -> Lanes<T, N> {
        simd::select(self, if_true, if_false).unwrap_or_else(|| {
            Lanes(from_fn(|i| if self.lane(i) { if_true.0[i] } else { if_false.0[i] }))
        })
    }
}

/// Notes whether any lane has met a guard, so that its result must be computed again as a scalar.
#[derive(Clone, Copy)]
pub struct Rare<const N: usize>(Lanes<u32, N>);

impl<const N: usize> Rare<N> {
    /// Nothing has been noted.
    pub const NONE: Self = Self(Lanes([0; N]));

    /// Whether any lane has been noted.
    #[inline]
    pub fn any(self) -> bool {
        simd::any(Lanes(self.0.0)).unwrap_or_else(|| self.0.0.iter().any(|count| *count != 0))
    }
}

impl<T: Float, const N: usize> Lanes<T, N> {
    /// Each lane's representation.
    #[inline]
    pub fn to_bits(self) -> Lanes<T::Bits, N> {
        simd::reinterpret(self).unwrap_or_else(|| self.map(T::bits))
    }

    /// The floats with these representations.
    #[inline]
    pub fn from_bits(bits: Lanes<T::Bits, N>) -> Self {
        simd::reinterpret(bits).unwrap_or_else(|| bits.map(T::of_bits))
    }

    /// [`Float::square_root`] of each lane.
    #[inline]
    pub fn square_root(self) -> Self {
        T::root(self).unwrap_or_else(|| self.map(T::square_root))
    }

    /// [`Float::fused`] of each lane.
    #[inline]
    pub fn fused(self, factor: Self, addend: Self) -> Self {
        Self(from_fn(|i| self.0[i].fused(factor.0[i], addend.0[i])))
    }
}

macro_rules! operators {
    ($($bound:ident: $operator:ident::$method:ident = $instruction:expr, $primitive:path;)*) => {$(
        impl<T: $bound, const N: usize> $operator for Lanes<T, N> {
            type Output = Self;
            #[inline]
            fn $method(self, other: Self) -> Self {
                $instruction(self, other).unwrap_or_else(|| self.zip(other, $primitive))
            }
        }
    )*};
}

operators! {
    Number: Add::add = <T as Simd>::sum, T::plus;
    Number: Sub::sub = <T as Simd>::difference, T::minus;
    Number: Mul::mul = <T as Simd>::product, T::times;
    Number: Div::div = <T as Simd>::quotient, T::over;
    Logic: BitAnd::bitand = simd::and, T::bitand;
    Logic: BitOr::bitor = simd::or, T::bitor;
    Logic: BitXor::bitxor = simd::xor, T::bitxor;
}

impl<T: Number, const N: usize> Rem for Lanes<T, N> {
    type Output = Self;
    #[inline]
    fn rem(self, other: Self) -> Self {
        self.zip(other, T::remainder)
    }
}

impl<T: Number, const N: usize> Neg for Lanes<T, N> {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        // -0 - x flips the sign of every float, zeros included, and is 0 - x for integers.
        splat(T::default().negated()) - self
    }
}

impl<T: Logic, const N: usize> Not for Lanes<T, N> {
    type Output = Self;
    #[inline]
    fn not(self) -> Self {
        self ^ splat(!T::default())
    }
}

macro_rules! shifts {
    ($($operator:ident::$method:ident = $instruction:ident, $primitive:ident;)*) => {$(
        impl<T: Integer, const N: usize> $operator<u32> for Lanes<T, N> {
            type Output = Self;
            #[inline]
            fn $method(self, count: u32) -> Self {
                T::$instruction(self, count).unwrap_or_else(|| self.map(|x| x.$primitive(count)))
            }
        }

        impl<T: Integer, const N: usize> $operator<Lanes<u32, N>> for Lanes<T, N> {
            type Output = Self;
            #[inline]
            fn $method(self, counts: Lanes<u32, N>) -> Self {
                self.zip(counts, T::$primitive)
            }
        }
    )*};
}

shifts! {
    Shl::shl = left, shifted_left;
    Shr::shr = right, shifted_right;
}
