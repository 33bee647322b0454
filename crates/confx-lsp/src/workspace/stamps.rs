//! Noticing that a file has changed, with no help from the editor.

use super::Buffers;
use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

/// The state that some files and folders were in when they were looked at.
/// A clone shares the stamps of the original.
#[derive(Clone, Default)]
pub struct Stamps(Arc<Mutex<HashMap<PathBuf, Stamp>>>);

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
    pub fn add(&self, path: &Path, buffers: &Buffers) {
        self.all().entry(path.into()).or_insert_with(|| Stamp::of(path, buffers));
    }

    /// A function that adds each path that it is given, for a host to call.
    pub fn watcher(&self, buffers: &Buffers) -> impl Fn(&Path) + Send + Sync + use<> {
        let stamps = self.clone();
        let buffers = buffers.clone();
        move |path| stamps.add(path, &buffers)
    }

    pub fn extend(&self, other: &Self) {
        let added = other.all().clone();
        self.all().extend(added);
    }

    /// Whether all the files and folders are still as they were.
    pub fn hold(&self, buffers: &Buffers) -> bool {
        self.all().iter().all(|(path, stamp)| *stamp == Stamp::of(path, buffers))
    }

    fn all(&self) -> MutexGuard<'_, HashMap<PathBuf, Stamp>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
