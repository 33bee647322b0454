//! Finding the configuration files in a folder.

use super::discovery::{NAME, REPOSITORIES, is_repository};
use super::{FileSettings, Project};
use crate::Program;
use confx_core::{Error, ErrorKind, Format, Result};
use std::path::{Component, Path, PathBuf};
use std::sync::mpsc;

/// The extensions that many configuration files have, and that tell no format.
const VAGUE_EXTENSIONS: [&str; 3] = ["conf", "cfg", "inc"];

/// What a folder holds, in the order of the names.
#[derive(Default)]
pub struct Folder {
    /// The files that their name, a program or the project file claims, then what could not be read.
    pub files: Vec<Result<PathBuf>>,
    /// The files that look like configuration, and that nothing claims.
    pub passed_over: Vec<PathBuf>,
}

enum Claim {
    Taken,
    Excluded,
    /// It looks like configuration, and nothing claims it.
    Vague,
    Other,
}

impl Project {
    /// The files under `folder` that have a `wanted` format. What is ignored or excluded is left
    /// out, and so is what is hidden, unless the project file claims it.
    pub fn files_in(&self, folder: &Path, wanted: fn(Format) -> bool) -> Result<Folder> {
        let mut found = Folder::default();
        let real = folder.canonicalize().map_err(|error| unreadable(folder, &error))?;
        let mut entries = walk(&real);
        entries.sort_by_key(|(path, error)| (error.is_some(), path.clone()));
        for (path, error) in entries {
            let inside = path.strip_prefix(&real).unwrap_or(&path);
            let file = folder.strip_prefix(".").unwrap_or(folder).join(inside);
            match (self.claim(&file, is_hidden(inside), wanted)?, error) {
                (Claim::Excluded, _) => {}
                (_, Some(error)) => found.files.push(Err(unreadable(&file, &error))),
                (Claim::Taken, None) => found.files.push(Ok(file)),
                (Claim::Vague, None) => found.passed_over.push(file),
                (Claim::Other, None) => {}
            }
        }
        Ok(found)
    }

    /// Whether [`Project::files_in`] would take `file`, if no ignore file ruled it out.
    pub fn takes(&self, file: &Path, wanted: fn(Format) -> bool) -> Result<bool> {
        Ok(matches!(self.claim(file, is_hidden(file), wanted)?, Claim::Taken))
    }

    fn claim(&self, file: &Path, is_hidden: bool, wanted: fn(Format) -> bool) -> Result<Claim> {
        let settings = match self.resolve(Some(file)) {
            Err(_) if is_hidden => return Ok(Claim::Excluded),
            settings => settings?,
        };
        let is_vague =
            VAGUE_EXTENSIONS.iter().any(|vague| file.extension().is_some_and(|own| own == *vague));
        let is_claimed = is_claimed(&settings, is_hidden, is_vague);

        let is_data = !settings.entry.is_claimed
            && settings.format_by_name.is_none()
            && Program::is_data(file, settings.program);
        if settings.entry.is_excluded
            || is_data
            || (is_hidden && !is_claimed)
            || file.ends_with(NAME)
        {
            Ok(Claim::Excluded)
        } else if is_claimed && settings.format.format().is_none_or(wanted) {
            Ok(Claim::Taken)
        } else if is_vague && !is_claimed {
            Ok(Claim::Vague)
        } else {
            Ok(Claim::Other)
        }
    }
}

/// Whether the file's name, its program or the project file says that it is a configuration file.
fn is_claimed(settings: &FileSettings, is_hidden: bool, has_vague_extension: bool) -> bool {
    // A program that the user has named claims only what could be its own.
    let could_be_its_own = settings.is_recognised || (has_vague_extension && !is_hidden);
    let has_known_name = settings.format_by_name.is_some();
    if settings.program.is_some() && could_be_its_own {
        true
    } else if is_hidden {
        // A pattern such as `conf/*` is not meant for `.gitignore` or an editor's swap file.
        settings.entry.is_claimed && (has_known_name || settings.entry.is_claimed_by_name)
    } else {
        settings.entry.is_claimed || has_known_name
    }
}

fn is_hidden(path: &Path) -> bool {
    path.components().any(
        |part| matches!(part, Component::Normal(name) if name.as_encoded_bytes().starts_with(b".")),
    )
}

fn unreadable(path: &Path, error: &std::io::Error) -> Error {
    let why = confval::host::reason(error);
    Error::new(ErrorKind::Io, format!("cannot read {}: {why}", path.display()))
}

/// A file, or a folder with the reason why it could not be read.
pub(crate) type Entry = (PathBuf, Option<std::io::Error>);

/// The files under `folder`, a real path, that no ignore file of their own repository rules out.
fn walk(folder: &Path) -> Vec<Entry> {
    let repository = folder.ancestors().find(|above| is_repository(above));
    // A folder that is itself ignored is walked all the same, since the user named it.
    let from_above = walk_from(repository.unwrap_or(folder), folder, repository.is_none());
    from_above.or_else(|| walk_from(folder, folder, false)).unwrap_or_default()
}

/// Walks from `top` down into `folder`, so that the ignore files between them count, and those
/// above `top` too if it `looks_up`. It gives nothing if they rule out `folder` itself.
fn walk_from(top: &Path, folder: &Path, looks_up: bool) -> Option<Vec<Entry>> {
    let ((sender, nested), wanted) = (mpsc::channel(), folder.to_owned());
    let is_entered = move |entry: &ignore::DirEntry| {
        let (path, is_folder) = (entry.path(), entry.file_type().is_some_and(|it| it.is_dir()));
        if is_folder && path.starts_with(&wanted) && is_repository(path) {
            return sender.send(path.to_owned()).is_err();
        }
        let is_history = REPOSITORIES.iter().any(|name| entry.file_name() == *name);
        wanted.starts_with(path) || (path.starts_with(&wanted) && !is_history)
    };
    let mut builder = ignore::WalkBuilder::new(top);
    builder.parents(looks_up).require_git(false).hidden(false).filter_entry(is_entered);
    let (mut found, mut is_reached) = (Vec::new(), false);
    for entry in builder.build() {
        match entry {
            Ok(entry) if entry.path().is_file() => found.push((entry.into_path(), None)),
            Ok(entry) => is_reached |= entry.path() == folder,
            Err(error) => {
                found.extend(unreadable_entry(error).filter(|it| it.0.starts_with(folder)))
            }
        }
    }
    found.extend(nested.try_iter().flat_map(|repository| walk(&repository)));
    is_reached.then_some(found)
}

fn unreadable_entry(error: ignore::Error) -> Option<Entry> {
    match error {
        ignore::Error::WithDepth { err, .. } => unreadable_entry(*err),
        ignore::Error::WithPath { path, err } => Some((path, Some(err.io_error()?.kind().into()))),
        _ => None,
    }
}
