//! The statements that read other files.

use super::{Expr, Name, Repeat};
use crate::{Kind, Origin, Path, Text};
use std::path::PathBuf;

/// See [`Action::Import`](super::Action::Import). The path is tried from the first file's folder, then from this one's.
pub struct Import {
    /// The file.
    pub path: Expr,
    /// What to copy, if not everything.
    pub only: Option<Vec<Selection>>,
    /// Whether the path is tried from this file's folder alone, and a cycle is an error.
    pub is_strict: bool,
}

/// One thing that an [`Import`] copies.
pub enum Selection {
    /// The value that these keys lead to, under the last of them.
    Keys(Vec<Name>),
    /// A variable.
    Variable(Name),
}

/// See [`Action::Include`](super::Action::Include). The path is tried from the working folder, then from this file's.
pub struct Include {
    /// The file, or a pattern.
    pub path: Expr,
    /// Whether a missing file is passed over.
    pub optional: bool,
    /// Set if it is optional in a spelling for which the reference parser passes over only a match
    /// of wildcards, this very file included.
    pub lenient: Option<UsualSpelling>,
    /// Whether the path may hold wildcards.
    pub pattern: bool,
    /// A list of folders to search, for this include and all later ones.
    pub search: Option<Expr>,
    /// The priority of the included entries.
    pub priority: u8,
    /// What their repeated keys do.
    pub repeat: Repeat,
    /// The key to put them under.
    pub under: Option<Under>,
    /// Whether that key holds a list with a map for each file.
    pub as_list: bool,
}

/// How to rewrite an optional [`Include`] so that the reference parser skips a missing file too.
pub struct UsualSpelling {
    /// The advice, for a message.
    pub advice: &'static str,
    /// The text to replace, and its replacement.
    pub fix: (Origin, String),
}

/// The key that an [`Include`] puts a file's entries under.
pub enum Under {
    /// This one.
    Key(Text),
    /// One made from the file's name.
    FileName(fn(&str) -> &str),
}

/// Turns a loaded file's text into a value, or says why it cannot.
pub type Convert = Box<dyn Fn(&str) -> Result<Kind, String>>;

/// See [`Action::Load`](super::Action::Load). The path is tried as for an [`Include`].
pub struct Load {
    /// The file.
    pub path: Expr,
    /// Whether a missing file is passed over.
    pub optional: bool,
    /// The key to set.
    pub key: Name,
    /// The priority of the value.
    pub priority: u8,
    /// How the text becomes the value.
    pub convert: Convert,
}

/// An [`Include`] that a read met. One with wildcards is listed once for each file it found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Inclusion {
    /// The file, with the variables that were supplied expanded.
    pub path: PathBuf,
    /// Whether it may be missing.
    pub optional: bool,
    /// Whether it was found.
    pub exists: bool,
    /// The priority of its entries.
    pub priority: u8,
    /// What their repeated keys do.
    pub repeat: Repeat,
    /// The map that the include stands in.
    pub map: Path,
    /// Where its path is written.
    pub origin: Origin,
}
