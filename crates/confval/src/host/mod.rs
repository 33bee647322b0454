//! Everything outside the text that evaluation can see.

mod decode;
pub mod encoding;
mod memory;
mod overlay;
mod pattern;
mod sandbox;
mod secrets;
mod system;
mod wildcard;

pub use memory::MemoryHost;
pub use overlay::Overlay;
pub(crate) use pattern::expand_pattern;
pub use sandbox::Sandbox;
pub use secrets::Secrets;
pub use system::SystemHost;

use crate::{Error, ErrorKind, Input, Limits, Result};
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

/// The environment, the variables and the files that a configuration can refer to.
///
/// Every method has a default that offers nothing, so implement only those you need.
pub trait Host: Send + Sync {
    /// The value of an environment variable.
    fn env(&self, _name: &str) -> Option<OsString> {
        None
    }

    /// The names of all environment variables.
    fn env_names(&self) -> Vec<String> {
        Vec::new()
    }

    /// What stands in for an environment variable that a file needs and that is not set.
    #[doc(hidden)]
    fn stand_in(&self, _name: &str) -> Option<String> {
        None
    }

    /// The variables that the program supplies, as `--var` does, by name.
    fn vars(&self) -> Vec<(String, String)> {
        Vec::new()
    }

    /// The one true name of a file or folder, with links and `..` resolved. Imports ask this
    /// before they read, so it must fail for anything else, such as a device or a pipe.
    fn locate(&self, _path: &Path) -> io::Result<PathBuf> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// The content of a file. Bytes past the first `most` are not needed.
    fn read(&self, _path: &Path, _most: usize) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// The names in a folder, in any order.
    fn list(&self, _folder: &Path) -> io::Result<Vec<String>> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// As [`list`](Self::list), for a host whose names may not be UTF-8.
    fn list_exact(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        Ok(self.list(folder)?.into_iter().map(OsString::from).collect())
    }

    /// What the symbolic link at `path` holds, if it is one. With this a sandbox can refuse a link
    /// that leads outside without looking at what is there.
    fn read_link(&self, _path: &Path) -> Option<PathBuf> {
        None
    }
}

/// A host that offers nothing.
pub struct Nothing;

impl Host for Nothing {}

/// Reads a file that the caller named. Unlike an import, it may be a pipe.
pub fn read_file(host: &dyn Host, path: &Path, limits: &Limits) -> Result<Input> {
    match host.read(path, limits.max_source_bytes() + 1) {
        Ok(bytes) => Ok(Input::file(path, bytes)),
        Err(error) => {
            let name = crate::error::shortened(&path.to_string_lossy(), 300);
            let message = format!("cannot read {name}: {}", reason(&error));
            Err(Error::new(ErrorKind::Io, message).caused_by(error))
        }
    }
}

/// An I/O error as a user would say it, without its number.
pub fn reason(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".into(),
        io::ErrorKind::IsADirectory => "it is a folder".into(),
        _ => {
            let text = error.to_string();
            text.split(" (os error").next().unwrap_or_default().to_lowercase()
        }
    }
}

/// The folder that holds `file`, which is `.` for a bare name.
pub fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

pub(crate) fn is_folder(host: &dyn Host, real: &Path) -> bool {
    host.read(real, 1).is_err_and(|error| error.kind() == io::ErrorKind::IsADirectory)
}

pub(crate) fn is_missing(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory)
}
