//! The host that a translation sees. It has no environment, so no secret can reach the text.

use confval::Host;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

pub(super) struct Hidden<'a> {
    inner: &'a dyn Host,
    has_vars: bool,
    has_stood_in: AtomicBool,
    has_sought_stand_in: AtomicBool,
}

impl<'a> Hidden<'a> {
    pub fn new(inner: &'a dyn Host) -> Self {
        let (has_stood_in, has_sought_stand_in) = Default::default();
        Self { inner, has_vars: true, has_stood_in, has_sought_stand_in }
    }

    /// The host as the translation will have it, once the supplied variables are written in.
    pub fn without_vars(inner: &'a dyn Host) -> Self {
        Self { has_vars: false, ..Self::new(inner) }
    }

    pub fn has_stood_in(&self) -> bool {
        self.has_stood_in.load(Ordering::Relaxed)
    }

    /// Whether an import has looked for a path with a stand-in in it.
    pub fn has_sought_stand_in(&self) -> bool {
        self.has_sought_stand_in.load(Ordering::Relaxed)
    }
}

/// The value of a look-up with no default, while the environment is hidden.
pub(super) fn stand_in(name: &str) -> String {
    format!("${{{name}}}")
}

impl Host for Hidden<'_> {
    fn stand_in(&self, name: &str) -> Option<String> {
        self.has_stood_in.store(true, Ordering::Relaxed);
        Some(stand_in(name))
    }

    fn vars(&self) -> Vec<(String, String)> {
        if self.has_vars { self.inner.vars() } else { Vec::new() }
    }

    fn locate(&self, path: &Path) -> io::Result<PathBuf> {
        let has_stand_in = self.has_stood_in() && path.to_string_lossy().contains("${");
        self.has_sought_stand_in.fetch_or(has_stand_in, Ordering::Relaxed);
        self.inner.locate(path)
    }

    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        self.inner.read(path, most)
    }

    fn list_exact(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        self.inner.list_exact(folder)
    }

    fn read_link(&self, path: &Path) -> Option<PathBuf> {
        self.inner.read_link(path)
    }
}
