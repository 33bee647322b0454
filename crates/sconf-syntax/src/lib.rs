//! sconf for confx. The language has no types, so every scalar keeps its text.
//!
//! Programs should depend on `confx`, which offers this as its `sconf` feature.

mod compat;
mod cst;
mod detect;
mod errors;
mod grammar;
mod line;
mod lower;
mod write;

use confval::expr::{Program, Rules};
use confval::syntax::encodings::{Encodings, Support};
use confval::syntax::{Frontend, Linter, Lowering, Score, Syntax};
use confval::tree::TreeBuilder;
use confval::{Language, Nesting, Punctuation, Result};
use grammar::{Grammar, Rule};

type ParseNode<'t> = confval::syntax::ParseNode<'t, Rule>;

/// The Go parser takes a CR for part of the value, and a mark for part of the first key.
const ENCODINGS: Encodings =
    Encodings { byte_order_mark: Support::Missing, crlf: Support::Missing, cr: Support::Missing };

/// sconf.
pub static SCONF: Language = Language {
    title: "sconf",
    reference: "sconf's Go parser",
    encodings: &ENCODINGS,
    lower: |cx| cx.read(Sconf),
    opaque_spans: |text| confval::syntax::opaque_spans::<Grammar, _>(Rule::skim, text),
    rules: &Rules::PLAIN,
    writer: &write::SconfWriter,
    punctuation: Punctuation {
        assign: ": ",
        nesting: Nesting::Indentation,
        indent: "\t",
        ..Punctuation::SPACED
    },
};

#[derive(Clone, Copy)]
struct Sconf;

impl Frontend for Sconf {
    type Parser = Grammar;
    type Rule = Rule;

    fn syntax(self) -> Syntax<Grammar, Rule> {
        grammar::SYNTAX
    }

    fn lower(self, cx: &mut Lowering<'_>, file: ParseNode<'_>) -> Result<Program> {
        lower::file(cx, file)
    }

    fn cst(self, cx: &Lowering<'_>, file: ParseNode<'_>, tree: &mut TreeBuilder) {
        cst::file(cx, file, tree);
    }

    fn lint(self, cx: &mut Linter<'_, '_>, file: ParseNode<'_>) {
        compat::file(cx, file);
    }

    fn score(self, cx: &Lowering<'_>, file: ParseNode<'_>, score: &mut Score) {
        detect::score(cx, file, score);
    }
}
