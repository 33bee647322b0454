//! Corn for confx: the 0.10 language, and the draft of the next one.
//!
//! Programs should depend on `confx`, which offers this as its `corn` feature.

mod lower;
mod slips;
mod strings;
mod write;

use confval::Language;
use confval::edit::{EditRules, Editing};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "common.pest"]
    #[grammar = "grammar.pest"]
    pub struct Grammar;
}

type Node<'t> = confval::syntax::Node<'t, grammar::Rule>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Version {
    Stable,
    Next,
}

const EDITING: EditRules = EditRules { key: write::key, chain: Some("."), ..EditRules::SPACED };

/// Corn 0.10.
pub static CORN: Language = Language {
    title: "Corn",
    reference: "libcorn",
    lower: |cx| lower::file(cx, Version::Stable),
    writer: &write::CornWriter(Version::Stable),
    editing: Editing::Brackets(EDITING),
};

/// The draft of Corn's next version.
pub static CORN_NEXT: Language = Language {
    title: "Corn",
    reference: "the draft's parser",
    lower: |cx| lower::file(cx, Version::Next),
    writer: &write::CornWriter(Version::Next),
    editing: Editing::Brackets(EDITING),
};
