//! What the server offers, each as a function from a reading and byte offsets to plain data.

pub mod completion;
mod cursor;
pub mod diagnostics;
pub mod fixes;
pub mod hover;
pub mod links;
pub mod outline;
mod place;
pub mod rename;
pub mod variables;

use confval::write::WriteOptions;
use confval::{Language, Span, Value};

/// Text to put in place of some bytes of the decoded source.
#[derive(Clone, PartialEq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

/// `value` as it would stand after a key in `language`, if it can.
fn written(language: &Language, value: &Value, compact: bool) -> Option<String> {
    let options = WriteOptions { compact, fragment: true, no_comments: true, ..Default::default() };
    Some(language.write(value, &options).ok()?.text.trim_end().into())
}
