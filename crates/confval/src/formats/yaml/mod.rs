//! YAML.

mod read;
mod survey;
mod write;

use crate::{Language, Manner, Nesting};

/// YAML: read as version 1.2, and written so that 1.1 readers agree.
pub static YAML: Language = Language {
    title: "YAML",
    reference: "a YAML parser",
    lower: read::lower,
    writer: &write::YamlWriter,
    manner: Manner {
        key: |key, out| write::string(key, true, out),
        nesting: Nesting::IndentationOrBrackets,
        ..Manner::COMMAS
    },
};
