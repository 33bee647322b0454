//! All that one reading of a buffer finds.

use super::Buffer;
use crate::lines::LineIndex;
use confval::expr::Rules;
use confval::tree::{Node, NodeKind, Tree};
use confval::{Document, Error, ErrorKind, Language, Origin, Source, Span, Value};
use confx_core::{Format, OpenFile, Schema};
use confx_project::{FileSettings, Finding, Inspection, Installation, Project, Section};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub struct Analysis {
    pub buffer: Buffer,
    pub format: Format,
    pub language: &'static Language,
    /// How the language's variables behave.
    pub rules: &'static Rules,
    pub tree: Tree,
    pub lines: LineIndex,
    /// The project as it was when the buffer was read, with the other buffers in it.
    project: Project,
    inspection: Inspection,
    /// The whole configuration that the file is part of, if its program has one.
    installation: Option<Arc<Installation>>,
}

impl Analysis {
    pub(super) fn new(
        buffer: &Buffer,
        project: Project,
        inspection: Inspection,
        tree: Tree,
    ) -> Self {
        let file = &inspection.reading.file;
        Self {
            buffer: buffer.clone(),
            format: file.format(),
            language: file.language(),
            rules: file.language().rules,
            lines: LineIndex::of_source(tree.source().text(), buffer.has_mark()),
            tree,
            project,
            inspection,
            installation: None,
        }
    }

    /// Reads the file's installation too. A text that is only tried out does without.
    pub(super) fn with_installation(self) -> Self {
        Self { installation: self.project.installation(self.settings()), ..self }
    }

    /// What `confx check --strict` would find.
    pub fn findings(&self) -> Vec<Finding> {
        self.project.check_inspected(&self.inspection, true).findings
    }

    pub fn settings(&self) -> &FileSettings {
        &self.inspection.settings
    }

    pub fn file(&self) -> &OpenFile {
        &self.inspection.reading.file
    }

    /// The value of the entries that have no error.
    pub fn document(&self) -> Option<&Document> {
        self.inspection.reading.document.as_ref()
    }

    pub fn errors(&self) -> &[Error] {
        &self.inspection.reading.errors
    }

    pub fn schema(&self) -> Option<&Schema> {
        self.inspection.schema.as_ref()
    }

    /// The names of the environment variables whose labels are in `text`.
    pub fn secrets_in(&self, text: &str) -> Vec<String> {
        let secrets = self.project.reader().secrets.as_ref();
        secrets.map(|secrets| secrets.names_in(text)).unwrap_or_default()
    }

    pub fn source(&self) -> &Arc<Source> {
        self.tree.source()
    }

    /// The decoded text, which every offset counts in.
    pub fn text(&self) -> &str {
        self.source().text()
    }

    pub fn value(&self) -> Option<&Value> {
        self.inspection.reading.value()
    }

    /// Whether the text has something in it, and no syntax error.
    pub fn is_sound(&self) -> bool {
        self.errors().iter().all(|error| error.kind() != ErrorKind::Syntax)
            && self.tree.root().descendants().any(|node| node.kind().is_member())
    }

    /// The bytes of this buffer that `origin` covers, if it is here.
    pub fn span_of(&self, origin: &Origin) -> Option<Span> {
        // The installation has read this buffer a second time, as a source of its own.
        let is_here = match (&self.installation, &self.buffer.real) {
            _ if origin.is_in(self.source()) => true,
            (Some(installation), Some(real)) => installation.is_in(origin, real),
            _ => false,
        };
        is_here.then(|| origin.range())
    }

    /// The map of the whole configuration that this file's entries go into.
    pub fn section(&self) -> Option<Section<'_>> {
        self.installation.as_ref()?.section(self.buffer.real.as_deref()?)
    }

    /// As [`Self::span_of`], or else the import that leads to `origin`.
    pub fn span_leading_to(&self, origin: &Origin) -> Option<Span> {
        std::iter::successors(Some(origin), |place| place.imported_at())
            .find_map(|place| self.span_of(place))
    }

    /// The real path of the file that this buffer would import as `path`.
    pub fn real(&self, path: &Path) -> Option<PathBuf> {
        self.file().host.locate(path).ok().filter(|real| !real.is_dir())
    }

    /// The real path of the file that `origin` is in.
    pub fn file_of(&self, origin: &Origin) -> Option<PathBuf> {
        let path = origin.path()?;
        self.real(path).or_else(|| path.canonicalize().ok())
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
