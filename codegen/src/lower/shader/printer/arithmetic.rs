//! Constants, operators and conversions, with the cases that shader languages leave undefined.

use sameshade_values::{Number, Scalar, Type};

use super::Printer;
use crate::ir::{Binary, Expr, Op, Primitive};
use crate::lower::code::{Code, constant_count, is_anchored};
use crate::lower::shader::syntax::Scratch;

impl Printer<'_, '_> {
    pub(super) fn constant(&mut self, number: Number, is_inferred: bool) -> Code {
        let (syntax, scalar) = (self.syntax, number.scalar());
        let ty = self.written(scalar.into()).name;
        if scalar.is_integer()
            && scalar.is_signed()
            && Some(number) == Number::constant(scalar, "MIN")
        {
            // Its magnitude is no literal of the type.
            let [above, one] = [number.to_i128() + 1, 1]
                .map(|x| syntax.literal(Number::from_i128(scalar, x), &ty, false));
            return Code::binary(Binary::Subtract, "-", &above, &one);
        }
        if number.to_f64().is_finite() {
            return syntax.literal(number, &ty, is_inferred);
        }
        let bits = if number.is_nan() { 0x7fc0_0000 } else { number.cast(Scalar::F32).bits() };
        let bits = [self.constant(Number::from_bits(Scalar::U32, bits), false)];
        let single = match syntax.allows_constant_nan() {
            true => syntax.primitive(Primitive::FromBits, Scalar::F32, "", &bits, self),
            false => syntax.call(&self.header.float_from_bits(), &bits),
        };
        if scalar == Scalar::F32 { single } else { syntax.call(&ty, &[single]) }
    }

    fn integer(&mut self, scalar: Scalar, value: i128) -> Code {
        self.constant(Number::from_i128(scalar, value), false)
    }

    pub(super) fn binary(&mut self, op: Binary, expr: &Expr) -> Code {
        let (left, right) = (&expr.args[0], &expr.args[1]);
        let scalar = left.ty.scalar;
        let is_plain_division =
            right.is_above_zero() && (op == Binary::Divide || !scalar.is_signed());
        match op {
            Binary::ShiftLeft | Binary::ShiftRight => self.shift(op, expr),
            Binary::Divide | Binary::Remainder if scalar.is_integer() && !is_plain_division => {
                self.division(op, left, right)
            }
            Binary::And | Binary::Or if scalar == Scalar::Bool && self.header.avoids_branches => {
                let left = self.expr(left, true);
                match self.syntax.has_eager_choices() {
                    true => Code::loose(format!(
                        "{} {} {}",
                        left.tight(),
                        op.symbol(Scalar::U32),
                        self.expr(right, true).tight()
                    )),
                    false => Code::binary(
                        op,
                        op.symbol(scalar),
                        &left,
                        &Code::atom(self.computed(right)),
                    ),
                }
            }
            // Some compilers make `!=` false for NaN.
            Binary::NotEqual if scalar.is_float() => {
                self.plain(Binary::Equal, left, right).prefixed("!")
            }
            _ => self.plain(op, left, right),
        }
    }

    fn plain(&mut self, op: Binary, left: &Expr, right: &Expr) -> Code {
        Code::binary(
            op,
            op.symbol(left.ty.scalar),
            &self.expr(left, is_anchored(right)),
            &self.expr(right, true),
        )
    }

    fn shift(&mut self, op: Binary, expr: &Expr) -> Code {
        let scalar = expr.ty.scalar;
        let mut count = match constant_count(expr) {
            Some(count) => self.integer(Scalar::U32, count.into()),
            None if expr.args[1].is_below(scalar.bits().into()) => self.expr(&expr.args[1], false),
            None => {
                let mask = self.integer(Scalar::U32, (scalar.bits() - 1).into());
                Code::binary(Binary::And, "&", &self.expr(&expr.args[1], false), &mask)
            }
        };
        if scalar.bits() != 32 && self.syntax.promotes_shifts() {
            count = self.syntax.call(&self.written(scalar.into()).name, &[count]);
        }
        Code::binary(op, op.symbol(scalar), &self.expr(&expr.args[0], false), &count)
    }

    /// Dividing by 1 instead gives WGSL's results where the others have none.
    fn division(&mut self, op: Binary, left: &Expr, right: &Expr) -> Code {
        let scalar = left.ty.scalar;
        let (x, mut y) = (self.shared(left), self.shared(right));
        if !right.is_above_zero() {
            let mut is_undefined = format!("{y} == {}", self.integer(scalar, 0));
            if scalar.is_signed() {
                let (least, minus_one) =
                    (self.integer(scalar, scalar.integer_range().0), self.integer(scalar, -1));
                is_undefined += &format!(" || ({x} == {} && {y} == {minus_one})", least.tight());
            }
            let divisor = self.syntax.select(
                Code::loose(is_undefined),
                self.integer(scalar, 1),
                Code::atom(y),
            );
            y = self.fresh("divisor");
            self.declare(left.ty, &y, false, Some(&divisor));
        }
        if scalar == Scalar::I32 && self.syntax.warns_of_signed_division() {
            let size = self.fresh("size");
            let sizes = Code::loose(format!("uint(abs({x})) / uint(abs({y}))"));
            self.declare(Scalar::U32.into(), &size, false, Some(&sizes));
            let quotient = format!("int(({x} ^ {y}) < 0 ? 0u - {size} : {size})");
            return match op {
                Binary::Remainder => Code::loose(format!("{x} - {quotient} * {y}")),
                _ => Code::atom(quotient),
            };
        }
        match op {
            // GLSL leaves `%` open for negative operands.
            Binary::Remainder if scalar.is_signed() => {
                Code::loose(format!("{x} - {x} / {y} * {y}"))
            }
            _ => Code::binary(op, op.symbol(scalar), &Code::atom(x), &Code::atom(y)),
        }
    }

    /// A 64-bit integer as a float. It rounds twice, and so may be one ULP off.
    fn cast_by_words(&mut self, value: &Expr, float: &str) -> Code {
        let [long, word, single] =
            [Scalar::U64, Scalar::U32, Scalar::F32].map(|ty| self.written(ty.into()).name);
        let (x, size) = (self.shared(value), self.fresh("size"));
        let negated = |code: &str| match value.ty.scalar.is_signed() {
            true => format!("{x} < 0 ? -{code} : {code}"),
            false => code.to_owned(),
        };
        self.declare(Scalar::U64.into(), &size, false, Some(&Code::call(&long, [negated(&x)])));
        let sum =
            format!("({single}({word}({size} >> 32)) * 4294967296.0f + {single}({word}({size})))");
        Code::call(float, [negated(&sum)])
    }

    pub(super) fn cast(&mut self, value: &Expr, to: Type) -> Code {
        let (syntax, from) = (self.syntax, value.ty.scalar);
        let name = self.written(to).name;
        match to.scalar {
            Scalar::Bool => self.binary(
                Binary::NotEqual,
                &Expr::new(to, Op::Cast, vec![value.clone(), Expr::integer(from, 0)]),
            ),
            Scalar::F16 | Scalar::F32
                if from.is_integer() && from.bits() == 64 && syntax.narrows_before_converting() =>
            {
                self.cast_by_words(value, &name)
            }
            _ if to.scalar.is_float() || !from.is_float() => {
                syntax.call(&name, &[self.expr(value, false)])
            }
            // The limits do not fit an `f16`.
            _ if from == Scalar::F16 => {
                self.cast(&Expr::new(Scalar::F32, Op::Cast, vec![value.clone()]), to)
            }
            _ => {
                let (x, (least, greatest)) = (self.shared(value), to.scalar.integer_range());
                let (low, high) = (self.integer(from, least), self.integer(from, greatest + 1));
                let holds =
                    |symbol: &str, limit: &Code| Code::loose(format!("{x} {symbol} {limit}"));
                let above = syntax.select(
                    holds("<", &high),
                    Code::call(&name, [&x]),
                    self.integer(to.scalar, greatest),
                );
                let least_or_nan = match least {
                    0 => self.integer(to.scalar, 0),
                    _ => syntax.select(
                        holds("<=", &low),
                        self.integer(to.scalar, least),
                        self.integer(to.scalar, 0),
                    ),
                };
                syntax.select(holds(">", &low), above, least_or_nan)
            }
        }
    }
}
