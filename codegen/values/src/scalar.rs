use std::fmt;

/// The type of one component.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "each variant is the Rust type of the same name")]
pub enum Scalar {
    F32,
    F16,
    F64,
    I32,
    U32,
    I16,
    U16,
    I64,
    U64,
    Bool,
}

use Scalar::*;

impl Scalar {
    /// Every scalar type, the most common of each kind first.
    pub const ALL: [Self; 10] = [F32, F16, F64, I32, U32, I16, U16, I64, U64, Bool];

    /// The name in Rust and in the spec.
    pub fn name(self) -> &'static str {
        match self {
            F16 => "f16",
            F32 => "f32",
            F64 => "f64",
            I16 => "i16",
            U16 => "u16",
            I32 => "i32",
            U32 => "u32",
            I64 => "i64",
            U64 => "u64",
            Bool => "bool",
        }
    }

    /// The type with this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|scalar| scalar.name() == name)
    }

    /// The width of a value.
    #[inline]
    pub fn bits(self) -> u32 {
        match self {
            Bool => 1,
            F16 | I16 | U16 => 16,
            F32 | I32 | U32 => 32,
            F64 | I64 | U64 => 64,
        }
    }

    /// Whether this is `f16`, `f32` or `f64`.
    #[inline]
    pub fn is_float(self) -> bool {
        matches!(self, F16 | F32 | F64)
    }

    /// Whether this is a signed or unsigned integer.
    pub fn is_integer(self) -> bool {
        !self.is_float() && self != Bool
    }

    /// Whether the type has negative values.
    pub fn is_signed(self) -> bool {
        !matches!(self, U16 | U32 | U64 | Bool)
    }

    /// The unsigned integer of the same width.
    pub fn unsigned(self) -> Self {
        match self.bits() {
            16 => U16,
            64 => U64,
            _ => U32,
        }
    }

    /// The signed integer of the same width.
    pub fn signed(self) -> Self {
        match self.bits() {
            16 => I16,
            64 => I64,
            _ => I32,
        }
    }

    /// A float's stored significand bits, without the implied one.
    #[inline]
    pub fn fraction_bits(self) -> u32 {
        match self {
            F16 => 10,
            F32 => 23,
            F64 => 52,
            _ => 0,
        }
    }

    /// A float's exponent bias, which is also its largest exponent.
    #[inline]
    pub fn bias(self) -> i32 {
        match self {
            F16 => 15,
            F32 => 127,
            F64 => 1023,
            _ => 0,
        }
    }

    /// The least and the greatest value of an integer type.
    pub fn integer_range(self) -> (i128, i128) {
        let count = 1_i128 << self.bits();
        if self.is_signed() { (-count / 2, count / 2 - 1) } else { (0, count - 1) }
    }

    /// The gap between neighbouring floats of this type in the binade that holds `x`.
    #[inline]
    pub fn ulp_at(self, x: f64) -> f64 {
        let exponent = ((x.to_bits() >> 52) & 0x7ff) as i32 - 1023;
        power_of_two(exponent.clamp(1 - self.bias(), self.bias())) * self.epsilon()
    }

    /// The gap between 1 and the next float of this type.
    #[inline]
    pub fn epsilon(self) -> f64 {
        power_of_two(-(self.fraction_bits() as i32))
    }
}

#[inline]
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}
