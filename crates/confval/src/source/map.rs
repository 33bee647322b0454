//! The way back from a rendered text to the text as written.

use super::Span;

/// Where each part of a rendered text is written.
#[derive(Clone, Debug, Default)]
pub(crate) struct SourceMap {
    pieces: Vec<Piece>,
    /// Each tag, or whole block of tags, that is inside no other, in order.
    pub templates: Vec<Span>,
    /// Where each of the `templates` that can produce text starts. The others are comments.
    pub producers: Vec<usize>,
}

#[derive(Clone, Debug)]
struct Piece {
    rendered: Span,
    written: Span,
    /// Whether it is rendered as it is written.
    is_copy: bool,
}

impl SourceMap {
    pub fn push(&mut self, rendered: Span, written: Span, is_copy: bool) {
        self.pieces.extend((!rendered.is_empty()).then_some(Piece { rendered, written, is_copy }));
    }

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
