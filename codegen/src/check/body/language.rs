//! The functions that the checker itself expands.

use sameshade_values::Scalar;

use super::{Binding, Checker};
use crate::diagnostics::{Checked, Reported};
use crate::ir::{Binary, Expr};
use crate::source::Span;
use crate::spec::LARGEST;
use crate::syntax::{Node, NodeKind};

impl Checker<'_> {
    /// Horner's scheme, from the constant term up.
    pub(super) fn polynomial(
        &mut self,
        args: &[Node],
        hint: Option<Scalar>,
        span: Span,
    ) -> Checked<Expr> {
        const MOST_TERMS: usize = 64;
        let help = format!(
            "write `poly(x, [c0, c1, c2])`, with a number `x` and 1 to {MOST_TERMS} coefficients"
        );
        let [variable, Node { kind: NodeKind::Array(coefficients), .. }] = args else {
            return self.error(span, "this is not a polynomial", help);
        };
        let mut values =
            self.alike(&Vec::from_iter([variable].into_iter().chain(coefficients)), hint)?;
        self.common_shape(&values, span)?;
        if !(1..=MOST_TERMS).contains(&coefficients.len()) || values[0].ty.scalar == Scalar::Bool {
            return self.error(span, "this is not a polynomial", help);
        }
        let x = self.shared(values.remove(0));
        let sum = values.into_iter().rev().reduce(|higher, coefficient| {
            let product = self.operate(Binary::Multiply, vec![x.clone(), higher]);
            self.operate(Binary::Add, vec![coefficient, product])
        });
        sum.ok_or(Reported)
    }

    /// Expands the closure for each index, and gathers or combines the values from first to last.
    pub(super) fn comprehension(
        &mut self,
        name: &str,
        args: &[Node],
        hint: Option<Scalar>,
        span: Span,
    ) -> Checked<Expr> {
        let help = format!("write `{name}(N, |i| ..)`, with a count from 1 to {LARGEST}");
        let [count, Node { kind: NodeKind::Closure(index, body), .. }] = args else {
            return self.error(span, format!("`{name}` takes a count and a closure"), help);
        };
        let count = match self.known_integer(count)? {
            count if (1..=LARGEST as i128).contains(&count) => count,
            other => return self.error(count.span, format!("the count is {other}"), help),
        };
        let mut values: Vec<Expr> = Vec::new();
        for at in 0..count {
            let value = self.scoped(|this| {
                this.scope.push((index.text.clone(), Binding::Known(at)));
                match values.first() {
                    _ if name.ends_with("_of") => this.condition(body),
                    Some(first) => this.typed(body, first.ty),
                    None => this.expression(body, hint),
                }
            });
            values.push(value?);
        }
        let op = match name {
            "build" => return self.construct(values, span),
            "any_of" => Binary::Or,
            "all_of" => Binary::And,
            _ if values[0].ty.scalar == Scalar::Bool => {
                return self.error(span, "`sum` needs numbers", "use `any_of`");
            }
            _ => Binary::Add,
        };
        values.into_iter().reduce(|total, next| self.operate(op, vec![total, next])).ok_or(Reported)
    }
}
