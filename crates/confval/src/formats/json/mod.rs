//! JSON, and JSONC: the same with comments and trailing commas.

mod cst;
mod errors;
mod read;
mod scan;
mod write;

use crate::expr::{Program, Rules};
use crate::syntax::Lowering;
use crate::write::emit;
use crate::{Language, MemoryHost, Punctuation, ReadOptions, Result, Source, Value};

/// JSON, with integers exact to 128 bits.
pub static JSON: Language = Language {
    title: "JSON",
    reference: "a JSON parser",
    lower: |cx| lower(cx, false),
    opaque_spans: scan::opaque_spans,
    writer: &write::JsonWriter { has_comments: false },
    punctuation: Punctuation { key: emit::json_string, ..Punctuation::COMMAS },
};

/// JSON with `//` and `/* */` comments, and trailing commas.
pub static JSONC: Language = Language {
    title: "JSONC",
    reference: "a JSONC parser",
    lower: |cx| lower(cx, true),
    opaque_spans: scan::opaque_spans,
    writer: &write::JsonWriter { has_comments: true },
    punctuation: JSON.punctuation,
};

fn lower(cx: &mut Lowering<'_>, is_jsonc: bool) -> Result<Program> {
    let scanner = scan::Scanner::new(cx.text(), is_jsonc);
    let root = read::root(cx, scanner)?;
    cx.cst(is_jsonc, |cx, tree| cst::build(cx, scanner, tree));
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
    value.walk_mut(&mut |inner| {
        inner.origin = None;
        if let crate::Kind::Map(map) = &mut inner.kind {
            *map = std::mem::take(map).into_entries().map(|(key, _, value)| (key, value)).collect();
        }
    });
    value
}
