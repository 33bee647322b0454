use super::Host;
use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::{env, fs};

/// The real environment and file system.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct SystemHost;

impl SystemHost {
    /// The host of the running process.
    pub fn new() -> Self {
        Self
    }
}

impl Host for SystemHost {
    fn env(&self, name: &str) -> Option<OsString> {
        env::var_os(name)
    }

    fn env_names(&self) -> Vec<String> {
        env::vars_os().filter_map(|(name, _)| name.into_string().ok()).collect()
    }

    fn locate(&self, path: &Path) -> io::Result<PathBuf> {
        let metadata = fs::metadata(path)?;
        if metadata.is_file() || metadata.is_dir() {
            fs::canonicalize(path)
        } else {
            Err(io::Error::other("it is a device or a pipe, not a regular file"))
        }
    }

    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        // Not every system says that a folder is why.
        let explained =
            |error| if path.is_dir() { io::ErrorKind::IsADirectory.into() } else { error };
        let file = fs::File::open(path).map_err(explained)?;
        let size = file.metadata().map_or(0, |metadata| metadata.len()).min(most as u64);
        let mut bytes = Vec::with_capacity(size as usize + 1);
        file.take(most as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<String>> {
        let names = self.list_exact(folder)?;
        Ok(names.iter().map(|name| name.to_string_lossy().into_owned()).collect())
    }

    fn list_exact(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name())).collect()
    }

    fn read_link(&self, path: &Path) -> Option<PathBuf> {
        fs::read_link(path).ok()
    }
}
