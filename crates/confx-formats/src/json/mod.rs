//! JSON, and its dialects JSONC and JSON5.

mod cst;
mod errors;
mod json5;
mod read;
mod scan;

use confval::export::json::{Dialect, JsonWriter, write_json5_key};
use confval::expr::{Program, Rules};
use confval::syntax::Lowering;
use confval::syntax::encodings::{Encodings, Support};
use confval::write::emit;
use confval::{Language, MemoryHost, Punctuation, ReadOptions, Result, Source, Value};

/// serde_json and JavaScript's `JSON.parse` reject a mark.
const JSON_ENCODINGS: Encodings =
    Encodings { byte_order_mark: Support::Missing, crlf: Support::Full, cr: Support::Full };

/// JSON5 has the mark as white space, and the programs that use JSONC remove it.
const DIALECT_ENCODINGS: Encodings =
    Encodings { byte_order_mark: Support::Full, crlf: Support::Full, cr: Support::Full };

/// JSON, with integers exact to 128 bits.
pub static JSON: Language = Language {
    title: "JSON",
    reference: "a JSON parser",
    encodings: &JSON_ENCODINGS,
    lower: |cx| lower(cx, Dialect::Json),
    opaque_spans: |text| scan::opaque_spans(text, Dialect::Jsonc),
    rules: &Rules::PLAIN,
    writer: &JsonWriter(Dialect::Json),
    punctuation: Punctuation {
        key: emit::json_string,
        has_root_braces: true,
        ..Punctuation::COMMAS
    },
};

/// JSON with `//` and `/* */` comments, and trailing commas.
pub static JSONC: Language = Language {
    title: "JSONC",
    reference: "a JSONC parser",
    encodings: &DIALECT_ENCODINGS,
    lower: |cx| lower(cx, Dialect::Jsonc),
    opaque_spans: JSON.opaque_spans,
    rules: &Rules::PLAIN,
    writer: &JsonWriter(Dialect::Jsonc),
    punctuation: JSON.punctuation,
};

/// JSON5.
pub static JSON5: Language = Language {
    title: "JSON5",
    reference: "a JSON5 parser",
    encodings: &DIALECT_ENCODINGS,
    lower: |cx| lower(cx, Dialect::Json5),
    opaque_spans: |text| scan::opaque_spans(text, Dialect::Json5),
    rules: &Rules::PLAIN,
    writer: &JsonWriter(Dialect::Json5),
    punctuation: Punctuation { key: write_json5_key, ..JSON.punctuation },
};

fn lower(cx: &mut Lowering<'_>, dialect: Dialect) -> Result<Program> {
    let scanner = scan::Scanner::new(cx.text(), dialect);
    let (root, documents) = read::root(cx, scanner)?;
    cx.cst(dialect != Dialect::Json, |cx, tree| cst::build(cx, scanner, documents, tree));
    Ok(Program { root, rules: &Rules::PLAIN })
}

/// The value of a JSON text.
pub fn parse(text: &str) -> Result<Value> {
    let source = Source::verbatim("<json>", text);
    Ok(JSON.read(&source, &ReadOptions::default(), &MemoryHost::new())?.value)
}

/// JSON if `text` is that, and otherwise a string. A number that JSON has but confx cannot hold
/// stays text too.
pub fn parse_or_string(text: &str) -> Value {
    let mut value = parse(text).unwrap_or_else(|_| text.into());
    confval::build::forget_origins(&mut value);
    value
}
