//! Applying changes, placed in the decoded text, to the text as it is in the file.

use confval::Span;

/// Text to put in the place of a span. Its line ends are `\n`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Splice(pub Span, pub String);

impl Splice {
    pub(crate) fn insert(at: usize, text: impl Into<String>) -> Self {
        Self(at..at, text.into())
    }

    pub(crate) fn delete(span: Span) -> Self {
        Self(span, String::new())
    }
}

/// Where some splices move the text round them: each replaced span, and the span of its new text.
#[derive(Clone)]
pub struct OffsetMap(Vec<(Span, Span)>);

impl OffsetMap {
    /// The map of `splices`, in any order.
    pub fn of(splices: &[Splice]) -> Self {
        let mut sorted: Vec<&Splice> = splices.iter().collect();
        sorted.sort_by_key(|Splice(span, _)| (span.start, span.end));
        let (mut old_end, mut new_end) = (0, 0);
        let spans = sorted.into_iter().map(|Splice(span, text)| {
            let old_start = span.start.max(old_end);
            let new_start = new_end + old_start - old_end;
            (old_end, new_end) = (span.end.max(old_start), new_start + text.len());
            (old_start..old_end, new_start..new_end)
        });
        Self(spans.collect())
    }

    /// Where the byte at `offset` now is, unless it was replaced.
    pub(crate) fn forward(&self, offset: usize) -> Option<usize> {
        match self.0[..self.0.partition_point(|(old, _)| old.start <= offset)].last() {
            Some((old, new)) => Some(new.end + offset.checked_sub(old.end)?),
            None => Some(offset),
        }
    }

    /// Whether the byte that is now at `offset` is new.
    pub(crate) fn is_new(&self, offset: usize) -> bool {
        self.0.iter().any(|(_, new)| new.contains(&offset))
    }
}

/// `raw` with `splices` applied. Old line ends stay as they are, and new ones follow the first.
pub(crate) fn apply(raw: &str, mut splices: Vec<Splice>) -> String {
    let line_end = match raw.find('\n') {
        Some(at) if raw[..at].ends_with('\r') => "\r\n",
        None if raw.contains('\r') => "\r",
        _ => "\n",
    };
    let dropped =
        memchr::memmem::find_iter(raw.as_bytes(), "\r\n").enumerate().map(|(count, at)| at - count);
    let dropped: Vec<usize> = dropped.collect();
    let in_raw = |offset: usize| offset + dropped.partition_point(|&at| at < offset);

    splices.sort_by_key(|splice| (splice.0.start, splice.0.end));
    let (mut out, mut copied) = (String::with_capacity(raw.len()), 0);
    for Splice(span, text) in splices {
        out.push_str(raw.get(copied..in_raw(span.start)).unwrap_or_default());
        out.push_str(&if line_end == "\n" { text } else { text.replace('\n', line_end) });
        copied = copied.max(in_raw(span.end));
    }
    out + raw.get(copied..).unwrap_or_default()
}
