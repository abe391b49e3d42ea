//! A dialect that promises the same bits everywhere may reach only 32-bit integer arithmetic.
//!
//! Floats may be passed along and cast to and from their bits, which no driver can change.

use std::collections::HashSet;

use sameshade_values::Scalar;

use super::Catalog;
use crate::diagnostics::Diagnostics;
use crate::ir::{self, Binary, Expr, Op, Primitive, Visited};

pub fn report(catalog: &Catalog, diagnostics: &Diagnostics) {
    let (program, mut seen) = (&catalog.program, HashSet::new());
    for overload in catalog.overloads.iter().filter(|overload| overload.dialect.has_same_bits) {
        let mut pending = vec![overload.instance];
        while let Some(id) = pending.pop() {
            if !seen.insert(id) {
                continue;
            }
            let (operation, mut faults) = (program.operation_of(id), Vec::new());
            for function in program.instances[id].all_forms() {
                pending.extend(function.callees());
                ir::walk(&function.body, &mut |visited| {
                    if let Visited::Expr(expr) = visited {
                        faults.extend(fault(expr));
                    }
                });
            }
            for (what, help) in faults {
                let message =
                    format!("`{}` reaches `{}`, which {what}", overload.describe(), operation.name);
                let span = operation.body.as_ref().map_or(operation.span, |body| body.span);
                diagnostics.error_about(what, span, message, help);
            }
        }
    }
}

/// What is wrong with an expression, and how to mend it.
fn fault(expr: &Expr) -> Option<(&'static str, &'static str)> {
    let mut scalars = expr.args.iter().chain([expr]).map(|each| each.ty.scalar);
    let only_moves = matches!(
        expr.op,
        Op::Constant(_)
            | Op::Local(_)
            | Op::Call(_)
            | Op::Construct
            | Op::Splat
            | Op::Part(_)
            | Op::Primitive(Primitive::ToBits | Primitive::FromBits)
    );
    if scalars.clone().any(|scalar| scalar != Scalar::Bool && scalar.bits() != 32) {
        return Some(("uses a type that is not 32 bits wide", "keep a wide number in two words"));
    }
    if !only_moves && scalars.any(Scalar::is_float) {
        return Some((
            "computes with floats",
            "work on `x.to_bits()`, or call an operation that does",
        ));
    }
    match expr.op {
        Op::Binary(op) if op.is_shift() && !expr.args[1].is_below(32) => Some((
            "may shift by 32 or more",
            "write the count as a constant below 32, or as `count & 31`",
        )),
        Op::Binary(Binary::Divide | Binary::Remainder)
            if expr.ty.scalar.is_signed() || !expr.args[1].is_above_zero() =>
        {
            Some((
                "may divide by zero or with a sign",
                "divide a `u32` by a constant, or by `divisor | 1`",
            ))
        }
        _ => None,
    }
}
