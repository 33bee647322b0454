//! What a read is asked for, and what it finds beside the value.

use super::Conventions;
use crate::error::Notices;
use crate::{Error, Limits, LookUp};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// How much a read keeps and checks. Each extra costs time, so all are off by default.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// The bounds on the input.
    pub limits: Limits,
    /// Keep comments with their entries.
    pub comments: bool,
    /// Keep the values that were overridden and the references that were followed.
    pub history: bool,
    /// Gather departures from the reference parser, and hints.
    pub strict: bool,
    /// Warn of an encoding that the reference parser misreads, even if the read is not strict.
    pub warns_of_encoding: bool,
    /// Join repeated named sections into one map.
    pub merge_sections: bool,
    /// Which document to read, of a source that holds several.
    pub document: Option<Documents>,
    /// How many JSON values the file should hold.
    pub json_values: JsonValues,
    /// Relative folders, each with the folder that it starts from when an import's path starts
    /// with it. Any other relative path starts from the working folder.
    pub rooted_folders: Vec<(PathBuf, PathBuf)>,
    /// What the file's program adds to its language.
    pub conventions: Option<Arc<dyn Conventions>>,
    /// Go on without an included file that cannot be read or parsed, and list its error.
    pub skips_broken_includes: bool,
}

impl ReadOptions {
    /// `folder`, as the start of the import `name`, by a path that works from the working folder.
    pub fn import_folder(&self, folder: &Path, name: &Path) -> PathBuf {
        let path = folder.join(name);
        let rooted = self.rooted_folders.iter().rfind(|(own, _)| path.starts_with(own));
        rooted.map_or_else(|| folder.into(), |(_, root)| root.join(folder))
    }
}

/// A choice among the documents of one YAML file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Documents {
    /// The one at this position, counting from 0 and passing over empty ones.
    One(usize),
    /// All of them, as a list.
    All,
    /// The only one, or else all of them, which `Value::documents` then gives apart.
    #[doc(hidden)]
    Each,
}

/// How many JSON values a file should hold, going by its name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum JsonValues {
    /// One value or several, as on standard input.
    #[default]
    Any,
    /// One value, as in a `.json` file. A choice of [`Documents`] still reads several.
    One,
    /// One value on each line, as in a `.jsonl` file, which may be empty.
    Lines,
}

/// What a text is read for, which decides what is built.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Purpose {
    /// Its value.
    #[default]
    Value,
    /// Its value and its written tree.
    ValueAndTree,
    /// Its written tree alone, so a finished map need not keep its entries.
    Tree,
    /// Telling whether it is in this language, so no file is imported.
    Detection,
}

/// What a read learns beside the value.
#[derive(Default)]
pub(crate) struct Findings {
    pub notices: Notices,
    pub purpose: Purpose,
    pub score: Score,
    pub look_ups: Vec<LookUp>,
    pub broken_includes: Vec<Error>,
}

/// What speaks for and against a format, in a text whose format is being detected.
#[derive(Clone, Copy, Debug, Default)]
pub struct Score {
    /// The text has something typical of this language and of no other.
    pub sign: bool,
    /// The text is accepted, but in a reading that its author is unlikely to have meant.
    pub doubt: bool,
    /// The text is accepted, but so are many mistakes of other languages that look like it.
    pub is_weak: bool,
    /// How the language has fared against a close relative that accepts the text too.
    pub contest: Contest,
    /// The text has syntax of another language, which outweighs a hint from the file's name.
    pub is_contradicted: bool,
}

/// The outcome of weighing the evidence for a language against that for a close relative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Contest {
    /// There is no evidence for the language, or the evidence is convincing.
    #[default]
    Clear,
    /// The only evidence is a key or a block that any program might have.
    WonNarrowly,
    /// There are several signs of the language, and stronger evidence for its relative.
    LostNarrowly,
    /// There is one weak sign of the language, and stronger evidence for its relative.
    Lost,
}
