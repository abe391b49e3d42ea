//! Prints a reference as Rust on the test kit's `Real`, sharing no code with the crate under test.

use sameshade_values::{Scalar, Shape};

use crate::ir::{Branch, Expr, Function, Op, Statement, Unary};
use crate::lower::code::Code;
use crate::lower::rust::literal;
use crate::lower::{commas, joined};

/// Statements that read the slice `args` and fill the slice `results`, both flattened.
pub fn print(function: &Function, param_count: usize) -> String {
    let is_read = function.locals_read();
    let mut lines = Vec::new();
    let mut offset = 0;
    for (local, param) in function.locals[..param_count].iter().enumerate() {
        let unflatten = match param.ty.shape {
            Shape::Scalar => format!("args[{offset}]"),
            Shape::Vector(length) => format!("vector::<{length}>(&args[{offset}..])"),
            Shape::Matrix(count, length) => {
                format!("matrix::<{count}, {length}>(&args[{offset}..])")
            }
        };
        lines.extend(
            is_read[local].then(|| format!("let {} = {unflatten};", name(function, local))),
        );
        offset += param.ty.shape.count();
    }
    lines.push(block(function, &function.body));
    lines.join("\n")
}

/// The suffix keeps an author's names apart from `args`, `results` and the kit's functions.
fn name(function: &Function, local: usize) -> String {
    format!("{}_", function.locals[local].name)
}

fn block(function: &Function, statements: &[Statement]) -> String {
    let statement = |statement: &Statement| match statement {
        Statement::Let(local, value) => {
            format!("let {} = {};", name(function, *local), expr(function, value))
        }
        Statement::Return(values) => {
            let mut offset = 0;
            let store = |value: &Expr| {
                let start = offset;
                offset += value.ty.shape.count();
                let code = expr(function, value);
                match value.ty.shape {
                    Shape::Scalar => format!("results[{start}] = {code};"),
                    Shape::Vector(_) => {
                        format!("results[{start}..{offset}].copy_from_slice(&{});", code.tight())
                    }
                    Shape::Matrix(..) => format!(
                        "results[{start}..{offset}].copy_from_slice({}.as_flattened());",
                        code.tight()
                    ),
                }
            };
            joined(values.iter().map(store), "\n")
        }
        _ => unreachable!("a reference only binds and returns"),
    };
    joined(statements.iter().map(statement), "\n")
}

fn expr(function: &Function, node: &Expr) -> Code {
    let args = Vec::from_iter(node.args.iter().map(|arg| expr(function, arg)));
    let branch = |branch: &Branch| {
        format!("{{\n{}\n{}\n}}", block(function, &branch.bindings), expr(function, &branch.value))
    };
    match &node.op {
        Op::Constant(number) if number.scalar() == Scalar::Bool => Code::atom(number.to_string()),
        Op::Constant(number) => {
            Code::call("Real::constant", [literal(number.cast(Scalar::F64), true)])
        }
        Op::Local(local) => Code::atom(name(function, *local)),
        Op::Unary(op) => args[0].prefixed(if *op == Unary::Negate { "-" } else { "!" }),
        Op::Binary(op) => Code::binary(*op, op.symbol(node.args[0].ty.scalar), &args[0], &args[1]),
        Op::Cast => Code::call("Real::from", args),
        Op::Oracle(oracle) => args[0].method(oracle, &args[1..]),
        Op::Select => {
            Code::loose(format!("if {} {{ {} }} else {{ {} }}", args[0], args[1], args[2]))
        }
        Op::If(branches) => Code::loose(format!(
            "if {} {} else {}",
            args[0],
            branch(&branches[0]),
            branch(&branches[1])
        )),
        Op::Construct => Code::atom(format!("[{}]", commas(args))),
        Op::Part(index) => args[0].suffixed(&format!("[{index}]")),
        _ => unreachable!("the checker keeps other operations out of references"),
    }
}
