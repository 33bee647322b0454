//! The frontends for JSON, YAML and TOML, and the reader of env files. Every build of confx has
//! them. The writers are in `confval::export`.
//!
//! Programs should depend on `confx`. This crate's interface may change in any release.

mod documents;
mod env_file;
pub mod json;
mod toml;
mod yaml;

pub use env_file::EnvFiles;
pub use json::{JSON, JSON5, JSONC};
pub use toml::TOML;
pub use yaml::YAML;

use confval::Error;
use confval::error::quoted;
use confval::syntax::{Lowering, Span};

/// The error for a key that its map already has.
#[cold]
fn set_twice(cx: &Lowering<'_>, key: &str, second: Span, first: Span) -> Error {
    cx.error(second, format!("{} is set twice", quoted(key)))
        .with_code(confval::Code::DUPLICATE_KEY)
        .with_hint("remove or rename one of them")
        .also_at(cx.origin(first), "it is first set here")
}
