use sameshade_values::{Number, ParseError, Scalar, Shape, Type};

use super::{Binding, Checker, MOST_EXPRESSIONS, MOST_VARIABLES, Mode};
use crate::diagnostics::{Checked, Reported};
use crate::ir::{Binary, Expr, Op};
use crate::source::{Span, Word};
use crate::spec::LARGEST;
use crate::syntax::{Block, Node, NodeKind, Path};

/// Facts about a type that are known integers.
const TYPE_FACTS: [&str; 3] = ["BITS", "FRACTION_BITS", "BIAS"];

impl Checker<'_> {
    /// `hint` is the scalar type that a number without a suffix takes.
    pub(super) fn expression(&mut self, node: &Node, hint: Option<Scalar>) -> Checked<Expr> {
        if self.expressions_left == 0 {
            return Err(Reported);
        }
        self.expressions_left -= 1;
        if self.expressions_left == 0 || self.function.locals.len() > MOST_VARIABLES {
            self.expressions_left = 0;
            let message = format!(
                "the body expands to more than {MOST_EXPRESSIONS} expressions or {MOST_VARIABLES} variables"
            );
            return self.error(self.subject.span, message, "move part of it to a helper operation");
        }
        let span = node.span;
        match &node.kind {
            NodeKind::Number { digits, suffix, is_float } => {
                self.number(digits, suffix, *is_float, hint, span)
            }
            NodeKind::Bool(value) => Ok(Expr::constant((*value).into())),
            NodeKind::Path(path) => self.path(path, hint, span),
            NodeKind::Unary(op, operand) => self.unary(*op, operand, hint, span),
            NodeKind::Binary(op, left, right) => self.binary(*op, left, right, hint, span),
            NodeKind::Condition(operand) => self.condition(operand),
            NodeKind::Cast(operand, ty) => {
                let to = self.scalar_type(ty)?;
                let value = self.expression(operand, Some(to).filter(|to| to.is_float()))?;
                Ok(self.convert(value, to))
            }
            NodeKind::Call(path, args) => self.call(path, args, hint, span),
            NodeKind::Method(receiver, name) => self.method(receiver, name),
            NodeKind::Swizzle(vector, letters) => self.swizzle(vector, letters),
            NodeKind::Index(whole, index) => self.index(whole, index),
            NodeKind::Array(parts) => {
                let parts = self.alike(&Vec::from_iter(parts), hint)?;
                self.construct(parts, span)
            }
            NodeKind::If(branch) => self.if_value(branch, hint),
            NodeKind::Block(block) => self.value_block(block, hint),
            NodeKind::Tuple(_) => self.error(
                span,
                "a tuple can only be a body's results",
                "use `[a, b]` for a vector",
            ),
            NodeKind::Closure(..) => {
                self.error(span, "a closure does not belong here", "pass it to `build` or `sum`")
            }
        }
    }

    pub(super) fn typed(&mut self, node: &Node, ty: Type) -> Checked<Expr> {
        let value = self.expression(node, Some(ty.scalar))?;
        self.expect(&value, ty, node.span).map(|()| value)
    }

    pub(super) fn condition(&mut self, node: &Node) -> Checked<Expr> {
        self.typed(node, Scalar::Bool.into())
    }

    pub(super) fn expect(&self, value: &Expr, ty: Type, span: Span) -> Checked<()> {
        let help = match ty.scalar {
            _ if value.ty == ty => return Ok(()),
            _ if value.ty.shape != ty.shape => {
                "build a vector with `[a, b]`, or pick a part with `.x` or `[0]`".into()
            }
            Scalar::Bool => "compare it with something".into(),
            scalar => format!("convert it with `as {scalar}`"),
        };
        self.error(span, format!("expected `{ty}`, found `{}`", value.ty), help)
    }

    /// Expressions of one scalar type. Those that have a type of their own give it to the rest.
    pub(super) fn alike(&mut self, nodes: &[&Node], hint: Option<Scalar>) -> Checked<Vec<Expr>> {
        let mut order: Vec<usize> = (0..nodes.len()).collect();
        order.sort_by_key(|index| {
            (self.is_flexible(nodes[*index]), self.is_known_integer(nodes[*index]))
        });
        let mut values = vec![Err(Reported); nodes.len()];
        let mut scalar = None;
        for (turn, index) in order.into_iter().enumerate() {
            if turn > 0 && scalar.is_none() && self.is_flexible(nodes[index]) {
                continue;
            }
            values[index] = self.expression(nodes[index], scalar.or(hint)).and_then(|value| {
                let ty = value.ty.with_scalar(*scalar.get_or_insert(value.ty.scalar));
                self.expect(&value, ty, nodes[index].span).map(|()| value)
            });
        }
        values.into_iter().collect()
    }

    /// Whether the expression takes its type from its use.
    pub(super) fn is_flexible(&self, node: &Node) -> bool {
        let tail = |block: &Block| block.tail.as_ref().is_some_and(|tail| self.is_flexible(tail));
        match &node.kind {
            NodeKind::Number { suffix, .. } => suffix.is_empty(),
            NodeKind::Path(_) => self.is_known_integer(node),
            NodeKind::Unary(_, operand) => self.is_flexible(operand),
            NodeKind::Binary(op, left, right) => {
                !op.is_comparison()
                    && (op.is_shift() || self.is_flexible(right))
                    && self.is_flexible(left)
            }
            NodeKind::Array(parts) => parts.iter().all(|part| self.is_flexible(part)),
            NodeKind::If(branch) => {
                tail(&branch.then) && branch.otherwise.as_ref().is_some_and(tail)
            }
            _ => {
                matches!(node.call_of("select"), Some([_, a, b]) if self.is_flexible(a) && self.is_flexible(b))
            }
        }
    }

    /// Whether the expression is made of sizes, indexes and integers without a suffix.
    pub(super) fn is_known_integer(&self, node: &Node) -> bool {
        match &node.kind {
            NodeKind::Number { suffix, is_float, .. } => suffix.is_empty() && !is_float,
            NodeKind::Path(Path { owner: None, name, .. }) => {
                matches!(self.find(&name.text), Some(Binding::Known(_)))
            }
            NodeKind::Path(Path { name, .. }) => TYPE_FACTS.contains(&name.text.as_str()),
            NodeKind::Unary(_, operand) => self.is_known_integer(operand),
            NodeKind::Binary(op, left, right) => {
                !op.is_comparison() && self.is_known_integer(right) && self.is_known_integer(left)
            }
            _ => false,
        }
    }

    pub(super) fn known_integer(&mut self, node: &Node) -> Checked<i128> {
        match self.expression(node, Some(Scalar::I64))?.as_constant() {
            Some(number) if number.scalar().is_integer() => Ok(number.to_i128()),
            _ => self.error(
                node.span,
                "this must be an integer known in advance",
                "use numbers and sizes only",
            ),
        }
    }

    fn number(
        &self,
        digits: &str,
        suffix: &str,
        is_float: bool,
        hint: Option<Scalar>,
        span: Span,
    ) -> Checked<Expr> {
        let usual_float = if self.mode == Mode::Reference { Scalar::F64 } else { self.subject.key };
        let scalar = match hint {
            _ if !suffix.is_empty() => self.named_type(&Word { text: suffix.to_owned(), span })?,
            Some(hint) if hint.is_float() || (hint.is_integer() && !is_float) => hint,
            _ if !is_float => Scalar::I32,
            _ if usual_float.is_float() => usual_float,
            _ => Scalar::F32,
        };
        match Number::parse(scalar, digits) {
            Ok(number) => Ok(Expr::constant(number)),
            Err(ParseError::DoesNotFit | ParseError::Malformed) => self.error(
                span,
                format!("`{scalar}` cannot hold {digits}"),
                "use a wider type, or another number",
            ),
        }
    }

    fn path(&mut self, path: &Path, hint: Option<Scalar>, span: Span) -> Checked<Expr> {
        let name = &path.name;
        let known = |value: i128| self.number(&value.to_string(), "", false, hint, span);
        let Some(owner) = &path.owner else {
            return match self.lookup(name)? {
                Binding::Local(local) => Ok(self.function.read(local)),
                Binding::Known(value) => known(value),
                _ => self.error(
                    span,
                    "a table is not a value",
                    format!("look an entry up: `{}[i]`", name.text),
                ),
            };
        };
        let scalar = self.named_type(owner)?;
        match name.text.as_str() {
            "BITS" => known(scalar.bits().into()),
            "FRACTION_BITS" => known(scalar.fraction_bits().into()),
            "BIAS" => known(scalar.bias().into()),
            "IS_FLOAT" => Ok(Expr::constant(scalar.is_float().into())),
            "IS_SIGNED" => Ok(Expr::constant(scalar.is_signed().into())),
            other => Number::constant(scalar, other).map(Expr::constant).ok_or_else(|| {
                let own = Number::CONSTANTS
                    .into_iter()
                    .filter(|name| Number::constant(scalar, name).is_some());
                let known = own.chain(TYPE_FACTS).chain(["IS_FLOAT", "IS_SIGNED"]);
                self.diagnostics.unknown(name.span, &format!("`{scalar}` constant"), other, known)
            }),
        }
    }

    pub(super) fn named_type(&self, word: &Word) -> Checked<Scalar> {
        let parameter = self.subject.parameter;
        let scalar = if parameter == Some(&word.text) {
            Some(self.subject.key)
        } else {
            Scalar::named(&word.text)
        };
        let known = parameter.into_iter().chain(Scalar::ALL.map(Scalar::name));
        let scalar =
            scalar.ok_or_else(|| self.diagnostics.unknown(word.span, "type", &word.text, known))?;
        Ok(if self.mode == Mode::Reference { Scalar::F64 } else { scalar })
    }

    pub(super) fn scalar_type(&self, path: &Path) -> Checked<Scalar> {
        let Some(owner) = &path.owner else { return self.named_type(&path.name) };
        let scalar = self.named_type(owner)?;
        match path.name.text.as_str() {
            "Unsigned" if self.mode != Mode::Reference => Ok(scalar.unsigned()),
            "Signed" if self.mode != Mode::Reference => Ok(scalar.signed()),
            other => Err(self.diagnostics.unknown(
                path.name.span,
                "related type",
                other,
                ["Unsigned", "Signed"],
            )),
        }
    }

    pub(super) fn construct(&self, parts: Vec<Expr>, span: Span) -> Checked<Expr> {
        let is_even = parts
            .iter()
            .all(|part| part.ty == parts[0].ty && !matches!(part.ty.shape, Shape::Matrix(..)));
        if !is_even || !(1..=LARGEST).contains(&parts.len()) {
            let help = format!("give 1 to {LARGEST} scalars of one type, or as many vectors");
            return self.error(span, "these parts make neither a vector nor a matrix", help);
        }
        Ok(Expr::construct(parts))
    }

    fn swizzle(&mut self, vector: &Node, letters: &Word) -> Checked<Expr> {
        let value = self.expression(vector, None)?;
        let Shape::Vector(length) = value.ty.shape else {
            return self.error(
                letters.span,
                format!("`{}` has no fields", value.ty),
                "only vectors do",
            );
        };
        let indexes: Option<Vec<usize>> =
            letters.text.chars().map(|letter| "xyzw"[..length].find(letter)).collect();
        match indexes.as_deref() {
            Some([index]) => Ok(value.part(*index)),
            Some(indexes) => {
                let value = self.shared(value);
                self.construct(
                    indexes.iter().map(|index| value.clone().part(*index)).collect(),
                    letters.span,
                )
            }
            None => {
                let message = format!("`{}` has no `{}`", value.ty, letters.text);
                self.error(
                    letters.span,
                    message,
                    format!("use the letters `{}`", &"xyzw"[..length]),
                )
            }
        }
    }

    fn index(&mut self, whole: &Node, index: &Node) -> Checked<Expr> {
        if let NodeKind::Path(Path { owner: None, name, .. }) = &whole.kind
            && let Binding::Table(table) = self.lookup(name)?
        {
            return self.table_entry(table, index);
        }
        let value = self.expression(whole, None)?;
        let Some((count, _)) = value.ty.shape.parts() else {
            return self.error(
                whole.span,
                format!("`{}` has no parts", value.ty),
                "remove the index",
            );
        };
        match usize::try_from(self.known_integer(index)?) {
            Ok(at) if at < count => Ok(value.part(at)),
            _ => self.error(
                index.span,
                format!("`{}` has no such part", value.ty),
                format!("use 0 to {}", count - 1),
            ),
        }
    }

    /// An index out of range reads the last entry, so that no target can read past the end.
    fn table_entry(&mut self, table: usize, node: &Node) -> Checked<Expr> {
        let index = self.expression(node, Some(Scalar::U32))?;
        if !index.ty.scalar.is_integer() || !index.ty.is_scalar() {
            self.expect(&index, Scalar::U32.into(), node.span)?;
        }
        let index = self.convert(index, Scalar::U32);
        let values = &self.function.tables[table].values;
        if let Op::Binary(Binary::And) = index.op
            && index.args[1].as_constant().is_some_and(|mask| mask.bits() < values.len() as u64)
        {
            return Ok(Expr::new(values[0].scalar(), Op::Lookup(table), vec![index]));
        }
        let index = self.shared(index);
        let values = &self.function.tables[table].values;
        let (scalar, last) =
            (values[0].scalar(), Expr::integer(Scalar::U32, values.len() as i128 - 1));
        let is_before_last =
            Expr::new(Scalar::Bool, Op::Binary(Binary::Less), vec![index.clone(), last.clone()]);
        let clamped = Expr::new(Scalar::U32, Op::Select, vec![is_before_last, index, last]);
        Ok(Expr::new(scalar, Op::Lookup(table), vec![clamped]))
    }
}
