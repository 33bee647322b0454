//! The expression form: what a syntax crate lowers its text to, and the evaluator runs.

mod files;
mod variables;

pub use crate::value::repr::Repr;
pub use files::*;
pub use variables::*;

use crate::source::Span;
use crate::{Comments, Map, Origin, Text, Value};

/// One lowered file.
pub struct Program {
    /// The file's value, usually a map.
    pub root: Expr,
    /// How its variables behave.
    pub rules: &'static Rules,
}

/// A value, or the way to work one out.
pub enum Expr {
    /// Nothing is left to evaluate.
    Value(Value),
    /// An operation, and where it is written.
    Computed(Box<(Op, Origin)>),
}

/// A way to work out a value.
pub enum Op {
    /// A list or a map, built a statement at a time.
    Block(Block),
    /// A variable's value.
    Reference(Name),
    /// Text with variables in it.
    Template(Vec<Part>),
    /// A variable's value if it has one, else the expression's.
    Default(Name, Expr),
    /// If the first is true the second, else the third. Only the one chosen is evaluated.
    Conditional(Box<[Expr; 3]>),
    /// The expression's value, which also becomes the variable's.
    Named(Name, Expr),
    /// The entries of a map, or of a list of maps, whose keys the map that is being built does not
    /// have yet. A spread of this fills that map in, and overrides nothing.
    Lacking(Expr),
    /// The expression's value, with a note of how it is written.
    Repr(Repr, Expr),
}

/// A key or a variable's name, and where it is written.
pub struct Name {
    /// The name, without a sigil.
    pub text: Text,
    /// Its place.
    pub origin: Origin,
}

/// A list or map that needs evaluating. Lowering makes one with a `Builder`.
pub struct Block {
    /// The plain data at its start.
    pub known: Known,
    /// The steps that follow.
    pub statements: Vec<Statement>,
    /// The closing comments, and for a root its heading.
    pub(crate) comments: Option<Box<Comments>>,
}

/// The plain data at the start of a block, which is built once, by lowering.
pub enum Known {
    /// A list's first items.
    List(Vec<Value>),
    /// A map's first entries, and what it does with a repeated key.
    Map(Map, Repeat),
}

/// What happens when a map's key is written again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    /// The later value wins.
    Replace,
    /// It is an error.
    Error,
    /// The higher priority wins, and equal ones collect into a list.
    Collect,
    /// Maps and lists are joined; the rest is as for `Collect`.
    Merge,
}

/// One step in building a list or a map, with its comments.
pub struct Statement {
    /// What it does.
    pub action: Action,
    pub(crate) comments: Option<Box<Comments>>,
}

/// One step in building a list or a map.
pub enum Action {
    /// Adds an item to a list.
    Item(Expr),
    /// Sets a key of a map, or of the map that `parents` lead to, making those as needed.
    Set {
        /// The keys before the last one in a chain.
        parents: Vec<Name>,
        /// The key, which must be a string.
        key: Expr,
        /// Its value.
        value: Expr,
    },
    /// Gives a variable a value.
    Define {
        /// The variable.
        name: Name,
        /// Its value.
        value: Expr,
        /// Whether a value it already has is kept.
        unless_set: bool,
    },
    /// Copies in the items of another list, or the entries of another map.
    Spread(Expr),
    /// Copies in the entries of a top-level map.
    Inherit {
        /// The top-level key.
        name: Expr,
        /// Whether keys that are already set are written again, rather than left.
        repeat: bool,
    },
    /// Sets the priority of the file's entries from here on.
    Priority(u8),
    /// Evaluates another file on its own, once, and copies its keys and variables.
    Import(Box<Import>),
    /// Evaluates other files as if their entries stood here.
    Include(Box<Include>),
    /// Sets a new key from the text of a file.
    Load(Box<Load>),
}

impl Expr {
    /// Where the expression is written.
    pub fn origin(&self) -> Option<&Origin> {
        match self {
            Expr::Value(value) => value.origin(),
            Expr::Computed(computed) => Some(&computed.1),
        }
    }

    /// The value, if nothing is left to evaluate.
    pub fn as_value(&self) -> Option<&Value> {
        if let Expr::Value(value) = self { Some(value) } else { None }
    }

    /// The range of the source that this expression is written in.
    pub fn span(&self) -> Span {
        self.origin().map(Origin::range).unwrap_or_default()
    }

    pub(crate) fn op(&self) -> Option<&Op> {
        if let Expr::Computed(computed) = self { Some(&computed.0) } else { None }
    }

    pub(crate) fn block(&self) -> Option<&Block> {
        if let Op::Block(block) = self.op()? { Some(block) } else { None }
    }

    /// Whether this is written as a map.
    pub fn is_map(&self) -> bool {
        self.as_value().is_some_and(|value| value.as_map().is_some())
            || self.block().is_some_and(Block::is_map)
    }

    /// The expressions directly inside this one.
    pub(crate) fn operands(&self) -> Vec<&Expr> {
        match self.op() {
            Some(Op::Block(block)) => {
                block.statements.iter().filter_map(Statement::value).collect()
            }
            Some(
                Op::Default(_, inner)
                | Op::Named(_, inner)
                | Op::Lacking(inner)
                | Op::Repr(_, inner),
            ) => vec![inner],
            Some(Op::Conditional(parts)) => parts.iter().collect(),
            _ => Vec::new(),
        }
    }
}

impl Block {
    pub(crate) fn is_map(&self) -> bool {
        matches!(self.known, Known::Map(..))
    }
}

impl Statement {
    pub(crate) fn value(&self) -> Option<&Expr> {
        match &self.action {
            Action::Item(value)
            | Action::Spread(value)
            | Action::Set { value, .. }
            | Action::Define { value, .. } => Some(value),
            _ => None,
        }
    }

    pub(crate) fn value_mut(&mut self) -> Option<&mut Expr> {
        match &mut self.action {
            Action::Item(value)
            | Action::Spread(value)
            | Action::Set { value, .. }
            | Action::Define { value, .. } => Some(value),
            _ => None,
        }
    }
}
