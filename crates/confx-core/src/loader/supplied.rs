//! The variables that a caller adds to a host's own.

use super::Environment;
use crate::Host;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

pub(super) struct Supplied<'a> {
    pub inner: &'a dyn Host,
    pub vars: &'a [(String, String)],
    /// Used where the inner host has no such variable.
    pub environment: &'a Environment,
}

impl Host for Supplied<'_> {
    fn env(&self, name: &str) -> Option<OsString> {
        self.inner.env(name).or_else(|| self.environment.variables.get(name).map(OsString::from))
    }

    fn env_names(&self) -> Vec<String> {
        let added = self.environment.variables.keys().cloned();
        self.inner.env_names().into_iter().chain(added).collect()
    }

    fn vars(&self) -> Vec<(String, String)> {
        [&self.inner.vars(), self.vars].concat()
    }

    fn locate(&self, path: &Path) -> io::Result<PathBuf> {
        self.inner.locate(path)
    }

    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        self.inner.read(path, most)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<String>> {
        self.inner.list(folder)
    }

    fn list_exact(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        self.inner.list_exact(folder)
    }
}
