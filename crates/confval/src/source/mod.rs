//! Source text, and places in it.

mod decode;
mod origin;

pub(crate) use decode::{Encoding, looks_like_utf16};
pub use origin::Origin;

use crate::{Limits, Result};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

/// The decoded text of one file, with `\n` for every line end.
#[derive(Debug, Default)]
pub struct Source {
    name: String,
    path: Option<PathBuf>,
    text: String,
    imported_at: Option<Origin>,
    line_starts: OnceLock<Vec<u32>>,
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
    /// Decodes `input`. Every format's bytes become text here and nowhere else.
    pub fn decode(input: Input, limits: &Limits) -> Result<Arc<Self>> {
        Self::decode_import(input, None, limits)
    }

    pub(crate) fn decode_import(
        Input { name, path, bytes }: Input,
        imported_at: Option<Origin>,
        limits: &Limits,
    ) -> Result<Arc<Self>> {
        if bytes.len() > limits.largest_source() {
            return Err(limits.source_too_large(&name).or_at(imported_at.as_ref()));
        }
        let source = |text| {
            let text = decode::unify_line_ends(text);
            Arc::new(Self { name, path, text, imported_at, line_starts: OnceLock::new() })
        };
        match Encoding::of(&bytes).decode(bytes) {
            Ok(text) => Ok(source(text)),
            Err(fault) => {
                let source = source(fault.readable);
                let end = source.text.len();
                Err(fault.error.at(Origin::new(&source, end.saturating_sub(3)..end)))
            }
        }
    }

    /// Text that is taken exactly as it is, such as an environment variable's.
    pub fn verbatim(name: &str, text: &str) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: text.into(), ..Self::default() })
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

    /// The zero-based line that holds `offset`, and where that line starts.
    pub(crate) fn line_of(&self, offset: usize) -> (usize, usize) {
        let starts = self.line_starts.get_or_init(|| {
            let breaks = memchr::memchr_iter(b'\n', self.text.as_bytes());
            std::iter::once(0).chain(breaks.map(|at| at as u32 + 1)).collect()
        });
        let line = starts.partition_point(|&start| start as usize <= offset).saturating_sub(1);
        (line, starts.get(line).map_or(0, |&start| start as usize))
    }
}
