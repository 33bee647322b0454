use super::Host;
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::io;
use std::path::{Component, Path, PathBuf};

/// An environment and files held in memory. Its working folder is `/`.
#[derive(Clone, Debug, Default)]
pub struct MemoryHost {
    env: BTreeMap<String, String>,
    files: BTreeMap<PathBuf, Vec<u8>>,
}

impl MemoryHost {
    /// A host with no files and an empty environment.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an environment variable.
    pub fn with_env(mut self, name: &str, value: &str) -> Self {
        self.env.insert(name.into(), value.into());
        self
    }

    /// Adds a file.
    pub fn with_file(mut self, path: impl AsRef<Path>, content: impl Into<Vec<u8>>) -> Self {
        self.files.insert(absolute(path.as_ref()), content.into());
        self
    }

    fn below<'a>(&'a self, folder: &'a Path) -> impl Iterator<Item = &'a Path> {
        let files = self.files.range(folder.to_path_buf()..);
        files.map_while(move |(file, _)| file.strip_prefix(folder).ok())
    }
}

impl Host for MemoryHost {
    fn env(&self, name: &str) -> Option<OsString> {
        self.env.get(name).map(OsString::from)
    }

    fn env_names(&self) -> Vec<String> {
        self.env.keys().cloned().collect()
    }

    fn locate(&self, path: &Path) -> io::Result<PathBuf> {
        let path = absolute(path);
        let exists = path.parent().is_none() || self.below(&path).next().is_some();
        if exists { Ok(path) } else { Err(io::ErrorKind::NotFound.into()) }
    }

    fn read(&self, path: &Path, _most: usize) -> io::Result<Vec<u8>> {
        self.files.get(&self.locate(path)?).cloned().ok_or(io::ErrorKind::IsADirectory.into())
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<String>> {
        let folder = self.locate(folder)?;
        let names: BTreeSet<_> =
            self.below(&folder).filter_map(|rest| rest.iter().next()).collect();
        Ok(names.into_iter().map(|name| name.to_string_lossy().into_owned()).collect())
    }
}

fn absolute(path: &Path) -> PathBuf {
    let mut resolved = PathBuf::from("/");
    for component in path.components() {
        match component {
            Component::Normal(name) => resolved.push(name),
            Component::ParentDir => _ = resolved.pop(),
            _ => {}
        }
    }
    resolved
}
