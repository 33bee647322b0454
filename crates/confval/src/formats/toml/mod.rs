//! TOML.

mod edit;
mod read;
mod write;

use crate::Language;

/// TOML: read as version 1.1, and written as 1.0.
pub static TOML: Language = Language {
    title: "TOML",
    reference: "a TOML parser",
    lower: read::lower,
    writer: &write::TomlWriter,
    editing: edit::EDITING,
};

/// The nesting that toml_edit reads. Lifting it takes a feature that would also lift it for
/// every other user of that crate in the same program.
const DEEPEST: usize = 80;
