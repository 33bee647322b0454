//! JSON.

mod read;
mod write;

pub(crate) use write::one_line;

use crate::edit::{EditRules, Editing, Separator};
use crate::write::spell;
use crate::{Language, MemoryHost, ReadOptions, Result, Source, Value};

/// JSON, with integers exact to 128 bits.
pub static JSON: Language = Language {
    title: "JSON",
    reference: "a JSON parser",
    lower: read::lower,
    writer: &write::JsonWriter,
    editing: Editing::Brackets(EditRules {
        key: spell::json_string,
        assign: ": ",
        in_maps: Separator::Between(","),
        in_lists: Separator::Between(","),
        ..EditRules::SPACED
    }),
};

/// The value of a JSON text.
pub fn parse(text: &str) -> Result<Value> {
    let source = Source::verbatim("<json>", text);
    Ok(JSON.read(&source, &ReadOptions::default(), &MemoryHost::new())?.value)
}
