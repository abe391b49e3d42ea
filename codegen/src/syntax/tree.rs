//! A body as written, before it has types.

use crate::ir::{Binary, Unary};
use crate::source::{Span, Word};

#[derive(Clone)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub tail: Option<Box<Node>>,
    pub span: Span,
}

#[derive(Clone)]
pub enum Statement {
    /// Several names take the results of one call.
    Let {
        names: Vec<Word>,
        is_mutable: bool,
        ty: Option<Path>,
        value: Node,
    },
    Table {
        name: Word,
        ty: Path,
        length: Node,
        values: Vec<Node>,
    },
    Assign {
        name: Word,
        value: Node,
    },
    If(If),
    For {
        index: Word,
        start: Node,
        end: Node,
        body: Block,
    },
    Break(Span),
    Return(Node),
}

#[derive(Clone)]
pub struct If {
    pub condition: Box<Node>,
    pub then: Block,
    pub otherwise: Option<Block>,
    /// The `if` keyword.
    pub span: Span,
}

/// An expression.
#[derive(Clone)]
pub struct Node {
    pub kind: NodeKind,
    pub span: Span,
}

#[derive(Clone)]
pub enum NodeKind {
    Number {
        digits: String,
        suffix: String,
        is_float: bool,
    },
    Bool(bool),
    Path(Path),
    Unary(Unary, Box<Node>),
    Binary(Binary, Box<Node>, Box<Node>),
    /// An operand of `&&` or `||`, which are `&` and `|` for `bool`s only.
    Condition(Box<Node>),
    Cast(Box<Node>, Path),
    Call(Path, Vec<Node>),
    Method(Box<Node>, Word),
    Swizzle(Box<Node>, Word),
    Index(Box<Node>, Box<Node>),
    Array(Vec<Node>),
    Tuple(Vec<Node>),
    Closure(Word, Box<Node>),
    If(If),
    Block(Block),
}

/// `name` or `owner::name`.
#[derive(Clone)]
pub struct Path {
    pub owner: Option<Word>,
    pub name: Word,
    /// The type in `name::<type>`.
    pub result: Option<Word>,
}

impl Node {
    /// The arguments, if this is a call of plain `name`.
    pub fn call_of(&self, name: &str) -> Option<&[Node]> {
        match &self.kind {
            NodeKind::Call(path, args) if path.owner.is_none() && path.name.text == name => {
                Some(args)
            }
            _ => None,
        }
    }
}
