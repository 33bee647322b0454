//! All that one reading of a buffer finds.

use super::host::BufferHost;
use super::secrets::Secrets;
use super::{Buffer, Setup};
use crate::lines::LineIndex;
use confval::expr::Rules;
use confval::tree::{Node, NodeKind, Tree};
use confval::{Document, Error, ErrorKind, Host, Language, Origin};
use confval::{Source, Span, Value};
use confx_core::Schema;
use confx_project::Finding;
use confx_text::RecoveredParse;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

pub struct Analysis {
    pub buffer: Buffer,
    pub format: &'static str,
    pub language: &'static Language,
    /// Whether the format was guessed, and others fit as well.
    pub has_candidates: bool,
    /// How the language's variables behave.
    pub rules: &'static Rules,
    pub tree: Tree,
    pub lines: LineIndex,
    /// The value of the entries that have no error.
    pub document: Option<Document>,
    pub errors: Vec<Error>,
    /// What is wrong with the settings or with the schema itself.
    pub faults: Vec<Finding>,
    pub schema: Option<Schema>,
    /// The variables that flags and settings supply.
    pub supplied: Vec<(String, String)>,
    pub secrets: Secrets,
    pub setup: Rc<Setup>,
    /// The whole configuration that the file is part of, if its program has one.
    pub whole: Option<confx_project::Tree>,
    /// The real path of each file that was found, by the path that it was read under.
    files: HashMap<PathBuf, PathBuf>,
}

impl Analysis {
    pub(super) fn new(
        buffer: &Buffer,
        RecoveredParse { tree, document, errors }: RecoveredParse,
        setup: Rc<Setup>,
        schema: Option<Result<Schema, Vec<Finding>>>,
        host: &BufferHost<'_>,
    ) -> Self {
        let (format, language) =
            (setup.opened.format.name(), confx_core::language(setup.opened.format));
        let (schema, mut faults) = match schema.transpose() {
            Ok(schema) => (schema, Vec::new()),
            Err(faults) => (None, faults),
        };
        // The project file's own buffer is newer than what was read from the disk.
        let own = buffer.path.as_deref().filter(|path| path.ends_with(".confx.toml"));
        let project_fault = own.map_or(setup.error.clone(), |path| {
            let value = document.as_ref().filter(|_| errors.is_empty()).map(|it| &it.value);
            confx_project::project_file_error(path, value?)
        });
        faults.extend(project_fault.iter().flat_map(Finding::of_errors));
        let (supplied, seen) = (host.vars(), host.seen());
        Self {
            buffer: buffer.clone(),
            format,
            language,
            has_candidates: !setup.opened.candidates().is_empty(),
            rules: language.rules,
            lines: LineIndex::of_source(tree.source().text(), buffer.has_mark()),
            tree,
            document,
            errors,
            faults,
            schema,
            supplied,
            secrets: seen.secrets.clone(),
            files: seen.files.clone(),
            whole: None,
            setup,
        }
    }

    pub fn source(&self) -> &Arc<Source> {
        self.tree.source()
    }

    /// The decoded text, which every offset counts in.
    pub fn text(&self) -> &str {
        self.source().text()
    }

    pub fn value(&self) -> Option<&Value> {
        self.document.as_ref().map(|document| &document.value)
    }

    /// Whether the text has something in it, and no syntax error.
    pub fn is_sound(&self) -> bool {
        self.errors.iter().all(|error| error.kind() != ErrorKind::Syntax)
            && self.tree.root().descendants().any(|node| node.kind().is_member())
    }

    /// The bytes of this buffer that `origin` covers, if it is here.
    pub fn span_of(&self, origin: &Origin) -> Option<Span> {
        let in_whole = self.whole.as_ref().zip(self.buffer.real.as_deref());
        let is_here = origin.is_in(self.source())
            || in_whole.is_some_and(|(whole, real)| whole.is_in(origin, real));
        is_here.then(|| origin.range())
    }

    /// The map of the whole configuration that this file's entries go into.
    pub fn section(&self) -> Option<confx_project::Section<'_>> {
        self.whole.as_ref()?.section(self.buffer.real.as_deref()?)
    }

    /// As [`Self::span_of`], or else the import that leads to `origin`.
    pub fn span_leading_to(&self, origin: &Origin) -> Option<Span> {
        std::iter::successors(Some(origin), |place| place.imported_at())
            .find_map(|place| self.span_of(place))
    }

    /// The real path of the file that was read under `path`.
    pub fn real(&self, path: &Path) -> Option<&Path> {
        self.files.get(path).map(PathBuf::as_path)
    }

    /// The real path of the file that `origin` is in.
    pub fn file_of(&self, origin: &Origin) -> Option<PathBuf> {
        let path = origin.path()?;
        self.real(path).map(PathBuf::from).or_else(|| path.canonicalize().ok())
    }

    /// The word that a cursor at `offset` is in or just after.
    pub fn word_at(&self, offset: usize) -> Option<Node<'_>> {
        use NodeKind::{Fragment, Key, Name, Reference};
        let touching = [offset, offset.saturating_sub(1)].map(|at| self.tree.leaf_at(at));
        let word = touching.into_iter().find(|leaf| {
            leaf.kind().is_scalar() || matches!(leaf.kind(), Key | Name | Reference | Fragment)
        })?;
        if word.kind() == Fragment { word.parent() } else { Some(word) }
    }
}
