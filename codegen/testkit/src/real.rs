//! The oracle: real numbers in `f64`, on the platform's maths library.
//!
//! Its 29 spare bits make it exact enough to judge `f32`. An `f64` result is judged with the same
//! precision as its own, which suffices because no dialect has `f64` transcendentals.

use std::array::from_fn;
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use sameshade_values::{Number, Scalar};

use crate::Device;

/// A value, and a first-order bound on the error of computing it with every step rounded.
#[derive(Clone, Copy, Default)]
pub struct Real {
    value: f64,
    /// In units of the relative error of one rounding.
    error: f64,
}

impl Real {
    /// A constant of the formula, which may itself be rounded.
    #[inline]
    pub fn constant(value: f64) -> Self {
        Self { value, error: if (value * 256.0).fract() == 0.0 { 0.0 } else { value.abs() } }
    }

    /// The real number.
    #[inline]
    pub fn value(self) -> f64 {
        self.value
    }

    /// The absolute error allowed to a formula computed in `scalar`.
    pub(crate) fn error_bound(self, scalar: Scalar, device: Device) -> f64 {
        // Room for another order of summation, and for a GPU's looser division and roots.
        let slack = if device == Device::Gpu { 8.0 } else { 2.0 };
        slack * (self.error * scalar.epsilon() / 2.0 + scalar.ulp_at(0.0))
    }

    /// What the oracle's own roundings can add up to, in units of the last place. After
    /// cancellation that bound would excuse anything, so none is granted.
    pub(crate) fn own_ulps(self) -> f64 {
        let ulps = self.error / self.value.abs();
        if ulps < 4.0 { ulps } else { 0.0 }
    }

    #[inline]
    fn rounded(value: f64, inherited: f64) -> Self {
        Self { value, error: inherited + value.abs() }
    }

    /// The square root.
    #[inline]
    pub fn sqrt(self) -> Self {
        let root = self.value.sqrt();
        Self::rounded(root, if self.error == 0.0 { 0.0 } else { self.error / (2.0 * root) })
    }

    /// `self * factor + addend`, rounded once.
    #[inline]
    pub fn fma(self, factor: Self, addend: Self) -> Self {
        Self { value: self.value.mul_add(factor.value, addend.value), ..self * factor + addend }
    }
}

/// Functions that pass their arguments' errors on unchanged.
macro_rules! functions {
    ($($name:ident($($other:ident)?) = $function:path),* $(,)?) => {
        impl Real {$(
            #[doc = concat!("`", stringify!($function), "`.")]
            #[inline]
            pub fn $name(self $(, $other: Self)?) -> Self {
                Self::rounded($function(self.value $(, $other.value)?), self.error $(+ $other.error)?)
            }
        )*}
    };
}

functions! {
    abs() = f64::abs, ceil() = f64::ceil, floor() = f64::floor, trunc() = f64::trunc,
    round_even() = f64::round_ties_even, copysign(y) = f64::copysign, remainder(y) = Rem::rem,
    min(y) = f64::min, max(y) = f64::max,
    sin() = f64::sin, cos() = f64::cos, tan() = f64::tan,
    asin() = f64::asin, acos() = f64::acos, atan() = f64::atan, atan2(x) = f64::atan2,
    sinh() = f64::sinh, cosh() = f64::cosh, tanh() = f64::tanh,
    exp() = f64::exp, exp2() = f64::exp2, pow(y) = f64::powf,
    log() = f64::ln, log2() = f64::log2, log10() = f64::log10,
    // std computes these from short formulas that lose digits near the ends of their domains.
    asinh() = libm::asinh, acosh() = acosh, atanh() = libm::atanh,
}

/// libm's gives a number for some large negative arguments.
fn acosh(x: f64) -> f64 {
    if x < 1.0 { f64::NAN } else { libm::acosh(x) }
}

macro_rules! operators {
    ($($trait:ident::$method:ident, |$a:ident, $b:ident| $inherited:expr;)*) => {$(
        impl $trait for Real {
            type Output = Self;

            #[inline]
            #[allow(clippy::suspicious_arithmetic_impl, reason = "errors add up, whatever the operator")]
            fn $method(self, $b: Self) -> Self {
                let $a = self;
                Self::rounded($a.value.$method($b.value), $inherited)
            }
        }
    )*};
}

operators! {
    Add::add, |a, b| a.error + b.error;
    Sub::sub, |a, b| a.error + b.error;
    Mul::mul, |a, b| a.error * b.value.abs() + b.error * a.value.abs();
    Div::div, |a, b| (a.error + b.error * (a.value / b.value).abs()) / b.value.abs();
}

impl Neg for Real {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { value: -self.value, ..self }
    }
}

impl PartialEq for Real {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl PartialOrd for Real {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.value.partial_cmp(&other.value)
    }
}

impl From<Number> for Real {
    #[inline]
    fn from(number: Number) -> Self {
        // C's `pow` and `fmin` treat a signalling NaN differently, and shaders do not.
        Self { value: if number.is_nan() { f64::NAN } else { number.to_f64() }, error: 0.0 }
    }
}

impl From<bool> for Real {
    #[inline]
    fn from(flag: bool) -> Self {
        Self::constant(u8::from(flag).into())
    }
}

/// The first `N` of `reals`.
pub fn vector<const N: usize>(reals: &[Real]) -> [Real; N] {
    from_fn(|index| reals[index])
}

/// The first `R` vectors of `reals`.
pub fn matrix<const R: usize, const C: usize>(reals: &[Real]) -> [[Real; C]; R] {
    from_fn(|index| vector(&reals[index * C..]))
}
