use heck::{ToShoutySnakeCase, ToSnakeCase};
use sameshade_values::{Scalar, Type};

use super::{Binding, Checker, Mode, Place};
use crate::diagnostics::{Checked, Reported};
use crate::ir::{self, Branch, Expr, Op, Table};
use crate::source::{Span, Word};
use crate::syntax::{Block, If, Node, NodeKind, Path, Statement};

const MOST_TURNS: i128 = 4096;
const MOST_TABLE_ENTRIES: usize = 1024;

impl Checker<'_> {
    /// A block whose every path must give the function's results.
    pub(super) fn returning_block(&mut self, block: &Block) -> Checked<()> {
        self.scoped(|this| {
            this.block_statements(block);
            match &block.tail {
                _ if always_leaves(&this.statements) => Ok(()),
                Some(tail) => this.returned(tail),
                None if this.has_failed => Err(Reported),
                None => {
                    let last = Span { start: block.span.end.saturating_sub(1), ..block.span };
                    this.error(
                        last,
                        "this path gives no result",
                        "end it with a value that has no `;`",
                    )
                }
            }
        })
    }

    /// A block inside an expression.
    pub(super) fn value_block(&mut self, block: &Block, hint: Option<Scalar>) -> Checked<Expr> {
        let was_in_value = std::mem::replace(&mut self.place.is_in_value, true);
        let value = self.scoped(|this| {
            this.block_statements(block);
            match &block.tail {
                Some(tail) => this.expression(tail, hint),
                None => this.error(
                    block.span,
                    "this block has no value",
                    "end it with a value that has no `;`",
                ),
            }
        });
        self.place.is_in_value = was_in_value;
        value
    }

    /// A block that is run for its effects.
    fn acting_block(&mut self, block: &Block) -> Checked<()> {
        self.scoped(|this| this.block_statements(block));
        match &block.tail {
            Some(tail) => {
                self.error(tail.span, "this value is never used", "write `return` before it")
            }
            None => Ok(()),
        }
    }

    /// Goes on past errors, and stops where the block is left.
    fn block_statements(&mut self, block: &Block) {
        for statement in &block.statements {
            if always_leaves(&self.statements) {
                break;
            }
            self.has_failed |= self.statement(statement).is_err();
        }
    }

    fn statement(&mut self, statement: &Statement) -> Checked<()> {
        match statement {
            Statement::Let { names, is_mutable, ty, value } => {
                let outcome = self.binding(names, *is_mutable, ty.as_ref(), value);
                self.poison_on_error(names, outcome)
            }
            Statement::Table { name, ty, length, values } => {
                let outcome = self.table(name, ty, length, values);
                self.poison_on_error(std::slice::from_ref(name), outcome)
            }
            Statement::Assign { name, value } => self.assignment(name, value),
            Statement::If(branch) => self.if_statement(branch),
            Statement::For { index, start, end, body } => self.for_loop(index, start, end, body),
            Statement::Break(span) => {
                self.allow_control(*span)?;
                if !self.place.is_in_loop {
                    return self.error(*span, "`break` outside a loop", "use `return`");
                }
                self.statements.push(ir::Statement::Break);
                Ok(())
            }
            Statement::Return(value) => {
                self.allow_control(value.span)?;
                // Even a faulty `return` ends its path, or the rest would raise false errors.
                self.returned(value)
                    .inspect_err(|_| self.statements.push(ir::Statement::Return(Vec::new())))
            }
        }
    }

    fn poison_on_error(&mut self, names: &[Word], outcome: Checked<()>) -> Checked<()> {
        if outcome.is_err() {
            self.scope.extend(names.iter().map(|name| (name.text.clone(), Binding::Faulty)));
        }
        outcome
    }

    /// Control flow and assignment are for statements of bodies, where their order is plain.
    fn allow_control(&self, span: Span) -> Checked<()> {
        if self.mode == Mode::Reference {
            return self.error(
                span,
                "a reference is a formula",
                "use only `let`, `if` values and `select`",
            );
        }
        if self.place.is_in_value {
            return self.error(
                span,
                "a block inside an expression holds only `let`s",
                "move this out of it",
            );
        }
        Ok(())
    }

    fn declare(&mut self, name: &Word, ty: Type, is_mutable: bool) -> Checked<ir::LocalId> {
        let written = if name.text == "_" { "unused".to_owned() } else { name.text.clone() };
        // A constant's capitals become lower case, so that is what must not be reserved.
        let spelled =
            if written.contains(char::is_uppercase) { written.to_snake_case() } else { written };
        let word = Word { text: spelled, span: name.span };
        // A user's dialect reserves its prefix, but not from the built-in bodies.
        let config = &self.program.spec.config;
        if self.subject.is_own || config.own.is_none() {
            config.check_variable(&word, self.diagnostics)?;
        }
        let local = self.function.add_local(&word.text, ty, is_mutable);
        self.scope.push((name.text.clone(), Binding::Local(local)));
        Ok(local)
    }

    fn binding(
        &mut self,
        names: &[Word],
        is_mutable: bool,
        ty: Option<&Path>,
        node: &Node,
    ) -> Checked<()> {
        let [name] = names else { return self.unpacking(names, node) };
        let stated = ty.map(|ty| self.scalar_type(ty)).transpose()?;
        if stated.is_none() && !is_mutable && self.is_known_integer(node) {
            let value = self.known_integer(node)?;
            self.scope.push((name.text.clone(), Binding::Known(value)));
            return Ok(());
        }
        let value = self.expression(node, stated)?;
        if let Some(stated) = stated {
            self.expect(&value, value.ty.with_scalar(stated), node.span)?;
        }
        if is_mutable {
            self.allow_control(name.span)?;
        }
        let local = self.declare(name, value.ty, is_mutable)?;
        self.statements.push(ir::Statement::Let(local, value));
        Ok(())
    }

    fn unpacking(&mut self, names: &[Word], node: &Node) -> Checked<()> {
        let NodeKind::Call(path, args) = &node.kind else {
            return self.error(
                node.span,
                "only a call can be unpacked",
                "write one `let` for each value",
            );
        };
        let (callee, args) = self.resolve_call(path, args, None, node.span)?;
        let types = self.result_types(callee, &args);
        if types.len() != names.len() {
            let message = format!(
                "this names {} results, but `{}` has {}",
                names.len(),
                path.name.text,
                types.len()
            );
            return self.error(
                node.span,
                message,
                "name each result, with `_` for one you do not need",
            );
        }
        let locals = names.iter().zip(types).map(|(name, ty)| self.declare(name, ty, false));
        let locals = locals.collect::<Checked<_>>()?;
        self.statements.push(ir::Statement::Unpack(locals, callee, args));
        Ok(())
    }

    fn table(&mut self, name: &Word, ty: &Path, length: &Node, nodes: &[Node]) -> Checked<()> {
        self.allow_control(name.span)?;
        crate::spec::Config::check_spelling(name, self.diagnostics)?;
        let scalar = self.scalar_type(ty)?;
        if self.known_integer(length)? != nodes.len() as i128
            || !(1..=MOST_TABLE_ENTRIES).contains(&nodes.len())
        {
            let help = format!(
                "give it 1 to {MOST_TABLE_ENTRIES} entries, and their number as its length"
            );
            return self.error(
                length.span,
                format!("this table has {} entries", nodes.len()),
                help,
            );
        }
        let mut values = Vec::new();
        for node in nodes {
            let Some(value) = self.typed(node, scalar.into())?.as_constant() else {
                return self.error(node.span, "a table holds only constants", "write a number");
            };
            values.push(value);
        }
        let index = self.function.tables.len();
        // The suffix keeps it apart from other tables and from the macros of a shader's host.
        self.function
            .tables
            .push(Table { name: format!("{}_{index}", name.text.to_shouty_snake_case()), values });
        self.scope.push((name.text.clone(), Binding::Table(index)));
        Ok(())
    }

    fn assignment(&mut self, name: &Word, node: &Node) -> Checked<()> {
        self.allow_control(name.span)?;
        let local = match self.lookup(name)? {
            Binding::Local(local) if self.function.locals[local].is_mutable => local,
            _ => {
                let help = format!("declare it with `let mut {}`", name.text);
                return self.error(name.span, format!("`{}` cannot be assigned", name.text), help);
            }
        };
        let value = self.typed(node, self.function.locals[local].ty)?;
        self.statements.push(ir::Statement::Assign(local, value));
        Ok(())
    }

    fn for_loop(&mut self, index: &Word, start: &Node, end: &Node, body: &Block) -> Checked<()> {
        self.allow_control(index.span)?;
        let (first, limit) = (self.known_integer(start)?, self.known_integer(end)?);
        if first < 0 || limit < first || limit > MOST_TURNS {
            let message = format!("a loop runs upward within 0..{MOST_TURNS}");
            return self.error(end.span, message, "use a smaller range");
        }
        let (body, local) = self.nested(Place { is_in_loop: true, ..self.place }, |this| {
            let local = this.declare(index, Scalar::I32.into(), false)?;
            this.acting_block(body).map(|()| local)
        });
        self.statements.push(ir::Statement::For(local?, first as i32..limit as i32, body));
        Ok(())
    }

    fn if_statement(&mut self, branch: &If) -> Checked<()> {
        if let Some(args) = branch.condition.call_of("rare") {
            return self.guard(branch, args);
        }
        let condition = self.condition(&branch.condition)?;
        if let Some(taken) = taken_block(branch, &condition) {
            return taken.map_or(Ok(()), |block| self.acting_block(block));
        }
        self.allow_control(branch.span)?;
        self.branches(branch, condition, Self::acting_block)
    }

    fn branches(
        &mut self,
        branch: &If,
        condition: Expr,
        check: fn(&mut Self, &Block) -> Checked<()>,
    ) -> Checked<()> {
        let (then, first) = self.nested(self.place, |this| check(this, &branch.then));
        let (otherwise, second) = self.nested(self.place, |this| {
            branch.otherwise.as_ref().map_or(Ok(()), |block| check(this, block))
        });
        self.statements.push(ir::Statement::If(condition, then, otherwise));
        first.and(second)
    }

    fn guard(&mut self, branch: &If, args: &[Node]) -> Checked<()> {
        self.allow_control(branch.span)?;
        let ([condition], None, false) = (args, &branch.otherwise, self.place.is_nested) else {
            let help =
                "write `if rare(condition) { ..; return value; }` outside any loop or branch";
            return self.error(branch.condition.span, "this is not a guard's form or place", help);
        };
        let condition = self.condition(condition);
        let (body, outcome) = self.nested(self.place, |this| this.acting_block(&branch.then));
        outcome?;
        if !always_leaves(&body) {
            return self.error(
                branch.condition.span,
                "this guard does not always return",
                "end it with `return`",
            );
        }
        self.statements.push(ir::Statement::Guard(condition?, body));
        Ok(())
    }

    /// The function's results: a value, a tuple, a call with several, or a choice between those.
    fn returned(&mut self, node: &Node) -> Checked<()> {
        let results = self.results.clone();
        let values = match &node.kind {
            NodeKind::Block(block) => return self.returning_block(block),
            NodeKind::If(branch) => return self.returned_if(branch),
            _ if results.len() == 1 => vec![self.typed(node, results[0])?],
            NodeKind::Tuple(nodes) if nodes.len() == results.len() => {
                let values = Vec::from_iter(
                    nodes.iter().zip(results).map(|(node, ty)| self.typed(node, ty)),
                );
                values.into_iter().collect::<Checked<_>>()?
            }
            NodeKind::Call(path, args) if self.is_operation(path) => {
                let (callee, args) = self.resolve_call(path, args, None, node.span)?;
                if self.result_types(callee, &args) != results {
                    return self.error(
                        node.span,
                        "this call's results are not the signature's",
                        "unpack it with `let`",
                    );
                }
                self.call_instance(callee, args)
            }
            _ => {
                let message = format!("the signature has {} results", results.len());
                return self.error(node.span, message, "write them as a tuple: `(a, b)`");
            }
        };
        self.statements.push(ir::Statement::Return(values));
        Ok(())
    }

    fn returned_if(&mut self, branch: &If) -> Checked<()> {
        self.otherwise(branch)?;
        let condition = self.condition(&branch.condition)?;
        if let Some(Some(taken)) = taken_block(branch, &condition) {
            return self.returning_block(taken);
        }
        self.branches(branch, condition, Self::returning_block)?;
        // As one value, where it can be, the choice also runs on lanes.
        if let Some(ir::Statement::If(condition, then, otherwise)) = self.statements.last()
            && let (Some(then), Some(otherwise)) = (as_branch(then), as_branch(otherwise))
        {
            let value = Expr::new(
                self.results[0],
                Op::If(Box::new([then, otherwise])),
                vec![condition.clone()],
            );
            self.statements.pop();
            self.statements.push(ir::Statement::Return(vec![value]));
        } else if !self.has_failed {
            self.allow_control(branch.span)?;
        }
        Ok(())
    }

    fn otherwise<'b>(&self, branch: &'b If) -> Checked<&'b Block> {
        let missing =
            || self.error(branch.span, "this `if` gives a value only sometimes", "add an `else`");
        branch.otherwise.as_ref().map_or_else(missing, Ok)
    }

    pub(super) fn if_value(&mut self, branch: &If, hint: Option<Scalar>) -> Checked<Expr> {
        let blocks = [&branch.then, self.otherwise(branch)?];
        let condition = self.condition(&branch.condition)?;
        if let Some(Some(taken)) = taken_block(branch, &condition) {
            return self.value_block(taken, hint);
        }
        let is_swapped = blocks[0].tail.as_ref().is_some_and(|tail| self.is_flexible(tail));
        let mut check = |block, hint| {
            let (bindings, value) = self.nested(self.place, |this| this.value_block(block, hint));
            value.map(|value| Branch { bindings, value })
        };
        let first = check(blocks[usize::from(is_swapped)], hint)?;
        let second = check(blocks[usize::from(!is_swapped)], Some(first.value.ty.scalar))?;
        let ty = first.value.ty;
        self.expect(&second.value, ty, blocks[usize::from(!is_swapped)].span)?;
        let branches = if is_swapped { [second, first] } else { [first, second] };
        Ok(Expr::new(ty, Op::If(Box::new(branches)), vec![condition]))
    }
}

/// If the condition is constant, the block it picks, which may be a missing `else`.
fn taken_block<'b>(branch: &'b If, condition: &Expr) -> Option<Option<&'b Block>> {
    let is_true = condition.as_constant()?.bits() != 0;
    Some(if is_true { Some(&branch.then) } else { branch.otherwise.as_ref() })
}

fn always_leaves(statements: &[ir::Statement]) -> bool {
    match statements.last() {
        Some(ir::Statement::Return(_) | ir::Statement::Break) => true,
        Some(ir::Statement::If(_, then, otherwise)) => {
            always_leaves(then) && always_leaves(otherwise)
        }
        _ => false,
    }
}

/// The statements as one value, if they only bind names and return it.
fn as_branch(statements: &[ir::Statement]) -> Option<Branch> {
    let (ir::Statement::Return(values), bindings) = statements.split_last()? else { return None };
    let only_binds = bindings
        .iter()
        .all(|each| matches!(each, ir::Statement::Let(..) | ir::Statement::Unpack(..)));
    (only_binds && values.len() == 1)
        .then(|| Branch { bindings: bindings.to_vec(), value: values[0].clone() })
}
