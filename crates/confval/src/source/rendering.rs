//! The text that a template engine made of a source, and the way back to the text as written.

use super::Span;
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

/// Where each part of a rendered text is written.
#[derive(Clone, Debug, Default)]
pub(crate) struct SourceMap {
    pieces: Vec<Piece>,
    /// Each tag, or whole block of tags, that is inside no other, in order.
    pub templates: Vec<Span>,
}

#[derive(Clone, Debug)]
struct Piece {
    rendered: Span,
    written: Span,
    /// Whether it is rendered as it is written.
    is_copy: bool,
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

    /// Notes a tag or a block that is inside no other. The tools leave it as it is.
    pub fn template(&mut self, written: Span) {
        self.map.templates.push(written);
    }

    fn push(&mut self, text: &str, written: Span, is_copy: bool) {
        let rendered = self.text.len()..self.text.len() + text.len();
        self.map.pieces.extend((!text.is_empty()).then_some(Piece { rendered, written, is_copy }));
        self.text.push_str(text);
    }
}

impl SourceMap {
    /// Where `span` is written. A tag counts whole.
    pub fn written(&self, span: Span) -> Span {
        let holding =
            |offset| self.pieces.get(self.pieces.partition_point(|it| it.rendered.end <= offset));
        let start = match holding(span.start) {
            Some(piece) if piece.is_copy => piece.written.start + span.start - piece.rendered.start,
            Some(piece) => piece.written.start,
            None => self.pieces.last().map_or(0, |last| last.written.end),
        };
        let end = match span.clone().last().and_then(holding) {
            Some(piece) if piece.is_copy => piece.written.start + span.end - piece.rendered.start,
            Some(piece) => piece.written.end,
            None => start,
        };
        start..end
    }

    /// The first template that overlaps the `written` span.
    pub fn template_in(&self, written: &Span) -> Option<&Span> {
        let first = self.templates.partition_point(|own| own.end <= written.start);
        self.templates.get(first).filter(|own| own.start < written.end)
    }
}
