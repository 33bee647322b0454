//! Moon for confx, in its present syntax and its earlier one.
//!
//! Programs should depend on `confx`, which offers this as its `moon` feature.

mod capabilities;
mod compat;
mod cst;
mod detect;
mod errors;
mod go_lexer;
mod grammar;
mod legacy;
mod lower;
mod numbers;
mod write;

use confval::expr::Program;
use confval::syntax::encodings::{Encodings, Support, spans_lines};
use confval::syntax::{Frontend, Linter, Lowering, Score, Shapes, Syntax};
use confval::tree::{Node, NodeKind, TreeBuilder};
use confval::{Language, Punctuation, Result, Separator};
use grammar::{Grammar, Rule};

type ParseNode<'t> = confval::syntax::ParseNode<'t, Rule>;

const PUNCTUATION: Punctuation = Punctuation {
    key: write::key,
    assign: ": ",
    indent: "    ",
    map_padding: "",
    in_maps: Separator::IfNeeded(";"),
    in_lists: Separator::IfNeeded(";"),
    capabilities: &capabilities::CAPABILITIES,
    ..Punctuation::SPACED
};

const REFERENCE: &str = "Moon's Go parser";

const ENCODINGS: Encodings = Encodings {
    byte_order_mark: Support::Missing,
    crlf: Support::Unless(takes_in_cr),
    cr: Support::Missing,
};

/// Whether the Go parser would take the CR of a line end for part of `node`.
fn takes_in_cr(node: Node<'_>) -> bool {
    let is_bare = matches!(node.kind(), NodeKind::Bare | NodeKind::Literal);
    let origin = node.origin();
    let rest = origin.source().text()[node.end()..].trim_start_matches([' ', '\t']);
    spans_lines(node) || (is_bare && rest.starts_with('\n'))
}

/// Moon. A file that is plainly in the earlier syntax is read as that.
pub static MOON: Language = Language {
    title: "Moon",
    reference: REFERENCE,
    encodings: &ENCODINGS,
    lower: |cx| {
        let edition = if legacy::is_legacy(cx) { Edition::Legacy } else { Edition::Modern };
        cx.read(edition)
    },
    opaque_spans: |text| confval::syntax::opaque_spans::<Grammar, _>(Rule::skim, text),
    rules: &lower::MODERN,
    writer: &write::MoonWriter,
    punctuation: PUNCTUATION,
};

/// Moon's earlier syntax. Values are written in the present one.
pub static MOON_LEGACY: Language = Language {
    title: "Moon",
    reference: REFERENCE,
    encodings: &ENCODINGS,
    lower: |cx| cx.read(Edition::Legacy),
    opaque_spans: |text| confval::syntax::opaque_spans::<Grammar, _>(Rule::skim, text),
    rules: &lower::LEGACY,
    writer: &write::MoonWriter,
    punctuation: PUNCTUATION,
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

    fn lower(self, cx: &mut Lowering<'_>, file: ParseNode<'_>) -> Result<Program> {
        lower::file(cx, file, self)
    }

    fn cst(self, cx: &Lowering<'_>, file: ParseNode<'_>, tree: &mut TreeBuilder) {
        self.assemble(cx, file, tree);
    }

    fn lint(self, cx: &mut Linter<'_, '_>, file: ParseNode<'_>) {
        compat::file(cx, file);
    }

    fn score(self, cx: &Lowering<'_>, file: ParseNode<'_>, score: &mut Score) {
        detect::score(cx, file, score);
    }
}
