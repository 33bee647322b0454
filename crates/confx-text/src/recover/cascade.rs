//! Telling the errors that only follow from a missing bracket, which no blanking can put back.

use super::repair::{Repair, is_opaque_line, surplus};
use confval::error::ParseProgress;
use confval::syntax::indent_of;
use confval::{Error, Lines, Span};

const PAIRS: [[u8; 2]; 2] = [*b"{}", *b"[]"];

/// How well a source's brackets pair up.
pub(super) struct Brackets<'s> {
    text: &'s str,
    /// Its comments and strings.
    opaque: Vec<Span>,
    /// For each pair, how many more open than close.
    surplus: [isize; 2],
}

impl<'s> Brackets<'s> {
    pub fn of(text: &'s str, opaque: Vec<Span>) -> Self {
        Self { text, surplus: PAIRS.map(|pair| surplus(text, &opaque, pair)), opaque }
    }

    /// Whether `error` blames a bracket, or the end of the text, for an earlier error that `repair`
    /// has blanked out.
    pub fn explain(&self, repair: &Repair<'_>, error: &Error) -> bool {
        let at = start_of(error);
        let rest = self.text.get(at..).unwrap_or_default();
        let Some(&found) = rest.trim_start().as_bytes().first() else {
            return repair.text().len() > self.text.len() || self.surplus != [0, 0];
        };
        let Some(kind) = PAIRS.iter().position(|pair| pair.contains(&found)) else { return false };
        let [opener, closer] = PAIRS[kind];
        if found == opener {
            let holes = repair.holes().iter().filter_map(|hole| self.text.get(hole.clone()));
            let blanked =
                |mark| holes.clone().flat_map(str::bytes).filter(|&byte| byte == mark).count();
            let is_unclosed = error.progress() > at;
            return is_unclosed && (self.surplus[kind] <= 0 || blanked(closer) > blanked(opener));
        }
        // By its indentation it does end a block, so that block's start is what went wrong.
        let (lines, above) = (Lines(self.text), self.text[..at].trim_end().len());
        self.surplus != [0, 0]
            && lines.starts_line(at)
            && lines.indent(above).len() > lines.indent(at).len()
    }

    /// Whether the parser has lost its way: a bracket is missing, and `next` comes straight after
    /// what `repair` last blanked out.
    pub fn derail(&self, repair: &Repair<'_>, next: &Error) -> bool {
        let Some(mut at) = repair.holes().last().map(|hole| hole.end) else { return false };
        let between = repair.text().get(at..start_of(next));
        let is_idle = |line: &str| {
            let first = at + indent_of(line);
            at += line.len() + 1;
            line.trim().is_empty() || is_opaque_line(self.text, &self.opaque, first)
        };
        self.surplus != [0, 0] && between.is_some_and(|between| between.split('\n').all(is_idle))
    }
}

pub(super) fn start_of(error: &Error) -> usize {
    error.origin().map_or(0, |place| place.range().start)
}
