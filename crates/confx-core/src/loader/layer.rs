//! One layer of a loader: where it comes from, and the options that belong to it alone.

use crate::{FileOptions, Loader, Reader};
use confval::Input;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// One file or text of a [`Loader`].
#[derive(Clone, Debug)]
pub struct Layer {
    /// Where its content is.
    pub location: Location,
    /// How it is read. No other layer sees these options.
    pub options: FileOptions,
}

/// Where the content of a [`Layer`] is. Each variant is named after a method of [`Loader`].
#[derive(Clone, Debug)]
pub enum Location {
    /// A file that must exist.
    File(PathBuf),
    /// A file that may be missing.
    OptionalFile(PathBuf),
    /// The file that has this stem and any known extension.
    Find(PathBuf),
    /// As [`Location::Find`], but there may be no such file.
    OptionalFind(PathBuf),
    /// The files that have this stem in the platform's configuration directories.
    InConfigFolders(PathBuf),
    /// Content that has been read already, or that is in no file.
    Text(Arc<Input>),
}

impl Location {
    /// The path of the file, if it is known without a search.
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) | Self::OptionalFile(path) => Some(path),
            Self::Text(input) => input.path.as_deref(),
            Self::Find(_) | Self::OptionalFind(_) | Self::InConfigFolders(_) => None,
        }
    }
}

impl Reader {
    /// A loader that merges `layers`, and reads each with this reader.
    pub fn loader(self, layers: Vec<Layer>) -> Loader {
        Loader { reader: self, layers, ..Loader::default() }
    }
}
