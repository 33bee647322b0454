//! Finding the `.confx.toml` that says how a file is read.

use super::project_file::{ProjectEntry, ProjectFile};
use confval::host::folder_of;
use confx_core::Result;
use std::collections::HashMap;
use std::fs::{self, Metadata};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

pub const NAME: &str = ".confx.toml";
/// What marks a repository's root, where the search ends.
pub const REPOSITORIES: [&str; 3] = [".git", ".hg", ".jj"];

/// The project files that have been read, by their folders.
#[derive(Default)]
pub(super) struct ProjectFiles(Mutex<HashMap<PathBuf, Result<Arc<ProjectFile>>>>);

impl ProjectFiles {
    /// What the nearest project file at or above the folder of `file` says of it.
    pub fn entry(&self, file: &Path) -> Result<ProjectEntry> {
        let (Ok(folder), Some(name)) = (folder_of(file).canonicalize(), file.file_name()) else {
            return Ok(ProjectEntry::default());
        };
        let Some(root) = root_above(&folder) else { return Ok(ProjectEntry::default()) };
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let read = || ProjectFile::read(&shortest(&root.join(NAME)), root).map(Arc::new);
        let project = known.entry(root.into()).or_insert_with(read).clone()?;
        Ok(project.entry(&folder.join(name)))
    }
}

pub fn is_repository(folder: &Path) -> bool {
    REPOSITORIES.iter().any(|mark| folder.join(mark).exists())
}

fn root_above(folder: &Path) -> Option<&Path> {
    let is_own = |found: std::io::Result<Metadata>| found.is_ok_and(|found| is_trusted(&found));
    let has_file = |folder: &&Path| {
        let file = folder.join(NAME);
        file.is_file() && is_own(fs::symlink_metadata(&file)) && is_own(fs::metadata(&file))
    };
    let root = folder.ancestors().find(has_file)?;
    (!folder.ancestors().take_while(|below| *below != root).any(is_repository)).then_some(root)
}

/// Another user's file, as in `/tmp`, must not decide how this user's are read.
#[cfg(unix)]
fn is_trusted(file: &Metadata) -> bool {
    let owner = std::os::unix::fs::MetadataExt::uid(file);
    owner == 0 || owner == rustix::process::geteuid().as_raw()
}

#[cfg(not(unix))]
fn is_trusted(_: &Metadata) -> bool {
    true
}

/// `path` from the working folder, if it is inside that.
fn shortest(path: &Path) -> PathBuf {
    let inside =
        std::env::current_dir().ok().and_then(|here| Some(path.strip_prefix(here).ok()?.into()));
    inside.unwrap_or_else(|| path.into())
}
