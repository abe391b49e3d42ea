//! Seeded inputs, drawn from each parameter's domain and from the whole of its type.

use fastrand::Rng;
use sameshade_values::{Number, Scalar, Type, Value};

/// For each parameter, its range of typical values, if the spec gives one.
pub type Domain = &'static [Option<(f64, f64)>];

/// Which values to draw.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mix {
    /// From the domain. Without one, small enough that sums of products cannot overflow.
    Typical,
    /// Also arbitrary bits, special values, and the neighbours of 1 and of the domain's ends.
    Everything,
}

/// A repeatable stream of inputs.
pub struct Inputs {
    rng: Rng,
    mix: Mix,
}

impl Inputs {
    /// The stream for this seed.
    pub fn new(seed: u64, mix: Mix) -> Self {
        Self { rng: Rng::with_seed(seed), mix }
    }

    /// A value of `ty` whose components are drawn one by one.
    pub fn value(&mut self, ty: Type, range: Option<(f64, f64)>) -> Value {
        Value::from_fn(ty.shape, |_| self.number(ty.scalar, range))
    }

    /// The next number.
    pub fn number(&mut self, scalar: Scalar, range: Option<(f64, f64)>) -> Number {
        let (low, high) = range.unwrap_or(match scalar {
            _ if scalar.is_float() => (-8.0, 8.0),
            _ if scalar.is_signed() => (-50.0, 50.0),
            _ => (0.0, 50.0),
        });
        let kind = if self.mix == Mix::Typical { 0 } else { self.rng.u8(0..16) };
        match kind {
            _ if scalar == Scalar::Bool => self.rng.bool().into(),
            0..4 => Number::from_f64(scalar, low + (high - low) * self.rng.f64()),
            4..8 => {
                let sign = if self.rng.u8(0..4) == 0 { -1.0 } else { 1.0 };
                let power_of_two = f64::from_bits(self.rng.u64(1023 - 24..1023 + 32) << 52);
                Number::from_f64(scalar, sign * (1.0 + self.rng.f64()) * power_of_two)
            }
            8..10 => {
                let centre = [1.0, 1.0, low, high][self.rng.usize(0..4)];
                let distance = (self.rng.i32(..) >> self.rng.u8(11..32)) as u64;
                Number::from_bits(
                    scalar,
                    Number::from_f64(scalar, centre).bits().wrapping_add(distance),
                )
            }
            10 => self.special(scalar),
            _ => Number::from_bits(scalar, self.rng.u64(..)),
        }
    }

    fn special(&mut self, scalar: Scalar) -> Number {
        let named =
            Number::constant(scalar, Number::CONSTANTS[self.rng.usize(..Number::CONSTANTS.len())]);
        let number = named
            .filter(|_| self.rng.bool())
            .unwrap_or_else(|| Number::from_i128(scalar, self.rng.i128(-2..=2)));
        let flips_sign = scalar.is_float() && self.rng.bool();
        Number::from_bits(scalar, number.bits() ^ (u64::from(flips_sign) << (scalar.bits() - 1)))
    }
}
