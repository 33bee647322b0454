//! How far a parser got before an error. Detection and error recovery compare errors by this.

use super::Error;

/// The offsets of a syntax error. This is a trait so that it stays out of the promised API.
pub trait ParseProgress {
    /// Records that the parser found the error only at `offset`, as with an unclosed bracket.
    fn noticed_at(self, offset: usize) -> Self;

    /// How far the text had been read when the error was found.
    fn progress(&self) -> usize;

    /// The furthest offset that the error points at.
    fn reach(&self) -> usize;
}

impl ParseProgress for Error {
    fn noticed_at(mut self, offset: usize) -> Self {
        self.detail().noticed_at = offset;
        self
    }

    fn progress(&self) -> usize {
        self.reach().max(self.0.noticed_at)
    }

    fn reach(&self) -> usize {
        let other_places = self.other_places().map(|(place, _)| place);
        let places = self.origin().into_iter().chain(other_places);
        places.map(|place| place.range().start).max().unwrap_or(0)
    }
}
