//! Numbers as people write them.

use std::fmt;

use crate::{Number, Scalar};

/// Why some text is not a number of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ParseError {
    /// It is not a number of any type.
    Malformed,
    /// It is a number that the type cannot hold, such as -1 for `u32` or 1e10 for `f16`.
    DoesNotFit,
}

impl Number {
    /// Reads a decimal or hexadecimal number, `inf`, `nan`, `true`, `false` or the name of a
    /// constant. Floats are rounded, but never to zero or infinity.
    pub fn parse(scalar: Scalar, text: &str) -> Result<Self, ParseError> {
        let text = text.trim();
        let (negative, digits) = match text.strip_prefix('-') {
            Some(rest) => (true, rest),
            None => (false, text.strip_prefix('+').unwrap_or(text)),
        };
        if digits.starts_with(['-', '+']) {
            return Err(ParseError::Malformed);
        }
        let magnitude = Magnitude::parse(scalar, digits)?;
        let number = if scalar.is_float() {
            magnitude.to_float(scalar, negative)
        } else {
            magnitude.to_integer(scalar, negative)
        };
        number.ok_or(ParseError::DoesNotFit)
    }
}

/// One spelling for all the ways to write a number. Anything else is returned as it is.
pub fn canonical(text: &str) -> String {
    let text = text.trim();
    if Number::CONSTANTS.iter().any(|name| text.contains(name))
        && !text.ends_with("NAN")
        && !text.ends_with("INFINITY")
    {
        return text.trim_start_matches('+').to_owned();
    }
    let integer =
        [Scalar::I64, Scalar::U64].into_iter().find_map(|scalar| Number::parse(scalar, text).ok());
    match (Number::parse(Scalar::F64, text), integer) {
        (Ok(real), Some(integer))
            if integer.to_i128() % 1_000_000 == 0
                && integer.to_i128() != 0
                && real.to_i128() == integer.to_i128() =>
        {
            format!("{:e}", real.to_f64())
        }
        (Ok(_), Some(integer)) => integer.to_string(),
        (Ok(real), None) => real.to_string().trim_end_matches(".0").to_owned(),
        (Err(_), _) if text.eq_ignore_ascii_case("true") || text.eq_ignore_ascii_case("false") => {
            text.to_ascii_lowercase()
        }
        (Err(_), _) => text.to_owned(),
    }
}

enum Magnitude {
    Integer(i128),
    Real(f64),
}

impl Magnitude {
    fn parse(scalar: Scalar, text: &str) -> Result<Self, ParseError> {
        if Number::CONSTANTS.contains(&text) {
            let constant = Number::constant(scalar, text).ok_or(ParseError::DoesNotFit)?;
            return Ok(match scalar.is_float() {
                true => Self::Real(constant.to_f64()),
                false => Self::Integer(constant.to_i128()),
            });
        }
        let text = text.to_ascii_lowercase().replace('_', "");
        if let Ok(flag) = text.parse::<bool>() {
            let fits = scalar == Scalar::Bool;
            return fits.then_some(Self::Integer(flag.into())).ok_or(ParseError::DoesNotFit);
        }
        if let Some(hex) = text.strip_prefix("0x") {
            let integer = u64::from_str_radix(hex, 16).map(|x| Self::Integer(x.into()));
            let real = |_| hexf_parse::parse_hexf64(&text, false).map(Self::Real);
            return integer.or_else(real).map_err(|_| ParseError::Malformed);
        }
        if let Ok(integer) = text.parse() {
            return Ok(Self::Integer(integer));
        }
        let real: f64 = text.parse().map_err(|_| ParseError::Malformed)?;
        let mantissa = text.split('e').next().unwrap_or_default();
        let has_nonzero_digit = mantissa.contains(|c| matches!(c, '1'..='9'));
        if has_nonzero_digit && (real == 0.0 || real.is_infinite()) {
            return Err(ParseError::DoesNotFit);
        }
        // Going through f64 would round twice.
        let single = text.parse::<f32>().ok().filter(|x| scalar == Scalar::F32 && x.is_normal());
        Ok(Self::Real(single.map_or(real, f64::from)))
    }

    fn to_float(&self, scalar: Scalar, negative: bool) -> Option<Number> {
        let (real, rounded) = match *self {
            Self::Integer(x) => (x as f64, Number::from_i128(scalar, x).to_f64()),
            Self::Real(x) => (x, Number::from_f64(scalar, x).to_f64()),
        };
        let fits = (rounded == 0.0) == (real == 0.0) && rounded.is_finite() == real.is_finite();
        fits.then(|| Number::from_f64(scalar, if negative { -rounded } else { rounded }))
    }

    fn to_integer(&self, scalar: Scalar, negative: bool) -> Option<Number> {
        let magnitude = match *self {
            Self::Integer(x) => x,
            Self::Real(x) => (x.fract() == 0.0).then_some(x as i128)?,
        };
        let value = if negative { -magnitude } else { magnitude };
        let (least, greatest) = scalar.integer_range();
        let fits = (least..=greatest).contains(&value) && !(negative && value == 0);
        fits.then(|| Number::from_i128(scalar, value))
    }
}

/// The shortest text that [`Number::parse`] reads back, with an `f16` written as an `f32`.
impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.scalar() {
            _ if self.is_nan() => f.write_str("nan"),
            Scalar::Bool => write!(f, "{}", self.bits() != 0),
            Scalar::F16 | Scalar::F32 => write!(f, "{:?}", self.to_f64() as f32),
            Scalar::F64 => write!(f, "{:?}", self.to_f64()),
            _ => write!(f, "{}", self.to_i128()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Scalar::*;

    #[test]
    fn spellings_of_one_number_agree() {
        for text in ["1", "1.0", "+1e0", " 1 ", "0x1", "0x1p0", "0X0.8P1"] {
            assert_eq!(Number::parse(F32, text).map(Number::bits), Ok(0x3f80_0000), "{text}");
            assert_eq!(Number::parse(U16, text).map(Number::bits), Ok(1), "{text}");
        }
        assert_eq!(Number::parse(F16, "-INF").map(Number::bits), Ok(0xfc00));
        assert_eq!(Number::parse(F32, "-0").map(Number::bits), Ok(0x8000_0000));
        assert_eq!(Number::parse(F32, "-TINY").map(Number::bits), Ok(0x8000_0001));
        assert_eq!(Number::parse(U64, "18446744073709551615").map(Number::bits), Ok(u64::MAX));
        assert!(Number::parse(F64, "NaN").unwrap().is_nan());
    }

    #[test]
    fn numbers_outside_a_type_do_not_fit() {
        let cases = [
            (F16, "1e10"),
            (F16, "1e-10"),
            (F32, "1e39"),
            (F64, "1e999"),
            (F64, "1e-999"),
            (U32, "-1"),
            (I32, "0.5"),
            (I32, "-0"),
            (I32, "nan"),
            (I32, "-MIN"),
            (I16, "TINY"),
            (F32, "true"),
            (Bool, "2"),
        ];
        for (scalar, text) in cases {
            assert_eq!(Number::parse(scalar, text), Err(ParseError::DoesNotFit), "{text}");
        }
    }

    #[test]
    fn each_number_has_one_spelling() {
        let spellings = [
            "1.0",
            "0x10",
            "-0.0",
            "NAN",
            "-INF",
            "3000000000",
            "0x1p-2",
            "-MAX",
            "True",
            "1,5",
            "18446744073709551615",
        ];
        let expected = [
            "1",
            "16",
            "-0",
            "nan",
            "-inf",
            "3e9",
            "0.25",
            "-MAX",
            "true",
            "1,5",
            "18446744073709551615",
        ];
        assert_eq!(spellings.map(canonical), expected);
    }

    #[test]
    fn other_text_is_malformed() {
        for text in ["", "1,5", "--1", "0x", "one", "1.0f"] {
            assert_eq!(Number::parse(F32, text), Err(ParseError::Malformed), "{text}");
        }
    }

    #[test]
    fn every_f16_prints_as_text_that_reads_back() {
        for bits in 0..=0xffff {
            let number = Number::from_bits(F16, bits);
            assert!(Number::parse(F16, &number.to_string()).unwrap().same(number), "{number}");
        }
    }
}
