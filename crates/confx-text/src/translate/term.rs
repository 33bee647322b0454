//! A value as the target can say it: what is left of the expression form once all that the
//! target lacks is worked out.

use super::look_ups::{LookUp, LookUps};
use confval::{Kind, Map, Origin, Text, Value};
use indexmap::IndexMap;
use std::rc::Rc;

/// A definition's position. It refers only to earlier ones.
pub(super) type Id = usize;

#[derive(Clone)]
pub(super) struct Term {
    /// The term's origin and notes. For a scalar, or for text in an empty environment, its content
    /// too.
    pub value: Value,
    pub form: TermKind,
    /// The look-ups whose defaults were taken in making it.
    pub lost: LookUps,
}

#[derive(Clone)]
pub(super) enum TermKind {
    Scalar,
    List(Vec<Item>),
    Map(Box<Entries>),
    Variable(Id),
    /// Strings, variables, and look-ups with no default.
    Text(Vec<Term>),
    /// A look-up and its default.
    LookUp(Box<LookUp>, Option<Rc<Term>>),
}

#[derive(Clone)]
pub(super) struct Item {
    pub site: Site,
    pub term: Term,
    pub is_spread: bool,
}

/// Where a member is written.
#[derive(Clone, Default)]
pub(super) struct Site {
    /// Its key or name, or else its value.
    pub own: Option<Origin>,
    /// The spread that it takes the place of, if it is the first that one brought.
    pub spread: Option<Origin>,
}

/// Every entry that a map ends up with, and the spreads that account for some of them.
#[derive(Clone, Default)]
pub(super) struct Entries {
    pub all: IndexMap<Text, Entry>,
    pub spreads: Vec<Spread>,
}

#[derive(Clone)]
pub(super) struct Entry {
    pub site: Site,
    pub term: Term,
    /// The position of the spread that brings it.
    pub from: Option<usize>,
    /// Grows in the order of writing, among entries, spreads and definitions.
    pub turn: usize,
}

#[derive(Clone)]
pub(super) struct Spread {
    pub variable: Id,
    pub at: Option<Origin>,
    pub turn: usize,
    /// Whether it sets only the keys that are lacking.
    pub fills: bool,
}

pub(super) struct Definition {
    pub name: Text,
    /// Where the name is defined, if that is a member of its own.
    pub at: Option<Origin>,
    pub term: Rc<Term>,
    pub turn: usize,
    /// Whether it names a value where that stands, as an anchor does.
    pub is_in_place: bool,
    /// The key of the root that it is the value of, if it does.
    pub root_key: Option<Text>,
    pub first_use: Option<Origin>,
    /// Its value in an empty environment.
    pub value: Value,
    /// All the look-ups that it depends on.
    pub look_ups: LookUps,
    /// What it comes to, past any variables and look-ups, and those look-ups in order.
    pub content: (Rc<Term>, LookUps),
}

impl Term {
    pub fn new(form: TermKind, at: &Origin) -> Self {
        let kind = match form {
            TermKind::List(_) => Kind::List(Vec::new()),
            TermKind::Map(_) => Kind::Map(Map::new()),
            _ => Kind::String(Text::default()),
        };
        Self { form, ..Self::scalar(Value::placed(kind, at.clone())) }
    }

    pub fn scalar(value: Value) -> Self {
        Self { value, form: TermKind::Scalar, lost: LookUps::default() }
    }

    pub fn string(text: &str, at: &Origin) -> Self {
        Self::scalar(Value::placed(Kind::String(text.into()), at.clone()))
    }

    pub fn entries(&self) -> Option<&Entries> {
        if let TermKind::Map(entries) = &self.form { Some(entries) } else { None }
    }

    pub fn variable(&self) -> Option<Id> {
        if let TermKind::Variable(id) = self.form { Some(id) } else { None }
    }

    /// The terms that are written directly inside this one.
    pub fn parts(&self) -> Vec<&Term> {
        match &self.form {
            TermKind::Scalar | TermKind::Variable(_) => Vec::new(),
            TermKind::List(items) => items.iter().map(|item| &item.term).collect(),
            TermKind::Map(map) => map.own().map(|(_, entry)| &entry.term).collect(),
            TermKind::Text(parts) => parts.iter().collect(),
            TermKind::LookUp(_, default) => default.as_deref().into_iter().collect(),
        }
    }
}

impl Site {
    pub fn at(own: Option<&Origin>) -> Self {
        Self { own: own.cloned(), spread: None }
    }
}

impl Entries {
    /// The entries that no spread brings.
    pub fn own(&self) -> impl Iterator<Item = (&Text, &Entry)> {
        self.all.iter().filter(|(_, entry)| entry.from.is_none())
    }
}

impl Definition {
    /// The look-up that this is the whole of, if it is one.
    pub fn look_up(&self) -> Option<&LookUp> {
        if let TermKind::LookUp(look_up, _) = &self.term.form { Some(look_up) } else { None }
    }

    /// Its keys, if it is a map.
    pub fn keys(&self) -> impl Iterator<Item = &Text> {
        self.content.0.entries().into_iter().flat_map(|entries| entries.all.keys())
    }
}
