//! Corn for confx: the 0.10 language, and the draft of the next one.
//!
//! Programs should depend on `confx`, which offers this as its `corn` feature.

mod capabilities;
mod compat;
mod cst;
mod detect;
mod errors;
mod grammar;
mod keys;
mod lower;
mod numbers;
mod strings;
mod write;

use confval::expr::Program;
use confval::syntax::encodings::{Encodings, Support, spans_lines_or_is_comment};
use confval::syntax::{Frontend, Linter, Lowering, Score, Shapes, Syntax};
use confval::tree::TreeBuilder;
use confval::{Language, Punctuation, Result};
use grammar::{Grammar, Rule};

type ParseNode<'t> = confval::syntax::ParseNode<'t, Rule>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Version {
    Stable,
    Next,
}

const PUNCTUATION: Punctuation = Punctuation {
    has_root_braces: true,
    key: write::key,
    chain: Some("."),
    indent: "    ",
    list_padding: " ",
    capabilities: &capabilities::STABLE,
    ..Punctuation::SPACED
};

const ENCODINGS: Encodings = Encodings {
    byte_order_mark: Support::Missing,
    crlf: Support::Full,
    cr: Support::Unless(spans_lines_or_is_comment),
};

/// Corn 0.10.
pub static CORN: Language = Language {
    title: "Corn",
    reference: "libcorn",
    encodings: &ENCODINGS,
    lower: |cx| cx.read(Version::Stable),
    opaque_spans: |text| confval::syntax::opaque_spans::<Grammar, _>(Rule::skim, text),
    rules: &lower::RULES,
    writer: &write::CornWriter(Version::Stable),
    punctuation: PUNCTUATION,
};

/// The draft of Corn's next version.
pub static CORN_NEXT: Language = Language {
    title: "Corn",
    reference: "the draft's parser",
    encodings: &ENCODINGS,
    lower: |cx| cx.read(Version::Next),
    opaque_spans: |text| confval::syntax::opaque_spans::<Grammar, _>(Rule::skim, text),
    rules: &lower::RULES,
    writer: &write::CornWriter(Version::Next),
    punctuation: Punctuation { capabilities: &capabilities::NEXT, ..PUNCTUATION },
};

impl Frontend for Version {
    type Parser = Grammar;
    type Rule = Rule;

    fn syntax(self) -> Syntax<Grammar, Rule> {
        grammar::SYNTAX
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
        detect::score(cx, file, score);
    }
}
