//! JSON.

mod read;
mod write;

use crate::write::spell;
use crate::{Language, Manner, MemoryHost, ReadOptions, Result, Source, Value};

/// JSON, with integers exact to 128 bits.
pub static JSON: Language = Language {
    title: "JSON",
    reference: "a JSON parser",
    lower: read::lower,
    writer: &write::JsonWriter,
    manner: Manner { key: spell::json_string, ..Manner::COMMAS },
};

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
