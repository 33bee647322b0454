//! Applying changes, placed in the decoded text, to the text as it is in the file.

use confval::Span;

/// Text to put in the place of a span. Its line ends are `\n`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Splice(pub Span, pub String);

impl Splice {
    pub fn insert(at: usize, text: impl Into<String>) -> Self {
        Self(at..at, text.into())
    }

    pub fn delete(span: Span) -> Self {
        Self(span, String::new())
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
