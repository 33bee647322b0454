//! Moon for confx, in its present syntax and its earlier one.
//!
//! Programs should depend on `confx`, which offers this as its `moon` feature.

mod departures;
mod evidence;
mod go_lexer;
mod grammar;
mod idiom;
mod legacy;
mod lower;
mod numbers;
mod outline;
mod slips;
mod write;

use confval::expr::Program;
use confval::syntax::{Evidence, Frontend, Lowering, Review, Shapes, Syntax};
use confval::tree::TreeBuilder;
use confval::{Language, Manner, Result, Separator};
use grammar::{Grammar, Rule};

type Node<'t> = confval::syntax::Node<'t, Rule>;

const MANNER: Manner = Manner {
    key: write::key,
    assign: ": ",
    indent: "    ",
    map_padding: "",
    in_maps: Separator::IfNeeded(";"),
    in_lists: Separator::IfNeeded(";"),
    idiom: &idiom::IDIOM,
    ..Manner::SPACED
};

const REFERENCE: &str = "Moon's Go parser";

/// Moon. A file that is plainly in the earlier syntax is read as that.
pub static MOON: Language = Language {
    title: "Moon",
    reference: REFERENCE,
    lower: |cx| {
        let edition = if legacy::is_legacy(cx) { Edition::Legacy } else { Edition::Modern };
        cx.read(edition)
    },
    opaque_spans: |text| confval::syntax::opaque_spans::<Grammar, _>(Rule::skim, text),
    writer: &write::MoonWriter,
    manner: MANNER,
};

/// Moon's earlier syntax. Values are written in the present one.
pub static MOON_LEGACY: Language = Language {
    title: "Moon",
    reference: REFERENCE,
    lower: |cx| cx.read(Edition::Legacy),
    opaque_spans: |text| confval::syntax::opaque_spans::<Grammar, _>(Rule::skim, text),
    writer: &write::MoonWriter,
    manner: MANNER,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Edition {
    Modern,
    Legacy,
}

impl Frontend for Edition {
    type Parser = Grammar;
    type Rule = Rule;

    fn syntax(self) -> Syntax<Grammar, Rule> {
        if self == Edition::Legacy { grammar::LEGACY_SYNTAX } else { grammar::SYNTAX }
    }

    fn lower(self, cx: &mut Lowering<'_>, file: Node<'_>) -> Result<Program> {
        lower::file(cx, file, self)
    }

    fn outline(self, cx: &Lowering<'_>, file: Node<'_>, tree: &mut TreeBuilder) {
        self.assemble(cx, file, tree);
    }

    fn review(self, cx: &mut Review<'_, '_>, file: Node<'_>) {
        departures::file(cx, file);
    }

    fn weigh(self, cx: &Lowering<'_>, file: Node<'_>, evidence: &mut Evidence) {
        evidence::weigh(cx, file, evidence);
    }
}
