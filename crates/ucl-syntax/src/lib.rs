//! UCL and confl for confx.
//!
//! Programs should depend on `confx`, which offers this as its `ucl` feature.

mod atoms;
mod departures;
mod directives;
mod evidence;
mod grammar;
mod lower;
mod member;
mod outline;
mod slips;
mod strings;
mod write;

use confval::expr::Program;
use confval::syntax::{Evidence, Frontend, Lowering, Review, Shapes, Syntax};
use confval::tree::TreeBuilder;
use confval::{Language, Manner, Result, Separator};
use grammar::{Grammar, Rule};

type Node<'t> = confval::syntax::Node<'t, Rule>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Ucl,
    Confl,
}

/// UCL, as libucl has it, with confl's comments, text blocks and date-times.
pub static UCL: Language = Language {
    title: "UCL",
    reference: "libucl",
    lower: |cx| cx.read(Dialect::Ucl),
    opaque_spans: |text| confval::syntax::opaque_spans::<Grammar, _>(Rule::skim, text),
    writer: &write::ucl::UclWriter,
    manner: Manner {
        key: write::ucl::key,
        has_live_variables: true,
        indent: "    ",
        in_maps: Separator::After(";"),
        in_lists: Separator::Between(","),
        ..Manner::SPACED
    },
};

/// confl.
pub static CONFL: Language = Language {
    title: "confl",
    reference: "confl's Go parser",
    lower: |cx| cx.read(Dialect::Confl),
    opaque_spans: |text| confval::syntax::opaque_spans::<Grammar, _>(Rule::confl_skim, text),
    writer: &write::confl::ConflWriter,
    manner: Manner {
        key: write::confl::key,
        in_maps: Separator::IfNeeded(";"),
        in_lists: Separator::Between(","),
        ..Manner::SPACED
    },
};

impl Frontend for Dialect {
    type Parser = Grammar;
    type Rule = Rule;

    fn syntax(self) -> Syntax<Grammar, Rule> {
        if self == Dialect::Ucl { grammar::UCL } else { grammar::CONFL }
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
        evidence::weigh(cx, file, self, evidence);
    }
}
