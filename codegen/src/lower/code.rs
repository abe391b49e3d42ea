//! Printed expressions that know when they need brackets, by rules that hold in every target.

use std::fmt;

use sameshade_values::{Number, Scalar};

use super::commas;
use crate::ir::{Binary, Expr, Op};

pub struct Code {
    text: String,
    form: Form,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Atom,
    Prefix,
    Binary(Binary),
    /// Anything that binds more loosely, such as a cast or a conditional.
    Loose,
}

impl Code {
    pub fn atom(text: impl Into<String>) -> Self {
        let text = text.into();
        Self { form: if text.starts_with('-') { Form::Prefix } else { Form::Atom }, text }
    }

    pub fn loose(text: String) -> Self {
        Self { text, form: Form::Loose }
    }

    pub fn call<T: ToString>(function: &str, args: impl IntoIterator<Item = T>) -> Self {
        Self::atom(format!("{function}({})", commas(args)))
    }

    pub fn method<T: ToString>(&self, name: &str, args: impl IntoIterator<Item = T>) -> Self {
        self.suffixed(&format!(".{name}({})", commas(args)))
    }

    /// With a field, an index or the like after it.
    pub fn suffixed(&self, suffix: &str) -> Self {
        Self::atom(self.tight() + suffix)
    }

    pub fn prefixed(&self, symbol: &str) -> Self {
        Self { text: format!("{symbol}{}", self.tight()), form: Form::Prefix }
    }

    pub fn binary(op: Binary, symbol: &str, left: &Self, right: &Self) -> Self {
        let text = format!("{} {symbol} {}", left.operand(op, true), right.operand(op, false));
        Self { text, form: Form::Binary(op) }
    }

    /// In brackets, unless it is an atom.
    pub fn tight(&self) -> String {
        self.bracketed_unless(self.form == Form::Atom)
    }

    /// In brackets if it is a cast or a conditional.
    pub fn firm(&self) -> String {
        self.bracketed_unless(self.form != Form::Loose)
    }

    pub fn is(&self, op: Binary) -> bool {
        self.form == Form::Binary(op)
    }

    /// Only arithmetic relies on precedence. WGSL demands the other brackets, and readers like them.
    fn operand(&self, parent: Binary, is_left: bool) -> String {
        use Binary::*;
        let is_sum = |op| matches!(op, Add | Subtract);
        self.bracketed_unless(match self.form {
            Form::Atom | Form::Prefix => true,
            Form::Loose => false,
            Form::Binary(own) if own.is_arithmetic() && parent.is_arithmetic() => {
                (is_sum(parent) && !is_sum(own)) || (is_left && is_sum(parent) == is_sum(own))
            }
            Form::Binary(own) if matches!(parent, And | Or | Xor) => {
                own.is_comparison() || (is_left && own == parent)
            }
            Form::Binary(own) => parent.is_comparison() && own.is_arithmetic(),
        })
    }

    fn bracketed_unless(&self, is_safe: bool) -> String {
        if is_safe { self.text.clone() } else { format!("({})", self.text) }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// A finite number without a suffix. Large unsigned numbers are mostly masks, so they are in hex.
pub fn digits(number: Number) -> String {
    let scalar = number.scalar();
    let is_mask = scalar.is_integer() && !scalar.is_signed() && number.bits() >= 255;
    if is_mask { format!("{:#x}", number.bits()) } else { number.to_string() }
}

/// Whether the expression has a type even if its literals are written without one.
pub fn is_anchored(expr: &Expr) -> bool {
    match &expr.op {
        _ if expr.ty.scalar == Scalar::Bool => true,
        Op::Constant(_) | Op::Select | Op::If(_) => false,
        Op::Binary(op) if op.is_shift() => is_anchored(&expr.args[0]),
        Op::Unary(_) | Op::Binary(_) | Op::Splat | Op::Construct => {
            expr.args.iter().any(is_anchored)
        }
        _ => true,
    }
}

/// A shift's count, reduced modulo the width, if it is a constant.
pub fn constant_count(shift: &Expr) -> Option<u64> {
    Some(shift.args[1].as_constant()?.bits() % u64::from(shift.ty.scalar.bits()))
}
