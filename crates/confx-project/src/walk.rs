//! Finding the configuration files in a folder.

use crate::Project;
use confx_core::{Error, ErrorKind, Format, Result};
use std::path::{Path, PathBuf};

impl Project {
    /// The files under `folder` that have a `wanted` format, by their name or by the project file,
    /// then any errors. What git ignores is left out, and so are hidden files.
    pub fn files_in(
        &self,
        folder: &Path,
        wanted: fn(Format) -> bool,
    ) -> Result<Vec<Result<PathBuf>>> {
        let mut files = Vec::new();
        for found in walk(folder) {
            let is_taken = found.as_ref().map_or(Ok(true), |file| self.claims(file, wanted));
            files.extend(is_taken?.then_some(found));
        }
        Ok(files)
    }

    fn claims(&self, file: &Path, wanted: fn(Format) -> bool) -> Result<bool> {
        let (settings, by_name) = (self.settings(Some(file))?, Format::from_path(file));
        Ok((settings.root.is_some() || by_name.is_some())
            && settings.from.or(by_name).is_none_or(wanted))
    }
}

/// The files under `folder` in the order of their names, then any errors.
fn walk(folder: &Path) -> Vec<Result<PathBuf>> {
    let (sender, found) = std::sync::mpsc::channel();
    ignore::WalkBuilder::new(folder).require_git(false).build_parallel().run(|| {
        Box::new(|entry| {
            let _ = sender
                .send(entry.map(ignore::DirEntry::into_path).map_err(|error| error.to_string()));
            ignore::WalkState::Continue
        })
    });
    drop(sender);
    let mut found: Vec<_> = found
        .into_iter()
        .filter(|entry| entry.as_ref().map_or(true, |path| path.is_file()))
        .collect();
    found.sort();
    let tidy = |path: PathBuf| path.strip_prefix(".").map_or(path.clone(), PathBuf::from);
    let failed = |why| Error::new(ErrorKind::Io, format!("cannot read {why}"));
    found.into_iter().map(|entry| entry.map(tidy).map_err(failed)).collect()
}
