//! sconf for confx. The language has no types, so every scalar keeps its text.
//!
//! Programs should depend on `confx`, which offers this as its `sconf` feature.

mod departures;
mod evidence;
mod grammar;
mod line;
mod lower;
mod outline;
mod slips;
mod write;

use confval::expr::Program;
use confval::syntax::{Evidence, Frontend, Lowering, Review, Syntax};
use confval::tree::TreeBuilder;
use confval::{Language, Manner, Nesting, Result};
use grammar::{Grammar, Rule};

type Node<'t> = confval::syntax::Node<'t, Rule>;

/// sconf.
pub static SCONF: Language = Language {
    title: "sconf",
    reference: "sconf's Go parser",
    lower: |cx| cx.read(Sconf),
    opaque_spans: |text| confval::syntax::opaque_spans::<Grammar, _>(Rule::skim, text),
    writer: &write::SconfWriter,
    manner: Manner { assign: ": ", nesting: Nesting::Indentation, indent: "\t", ..Manner::SPACED },
};

#[derive(Clone, Copy)]
struct Sconf;

impl Frontend for Sconf {
    type Parser = Grammar;
    type Rule = Rule;

    fn syntax(self) -> Syntax<Grammar, Rule> {
        grammar::SYNTAX
    }

    fn lower(self, cx: &mut Lowering<'_>, file: Node<'_>) -> Result<Program> {
        lower::file(cx, file)
    }

    fn outline(self, cx: &Lowering<'_>, file: Node<'_>, tree: &mut TreeBuilder) {
        outline::file(cx, file, tree);
    }

    fn review(self, cx: &mut Review<'_, '_>, file: Node<'_>) {
        departures::file(cx, file);
    }

    fn weigh(self, cx: &Lowering<'_>, file: Node<'_>, evidence: &mut Evidence) {
        evidence::weigh(cx, file, evidence);
    }
}
