//! Finding and reading the files that a source names.

mod history;

use super::{Evaluator, File};
use crate::error::quoted;
use crate::expr::{Inclusion, Program};
use crate::host::{expand_pattern, folder_of, is_missing, reason};
use crate::limits::Size;
use crate::syntax::Lowering;
use crate::{Error, ErrorKind, Input, NoticeKind, Origin, Result, Sandbox, Source, Value};
use indexmap::IndexMap;
use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// How many names in folders the wildcards of one read may look at, for each import allowed.
const NAMES_PER_IMPORT: usize = 100;

/// Each part of a path takes system calls to resolve, so a very long one counts as several imports.
const PARTS_PER_IMPORT: usize = 32;

#[derive(Default)]
pub(super) struct Files {
    /// Each file read so far, by its real path, with the path it was found under.
    read: IndexMap<PathBuf, PathBuf>,
    /// The files that are waiting for an import to finish, the first file first.
    pub waiting: Vec<File>,
    /// The scopes of imported files, finished or waiting, and whether each was copied yet.
    pub modules: HashMap<PathBuf, (super::Scope, bool)>,
    pub search_folders: Vec<PathBuf>,
    history: history::History,
    attempts: usize,
    names_seen: usize,
}

impl Files {
    pub fn into_paths(self) -> Vec<PathBuf> {
        self.read.into_values().collect()
    }

    pub fn was_read(&self, file: &Found) -> bool {
        self.read.contains_key(&file.real)
    }
}

/// A file that exists.
pub(super) struct Found {
    pub path: PathBuf,
    pub real: PathBuf,
}

/// A request for a file, or for all that match a pattern.
pub(super) struct Wanted<'a> {
    pub name: &'a str,
    pub at: &'a Origin,
    /// Where the reference parser looks.
    pub folders: &'a [PathBuf],
    pub optional: bool,
    pub pattern: bool,
}

impl Evaluator<'_> {
    /// The files that were read and the includes that were met, once `root` is finished.
    pub(super) fn finish_files(&mut self, root: &Value) -> (Vec<PathBuf>, Vec<Inclusion>) {
        let Files { read, history, .. } = std::mem::take(&mut self.files);
        (read.into_values().collect(), history.finish(root))
    }

    /// Looks in the wanted folders, and failing that beside the current file.
    pub(super) fn find(&mut self, wanted: &Wanted<'_>) -> Result<Vec<Found>> {
        let beside =
            self.file.source.path().and_then(Path::parent).unwrap_or(Path::new("")).to_owned();
        let (mut found, mut missing, mut refused) = (Vec::new(), false, None);
        for (index, folder) in wanted.folders.iter().chain([&beside]).enumerate() {
            let is_fallback = index == wanted.folders.len();
            let searched = is_fallback
                && (wanted.folders.contains(folder) || Path::new(wanted.name).is_absolute());
            if searched || (!found.is_empty() && (is_fallback || !wanted.pattern)) {
                break;
            }
            let parts = folder.iter().chain(Path::new(wanted.name)).count();
            self.count_imports(usize::from(!is_fallback) + parts / PARTS_PER_IMPORT, wanted.at)?;
            match self.matches(folder, wanted) {
                Ok(files) => found.extend(files),
                Err(error) if is_missing(&error) => missing = true,
                Err(error) if Sandbox::refused(&error) => refused = Some(error),
                Err(error) => return Err(unreadable(wanted.name, &error, wanted.at)),
            }
            if is_fallback && !found.is_empty() {
                self.note_fallback(wanted);
            }
        }
        // Where one folder is out of bounds and the file is not in the other, either may be why.
        if !found.is_empty() {
            self.count_imports(found.len() - 1, wanted.at)?;
        } else if let Some(error) = refused.filter(|_| !(missing && wanted.optional)) {
            let hint = missing.then_some("it is not beside the importing file either");
            return Err(unreadable(wanted.name, &error, wanted.at).or_hint(hint));
        } else if wanted.optional {
            let message = format!("{} does not exist, so it is skipped", quoted(wanted.name));
            self.notice(NoticeKind::Hint, || {
                Error::new(ErrorKind::Import, message).at(wanted.at.clone())
            });
        } else {
            return Err(self.not_found(wanted, &beside));
        }
        Ok(found)
    }

    fn matches(&mut self, folder: &Path, wanted: &Wanted<'_>) -> io::Result<Vec<Found>> {
        let paths = if wanted.pattern && wanted.name.contains(['*', '?']) {
            let allowed = self.options.limits.imports.saturating_mul(NAMES_PER_IMPORT);
            let mut budget = allowed.saturating_sub(self.files.names_seen);
            let paths = expand_pattern(self.host, folder, Path::new(wanted.name), &mut budget);
            self.files.names_seen = allowed - budget;
            paths?
        } else {
            vec![folder.join(wanted.name)]
        };
        if paths.is_empty() {
            return Err(io::ErrorKind::NotFound.into());
        }
        paths.into_iter().map(|path| Ok(Found { real: self.host.locate(&path)?, path })).collect()
    }

    fn count_imports(&mut self, count: usize, at: &Origin) -> Result<()> {
        self.files.attempts += count;
        if self.files.attempts > self.options.limits.imports {
            return Err(self.options.limits.too_many_imports().at(at.clone()));
        }
        Ok(())
    }

    fn note_fallback(&mut self, wanted: &Wanted<'_>) {
        let (reference, name) = (self.reader.reference, quoted(wanted.name));
        let folder = folder_name(wanted.folders.first().map_or(Path::new(""), PathBuf::as_path));
        let hint = match self.rules.file_variables {
            Some((folder, _)) => format!("start the path with `{}{{{folder}}}/`", self.rules.sigil),
            None => "write the path from that folder".into(),
        };
        self.notice(NoticeKind::Departure, || {
            let message =
                format!("{reference} looks for {name} only in {folder}, not beside this file");
            Error::new(ErrorKind::Import, message).at(wanted.at.clone()).with_hint(hint)
        });
    }

    fn not_found(&self, wanted: &Wanted<'_>, beside: &PathBuf) -> Error {
        let mut folders: Vec<String> =
            wanted.folders.iter().take(8).chain([beside]).map(|f| folder_name(f)).collect();
        folders.dedup();
        let hint = if wanted.name.contains(self.rules.sigil) {
            Some(
                "the path holds a variable that has no value; supply it with `--var NAME=VALUE`"
                    .into(),
            )
        } else {
            Path::new(wanted.name)
                .is_relative()
                .then(|| format!("looked in {}", folders.join(" and ")))
        };
        unreadable(wanted.name, &io::ErrorKind::NotFound.into(), wanted.at).or_hint(hint)
    }

    /// The folder of the file that the read began with.
    pub(super) fn first_folder(&self) -> PathBuf {
        let first = self.files.waiting.first().unwrap_or(&self.file);
        first.source.path().and_then(Path::parent).unwrap_or(Path::new("")).into()
    }

    pub(super) fn read(&mut self, file: &Found, at: &Origin) -> Result<Arc<Source>> {
        let limits = &self.options.limits;
        let name = file.path.display().to_string();
        let bytes = self.host.read(&file.real, limits.largest_source() + 1);
        let input = Input::file(&file.path, bytes.map_err(|error| unreadable(&name, &error, at))?);
        if self.files.read.insert(file.real.clone(), file.path.clone()).is_some() {
            self.grow(Size { values: 0, bytes: input.bytes.len() }, Some(at))?;
        }
        Source::decode_import(input, Some(at.clone()), limits)
    }

    /// Reads `file`, and runs `body` on its root with it as the current file.
    pub(super) fn within(
        &mut self,
        file: &Found,
        at: &Origin,
        body: impl FnOnce(&mut Self, Program) -> Result<()>,
    ) -> Result<()> {
        if self.files.waiting.len() >= self.options.limits.import_depth {
            return Err(self.options.limits.imports_too_deep().at(at.clone()));
        }
        let again = self.files.was_read(file);
        let source = self.read(file, at)?;
        let depth = self.depth.saturating_sub(1);
        let program = Lowering::run(self.reader, &source, self.options, depth, self.findings)?;
        if !program.root.is_map() {
            let error = Error::new(ErrorKind::Import, "an imported file must hold a map");
            return Err(error.or_at(program.root.origin()));
        }
        let inner = File { again, ..File::new(&source, Some(file.real.clone())) };
        self.files.waiting.push(std::mem::replace(&mut self.file, inner));
        body(self, program)?;
        if let Some(outer) = self.files.waiting.pop() {
            self.file = outer;
        }
        Ok(())
    }
}

fn unreadable(name: &str, error: &io::Error, at: &Origin) -> Error {
    let message =
        format!("cannot read `{}`: {}", crate::error::shortened(name, 300), reason(error));
    Error::new(ErrorKind::Import, message).at(at.clone())
}

fn folder_name(folder: &Path) -> String {
    match folder_of(&folder.join("file")).to_string_lossy().as_ref() {
        "." => "the working folder".into(),
        name => quoted(name),
    }
}
