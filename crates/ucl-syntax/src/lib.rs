//! UCL and confl for confx.
//!
//! Programs should depend on `confx`, which offers this as its `ucl` feature.

mod atoms;
mod departures;
mod directives;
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
    #[grammar = "confl.pest"]
    pub struct Grammar;
}

type Node<'t> = confval::syntax::Node<'t, grammar::Rule>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Ucl,
    Confl,
}

/// UCL, as libucl has it, with confl's comments, text blocks and date-times.
pub static UCL: Language = Language {
    title: "UCL",
    reference: "libucl",
    lower: |cx| lower::file(cx, Dialect::Ucl),
    writer: &write::ucl::UclWriter,
    editing: Editing::Brackets(EditRules {
        key: write::ucl::key,
        in_maps: Separator::After(";"),
        in_lists: Separator::Between(","),
        ..EditRules::SPACED
    }),
};

/// confl.
pub static CONFL: Language = Language {
    title: "confl",
    reference: "confl's Go parser",
    lower: |cx| lower::file(cx, Dialect::Confl),
    writer: &write::confl::ConflWriter,
    editing: Editing::Brackets(EditRules {
        key: write::confl::key,
        in_maps: Separator::IfNeeded(";"),
        in_lists: Separator::Between(","),
        ..EditRules::SPACED
    }),
};
