//! The primitives on single values. Where Rust would panic, they follow WGSL.

use core::fmt::Debug;
use core::ops::{BitAnd, BitOr, BitXor, Not};

use half::f16;

use crate::simd::{self, Simd};

/// A type that a component can have.
pub trait Scalar: Copy + Debug + Default + PartialOrd + Send + Sync + Simd + 'static {
    /// How a value is held in [`Lanes`](crate::Lanes): as itself, but a `bool` as a mask.
    type Lane: Copy;

    /// The value as a lane.
    fn to_lane(self) -> Self::Lane;
    /// The value of a lane.
    fn from_lane(lane: Self::Lane) -> Self;

    /// Converts as `as` does. Any number but zero becomes `true`.
    fn cast<U: Scalar>(self) -> U;
    /// The [`cast`](Self::cast) of an `f32`.
    fn of_f32(x: f32) -> Self;
    /// The [`cast`](Self::cast) of an `f64`.
    fn of_f64(x: f64) -> Self;
    /// The [`cast`](Self::cast) of a signed integer.
    fn of_i64(x: i64) -> Self;
    /// The [`cast`](Self::cast) of an unsigned integer.
    fn of_u64(x: u64) -> Self;
}

/// A float or an integer. Integer arithmetic wraps.
pub trait Number: Scalar<Lane = Self> {
    /// `self + other`.
    fn plus(self, other: Self) -> Self;
    /// `self - other`.
    fn minus(self, other: Self) -> Self;
    /// `self * other`.
    fn times(self, other: Self) -> Self;
    /// `self / other`. An integer over zero is itself.
    fn over(self, other: Self) -> Self;
    /// `self % other`, exact and with the sign of `self`. For integers, zero if `other` is.
    fn remainder(self, other: Self) -> Self;
    /// `-self`.
    fn negated(self) -> Self;
}

/// An integer or a `bool`.
pub trait Logic:
    Scalar + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
}

/// An integer. Shift counts are taken modulo the width.
pub trait Integer: Number + Logic {
    /// `self << count`.
    fn shifted_left(self, count: u32) -> Self;
    /// `self >> count`, which keeps the sign.
    fn shifted_right(self, count: u32) -> Self;
}

/// A float.
pub trait Float: Number {
    /// The unsigned integer of the same width.
    type Bits: Integer;

    /// The representation.
    fn bits(self) -> Self::Bits;
    /// The float with this representation.
    fn of_bits(bits: Self::Bits) -> Self;
    /// The correctly rounded square root.
    fn square_root(self) -> Self;
    /// `self * factor + addend`, rounded once.
    fn fused(self, factor: Self, addend: Self) -> Self;
}

macro_rules! methods {
    ($(fn $name:ident$(<$generic:ident>)?($($param:tt)*) -> $result:ty = $body:expr;)*) => {
        $(#[inline] fn $name$(<$generic: Scalar>)?($($param)*) -> $result { $body })*
    };
}

macro_rules! primitive_scalar {
    ($($ty:ty => $conversion:ident),*) => {$(
        impl Scalar for $ty {
            type Lane = Self;
            methods! {
                fn to_lane(self) -> Self = self;
                fn from_lane(lane: Self) -> Self = lane;
                fn cast<U>(self) -> U = U::$conversion(self.into());
                fn of_f32(x: f32) -> Self = x as Self;
                fn of_f64(x: f64) -> Self = x as Self;
                fn of_i64(x: i64) -> Self = x as Self;
                fn of_u64(x: u64) -> Self = x as Self;
            }
        }
    )*};
}

primitive_scalar!(f32 => of_f32, f64 => of_f64, i16 => of_i64, i32 => of_i64, i64 => of_i64);
primitive_scalar!(u16 => of_u64, u32 => of_u64, u64 => of_u64);

impl Scalar for f16 {
    type Lane = Self;
    methods! {
        fn to_lane(self) -> Self = self;
        fn from_lane(lane: Self) -> Self = lane;
        fn cast<U>(self) -> U = U::of_f32(self.to_f32());
        fn of_f32(x: f32) -> Self = Self::from_f32(x);
        fn of_f64(x: f64) -> Self = Self::from_f32(round_to_odd(x));
        fn of_i64(x: i64) -> Self = Self::from_f32(x as f32);
        fn of_u64(x: u64) -> Self = Self::from_f32(x as f32);
    }
}

impl Scalar for bool {
    type Lane = u32;
    methods! {
        fn to_lane(self) -> u32 = u32::from(self).wrapping_neg();
        fn from_lane(lane: u32) -> Self = lane != 0;
        fn cast<U>(self) -> U = U::of_u64(self.into());
        fn of_f32(x: f32) -> Self = x != 0.0;
        fn of_f64(x: f64) -> Self = x != 0.0;
        fn of_i64(x: i64) -> Self = x != 0;
        fn of_u64(x: u64) -> Self = x != 0;
    }
}

impl Logic for bool {}

/// Narrows so that rounding again, to `f16`, gives what rounding once would.
#[inline]
fn round_to_odd(x: f64) -> f32 {
    let nearest = x as f32;
    if f64::from(nearest) == x || !nearest.is_finite() {
        return nearest;
    }
    let toward_zero = nearest.to_bits() - u32::from(f64::from(nearest).abs() > x.abs());
    f32::from_bits(toward_zero | 1)
}

macro_rules! integer {
    ($($ty:ty),*) => {$(
        impl Number for $ty {
            methods! {
                fn plus(self, other: Self) -> Self = self.wrapping_add(other);
                fn minus(self, other: Self) -> Self = self.wrapping_sub(other);
                fn times(self, other: Self) -> Self = self.wrapping_mul(other);
                fn over(self, other: Self) -> Self = self.checked_div(other).unwrap_or(self);
                fn remainder(self, other: Self) -> Self = self.checked_rem(other).unwrap_or(0);
                fn negated(self) -> Self = self.wrapping_neg();
            }
        }

        impl Logic for $ty {}

        impl Integer for $ty {
            methods! {
                fn shifted_left(self, count: u32) -> Self = self.wrapping_shl(count);
                fn shifted_right(self, count: u32) -> Self = self.wrapping_shr(count);
            }
        }
    )*};
}

integer!(i16, u16, i32, u32, i64, u64);

macro_rules! float {
    ($ty:ty, $bits:ty, $sqrt:expr, $fma:expr) => {
        impl Number for $ty {
            methods! {
                fn plus(self, other: Self) -> Self = self + other;
                fn minus(self, other: Self) -> Self = self - other;
                fn times(self, other: Self) -> Self = self * other;
                fn over(self, other: Self) -> Self = self / other;
                fn remainder(self, other: Self) -> Self = self % other;
                fn negated(self) -> Self = -self;
            }
        }

        impl Float for $ty {
            type Bits = $bits;
            methods! {
                fn bits(self) -> $bits = self.to_bits();
                fn of_bits(bits: $bits) -> Self = Self::from_bits(bits);
                fn square_root(self) -> Self = $sqrt(self);
                fn fused(self, factor: Self, addend: Self) -> Self = $fma(self, factor, addend);
            }
        }
    };
}

float!(f16, u16, sqrt_f16, fma_f16);
float!(f32, u32, simd::sqrt_f32, libm::fmaf);
float!(f64, u64, simd::sqrt_f64, libm::fma);

#[inline]
fn sqrt_f16(x: f16) -> f16 {
    f16::from_f32(x.to_f32().square_root())
}

/// The product is exact in `f64`, and a sum that is not lies too far from any tie to cross it.
#[inline]
fn fma_f16(x: f16, factor: f16, addend: f16) -> f16 {
    f16::of_f64(x.to_f64() * factor.to_f64() + addend.to_f64())
}
