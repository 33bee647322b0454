//! TOML.

mod cst;
mod parse;
mod read;
mod tables;

use confval::error::ParseProgress;
use confval::export::toml;
use confval::expr::{Expr, Program, Rules};
use confval::syntax::Lowering;
use confval::syntax::encodings::{Encodings, Support};
use confval::{Language, Nesting, Punctuation, Result};

/// Rust's `toml` crate skips a mark. The specification has no line end of CR alone.
const ENCODINGS: Encodings =
    Encodings { byte_order_mark: Support::Full, crlf: Support::Full, cr: Support::Missing };

/// TOML: read as version 1.1, and written as 1.0.
pub static TOML: Language = Language {
    title: "TOML",
    reference: "a TOML parser",
    encodings: &ENCODINGS,
    lower,
    opaque_spans: parse::opaque_spans,
    rules: &Rules::PLAIN,
    writer: &toml::TomlWriter,
    punctuation: Punctuation {
        key: toml::key,
        assign: " = ",
        chain: Some("."),
        nesting: Nesting::Headers,
        map_padding: " ",
        ..Punctuation::COMMAS
    },
};

fn lower(cx: &mut Lowering<'_>) -> Result<Program> {
    let (events, failure) = parse::parse(cx);
    let root = read::root(cx, &events);
    if let Some(failure) = failure {
        // The events stop short of the syntax error, so an error that they hold comes before it.
        let end = events.last().map_or(0, |last| last.span().end());
        return Err(root.err().filter(|earlier| earlier.reach() < end).unwrap_or(failure));
    }
    let root = Expr::Value(root?);
    cx.score(|_, score| score.sign = events.iter().any(parse::opens_header));
    cx.cst(cx.text().contains('#'), |cx, tree| cst::build(cx, &events, tree));
    Ok(Program { root, rules: &Rules::PLAIN })
}
