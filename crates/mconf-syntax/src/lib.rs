//! mconf for confx.
//!
//! Programs should depend on `confx`, which offers this as its `mconf` feature.

mod capabilities;
mod compat;
mod cst;
mod detect;
mod errors;
mod grammar;
mod lower;
mod strings;
mod write;

use confval::expr::Program;
use confval::syntax::encodings::{Encodings, Support, spans_lines, spans_lines_or_is_comment};
use confval::syntax::{Frontend, Linter, Lowering, Score, Shapes, Syntax};
use confval::tree::TreeBuilder;
use confval::{Language, Punctuation, Result, Separator};
use grammar::{Grammar, Rule};

type ParseNode<'t> = confval::syntax::ParseNode<'t, Rule>;

const ENCODINGS: Encodings = Encodings {
    byte_order_mark: Support::Missing,
    crlf: Support::Unless(spans_lines),
    cr: Support::Unless(spans_lines_or_is_comment),
};

/// mconf.
pub static MCONF: Language = Language {
    title: "mconf",
    reference: "mconf's Go parser",
    encodings: &ENCODINGS,
    lower: |cx| cx.read(Mconf),
    opaque_spans: |text| confval::syntax::opaque_spans::<Grammar, _>(Rule::skim, text),
    rules: &lower::RULES,
    writer: &write::MconfWriter,
    punctuation: Punctuation {
        key: write::key,
        in_maps: Separator::Optional(","),
        in_lists: Separator::Between(","),
        capabilities: &capabilities::CAPABILITIES,
        ..Punctuation::SPACED
    },
};

#[derive(Clone, Copy)]
struct Mconf;

impl Frontend for Mconf {
    type Parser = Grammar;
    type Rule = Rule;

    fn syntax(self) -> Syntax<Grammar, Rule> {
        grammar::SYNTAX
    }

    fn lower(self, cx: &mut Lowering<'_>, file: ParseNode<'_>) -> Result<Program> {
        lower::file(cx, file)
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

/// The value of a word that is not a string.
fn keyword(word: &str) -> Option<confval::Kind> {
    match word {
        "true" | "yes" | "on" => Some(confval::Kind::Bool(true)),
        "false" | "no" | "off" => Some(confval::Kind::Bool(false)),
        "null" => Some(confval::Kind::Null),
        _ => None,
    }
}

/// Whether the reference parser takes `c` for a letter: it knows only the Latin script.
fn is_latin(c: char) -> bool {
    c.is_ascii_alphabetic() || (matches!(c, 'ª' | 'º' | 'À'..='ʸ' | 'Ḁ'..='ỿ') && c.is_alphabetic())
}
