//! One reading of a whole installation, which goes on past the files that are broken.

use super::unused::{self, Unread};
use super::{Layout, MAIN, lints, sections, stock};
use crate::Finding;
use confval::expr::Inclusion;
use confval::{Document, Error, ErrorKind, Input, Origin, Result, Value};
use confx_core::{Access, FileOptions, Format, OpenFile, Reader};
use confx_text::RecoveredParse;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// What messages call the main file of a folder that has none.
pub const STAND_IN: &str = "<stock rspamd.conf>";

/// All of rspamd's configuration.
pub struct Installation {
    pub(super) layout: Layout,
    format: Format,
    pub(super) document: Document,
    /// The real path of each file that was read, by the path that it was read under.
    pub(super) files: HashMap<PathBuf, PathBuf>,
    /// What reading and the rules find, in any of its files.
    pub(super) findings: Vec<Finding>,
    unread: Vec<Unread>,
}

/// The map that a file is included in.
pub struct Section<'t> {
    /// Its value, once every file has had its say.
    pub value: &'t Value,
    /// The keys that it is known to take, beside those that it has.
    pub keys: Vec<&'static str>,
}

impl Layout {
    pub fn main_file(&self) -> PathBuf {
        self.root.join(MAIN)
    }

    /// The main file, or a stand-in for it if the folder has no stock files.
    pub fn main_input(&self, reader: &Reader) -> Result<Input> {
        if self.has_stock {
            return reader.input(&self.main_file());
        }
        // A sandbox is the folder of the first file, so the stand-in needs a path.
        let input = Input::file(&self.main_file(), stock::stand_in().into());
        Ok(Input { name: STAND_IN.into(), ..input })
    }
}

impl Installation {
    /// Reads the installation. `options` are those of its main file.
    pub(crate) fn read(layout: Layout, reader: &Reader, options: &FileOptions) -> Result<Self> {
        let mut reader = reader.clone();
        reader.options.strict = true;
        reader.options.history = true;
        reader.options.skips_broken_includes = true;
        let main = reader.open(layout.main_input(&reader)?, options, Access::Check)?;

        let RecoveredParse { document, mut errors, .. } = main.recover();
        let document = document.unwrap_or_default();
        for first in &document.broken_includes {
            errors.extend(errors_of_included_file(&main, first));
        }
        let mut findings: Vec<Finding> = errors.iter().flat_map(Finding::of_errors).collect();
        findings.extend(document.notices.iter().map(Finding::of_notice));

        let mut paths = document.imports.clone();
        paths.push(layout.main_file());
        paths.extend(errors.iter().filter_map(|error| error.origin()?.path().map(PathBuf::from)));
        let files = paths
            .into_iter()
            .filter_map(|path| Some((path.clone(), main.host.locate(&path).ok()?)));

        let mut installation = Self {
            layout,
            format: main.format(),
            document,
            files: files.collect(),
            findings,
            unread: Vec::new(),
        };
        installation.unread = unused::unread(&installation, &*main.host, errors.is_empty());
        installation.add_lints();
        Ok(installation)
    }

    fn add_lints(&mut self) {
        self.findings.extend(lints::check(self));
        self.findings.extend(crate::check::lints(self.format, &self.document.value));
        self.findings.extend(self.unread.iter().filter_map(|file| file.finding.clone()));
    }

    /// The format of all its files.
    pub(crate) fn format(&self) -> Format {
        self.format
    }

    /// Whether `origin` is in the file whose real path is `real`.
    pub fn is_in(&self, origin: &Origin, real: &Path) -> bool {
        let unread =
            |path| self.unread.iter().find(|file| file.path == path).map(|file| &file.real);
        origin
            .path()
            .and_then(|path| self.files.get(path).or_else(|| unread(path)))
            .is_some_and(|own| own == real)
    }

    /// The findings in the file whose real path is `real`, and in those that it includes.
    pub(crate) fn findings_in(&self, real: &Path) -> Vec<Finding> {
        let is_under = |finding: &&Finding| match finding.error.origin() {
            Some(place) => std::iter::successors(Some(place), |at| at.imported_at())
                .any(|at| self.is_in(at, real)),
            None => true,
        };
        self.findings.iter().filter(is_under).cloned().collect()
    }

    /// Whether the installation includes the file whose real path is `real`.
    pub(crate) fn reads(&self, real: &Path) -> bool {
        self.files.values().any(|own| own == real)
    }

    /// Whether the file is a list of words, or is used as one, whatever it is called.
    pub(crate) fn is_map(&self, real: &Path) -> bool {
        self.unread.iter().any(|file| file.real == real && file.is_map)
    }

    /// Whether an upgrade of rspamd replaces `file`.
    pub(crate) fn is_stock(&self, file: &Path) -> bool {
        self.layout.has_stock && !self.layout.is_own(file)
    }

    /// The includes of the administrator's own files that are there.
    pub(super) fn own_includes(&self) -> impl Iterator<Item = &Inclusion> {
        self.document
            .includes
            .iter()
            .filter(|include| include.exists && self.layout.is_own(&include.path))
    }

    /// The map that the file whose real path is `real` is included in.
    pub fn section(&self, real: &Path) -> Option<Section<'_>> {
        let is_it =
            |include: &&Inclusion| self.files.get(&include.path).is_some_and(|own| own == real);
        let steps = self.document.includes.iter().find(is_it)?.map.steps();
        let keys = stock::keys(&sections::keys(steps)).chain(["enabled"]).collect();
        Some(Section { value: self.document.value.at(steps)?, keys })
    }
}

/// `first`, which stopped the reading of an included file, and the later errors of that file.
fn errors_of_included_file(main: &OpenFile, first: &Error) -> Vec<Error> {
    let mut errors = vec![first.clone()];
    if first.kind() == ErrorKind::Syntax
        && let Some(origin) = first.origin()
    {
        let parse =
            confx_text::recover(main.language(), origin.source(), &main.options, &*main.host);
        // Read alone, the file may not find what it includes.
        errors.extend(
            parse.errors.into_iter().skip(1).filter(|error| error.kind() != ErrorKind::Import),
        );
    }
    errors
}
