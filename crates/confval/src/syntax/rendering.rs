//! The text that a template engine made of a source.

use crate::source::{SourceMap, Span};
use crate::{Notice, Origin, Text};

/// A rendered text.
#[derive(Debug, Default)]
pub struct Rendering {
    pub(crate) text: String,
    pub(crate) map: SourceMap,
    /// Each use of the environment.
    pub look_ups: Vec<LookUp>,
    /// What a strict read should report.
    pub notices: Vec<Notice>,
}

/// One place where a file reads the environment.
#[derive(Clone, Debug)]
pub struct LookUp {
    /// The variable.
    pub name: Text,
    /// The place.
    pub at: Origin,
    /// Whether the file says what holds if it is not set.
    pub has_default: bool,
}

impl Rendering {
    /// Adds `text`, which stands as it is at the offset `start`.
    pub fn copy(&mut self, text: &str, start: usize) {
        self.push(text, start..start + text.len(), true);
    }

    /// Adds `text`, which the tag at `written` has made.
    pub fn substitute(&mut self, text: &str, written: Span) {
        self.push(text, written, false);
    }

    /// Notes a tag or a block that can produce text, and is inside no other. The tools leave it as
    /// it is.
    pub fn template(&mut self, written: Span) {
        self.map.producers.push(written.start);
        self.map.templates.push(written);
    }

    /// Notes a comment of the template language that is inside no block.
    pub fn comment(&mut self, written: Span) {
        self.map.templates.push(written);
    }

    fn push(&mut self, text: &str, written: Span, is_copy: bool) {
        let rendered = self.text.len()..self.text.len() + text.len();
        self.map.push(rendered, written, is_copy);
        self.text.push_str(text);
    }
}
