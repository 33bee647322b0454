//! Finding and reading the files that a source names.

mod compat;
mod history;
mod skipped;

use super::{Evaluator, File};
use crate::error::{Phrase, how_to_supply, quoted};
use crate::expr::{Inclusion, Program};
use crate::host::{expand_pattern, folder_of, is_folder, is_missing, reason};
use crate::limits::Size;
use crate::{Error, ErrorKind, Input, Origin, Result, Sandbox, Source, Value};
use indexmap::IndexMap;
use std::borrow::Cow;
use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;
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
    pub search_folders: Rc<[PathBuf]>,
    /// Whether the text being evaluated is a path, in which what is not UTF-8 is put back.
    pub in_path: bool,
    skipped: skipped::Skipped,
    history: history::History,
    attempts: usize,
    names_seen: usize,
}

impl Files {
    pub fn was_read(&self, file: &Found) -> bool {
        self.read.contains_key(&file.real)
    }
}

/// A file that exists.
pub(super) struct Found {
    pub path: PathBuf,
    pub real: PathBuf,
    /// The position of the wanted folder that it is in; their count, if beside the current file.
    folder: usize,
}

impl Found {
    pub fn name(&self) -> Cow<'_, str> {
        self.real.file_name().unwrap_or_default().to_string_lossy()
    }
}

/// A request for a file, or for all that match a pattern.
pub(super) struct Wanted<'a> {
    pub name: &'a str,
    pub at: &'a Origin,
    /// A variable in the name or the folders that has no value.
    pub unset: Option<&'a str>,
    /// Where the reference parser looks.
    pub folders: &'a [PathBuf],
    pub optional: bool,
    pub pattern: bool,
}

impl Wanted<'_> {
    pub fn has_wildcards(&self) -> bool {
        self.pattern && self.name.contains(['*', '?'])
    }
}

impl Evaluator<'_> {
    /// The files that were read and the includes that were met, once `root` is finished.
    pub(super) fn finish_files(&mut self, root: &Value) -> (Vec<PathBuf>, Vec<Inclusion>) {
        let Files { read, history, skipped, .. } = std::mem::take(&mut self.files);
        self.report_skipped(skipped);
        (read.into_values().collect(), history.finish(root))
    }

    /// Looks in the wanted folders, and failing that beside the current file.
    pub(super) fn find(&mut self, wanted: &Wanted<'_>) -> Result<Vec<Found>> {
        let beside = self.file.folder();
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
            match self.matches((index, folder), wanted) {
                Ok(files) => found.extend(files),
                Err(error) if is_missing(&error) => missing = true,
                Err(error) if Sandbox::refused(&error) => refused = Some(error),
                Err(error) => return Err(unreadable(wanted.name, error, wanted.at)),
            }
            if is_fallback && !found.is_empty() {
                self.note_fallback(wanted);
            }
        }
        // Where one folder is out of bounds and the file is not in the other, either may be why.
        if !found.is_empty() {
            self.count_imports(found.len() - 1, wanted.at)?;
        } else if let Some(error) = refused.filter(|_| !(missing && wanted.optional)) {
            let not_beside = missing.then(|| "it is not beside the importing file either".into());
            let hint = self.unset_hint(wanted).or(not_beside);
            return Err(unreadable(wanted.name, error, wanted.at).or_hint(hint));
        } else if self.is_expected_to_lack(wanted) {
            return Ok(found);
        } else if wanted.optional {
            self.files.skipped.add(wanted);
        } else {
            return Err(self.not_found(wanted, &beside));
        }
        Ok(found)
    }

    /// Whether the file's program makes it normal that `wanted` is not here.
    fn is_expected_to_lack(&self, wanted: &Wanted<'_>) -> bool {
        let is_known = |name| self.path_variables().iter().any(|(own, _)| *own == name);
        let is_usual = wanted.optional && wanted.unset.is_none_or(is_known);
        self.options
            .conventions
            .as_ref()
            .is_some_and(|own| is_usual || own.may_lack(wanted.name.as_ref()))
    }

    pub(super) fn path_variables(&self) -> &[(&'static str, Option<String>)] {
        self.options.conventions.as_ref().map_or(&[], |own| own.path_variables())
    }

    /// `outcome`, unless it is the error of an included file that the read goes on without.
    pub(super) fn unless_skipped<T>(&mut self, outcome: Result<T>) -> Result<Option<T>> {
        match outcome {
            Err(error)
                if self.options.skips_broken_includes && error.kind() != ErrorKind::Limit =>
            {
                self.findings.broken_includes.push(error);
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    fn matches(
        &mut self,
        (index, folder): (usize, &Path),
        wanted: &Wanted<'_>,
    ) -> io::Result<Vec<Found>> {
        let name = self.exact_path(wanted.name);
        let is_fallback = index == wanted.folders.len();
        let folder =
            &if is_fallback { folder.into() } else { self.options.import_folder(folder, &name) };
        let paths = if wanted.has_wildcards() {
            let allowed = self.options.limits.imports.saturating_mul(NAMES_PER_IMPORT);
            let mut budget = allowed.saturating_sub(self.files.names_seen);
            let paths = expand_pattern(self.host, folder, &name, &mut budget);
            self.files.names_seen = allowed - budget;
            paths?
        } else {
            vec![folder.join(name)]
        };
        let mut found = Vec::new();
        for path in paths {
            let real = self.host.locate(&path)?;
            if !((wanted.optional || wanted.has_wildcards()) && is_folder(self.host, &real)) {
                found.push(Found { path, real, folder: index });
            } else if !wanted.optional {
                let does = format!("fails on the folder {}", quoted(&path.to_string_lossy()));
                self.departs(wanted.at, &does, "add `try = true`, or match only files");
            }
        }
        if found.is_empty() { Err(io::ErrorKind::NotFound.into()) } else { Ok(found) }
    }

    /// `name` as a path. A variable gives the current file's own as text, which loses what is not
    /// UTF-8; this puts that back.
    pub(super) fn exact_path(&self, name: &str) -> PathBuf {
        let own = self.file.real_path.iter().flat_map(|file| [file, folder_of(file)]);
        for known in own.filter(|known| known.to_str().is_none()) {
            if let Some(rest) = name.strip_prefix(&*known.to_string_lossy()) {
                let mut path = known.as_os_str().to_owned();
                path.push(rest);
                return path.into();
            }
        }
        name.into()
    }

    fn count_imports(&mut self, count: usize, at: &Origin) -> Result<()> {
        self.files.attempts += count;
        if self.files.attempts > self.options.limits.imports {
            return Err(self.options.limits.too_many_imports().at(at.clone()));
        }
        Ok(())
    }

    fn unset_hint(&self, wanted: &Wanted<'_>) -> Option<Phrase> {
        let variable = wanted.unset?;
        Some(crate::phrase![self.quoted_name(variable), " has no value; ", how_to_supply(variable)])
    }

    fn not_found(&self, wanted: &Wanted<'_>, beside: &PathBuf) -> Error {
        let mut folders: Vec<String> =
            wanted.folders.iter().take(8).chain([beside]).map(|f| folder_name(f)).collect();
        folders.dedup();
        let is_relative = Path::new(wanted.name).is_relative();
        let looked = is_relative.then(|| format!("looked in {}", folders.join(" and ")));
        let hint = self.unset_hint(wanted).or(looked.map(Phrase::from));
        unreadable(wanted.name, io::ErrorKind::NotFound.into(), wanted.at).or_hint(hint)
    }

    /// The folder of the file that the read began with.
    pub(super) fn first_folder(&self) -> PathBuf {
        self.files.waiting.first().unwrap_or(&self.file).folder()
    }

    pub(super) fn read(&mut self, file: &Found, at: &Origin) -> Result<Arc<Source>> {
        let limits = &self.options.limits;
        let name = file.path.display().to_string();
        let bytes = self.host.read(&file.real, limits.max_source_bytes() + 1);
        let input = Input::file(&file.path, bytes.map_err(|error| unreadable(&name, error, at))?);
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
        let (lowerer, world, depth) =
            (self.lowerer, (self.options, self.host), self.depth.saturating_sub(1));
        let read = self.read(file, at);
        let lowered = read
            .and_then(|source| Ok((lowerer.run(&source, world, depth, self.findings)?, source)));
        let Some((program, source)) = self.unless_skipped(lowered)? else { return Ok(()) };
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

fn unreadable(name: &str, error: io::Error, at: &Origin) -> Error {
    let message =
        format!("cannot read `{}`: {}", crate::error::shortened(name, 300), reason(&error));
    Error::new(ErrorKind::Import, message).at(at.clone()).caused_by(error)
}

fn folder_name(folder: &Path) -> String {
    match folder_of(&folder.join("file")).to_string_lossy().as_ref() {
        "." => "the working folder".into(),
        name => quoted(name),
    }
}
