//! YAML.

mod read;
mod survey;
mod write;

use crate::Language;
use crate::edit::Editing;

/// YAML: read as version 1.2, and written so that 1.1 readers agree.
pub static YAML: Language = Language {
    title: "YAML",
    reference: "a YAML parser",
    lower: read::lower,
    writer: &write::YamlWriter,
    editing: Editing::Refused(
        "`confx merge FILE --set PATH=VALUE` prints the changed value, without the file's comments",
    ),
};
