//! One candidate's reading of a text.

use confval::error::ParseProgress;
use confval::expr::Expr;
use confval::syntax::Score;
use confval::{
    Code, Error, ErrorKind, Host, Language, Lowered, ReadOptions, Result, Source, Value,
};
use std::sync::Arc;

/// From this size on, a look at the start tells which candidates are worth the whole text.
const LARGE: usize = 64 * 1024;
const START: usize = 8 * 1024;

pub(super) struct Probe {
    pub index: usize,
    pub score: Score,
    /// Whether the text has no syntax error, even if it then has no value.
    pub parses: bool,
    /// What lowering made, unless that has been used up.
    pub lowered: Option<Lowered>,
    /// The value with imports off, if it took evaluation; or the error.
    outcome: Option<Result<Value>>,
}

impl Probe {
    pub fn new(
        index: usize,
        language: &Language,
        source: &Arc<Source>,
        options: &ReadOptions,
    ) -> Self {
        let (score, lowered) = language.probe(source, options);
        let parses = lowered.is_ok();
        let (lowered, outcome) = match lowered {
            Ok(lowered) => (Some(lowered), None),
            Err(error) => (None, Some(Err(error))),
        };
        Self { index, score, parses, lowered, outcome }
    }

    /// Works out the value, for comparing, without reading any other file.
    pub fn evaluate(&mut self, options: &ReadOptions, host: &dyn Host) {
        let is_computed = |lowered: &mut Lowered| matches!(lowered.program.root, Expr::Computed(_));
        if let Some(lowered) = self.lowered.take_if(is_computed) {
            let (score, value) = lowered.evaluate_probe(options, host);
            self.score = score;
            self.outcome = Some(value);
        }
    }

    pub fn value(&self) -> Option<&Value> {
        let plain = || self.lowered.as_ref()?.program.root.as_value();
        self.outcome.as_ref().map_or_else(plain, |outcome| outcome.as_ref().ok())
    }

    pub fn error(&self) -> Option<&Error> {
        self.outcome.as_ref()?.as_ref().err()
    }

    /// Whether the text has a sign of this language, and gives no reason to doubt it.
    pub fn is_marked(&self) -> bool {
        self.score.sign && !self.score.doubt
    }

    pub fn is_past_limit(&self) -> bool {
        self.error().is_some_and(|error| error.kind() == ErrorKind::Limit)
    }
}

/// The first lines of `source`, if it is large.
pub(super) fn start_of(source: &Source) -> Option<Arc<Source>> {
    let text = Some(source.text()).filter(|text| text.len() >= LARGE)?;
    let start = &text[..text.floor_char_boundary(START)];
    Some(Source::verbatim(source.name(), start.rsplit_once('\n').map_or(start, |(lines, _)| lines)))
}

/// Whether the `start` of a text already rules out `language`. An error that cutting the text may
/// have caused, such as an unclosed quote, does not.
pub(super) fn rules_out(language: &Language, start: &Arc<Source>, options: &ReadOptions) -> bool {
    let early = Source::verbatim("", &start.text()[..start.text().floor_char_boundary(START / 2)]);
    let (early, later) =
        (Probe::new(0, language, &early, options), Probe::new(0, language, start, options));
    let is_certain = |(first, second): (&Error, &Error)| {
        let is_unclosed = matches!(second.code(), Code::UNCLOSED_BRACKET | Code::UNCLOSED_TEXT);
        first.progress() == second.progress() && !is_unclosed
    };
    (early.score.doubt && later.score.doubt)
        || early.error().zip(later.error()).is_some_and(is_certain)
}
