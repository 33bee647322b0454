use super::Source;
use std::{fmt, ops::Range, path::Path, sync::Arc};

/// A stretch of a source. It displays as `file:line:column`.
#[derive(Clone)]
pub struct Origin {
    source: Arc<Source>,
    start: u32,
    end: u32,
}

impl Origin {
    /// The name of the source: a file's path as it was given, or a word such as `<stdin>`.
    pub fn name(&self) -> &str {
        self.source().name()
    }

    /// The file, if the source is one.
    pub fn path(&self) -> Option<&Path> {
        self.source().path()
    }

    /// The line where the stretch starts, counting from 1.
    pub fn line(&self) -> usize {
        self.source().line_of(self.range().start).0 + 1
    }

    /// The column where the stretch starts, in characters, counting from 1.
    pub fn column(&self) -> usize {
        let (source, start) = (self.source(), self.range().start);
        source.chars_in(source.line_of(start).1..start) + 1
    }

    /// The byte range in the decoded text, which has no byte-order mark and `\n` for line ends.
    pub fn range(&self) -> Range<usize> {
        let range = self.start as usize..self.end as usize;
        self.source.written.get().map_or(range.clone(), |(_, map)| map.written(range))
    }

    /// The text as written.
    pub fn text(&self) -> &str {
        self.source().text.get(self.range()).unwrap_or_default()
    }

    /// The import that brought this source in.
    pub fn imported_at(&self) -> Option<&Origin> {
        self.source().imported_at.as_ref()
    }

    /// Whether a template has a part in the stretch.
    pub(crate) fn has_template(&self) -> bool {
        self.source.written.get().is_some_and(|(_, map)| map.template_in(&self.range()).is_some())
    }

    #[inline]
    pub(crate) fn new(source: &Arc<Source>, range: Range<usize>) -> Self {
        // `Limits::max_source_bytes` keeps every offset within 32 bits.
        Self { source: Arc::clone(source), start: range.start as u32, end: range.end as u32 }
    }

    pub(crate) fn whole(source: &Arc<Source>) -> Self {
        Self::new(source, 0..source.text.len())
    }

    #[doc(hidden)]
    pub fn source(&self) -> &Arc<Source> {
        self.source.written.get().map_or(&self.source, |(written, _)| written)
    }

    #[doc(hidden)]
    pub fn is_in(&self, source: &Arc<Source>) -> bool {
        Arc::ptr_eq(self.source(), source)
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", super::printable(self.name()), self.line(), self.column())
    }
}

impl fmt::Debug for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
