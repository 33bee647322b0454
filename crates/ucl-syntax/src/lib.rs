//! UCL, confl and NATS for confx.
//!
//! Programs should depend on `confx`, which offers this as its `ucl` feature.

mod atoms;
mod compat;
mod cst;
mod detect;
mod directives;
mod errors;
mod grammar;
mod lower;
mod member;
mod nats;
mod nats_evidence;
mod strings;
mod write;

use confval::expr::Program;
use confval::syntax::encodings::{Encodings, Support, spans_lines, spans_lines_or_is_comment};
use confval::syntax::{Frontend, Linter, Lowering, Score, Shapes, Syntax};
use confval::tree::{Node, NodeKind, TreeBuilder};
use confval::{Language, Punctuation, Result, Separator};
use grammar::{Grammar, Rule};

type ParseNode<'t> = confval::syntax::ParseNode<'t, Rule>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Dialect {
    Ucl,
    Confl,
    Nats,
}

/// libucl takes a mark for part of the first key, and finds no here-document that ends in CRLF.
const UCL_ENCODINGS: Encodings = Encodings {
    byte_order_mark: Support::Missing,
    crlf: Support::Unless(spans_lines),
    cr: Support::Unless(spans_lines_or_is_comment),
};

const NATS_ENCODINGS: Encodings = Encodings {
    byte_order_mark: Support::Missing,
    crlf: Support::Unless(spans_lines),
    cr: Support::Unless(spans_lines),
};

/// After a mark, the Go parser reads a comment before the first key as data.
const CONFL_ENCODINGS: Encodings =
    Encodings { byte_order_mark: Support::Unless(is_opening_comment), ..NATS_ENCODINGS };

fn is_opening_comment(node: Node<'_>) -> bool {
    node.kind() == NodeKind::Comment
        && node.origin().source().text()[..node.start()].trim_start().is_empty()
}

/// UCL, as libucl has it, with confl's comments, text blocks and date-times.
pub static UCL: Language = Language {
    title: "UCL",
    reference: "libucl",
    encodings: &UCL_ENCODINGS,
    lower: |cx| cx.read(Dialect::Ucl),
    opaque_spans: |text| confval::syntax::opaque_spans::<Grammar, _>(Rule::skim, text),
    rules: &lower::RULES,
    writer: &write::ucl::UclWriter,
    punctuation: Punctuation {
        key: write::ucl::key,
        has_live_variables: true,
        indent: "    ",
        in_maps: Separator::After(";"),
        in_lists: Separator::Between(","),
        ..Punctuation::SPACED
    },
};

/// confl.
pub static CONFL: Language = Language {
    title: "confl",
    reference: "confl's Go parser",
    encodings: &CONFL_ENCODINGS,
    lower: |cx| cx.read(Dialect::Confl),
    opaque_spans: |text| confval::syntax::opaque_spans::<Grammar, _>(Rule::confl_skim, text),
    rules: &lower::RULES,
    writer: &write::confl::ConflWriter,
    punctuation: Punctuation {
        key: write::confl::key,
        in_maps: Separator::IfNeeded(";"),
        in_lists: Separator::Between(","),
        ..Punctuation::SPACED
    },
};

/// The language of the NATS server, which has confl's grammar.
pub static NATS: Language = Language {
    title: "NATS",
    reference: "the NATS server",
    encodings: &NATS_ENCODINGS,
    lower: |cx| cx.read(Dialect::Nats),
    opaque_spans: CONFL.opaque_spans,
    rules: &nats::RULES,
    writer: &write::nats::NatsWriter,
    punctuation: Punctuation {
        key: write::nats::key,
        assign: ": ",
        in_maps: Separator::IfNeeded(","),
        ..CONFL.punctuation
    },
};

impl Frontend for Dialect {
    type Parser = Grammar;
    type Rule = Rule;

    fn syntax(self) -> Syntax<Grammar, Rule> {
        if self == Dialect::Ucl { grammar::UCL } else { grammar::CONFL }
    }

    fn lower(self, cx: &mut Lowering<'_>, file: ParseNode<'_>) -> Result<Program> {
        self.file(cx, file)
    }

    fn cst(self, cx: &Lowering<'_>, file: ParseNode<'_>, tree: &mut TreeBuilder) {
        self.assemble(cx, file, tree);
    }

    fn lint(self, cx: &mut Linter<'_, '_>, file: ParseNode<'_>) {
        compat::file(cx, file, self);
    }

    fn score(self, cx: &Lowering<'_>, file: ParseNode<'_>, score: &mut Score) {
        detect::score(cx, file, self, score);
    }
}
