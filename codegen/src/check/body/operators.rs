//! Operators, casts and selection, and how they spread over vectors and matrices.

use sameshade_values::{Scalar, Shape};

use super::{Checker, Mode};
use crate::check::evaluate::apply;
use crate::diagnostics::Checked;
use crate::ir::{Binary, Expr, Op, Unary};
use crate::source::Span;
use crate::syntax::Node;

impl Checker<'_> {
    pub(super) fn unary(
        &mut self,
        op: Unary,
        operand: &Node,
        hint: Option<Scalar>,
        span: Span,
    ) -> Checked<Expr> {
        let value = self.expression(operand, hint)?;
        let scalar = value.ty.scalar;
        match op {
            Unary::Negate if !scalar.is_signed() => {
                self.error(span, format!("`{scalar}` has no sign"), "write `0 - x`")
            }
            Unary::Not if scalar.is_float() => {
                self.error(span, "`!` needs a `bool` or an integer", "use `.to_bits()`")
            }
            _ => Ok(self.spread(Op::Unary(op), vec![value], scalar)),
        }
    }

    pub(super) fn binary(
        &mut self,
        op: Binary,
        left: &Node,
        right: &Node,
        hint: Option<Scalar>,
        span: Span,
    ) -> Checked<Expr> {
        let mut operands = if op.is_shift() {
            let (value, count) =
                (self.expression(left, hint), self.expression(right, Some(Scalar::U32)));
            vec![value?, count?]
        } else {
            self.alike(&[left, right], hint.filter(|_| !op.is_comparison()))?
        };
        self.common_shape(&operands, span)?;
        let scalar = operands[0].ty.scalar;
        let (is_allowed, needs) = match op {
            Binary::Equal | Binary::NotEqual => (true, ""),
            Binary::And | Binary::Or | Binary::Xor => (!scalar.is_float(), "integers or `bool`s"),
            Binary::Remainder | Binary::ShiftLeft | Binary::ShiftRight => {
                (operands.iter().all(|operand| operand.ty.scalar.is_integer()), "integers")
            }
            _ => (scalar != Scalar::Bool, "numbers"),
        };
        if !is_allowed {
            let message = format!("`{}` needs {needs}", op.symbol(Scalar::I32));
            return self.error(
                span,
                message,
                "convert with `as` or `.to_bits()`, or call an operation",
            );
        }
        if op.is_shift() {
            let count = operands.remove(1);
            operands.push(self.convert(count, Scalar::U32));
        }
        Ok(self.operate(op, operands))
    }

    /// An operator on two operands that suit it.
    pub(super) fn operate(&mut self, op: Binary, mut operands: Vec<Expr>) -> Expr {
        let scalar = operands[0].ty.scalar;
        if scalar == Scalar::Bool && operands.iter().all(|operand| operand.ty.is_scalar()) {
            let constant = operands.iter().position(|operand| operand.as_constant().is_some());
            if let (Binary::And | Binary::Or, Some(index)) = (op, constant) {
                let decides = operands[index].as_constant() == Some((op == Binary::Or).into());
                return operands.swap_remove(if decides { index } else { 1 - index });
            }
        }
        let op = if scalar == Scalar::Bool && op == Binary::Xor { Binary::NotEqual } else { op };
        self.spread(
            Op::Binary(op),
            operands,
            if op.is_comparison() { Scalar::Bool } else { scalar },
        )
    }

    pub(super) fn convert(&mut self, value: Expr, to: Scalar) -> Expr {
        if value.ty.scalar == to { value } else { self.spread(Op::Cast, vec![value], to) }
    }

    pub(super) fn select(
        &mut self,
        args: &[Node],
        hint: Option<Scalar>,
        span: Span,
    ) -> Checked<Expr> {
        let [condition, if_true, if_false] = args else {
            return self.error(
                span,
                "`select` takes three arguments",
                "write `select(condition, if_true, if_false)`",
            );
        };
        let (mask, values) =
            (self.expression(condition, None), self.alike(&[if_true, if_false], hint));
        let args = [vec![mask?], values?].concat();
        self.expect(&args[0], args[0].ty.with_scalar(Scalar::Bool), condition.span)?;
        self.common_shape(&args, span)?;
        let scalar = args[1].ty.scalar;
        Ok(self.spread(Op::Select, args, scalar))
    }

    /// The shape of the operands that are not scalars.
    pub(super) fn common_shape(&self, operands: &[Expr], span: Span) -> Checked<Shape> {
        let mut types = operands.iter().map(|operand| operand.ty).filter(|ty| !ty.is_scalar());
        let Some(first) = types.next() else { return Ok(Shape::Scalar) };
        match types.find(|other| other.shape != first.shape) {
            None => Ok(first.shape),
            Some(other) => {
                let message = format!("`{first}` and `{other}` differ in shape");
                self.error(span, message, "use equal shapes, or a scalar for one of them")
            }
        }
    }

    /// Applies `op` to each component of operands that have a common shape.
    pub(super) fn spread(&mut self, op: Op, mut args: Vec<Expr>, scalar: Scalar) -> Expr {
        let shape = args.iter().map(|arg| arg.ty.shape).max().unwrap_or(Shape::Scalar);
        let Some((count, _)) = shape.parts() else {
            if let (Op::Select, Some(condition)) = (&op, args[0].as_constant()) {
                return args.swap_remove(if condition.bits() != 0 { 1 } else { 2 });
            }
            let constants: Option<Vec<_>> = args.iter().map(Expr::as_constant).collect();
            let folded = constants.and_then(|numbers| apply(&op, &numbers, scalar));
            return folded.map_or_else(|| Expr::new(scalar, op, args), Expr::constant);
        };
        let acts_on_vectors = match &op {
            Op::Binary(Binary::Add | Binary::Subtract | Binary::Multiply)
            | Op::Unary(Unary::Negate) => true,
            Op::Binary(Binary::Divide) => scalar.is_float(),
            Op::Select => args[0].ty.is_scalar(),
            Op::Call(_) => true,
            _ => false,
        };
        if acts_on_vectors && matches!(shape, Shape::Vector(_)) && self.mode != Mode::Reference {
            let kept_scalar = usize::from(matches!(op, Op::Select));
            let values = args.split_off(kept_scalar).into_iter().map(|arg| arg.broadcast(shape));
            args.extend(values);
            return Expr::new(sameshade_values::Type { scalar, shape }, op, args);
        }
        let args: Vec<Expr> = args.into_iter().map(|arg| self.shared(arg)).collect();
        let parts_at = |index| args.iter().map(|arg| arg.clone().part(index)).collect();
        Expr::construct(
            (0..count).map(|index| self.spread(op.clone(), parts_at(index), scalar)).collect(),
        )
    }
}
