use half::f16;

use crate::Scalar::{self, *};

/// One component: a type and its bits. Equality compares the bits; see [`Number::same`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number {
    scalar: Scalar,
    bits: u64,
}

impl Number {
    /// The constants that [`Number::constant`] knows.
    pub const CONSTANTS: [&str; 8] =
        ["MAX", "MIN", "MIN_POSITIVE", "TINY", "EPSILON", "BELOW_ONE", "INFINITY", "NAN"];

    /// The number whose representation is the low bits of `bits`.
    #[inline]
    pub fn from_bits(scalar: Scalar, bits: u64) -> Self {
        Self { scalar, bits: bits & (u64::MAX >> (64 - scalar.bits())) }
    }

    /// Rounds to a float, or truncates and saturates to an integer, with NaN as 0.
    #[inline]
    pub fn from_f64(scalar: Scalar, x: f64) -> Self {
        let bits = match scalar {
            F16 => nearest_f16(x).to_bits().into(),
            F32 => (x as f32).to_bits().into(),
            F64 => x.to_bits(),
            Bool => (x != 0.0).into(),
            _ => {
                let (least, greatest) = scalar.integer_range();
                (x as i128).clamp(least, greatest) as u64
            }
        };
        Self::from_bits(scalar, bits)
    }

    /// Wraps to an integer, or rounds to a float.
    pub fn from_i128(scalar: Scalar, x: i128) -> Self {
        match scalar {
            F32 => Self::from_bits(F32, (x as f32).to_bits().into()),
            F16 | F64 | Bool => Self::from_f64(scalar, x as f64),
            _ => Self::from_bits(scalar, x as u64),
        }
    }

    /// The type's constant of this name, if it has one.
    pub fn constant(scalar: Scalar, name: &str) -> Option<Self> {
        if scalar.is_integer() {
            let (least, greatest) = scalar.integer_range();
            return match name {
                "MIN" => Some(Self::from_i128(scalar, least)),
                "MAX" => Some(Self::from_i128(scalar, greatest)),
                _ => None,
            };
        }
        let float = |x| Self::from_f64(scalar, x);
        let below = |x| Self::from_bits(scalar, float(x).bits - 1);
        scalar.is_float().then_some(())?;
        Some(match name {
            "MAX" => below(f64::INFINITY),
            "MIN" => below(f64::NEG_INFINITY),
            "MIN_POSITIVE" => Self::from_bits(scalar, 1 << scalar.fraction_bits()),
            "TINY" => Self::from_bits(scalar, 1),
            "EPSILON" => float(scalar.epsilon()),
            "BELOW_ONE" => below(1.0),
            "INFINITY" => float(f64::INFINITY),
            "NAN" => float(f64::NAN),
            _ => return None,
        })
    }

    /// The number's type.
    #[inline]
    pub fn scalar(self) -> Scalar {
        self.scalar
    }

    /// The representation, zero-extended.
    #[inline]
    pub fn bits(self) -> u64 {
        self.bits
    }

    /// Exact for everything but large 64-bit integers.
    #[inline]
    pub fn to_f64(self) -> f64 {
        match self.scalar {
            F16 => f16::from_bits(self.bits as u16).to_f64(),
            F32 => f32::from_bits(self.bits as u32).into(),
            F64 => f64::from_bits(self.bits),
            _ => self.to_i128() as f64,
        }
    }

    /// Exact for integers and `bool`; floats are truncated.
    pub fn to_i128(self) -> i128 {
        let unused = 64 - self.scalar.bits();
        match self.scalar {
            F16 | F32 | F64 => self.to_f64() as i128,
            I16 | I32 | I64 => ((self.bits << unused) as i64 >> unused).into(),
            U16 | U32 | U64 | Bool => self.bits.into(),
        }
    }

    /// Converts as Rust's `as` does. Any number but zero becomes `true`.
    pub fn cast(self, to: Scalar) -> Self {
        match self.scalar {
            from if from == to => self,
            F16 | F32 | F64 => Self::from_f64(to, self.to_f64()),
            _ => Self::from_i128(to, self.to_i128()),
        }
    }

    /// Whether this is a float NaN.
    #[inline]
    pub fn is_nan(self) -> bool {
        self.to_f64().is_nan()
    }

    /// Whether this is a float between zero and the least normal one.
    pub fn is_subnormal(self) -> bool {
        let magnitude = self.bits & !(1 << (self.scalar.bits() - 1));
        self.scalar.is_float() && magnitude != 0 && magnitude >> self.scalar.fraction_bits() == 0
    }

    /// Equal bits, or both NaN: a NaN's sign and payload are never promised.
    #[inline]
    pub fn same(self, other: Self) -> bool {
        self == other || (self.is_nan() && other.is_nan())
    }

    /// The distance from `exact` in units of the last place. Infinite if only one is NaN.
    #[inline]
    pub fn ulps_from(self, exact: f64) -> f64 {
        let (got, scalar) = (self.to_f64(), self.scalar);
        if got.is_finite() && exact.is_finite() {
            let ulp = if scalar.is_float() { scalar.ulp_at(exact) } else { 1.0 };
            return (got - exact).abs() / ulp;
        }
        if self.same(Self::from_f64(scalar, exact)) { 0.0 } else { f64::INFINITY }
    }
}

impl From<bool> for Number {
    fn from(x: bool) -> Self {
        Self::from_bits(Bool, x.into())
    }
}

/// `f16::from_f64` rounds twice, so round to f16's grid first, which leaves it nothing to round.
fn nearest_f16(x: f64) -> f16 {
    let ulp = F16.ulp_at(x);
    f16::from_f32(((x / ulp).round_ties_even() * ulp) as f32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn f16_rounds_once() {
        let just_above_a_tie = 1.0 + 2f64.powi(-11) + 2f64.powi(-40);
        assert_eq!(Number::from_f64(F16, just_above_a_tie).bits(), 0x3c01);
        assert_eq!(Number::from_f64(F16, 1.0 + 2f64.powi(-11)).bits(), 0x3c00);
        assert_eq!(Number::from_f64(F16, 65519.9).bits(), 0x7bff);
        assert_eq!(Number::from_f64(F16, 65520.0).bits(), 0x7c00);
        assert_eq!(Number::from_f64(F16, -1e-30).bits(), 0x8000);
    }

    #[test]
    fn casts_saturate_from_floats_and_wrap_from_integers() {
        assert_eq!(Number::from_f64(F32, -3e9).cast(I32).to_i128(), -2147483648);
        assert_eq!(Number::from_f64(F32, f64::NAN).cast(U32).to_i128(), 0);
        assert_eq!(Number::from_i128(I32, -1).cast(U32).to_i128(), 4294967295);
        assert_eq!(Number::from_i128(I16, -1).cast(I64).to_i128(), -1);
    }

    #[test]
    fn ulps_are_measured_in_the_exact_values_binade() {
        let one = Number::from_f64(F32, 1.0);
        assert_eq!(one.ulps_from(1.0 + 2f64.powi(-23)), 1.0);
        assert_eq!(one.ulps_from(1.0 - 2f64.powi(-23)), 2.0);
        assert_eq!(one.ulps_from(f64::NAN), f64::INFINITY);
        assert_eq!(Number::from_bits(F32, 3).ulps_from(0.0), 3.0);
        assert_eq!(Number::from_f64(F32, f64::INFINITY).ulps_from(1e39), 0.0);
        assert_eq!(Number::from_f64(F32, f64::INFINITY).ulps_from(3e38), f64::INFINITY);
    }
}
