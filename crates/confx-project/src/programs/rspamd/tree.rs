//! One reading of a whole tree, which goes on past the files that are broken.

use super::unused::{self, Unread};
use super::{Layout, MAIN, lints, sections, stock};
use crate::Finding;
use confval::expr::Inclusion;
use confval::{
    Document, Error, ErrorKind, Host, Input, Origin, ReadOptions, Result, Source, Value,
};
use confx_core::{Format, Loader, Opened};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What messages call the main file of a folder that has none.
pub const STAND_IN: &str = "<stock rspamd.conf>";

/// All of rspamd's configuration.
pub struct Tree {
    pub(super) layout: Layout,
    pub(super) document: Document,
    /// The real path of each file that was read, by the path that it was read under.
    pub(super) files: HashMap<PathBuf, PathBuf>,
    /// What reading finds, in any of its files.
    pub(crate) findings: Vec<Finding>,
    /// What rspamd's own rules find.
    pub lints: Vec<Finding>,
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

    /// `loader` with the tree's main file.
    pub fn open(&self, loader: Loader, format: Format) -> Result<Loader> {
        let loader = loader.format(format);
        Ok(match self.has_stock {
            true => loader.file(self.main_file()),
            // A sandbox is the folder of the first file, so the stand-in needs a place.
            false => Opened::from_input(
                loader,
                Input {
                    name: STAND_IN.into(),
                    ..Input::file(&self.main_file(), stock::stand_in().into())
                },
            )?
            .into_loader(),
        })
    }
}

impl Tree {
    /// Reads the tree whose main file is `opened`, with its files from `host`.
    pub(crate) fn read(
        layout: Layout,
        opened: &Opened,
        options: &ReadOptions,
        host: &dyn Host,
    ) -> Self {
        let conventions = Some(Arc::new(layout.clone()) as _);
        let options = &ReadOptions {
            strict: true,
            history: true,
            skips_broken_includes: true,
            conventions,
            ..options.clone()
        };
        let language = confx_core::language(opened.format);
        let main = layout
            .has_stock
            .then(|| confval::host::read_file(host, &layout.main_file(), &options.limits));
        let source = main
            .unwrap_or_else(|| Ok(opened.input.clone()))
            .and_then(|it| Source::decode(it, &options.limits));
        let (document, mut errors) =
            match source.map(|source| confx_text::recover(language, &source, options, host)) {
                Ok(parse) => (parse.document, parse.errors),
                Err(error) => (None, vec![error]),
            };
        let (is_whole, document) = (errors.is_empty(), document.unwrap_or_default());
        // Reading stops at an included file's first error, and the user wants them all.
        let every_error = |first: &Error| {
            let source =
                first.origin().filter(|_| first.kind() == ErrorKind::Syntax).map(Origin::source);
            let all =
                source.map(|source| confx_text::recover(language, source, options, host).errors);
            let later =
                all.into_iter().flatten().skip(1).filter(|error| error.kind() != ErrorKind::Import);
            [first.clone()].into_iter().chain(later).collect::<Vec<_>>()
        };
        errors.extend(document.broken_includes.iter().flat_map(every_error));
        let mut findings: Vec<Finding> = errors.iter().flat_map(Finding::of_errors).collect();
        findings.extend(document.notices.iter().map(Finding::of_notice));

        let places = errors.iter().filter_map(|error| error.origin()?.path().map(PathBuf::from));
        let paths = document.imports.iter().cloned().chain([layout.main_file()]).chain(places);
        let files =
            paths.filter_map(|path| Some((path.clone(), host.locate(&path).ok()?))).collect();
        let mut tree =
            Self { layout, document, files, findings, lints: Vec::new(), unread: Vec::new() };
        tree.unread =
            unused::unread(&tree, host, is_whole && tree.document.broken_includes.is_empty());
        tree.lints = lints::check(&tree);
        tree.lints.extend(crate::lints(opened.format, &tree.document.value));
        tree.lints.extend(tree.unread.iter().filter_map(|file| file.finding.clone()));
        tree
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
        self.findings.iter().chain(&self.lints).filter(is_under).cloned().collect()
    }

    /// Whether the tree includes the file whose real path is `real`.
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
