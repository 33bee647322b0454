//! Moon for confx, in its present syntax and its earlier one.
//!
//! Programs should depend on `confx`, which offers this as its `moon` feature.

mod departures;
mod legacy;
mod lower;
mod slips;
mod write;

use confval::Language;
use confval::edit::{EditRules, Editing, Separator};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "common.pest"]
    #[grammar = "grammar.pest"]
    #[grammar = "legacy.pest"]
    pub struct Grammar;
}

type Node<'t> = confval::syntax::Node<'t, grammar::Rule>;

const EDITING: EditRules = EditRules {
    key: write::key,
    assign: ": ",
    in_maps: Separator::IfNeeded(";"),
    in_lists: Separator::IfNeeded(";"),
    ..EditRules::SPACED
};

const REFERENCE: &str = "Moon's Go parser";

/// Moon. A file that is plainly in the earlier syntax is read as that.
pub static MOON: Language = Language {
    title: "Moon",
    reference: REFERENCE,
    lower: |cx| if legacy::is_legacy(cx) { lower::legacy(cx) } else { lower::modern(cx) },
    writer: &write::MoonWriter,
    editing: Editing::Brackets(EDITING),
};

/// Moon's earlier syntax. Values are written in the present one.
pub static MOON_LEGACY: Language = Language {
    title: "Moon",
    reference: REFERENCE,
    lower: lower::legacy,
    writer: &write::MoonWriter,
    editing: Editing::Brackets(EDITING),
};
