//! The data formats, which every build has.

mod documents;
pub mod json;
pub mod toml;
pub mod yaml;

use crate::Error;
use crate::error::quoted;
use crate::syntax::{Lowering, Span};

/// The error for a key that its map already has.
#[cold]
fn set_twice(cx: &Lowering<'_>, key: &str, second: Span, first: Span) -> Error {
    cx.error(second, format!("{} is set twice", quoted(key)))
        .with_code(crate::Code::DUPLICATE_KEY)
        .with_hint("remove or rename one of them")
        .also_at(cx.origin(first), "it is first set here")
}
