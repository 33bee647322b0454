//! One format's reading of a text.

use crate::{Error, ErrorKind, Format, Host, Result, Value};
use confval::error::ParseProgress;
use confval::expr::Expr;
use confval::syntax::{Contest, Score};
use confval::{Code, Lowered, ReadOptions, Source};
use std::sync::Arc;

/// From this size on, a look at the start of a text tells which formats are worth the whole text.
const LARGE_BYTES: usize = 64 * 1024;
/// How much of a large text that look covers.
const START_BYTES: usize = 8 * 1024;

pub(super) struct Probe {
    pub format: Format,
    pub score: Score,
    /// Whether the text has no syntax error, even if it then has no value.
    pub parses: bool,
    /// The lowered text. `None` if it has a syntax error, or once it has been evaluated.
    pub lowered: Option<Lowered>,
    /// The syntax error, or the result of evaluation. Plain data is never evaluated.
    outcome: Option<Result<Value>>,
}

impl Probe {
    pub fn new(format: Format, source: &Arc<Source>, options: &ReadOptions) -> Self {
        let (score, lowered) = format.language().probe(source, options);
        match lowered {
            Ok(lowered) => {
                Self { format, score, parses: true, lowered: Some(lowered), outcome: None }
            }
            Err(error) => {
                Self { format, score, parses: false, lowered: None, outcome: Some(Err(error)) }
            }
        }
    }

    /// Works out the value, so that it can be compared. No other file is read.
    pub fn evaluate(&mut self, options: &ReadOptions, host: &dyn Host) {
        let is_computed = |lowered: &mut Lowered| matches!(lowered.program.root, Expr::Computed(_));
        if let Some(lowered) = self.lowered.take_if(is_computed) {
            let (score, value) = lowered.evaluate_probe(options, host);
            self.score = score;
            self.outcome = Some(value);
        }
    }

    pub fn value(&self) -> Option<&Value> {
        match &self.outcome {
            Some(outcome) => outcome.as_ref().ok(),
            None => self.lowered.as_ref()?.program.root.as_value(),
        }
    }

    pub fn error(&self) -> Option<&Error> {
        self.outcome.as_ref()?.as_ref().err()
    }

    /// Whether the text has a sign of this format, however faint, and gives no reason to doubt it.
    pub fn is_marked(&self) -> bool {
        self.score.sign && !self.score.doubt
    }

    /// Whether the text has a sign that belongs to this format alone.
    pub fn is_distinctive(&self) -> bool {
        self.is_marked() && self.score.contest != Contest::WonNarrowly
    }

    /// Whether the text has a sign of this format, and stronger evidence for another.
    pub fn is_outweighed(&self) -> bool {
        matches!(self.score.contest, Contest::Lost | Contest::LostNarrowly)
    }

    pub fn is_past_limit(&self) -> bool {
        self.error().is_some_and(|error| error.kind() == ErrorKind::Limit)
    }
}

/// The first lines of `source`, if it is large.
pub(super) fn start_of(source: &Source) -> Option<Arc<Source>> {
    let text = source.text();
    if text.len() < LARGE_BYTES {
        return None;
    }
    let start = &text[..text.floor_char_boundary(START_BYTES)];
    let whole_lines = start.rsplit_once('\n').map_or(start, |(lines, _)| lines);
    Some(Source::verbatim(source.name(), whole_lines))
}

/// Whether the `start` of a text already rules out `format`.
///
/// Cutting a text can cause an error, such as an unclosed quote. So an error counts only if a cut
/// at half the length gives the same error.
pub(super) fn rules_out(format: Format, start: &Arc<Source>, options: &ReadOptions) -> bool {
    let half = &start.text()[..start.text().floor_char_boundary(START_BYTES / 2)];
    let shorter = Probe::new(format, &Source::verbatim("", half), options);
    let longer = Probe::new(format, start, options);
    if shorter.score.doubt && longer.score.doubt {
        return true;
    }
    let (Some(first), Some(second)) = (shorter.error(), longer.error()) else { return false };
    let is_unclosed = matches!(second.code(), Code::UNCLOSED_BRACKET | Code::UNCLOSED_TEXT);
    first.progress() == second.progress() && !is_unclosed
}
