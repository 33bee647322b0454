//! sconf for confx. The language has no types, so every scalar keeps its text.
//!
//! Programs should depend on `confx`, which offers this as its `sconf` feature.

mod lower;
mod slips;
mod write;

use confval::Language;
use confval::edit::Editing;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "common.pest"]
    #[grammar = "grammar.pest"]
    pub struct Grammar;
}

type Node<'t> = confval::syntax::Node<'t, grammar::Rule>;

/// sconf.
pub static SCONF: Language = Language {
    title: "sconf",
    reference: "sconf's Go parser",
    lower: lower::file,
    writer: &write::SconfWriter,
    editing: Editing::Indented,
};
