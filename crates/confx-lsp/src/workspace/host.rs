//! The world as a read in the editor sees it.

use super::Buffers;
use super::secrets::Secrets;
use super::stamps::Stamps;
use confval::Host;
use confval::host::folder_of;
use std::collections::HashMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Another host, with the open buffers in place of their files and labels in place of the
/// environment's values. It reads nothing but regular files, and notes all that it looks at.
pub struct BufferHost<'a> {
    inner: &'a dyn Host,
    buffers: &'a Buffers,
    seen: Mutex<Seen>,
}

#[derive(Default)]
pub struct Seen {
    pub secrets: Secrets,
    /// The real path of each file that was found, by the path that was asked for.
    pub files: HashMap<PathBuf, PathBuf>,
    stamps: Stamps,
}

impl<'a> BufferHost<'a> {
    pub fn new(inner: &'a dyn Host, buffers: &'a Buffers) -> Self {
        Self { inner, buffers, seen: Mutex::default() }
    }

    pub fn seen(&self) -> MutexGuard<'_, Seen> {
        self.seen.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn finish(self) -> Stamps {
        std::mem::take(&mut self.seen().stamps)
    }

    /// Where a file that is not on the disk would be.
    fn place_of_missing(&self, path: &Path) -> Option<PathBuf> {
        Some(self.inner.locate(folder_of(path)).ok()?.join(path.file_name()?))
    }
}

impl Host for BufferHost<'_> {
    fn env(&self, name: &str) -> Option<OsString> {
        Some(match self.inner.env(name)?.into_string() {
            Ok(value) => self.seen().secrets.hide(name, value).into(),
            // The read refuses this, and does not quote it.
            Err(bytes) => bytes,
        })
    }

    fn vars(&self) -> Vec<(String, String)> {
        self.inner.vars()
    }

    fn locate(&self, asked: &Path) -> io::Result<PathBuf> {
        let mut seen = self.seen();
        let path = seen.secrets.reveal_path(asked);
        let real = match self.inner.locate(&path) {
            Ok(real) if real.is_dir() => return Ok(real),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                let place = self.place_of_missing(&path).unwrap_or(path);
                seen.stamps.add(&place, self.buffers);
                self.buffers.of_file(&place).ok_or(error)?;
                place
            }
            found => found?,
        };
        seen.stamps.add(&real, self.buffers);
        seen.files.insert(asked.into(), real.clone());
        Ok(real)
    }

    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        let real = self.locate(path)?;
        match self.buffers.of_file(&real) {
            Some(buffer) => Ok(buffer.text.as_bytes().into()),
            None => self.inner.read(&real, most),
        }
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<String>> {
        let names = self.list_exact(folder)?;
        Ok(names.iter().map(|name| name.to_string_lossy().into_owned()).collect())
    }

    fn list_exact(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let folder = self.locate(folder)?;
        self.seen().stamps.add(&folder, self.buffers);
        let mut names = self.inner.list_exact(&folder)?;
        names.extend(self.buffers.names_in(&folder));
        names.sort();
        names.dedup();
        Ok(names)
    }
}
