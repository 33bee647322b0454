//! Source text, and places in it.

mod lines;
mod map;
mod origin;
mod printable;

pub use lines::{Lines, indent_of};
pub(crate) use map::SourceMap;
pub use origin::Origin;
pub(crate) use printable::push_printable;
pub use printable::{printable, shortened};

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// A byte range of a source.
pub type Span = std::ops::Range<usize>;

/// On a long line, characters are counted from the nearest multiple of this many bytes.
const STRIDE: usize = 512;

/// The decoded text of one file, with `\n` for every line end.
#[derive(Debug, Default)]
pub struct Source {
    name: String,
    path: Option<PathBuf>,
    text: String,
    /// The bytes that were decoded, if they differ from the text.
    stored: Option<Vec<u8>>,
    imported_at: Option<Origin>,
    /// Of a rendered text, once it is lowered: the source as written, which origins then lead to.
    written: OnceLock<(Arc<Source>, SourceMap)>,
    line_starts: OnceLock<Vec<u32>>,
    /// How many characters start before each multiple of [`STRIDE`].
    char_counts: OnceLock<Vec<u32>>,
}

/// Bytes to read, and what to call them.
#[derive(Clone, Debug, Default)]
pub struct Input {
    /// The name that messages use.
    pub name: String,
    /// The file that the bytes came from, if any.
    pub path: Option<PathBuf>,
    /// The content, in UTF-8 or marked UTF-16.
    pub bytes: Vec<u8>,
}

impl Input {
    /// The content of the file at `path`.
    pub fn file(path: &Path, bytes: Vec<u8>) -> Self {
        Self { name: path.display().to_string(), path: Some(path.into()), bytes }
    }

    /// Content that is in no file.
    pub fn named(name: &str, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), path: None, bytes: bytes.into() }
    }
}

impl Source {
    pub(crate) fn new(
        name: String,
        path: Option<PathBuf>,
        text: String,
        stored: Option<Vec<u8>>,
        imported_at: Option<Origin>,
    ) -> Arc<Self> {
        Arc::new(Self { name, path, text, stored, imported_at, ..Self::default() })
    }

    /// Text that is taken exactly as it is, such as an environment variable's.
    pub fn verbatim(name: &str, text: &str) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: text.into(), ..Self::default() })
    }

    /// Has every origin in this rendered text lead to `written` from now on.
    pub(crate) fn map_to(&self, written: &Arc<Self>, map: SourceMap) {
        let _ = self.written.set((written.clone(), map));
    }

    /// The place of a byte range.
    pub fn origin(self: &Arc<Self>, range: std::ops::Range<usize>) -> Origin {
        Origin::new(self, range)
    }

    /// The name that messages use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The file, if the text came from one.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes as they were read, with their own encoding and line ends.
    pub fn stored(&self) -> &[u8] {
        self.stored.as_deref().unwrap_or(self.text.as_bytes())
    }

    /// Whether the bytes were read as plain UTF-8 without a carriage return.
    pub(crate) fn is_stored_plainly(&self) -> bool {
        self.stored.is_none()
    }

    /// The input that this source was decoded from.
    pub fn to_input(&self) -> Input {
        Input { name: self.name.clone(), path: self.path.clone(), bytes: self.stored().into() }
    }

    /// The zero-based line that holds `offset`, and where that line starts.
    pub fn line_of(&self, offset: usize) -> (usize, usize) {
        let starts = self.line_starts.get_or_init(|| {
            let breaks = memchr::memchr_iter(b'\n', self.text.as_bytes());
            std::iter::once(0).chain(breaks.map(|at| at as u32 + 1)).collect()
        });
        let line = starts.partition_point(|&start| start as usize <= offset).saturating_sub(1);
        (line, starts.get(line).map_or(0, |&start| start as usize))
    }

    /// How many characters start in `range`, in constant time.
    fn chars_in(&self, range: Span) -> usize {
        let bytes = self.text.as_bytes();
        if range.len() <= STRIDE || range.end > bytes.len() {
            return bytes.get(range).map_or(0, count_chars);
        }
        let counts = self.char_counts.get_or_init(|| {
            let totals = bytes.chunks(STRIDE).scan(0, |total, chunk| {
                *total += count_chars(chunk) as u32;
                Some(*total)
            });
            std::iter::once(0).chain(totals).collect()
        });
        let before =
            |at: usize| counts[at / STRIDE] as usize + count_chars(&bytes[at - at % STRIDE..at]);
        before(range.end) - before(range.start)
    }
}

fn count_chars(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
}

#[cfg(test)]
mod tests {
    use super::Source;

    #[test]
    fn columns_count_characters_on_a_long_line() {
        let line = "aé☃🌽".repeat(300);
        let source = Source::verbatim("long", &format!("é\n{line}"));
        for (column, (at, _)) in line.char_indices().chain([(line.len(), ' ')]).enumerate() {
            assert_eq!(source.origin(at + 3..at + 3).column(), column + 1);
        }
    }
}
