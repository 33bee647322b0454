//! Letting a project's variables name its folders, whatever the working folder is.

use super::Settings;
use confx_core::{Host, SystemHost};
use std::borrow::Cow;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

/// The real system, but for a path that starts with such a variable's value, which is taken from
/// the project's folder.
#[derive(Default)]
pub struct ProjectHost {
    /// Each such value, and the project's folder.
    folders: Vec<(PathBuf, PathBuf)>,
    /// The files that the user named, which are where the user said.
    named: Vec<PathBuf>,
}

impl ProjectHost {
    pub fn add(&mut self, file: Option<&Path>, settings: &Settings) {
        self.named.extend(file.map(PathBuf::from));
        let Some(root) = &settings.root else { return };
        let values = settings.vars.iter().map(|(_, value)| PathBuf::from(value));
        let folders = values.filter(|value| {
            value.is_relative() && value != Path::new("") && root.join(value).exists()
        });
        self.folders.extend(folders.map(|folder| (folder, root.clone())));
    }

    fn real<'p>(&self, path: &'p Path) -> Cow<'p, Path> {
        let project = self.folders.iter().rfind(|(folder, _)| path.starts_with(folder));
        match project.filter(|_| !self.named.iter().any(|named| named == path)) {
            Some((_, root)) => root.join(path).into(),
            None => path.into(),
        }
    }
}

impl Host for ProjectHost {
    fn env(&self, name: &str) -> Option<OsString> {
        SystemHost::new().env(name)
    }

    fn env_names(&self) -> Vec<String> {
        SystemHost::new().env_names()
    }

    fn locate(&self, path: &Path) -> io::Result<PathBuf> {
        SystemHost::new().locate(&self.real(path))
    }

    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        SystemHost::new().read(&self.real(path), most)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<String>> {
        SystemHost::new().list(&self.real(folder))
    }

    fn list_exact(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        SystemHost::new().list_exact(&self.real(folder))
    }

    fn read_link(&self, path: &Path) -> Option<PathBuf> {
        SystemHost::new().read_link(&self.real(path))
    }
}
