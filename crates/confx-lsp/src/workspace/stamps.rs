//! Noticing that a file has changed, with no help from the editor.

use super::Buffers;
use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

/// The state that some files and folders were in when they were looked at.
#[derive(Default)]
pub struct Stamps(HashMap<PathBuf, Stamp>);

#[derive(Clone, PartialEq)]
struct Stamp {
    unsaved: Option<Arc<str>>,
    /// Of a folder.
    open_files: Vec<OsString>,
    saved: Option<(Option<SystemTime>, u64)>,
}

impl Stamp {
    fn of(path: &Path, buffers: &Buffers) -> Self {
        Self {
            unsaved: buffers.of_file(path).map(|buffer| buffer.text.clone()),
            open_files: buffers.names_in(path).collect(),
            saved: path.metadata().ok().map(|file| (file.modified().ok(), file.len())),
        }
    }
}

impl Stamps {
    pub fn add(&mut self, path: &Path, buffers: &Buffers) {
        self.0.entry(path.into()).or_insert_with(|| Stamp::of(path, buffers));
    }

    pub fn extend(&mut self, other: &Self) {
        self.0.extend(other.0.clone());
    }

    /// Whether all are still as they were.
    pub fn hold(&self, buffers: &Buffers) -> bool {
        self.0.iter().all(|(path, stamp)| *stamp == Stamp::of(path, buffers))
    }
}
