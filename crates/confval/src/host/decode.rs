//! Turning what a host has read into a source.

use super::encoding::{Encoding, unify_line_ends};
use crate::{Input, Limits, Origin, Result, Source};
use std::sync::Arc;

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
        if bytes.len() > limits.max_source_bytes() {
            return Err(limits.source_too_large(&name).or_at(imported_at.as_ref()));
        }
        let encoding = Encoding::of(&bytes);
        let is_plain = encoding == Encoding::PLAIN && memchr::memchr(b'\r', &bytes).is_none();
        let stored = if is_plain { None } else { Some(bytes.clone()) };
        let source = |text| {
            let text = if is_plain { text } else { unify_line_ends(text) };
            Self::new(name, path, text, stored, imported_at)
        };
        match encoding.decode(bytes) {
            Ok(text) => Ok(source(text)),
            Err(fault) => {
                let source = source(fault.readable);
                let end = source.text().len();
                Err(fault.error.at(Origin::new(&source, end.saturating_sub(3)..end)))
            }
        }
    }
}
