//! Corn for confx: the 0.10 language, and the draft of the next one.
//!
//! Programs should depend on `confx`, which offers this as its `corn` feature.

mod departures;
mod evidence;
mod grammar;
mod idiom;
mod keys;
mod lower;
mod numbers;
mod outline;
mod slips;
mod strings;
mod write;

use confval::expr::Program;
use confval::syntax::{Evidence, Frontend, Lowering, Review, Shapes, Syntax};
use confval::tree::TreeBuilder;
use confval::{Language, Manner, Result};
use grammar::{Grammar, Rule};

type Node<'t> = confval::syntax::Node<'t, Rule>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Version {
    Stable,
    Next,
}

const MANNER: Manner = Manner {
    key: write::key,
    chain: Some("."),
    indent: "    ",
    list_padding: " ",
    idiom: &idiom::STABLE,
    ..Manner::SPACED
};

/// Corn 0.10.
pub static CORN: Language = Language {
    title: "Corn",
    reference: "libcorn",
    lower: |cx| cx.read(Version::Stable),
    opaque_spans: |text| confval::syntax::opaque_spans::<Grammar, _>(Rule::skim, text),
    writer: &write::CornWriter(Version::Stable),
    manner: MANNER,
};

/// The draft of Corn's next version.
pub static CORN_NEXT: Language = Language {
    title: "Corn",
    reference: "the draft's parser",
    lower: |cx| cx.read(Version::Next),
    opaque_spans: |text| confval::syntax::opaque_spans::<Grammar, _>(Rule::skim, text),
    writer: &write::CornWriter(Version::Next),
    manner: Manner { idiom: &idiom::NEXT, ..MANNER },
};

impl Frontend for Version {
    type Parser = Grammar;
    type Rule = Rule;

    fn syntax(self) -> Syntax<Grammar, Rule> {
        grammar::SYNTAX
    }

    fn lower(self, cx: &mut Lowering<'_>, file: Node<'_>) -> Result<Program> {
        self.file(cx, file)
    }

    fn outline(self, cx: &Lowering<'_>, file: Node<'_>, tree: &mut TreeBuilder) {
        self.assemble(cx, file, tree);
    }

    fn review(self, cx: &mut Review<'_, '_>, file: Node<'_>) {
        departures::file(cx, file, self);
    }

    fn weigh(self, cx: &Lowering<'_>, file: Node<'_>, evidence: &mut Evidence) {
        evidence::weigh(cx, file, evidence);
    }
}
