//! mconf for confx.
//!
//! Programs should depend on `confx`, which offers this as its `mconf` feature.

mod lower;
mod slips;
mod strings;
mod write;

use confval::Language;
use confval::edit::{EditRules, Editing, Separator};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "common.pest"]
    #[grammar = "grammar.pest"]
    pub struct Grammar;
}

type Node<'t> = confval::syntax::Node<'t, grammar::Rule>;

/// mconf.
pub static MCONF: Language = Language {
    title: "mconf",
    reference: "mconf's Go parser",
    lower: lower::file,
    writer: &write::MconfWriter,
    editing: Editing::Brackets(EditRules {
        key: write::key,
        in_maps: Separator::Optional(","),
        in_lists: Separator::Between(","),
        ..EditRules::SPACED
    }),
};

/// The value of a word that is not a string.
fn keyword(word: &str) -> Option<confval::Kind> {
    match word {
        "true" | "yes" | "on" => Some(confval::Kind::Bool(true)),
        "false" | "no" | "off" => Some(confval::Kind::Bool(false)),
        "null" => Some(confval::Kind::Null),
        _ => None,
    }
}

/// Whether the reference parser takes `c` for a letter: it knows only the Latin script.
fn is_latin(c: char) -> bool {
    c.is_ascii_alphabetic() || (matches!(c, 'ª' | 'º' | 'À'..='ʸ' | 'Ḁ'..='ỿ') && c.is_alphabetic())
}
