//! Blanking out an error, so that the language's one parser can read on.
//!
//! Blanks keep every offset as it was. The stretches proposed here are guesses from brackets,
//! separators and indentation, which serve every format; the parser decides among them.

use confval::error::ParseProgress;
use confval::syntax::{Span, indent_of};
use confval::{Error, Lines, Source};
use std::borrow::Cow;

/// A text with some stretches made blank, and perhaps closing brackets added at its end.
#[derive(Clone)]
pub(super) struct Repair<'s> {
    text: Cow<'s, str>,
    holes: Vec<Span>,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Patch {
    Blank(Span),
    Append(String),
}

impl<'s> Repair<'s> {
    pub fn none(source: &'s Source) -> Self {
        Self { text: source.text().into(), holes: Vec::new() }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn holes(&self) -> &[Span] {
        &self.holes
    }

    pub fn with(&self, patch: &Patch) -> Self {
        let Self { text, mut holes } = self.clone();
        let mut text = text.into_owned();
        match patch {
            Patch::Blank(span) => {
                let blank = |byte| if byte == b'\n' { '\n' } else { ' ' };
                let blanks: String = text[span.clone()].bytes().map(blank).collect();
                text.replace_range(span.clone(), &blanks);
                holes.push(span.clone());
            }
            Patch::Append(closer) => {
                holes.push(text.len()..text.len() + closer.len());
                text.push_str(closer);
            }
        }
        Self { text: text.into(), holes }
    }

    /// The text without the lines from `at` on, and with the brackets that are open there closed.
    pub fn cut(&self, at: usize, opaque: &[Span]) -> Self {
        let text = Skimmer(Lines(&self.text), opaque);
        let (start, mut closers) = (text.line_start(self.text.floor_char_boundary(at)), Vec::new());
        for (_, mark) in text.marks(0).take_while(|(mark, _)| *mark < start) {
            match mark {
                b'{' => closers.push("\n}"),
                b'[' => closers.push("\n]"),
                b'}' | b']' => _ = closers.pop(),
                _ => {}
            }
        }
        let kept = self.text[..start].trim_end();
        let start = kept.strip_suffix(',').map_or(start, str::len);
        let blanked = self.with(&Patch::Blank(start..self.text.len()));
        blanked.with(&Patch::Append(closers.into_iter().rev().collect()))
    }

    /// The ways to get past `error`, the likeliest and smallest first. `opaque` has the comments
    /// and strings of the text.
    pub fn patches(&self, error: &Error, opaque: &[Span]) -> Vec<Patch> {
        let text = Skimmer(Lines(&self.text), opaque);
        let place = error.origin().map_or(0..0, |origin| origin.range());
        let at = self.text.floor_char_boundary(place.start);
        let found = self.text[at..].chars().next();
        // An unclosed comment or here-document runs to the end of the text. One with a misspelt
        // opening is not opaque, but its error also points at a later line.
        let is_unended = match opaque.binary_search_by_key(&at, |span| span.start) {
            Ok(index) => opaque[index].end == self.text.len() && text.from(at).contains('\n'),
            Err(_) => error.reach() > text.line_end(at),
        };
        let mut patches = Vec::new();
        let mut spans = Vec::new();
        match found {
            Some(opener @ ('{' | '[')) if error.progress() > at => {
                // The bracket that is short of its partner may be one further in.
                let inner = error.other_places().map(|(place, _)| place.range().start);
                let is_opener = |&inner: &usize| text.from(inner).starts_with(['{', '[']);
                spans.extend(inner.filter(is_opener).map(|inner| text.piece(inner)));
                if text.from(text.piece(at).end).trim().is_empty() {
                    patches.extend(spans.drain(..).map(Patch::Blank));
                    let closer = if opener == '{' { '}' } else { ']' };
                    patches.push(Patch::Append(format!(
                        "\n{}{closer}",
                        " ".repeat(text.indent(at).len())
                    )));
                }
            }
            // What never ends takes the lines after it too.
            _ if is_unended => {
                let paragraph =
                    text.from(at).find("\n\n").map_or(self.text.len(), |length| at + length);
                spans.extend([paragraph, self.text.len()].map(|end| text.piece(at).start..end));
            }
            Some(',' | ';' | '}' | ']') if place.len() <= 1 => spans.push(at..at + 1),
            _ => {}
        }
        spans.extend(text.left_open(error.progress()).map(|opener| text.piece(opener)));
        let own = text.piece(at);
        spans.push(own.clone());
        let before = self.text[..own.start].trim_end();
        spans.extend(before.strip_suffix(',').map(|before| before.len()..own.end));
        if own.start >= at || own.is_empty() {
            let previous =
                text.piece(self.text.floor_char_boundary(before.len().saturating_sub(1)));
            spans.push(previous.start..previous.end.min(own.start));
        }
        spans.extend([text.block(at), text.line_start(at)..text.line_end(at)]);
        let spans = spans.into_iter().filter_map(|span| text.trimmed(span));
        for patch in spans.map(Patch::Blank) {
            if !patches.contains(&patch) {
                patches.push(patch);
            }
        }
        patches
    }
}

/// How many more times `text` has `opener` than `closer`, outside the `opaque` spans.
pub(super) fn surplus(text: &str, opaque: &[Span], [opener, closer]: [u8; 2]) -> isize {
    let weight = |(_, mark)| isize::from(mark == opener) - isize::from(mark == closer);
    Skimmer(Lines(text), opaque).marks(0).map(weight).sum()
}

/// Whether a comment or a string starts at `at`, and runs to the end of its line.
pub(super) fn is_opaque_line(text: &str, opaque: &[Span], at: usize) -> bool {
    let found = opaque.binary_search_by_key(&at, |span| span.start);
    found.is_ok_and(|index| opaque[index].end >= Lines(text).line_end(at))
}

/// A text, and its comments and strings.
#[derive(Clone, Copy)]
struct Skimmer<'a>(Lines<'a>, &'a [Span]);

impl<'a> std::ops::Deref for Skimmer<'a> {
    type Target = Lines<'a>;

    fn deref(&self) -> &Lines<'a> {
        &self.0
    }
}

impl Skimmer<'_> {
    fn trimmed(self, span: Span) -> Option<Span> {
        let text = self.slice(span.clone());
        let start = span.end - text.trim_start().len();
        Some(start..start + text.trim().len()).filter(|span| !span.is_empty())
    }

    /// Where the first thing after `at` that is not white space stands.
    fn next_word(self, at: usize) -> usize {
        self.from(0).len() - self.from(at).trim_start().len()
    }

    /// The line of `at`, and the lines indented under it.
    fn block(self, at: usize) -> Span {
        let (indent, mut end) = (self.indent(at).len(), self.line_end(at));
        while self.next_word(end) < self.from(0).len()
            && self.indent(self.next_word(end)).len() > indent
        {
            end = self.line_end(self.next_word(end));
        }
        self.line_start(at)..end
    }

    /// The entry or item that `at` is in, with its separator and any brackets that it opens.
    fn piece(self, at: usize) -> Span {
        let (mut start, mut outer) = (self.line_start(at), Vec::new());
        for (mark, byte) in self.marks(start).take_while(|(mark, _)| *mark < at) {
            match byte {
                b'{' | b'[' => outer.push(std::mem::replace(&mut start, mark + 1)),
                b'}' | b']' => start = outer.pop().unwrap_or(mark + 1),
                _ => start = mark + 1,
            }
        }
        let start = start + indent_of(self.from(start));
        let (indent, mut depth) = (self.indent(start).len(), 0);
        for (mark, byte) in self.marks(start) {
            match (byte, depth) {
                (b'{' | b'[', _) => depth += 1,
                (b'}' | b']' | b'\n', 0) => return start..mark,
                (b'}' | b']', _) => depth -= 1,
                (b',' | b';', 0) => return start..mark + 1,
                (b'\n', _) if self.is_outdented(mark + 1, indent) => return start..mark,
                _ => {}
            }
        }
        start..self.from(0).len()
    }

    /// The innermost bracket before `end` that is still open there, though the indentation or a
    /// bracket of the other kind says that it should have closed.
    fn left_open(self, end: usize) -> Option<usize> {
        // Each open bracket, the indentation of its line, and whether it is overdue.
        let mut open: Vec<(usize, usize, bool)> = Vec::new();
        let mut indent = self.indent(0).len();
        for (mark, byte) in self.marks(0).take_while(|(mark, _)| *mark <= end) {
            match (byte, open.last_mut()) {
                (b'{' | b'[', _) => open.push((mark, indent, false)),
                (b'}' | b']', Some((opener, ..)))
                    if self.from(0).as_bytes()[*opener] + 2 != byte =>
                {
                    return Some(*opener);
                }
                (b'}' | b']', _) => _ = open.pop(),
                (b'\n', innermost) => {
                    if let Some((_, own, is_overdue)) = innermost {
                        *is_overdue |= self.is_outdented(mark + 1, *own);
                    }
                    indent = indent_of(self.from(mark + 1));
                }
                _ => {}
            }
        }
        open.into_iter().rfind(|(.., is_overdue)| *is_overdue).map(|(opener, ..)| opener)
    }

    /// Whether the line at `start` is too far left to be part of a bracket opened at `indent`.
    fn is_outdented(self, start: usize, indent: usize) -> bool {
        let own = indent_of(self.from(start));
        match self.from(start + own).chars().next() {
            None | Some('\n') => false,
            _ if is_opaque_line(self.from(0), self.1, start + own) => false,
            Some('}' | ']') => own < indent,
            Some(_) => own <= indent,
        }
    }

    /// The brackets, separators and line ends from `at` on, outside strings and comments.
    fn marks(self, mut at: usize) -> impl Iterator<Item = (usize, u8)> {
        let mut opaque = &self.1[self.1.partition_point(|span| span.end <= at)..];
        std::iter::from_fn(move || {
            loop {
                while let Some((span, later)) =
                    opaque.split_first().filter(|(span, _)| span.start <= at)
                {
                    (at, opaque) = (at.max(span.end), later);
                }
                let byte = *self.from(0).as_bytes().get(at)?;
                at += 1;
                if matches!(byte, b'{' | b'}' | b'[' | b']' | b',' | b';' | b'\n') {
                    return Some((at - 1, byte));
                }
            }
        })
    }
}
