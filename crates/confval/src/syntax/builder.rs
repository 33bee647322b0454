//! Building lists, maps and templates. What needs no evaluation comes out as a value.

use super::{Lowering, Span};
use crate::expr::{Action, Block, Expr, Known, Name, Op, Part, Repeat, Statement};
use crate::value::Provenance;
use crate::{Kind, Map, Value};

/// A list or map under construction.
pub struct Builder {
    block: Block,
    /// Whether all so far is plain data, with no statement.
    folds: bool,
}

impl Lowering<'_> {
    /// Starts a map of about `entries` entries.
    #[inline]
    pub fn map(&self, repeat: Repeat, entries: usize) -> Builder {
        // Half a million repeats of one key must not reserve half a million entries.
        let entries = entries.min(1 << 16);
        self.builder(Known::Map(Map::with_capacity(entries), repeat))
    }

    /// Starts a list of about `items` items.
    #[inline]
    pub fn list(&self, items: usize) -> Builder {
        self.builder(Known::List(Vec::with_capacity(items)))
    }

    #[inline]
    fn builder(&self, known: Known) -> Builder {
        let block = Block { known, statements: Vec::new(), comments: None };
        Builder { block, folds: true }
    }
}

impl Builder {
    /// Adds an entry to a map.
    #[inline]
    pub fn set(&mut self, key: Name, value: Expr) {
        let (text, origin, value) = match (&mut self.block.known, value) {
            (Known::Map(map, repeat), Expr::Value(mut value)) if self.folds => {
                if *repeat == Repeat::Collect {
                    value.provenance = Provenance::Repeatable;
                }
                match map.put_new(key.text, Some(key.origin), value) {
                    None => return,
                    Some((text, origin, value)) => (text, origin, Expr::Value(value)),
                }
            }
            (_, value) => (key.text, Some(key.origin), value),
        };
        let key = Expr::Value(Value::new(Kind::String(text), origin));
        self.push(Action::Set { parents: vec![], key, value });
    }

    /// Adds an entry under the last of `keys`, to the map that the others lead to.
    pub fn set_chain(&mut self, mut keys: Vec<Name>, value: Expr) {
        let Some(last) = keys.pop() else { return };
        if keys.is_empty() {
            return self.set(last, value);
        }
        let key = Expr::Value(Value::new(Kind::String(last.text), Some(last.origin)));
        self.push(Action::Set { parents: keys, key, value });
    }

    /// Adds an item to a list.
    #[inline]
    pub fn item(&mut self, value: Expr) {
        match (&mut self.block.known, value) {
            (Known::List(items), Expr::Value(value)) if self.folds => items.push(value),
            (_, value) => self.push(Action::Item(value)),
        }
    }

    /// Adds a statement for the evaluator.
    pub fn push(&mut self, action: Action) {
        self.folds = false;
        self.block.statements.push(Statement { action, comments: None });
    }

    /// The finished list or map, which is written at `span`.
    #[inline]
    pub fn finish(self, cx: &Lowering<'_>, span: Span) -> Expr {
        match self.block.known {
            Known::List(items) if self.folds => cx.value(Kind::List(items), span),
            Known::Map(..) if self.folds && cx.findings.purpose == super::Purpose::Tree => {
                cx.value(Kind::Map(Map::new()), span)
            }
            Known::Map(map, _) if self.folds => cx.value(Kind::Map(map), span),
            _ => cx.computed(Op::Block(self.block), span),
        }
    }
}

/// A string under construction, which may turn out to hold variables.
#[derive(Default)]
pub struct Template {
    parts: Vec<Part>,
    text: String,
}

impl Template {
    /// Adds plain text.
    pub fn text(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// Adds something to evaluate.
    pub fn part(&mut self, part: Part) {
        if !self.text.is_empty() {
            self.parts.push(Part::Text(std::mem::take(&mut self.text)));
        }
        self.parts.push(part);
    }

    /// The finished string, which is written at `span`.
    pub fn finish(mut self, cx: &Lowering<'_>, span: Span) -> Expr {
        if self.parts.is_empty() {
            return cx.string(self.text, span);
        }
        self.parts.push(Part::Text(self.text));
        cx.computed(Op::Template(self.parts), span)
    }
}
