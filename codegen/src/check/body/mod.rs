//! Types one body for one instance. Like a C++ template, a body is checked once for each choice
//! of types and sizes, and a branch that a constant condition rules out is not checked at all.

mod calls;
mod expressions;
mod operators;
mod statements;

use sameshade_values::{Scalar, Type};

use super::{Instance, Program};
use crate::diagnostics::{Checked, Diagnostics, Reported};
use crate::ir::{Expr, Function, InstanceId, LocalId, Op, Statement};
use crate::source::{Span, Word};
use crate::spec::Operation;
use crate::syntax::Block;

/// Functions that the checker itself expands.
pub const LANGUAGE_FUNCTIONS: [&str; 7] =
    ["select", "poly", "build", "sum", "any_of", "all_of", "rare"];

/// Comprehensions multiply when nested, so what they expand to needs a limit of its own.
const MOST_EXPRESSIONS: usize = 20_000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Body,
    /// For the target at this index, whose built-ins it may call.
    Native(usize),
    /// On real numbers, for which `f64` stands, and calling only the oracle's functions.
    Reference,
}

#[derive(Clone, Copy)]
enum Binding {
    Local(LocalId),
    /// An integer known now, which takes whatever type its use calls for.
    Known(i128),
    Table(usize),
    /// Its definition has an error.
    Faulty,
}

struct Checker<'a> {
    program: &'a Program<'a>,
    operation: &'a Operation,
    instance: &'a Instance,
    mode: Mode,
    diagnostics: &'a Diagnostics,
    results: Vec<Type>,
    function: Function,
    /// Later entries shadow earlier ones.
    scope: Vec<(String, Binding)>,
    /// The block being built.
    statements: Vec<Statement>,
    place: Place,
    expressions_left: usize,
    has_failed: bool,
}

/// What encloses the statement being checked.
#[derive(Clone, Copy, Default)]
struct Place {
    is_nested: bool,
    is_in_loop: bool,
    is_in_value: bool,
}

/// Fails without a new error when a native form calls a built-in that its target lacks.
pub fn check(
    program: &Program,
    id: InstanceId,
    block: &Block,
    mode: Mode,
    diagnostics: &Diagnostics,
) -> Checked<Function> {
    let mut checker = Checker::new(program, id, mode, diagnostics);
    checker.returning_block(block)?;
    if checker.has_failed { Err(Reported) } else { Ok(checker.finish()) }
}

/// A body that converts its arguments for `callee`, and that call's results for itself.
pub fn forward(
    program: &Program,
    id: InstanceId,
    callee: InstanceId,
    diagnostics: &Diagnostics,
) -> Function {
    let mut checker = Checker::new(program, id, Mode::Body, diagnostics);
    let params = program.instances[callee].params.iter().enumerate();
    let args = params
        .map(|(index, ty)| checker.convert(checker.function.read(index), ty.scalar))
        .collect();
    let values =
        checker.call_instance(callee, args).into_iter().zip(&program.instances[id].results);
    let values = values.map(|(value, ty)| checker.convert(value, ty.scalar)).collect();
    checker.statements.push(Statement::Return(values));
    checker.finish()
}

impl<'a> Checker<'a> {
    fn new(program: &'a Program, id: InstanceId, mode: Mode, diagnostics: &'a Diagnostics) -> Self {
        let instance = &program.instances[id];
        let retype =
            |ty: &Type| if mode == Mode::Reference { ty.with_scalar(Scalar::F64) } else { *ty };
        let sizes =
            instance.sizes.iter().map(|(name, size)| (name.clone(), Binding::Known(*size as i128)));
        let (mut scope, mut function) = (Vec::from_iter(sizes), Function::default());
        for (field, ty) in program.routine_of(id).signature.params.iter().zip(&instance.params) {
            let local = function.add_local(&field.name.text, retype(ty), false);
            scope.push((field.name.text.clone(), Binding::Local(local)));
        }
        Self {
            program,
            operation: program.operation_of(id),
            instance,
            mode,
            diagnostics,
            results: instance.results.iter().map(retype).collect(),
            function,
            scope,
            statements: Vec::new(),
            place: Place::default(),
            expressions_left: MOST_EXPRESSIONS,
            has_failed: false,
        }
    }

    fn finish(mut self) -> Function {
        self.function.body = self.statements;
        self.function.prune();
        self.function
    }

    /// Records an error, with the types it arose for when the body serves several.
    fn error<T>(
        &self,
        span: Span,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Checked<T> {
        let parameter =
            self.operation.parameter.iter().map(|name| format!("{name} = {}", self.instance.key));
        let sizes = self.instance.sizes.iter().map(|(name, size)| format!("{name} = {size}"));
        let choices = parameter.chain(sizes).collect::<Vec<_>>().join(", ");
        let context = if choices.is_empty() { choices } else { format!(" (with {choices})") };
        Err(self.diagnostics.error(span, message.into() + &context, help))
    }

    fn find(&self, name: &str) -> Option<Binding> {
        self.scope.iter().rev().find(|(other, _)| other == name).map(|(_, binding)| *binding)
    }

    fn lookup(&self, name: &Word) -> Checked<Binding> {
        match self.find(&name.text) {
            Some(Binding::Faulty) => Err(Reported),
            Some(binding) => Ok(binding),
            None => {
                let known: std::collections::BTreeSet<_> =
                    self.scope.iter().map(|(name, _)| name).collect();
                Err(self.diagnostics.unknown(name.span, "variable", &name.text, known))
            }
        }
    }

    /// `value`, in a form that may be used several times.
    fn shared(&mut self, value: Expr) -> Expr {
        let is_cheap = |part: &Expr| part.is_atom();
        if value.is_atom() || (matches!(value.op, Op::Construct) && value.args.iter().all(is_cheap))
        {
            return value;
        }
        let local = self.function.add_local("value", value.ty, false);
        self.statements.push(Statement::Let(local, value));
        self.function.read(local)
    }

    /// Runs `check` and then forgets the names it bound.
    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.len();
        let outcome = check(self);
        self.scope.truncate(outer);
        outcome
    }

    /// Runs `check` on a block of its own, and returns that too.
    fn nested<T>(
        &mut self,
        place: Place,
        check: impl FnOnce(&mut Self) -> T,
    ) -> (Vec<Statement>, T) {
        let outer_statements = std::mem::take(&mut self.statements);
        let outer_place = std::mem::replace(&mut self.place, Place { is_nested: true, ..place });
        let outcome = self.scoped(check);
        self.place = outer_place;
        (std::mem::replace(&mut self.statements, outer_statements), outcome)
    }
}
