use std::{fmt, str::FromStr};

use crate::{Number, Scalar};

/// How far a result may lie from the real-number value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Accuracy {
    /// No error at all.
    Exact,
    /// Correctly rounded.
    Nearest,
    /// Within either bound.
    Within {
        /// In units of the last place.
        ulps: f64,
        /// As a plain difference.
        absolute: f64,
    },
    /// What the roundings of the reference formula add up to.
    Formula,
}

/// Edge rows are chosen to be well conditioned, so a formula keeps them this close.
const FORMULA_ROW_ULPS: f64 = 8.0;

impl Accuracy {
    /// Whether `got` is close enough to `exact`. `formula_error` is the absolute bound that
    /// [`Accuracy::Formula`] stands for at this input.
    #[inline]
    pub fn admits(self, got: Number, exact: f64, formula_error: f64) -> bool {
        let absolute = match self {
            Self::Exact | Self::Nearest => 0.0,
            Self::Within { absolute, .. } => absolute,
            Self::Formula => formula_error,
        };
        got.ulps_from(exact) <= self.ulps() || (got.to_f64() - exact).abs() <= absolute
    }

    /// The error in units of the last place that is admitted at any input.
    #[inline]
    pub fn ulps(self) -> f64 {
        match self {
            Self::Exact => 0.0,
            Self::Nearest | Self::Formula => 0.5,
            Self::Within { ulps, .. } => ulps,
        }
    }

    /// Whether `got` satisfies an edge row that gives the approximate value `expected`.
    pub fn admits_row(self, got: Number, expected: Number) -> bool {
        let exact = expected.to_f64();
        self.admits(got, exact, FORMULA_ROW_ULPS * expected.scalar().ulp_at(exact))
    }

    /// The bound for a result that is computed in `f32` to this accuracy and then converted to
    /// `f16` in either direction, as a driver may.
    pub fn narrowed_to_f16(self) -> Self {
        match self {
            Self::Nearest => Self::Within { ulps: 1.0, absolute: 0.0 },
            Self::Within { ulps, absolute } => {
                let scale = Scalar::F32.epsilon() / Scalar::F16.epsilon();
                Self::Within { ulps: 1.0 + ulps * scale, absolute: absolute * 2.0 }
            }
            other => other,
        }
    }
}

impl FromStr for Accuracy {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let bound =
            |word: &str| word.parse().ok().filter(|x: &f64| x.is_finite() && *x > 0.0).ok_or(());
        let text = text.to_ascii_lowercase();
        Ok(match *text.split_whitespace().collect::<Vec<_>>() {
            ["exact"] => Self::Exact,
            ["nearest"] => Self::Nearest,
            ["formula"] => Self::Formula,
            [ulps, "ulp"] => Self::Within { ulps: bound(ulps)?, absolute: 0.0 },
            [absolute, "absolute"] => Self::Within { ulps: 0.0, absolute: bound(absolute)? },
            [ulps, "ulp", "or", absolute, "absolute"] => {
                Self::Within { ulps: bound(ulps)?, absolute: bound(absolute)? }
            }
            _ => return Err(()),
        })
    }
}

/// Words that follow "the result is".
impl fmt::Display for Accuracy {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Exact => f.write_str("exact"),
            Self::Nearest => f.write_str("correctly rounded"),
            Self::Formula => f.write_str("within the rounding error of its formula"),
            Self::Within { ulps, absolute: 0.0 } => write!(f, "within {ulps} ULP"),
            Self::Within { ulps: 0.0, absolute } => write!(f, "within {absolute:e}"),
            Self::Within { ulps, absolute } => write!(f, "within {ulps} ULP or {absolute:e}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_admits_up_to_its_bound_and_no_further() {
        let one = Number::from_f64(Scalar::F32, 1.0);
        let ulp = 2f64.powi(-23);
        for (text, bound) in [
            ("nearest", 0.5 * ulp),
            ("2 ulp", 2.0 * ulp),
            ("0.25 absolute", 0.25),
            ("2 ULP or 0.25 absolute", 0.25),
            ("formula", 0.125),
        ] {
            let accuracy: Accuracy = text.parse().unwrap();
            assert!(accuracy.admits(one, 1.0 + bound, 0.125), "{text}");
            assert!(!accuracy.admits(one, 1.0 + bound * 1.01, 0.125), "{text}");
            assert!(!accuracy.admits(one, f64::NAN, 0.125), "{text}");
        }
        assert!(Accuracy::Exact.admits(one, 1.0, 0.0));
        assert!(!Accuracy::Exact.admits(one, 1.0 + 1e-15, 1.0));
    }
}
