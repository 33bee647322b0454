use super::{Code, Error, ErrorKind, Flag, MAX_KEPT, report::Report};
use crate::{Origin, Path};
use std::fmt;

/// Something worth telling the user that did not stop the work.
#[derive(Clone, Debug)]
pub struct Notice {
    kind: NoticeKind,
    pub(super) diagnostic: Error,
}

/// Why a [`Notice`] was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoticeKind {
    /// The language's reference parser reads this text differently, or not at all.
    Departure,
    /// Something that is valid but may be a mistake.
    Hint,
    /// A value was changed or dropped so that it could be written.
    Lossy,
    /// Something that the user should hear of without asking, such as an include that was skipped.
    Warning,
}

impl Notice {
    #[doc(hidden)]
    pub fn new(kind: NoticeKind, diagnostic: Error) -> Self {
        Self { kind, diagnostic }
    }

    #[doc(hidden)]
    pub fn as_error(&self) -> &Error {
        &self.diagnostic
    }

    #[doc(hidden)]
    pub fn code(&self) -> Code {
        self.diagnostic.0.code.unwrap_or(match self.kind {
            NoticeKind::Departure => Code::UNPORTABLE_VALUE,
            NoticeKind::Hint => Code::NOTE,
            NoticeKind::Lossy | NoticeKind::Warning => Code::SIDE_EFFECT,
        })
    }

    #[doc(hidden)]
    pub fn worded(self, words: fn(&Flag) -> String) -> Self {
        Self::new(self.kind, self.diagnostic.worded(words))
    }

    /// Why the notice was given.
    pub fn kind(&self) -> NoticeKind {
        self.kind
    }

    /// The stable name of the rule behind the notice, such as `unused-variable`.
    pub fn rule(&self) -> &'static str {
        self.code().0
    }

    /// The sentence alone, without the place or the hint.
    pub fn message(&self) -> &str {
        self.diagnostic.message()
    }

    /// The place in the source.
    pub fn origin(&self) -> Option<&Origin> {
        self.diagnostic.origin()
    }

    /// The key path of the value concerned.
    pub fn path(&self) -> Option<&Path> {
        self.diagnostic.path()
    }

    /// Advice on what to do.
    pub fn hint(&self) -> Option<&str> {
        self.diagnostic.hint()
    }

    /// The text that follows the advice, and the stretch of the source that it replaces.
    pub fn fix(&self) -> Option<(&Origin, &str)> {
        self.diagnostic.fix()
    }

    /// The second places that the notice points at, each with a label.
    pub fn other_places(&self) -> impl Iterator<Item = (&Origin, &str)> {
        self.diagnostic.other_places()
    }

    /// The notice as a diagnostic that shows the source line.
    pub fn report(&self) -> &(dyn miette::Diagnostic + Send + Sync) {
        let severity = match self.kind {
            NoticeKind::Hint => miette::Severity::Advice,
            _ => miette::Severity::Warning,
        };
        self.diagnostic.0.report.get_or_init(|| Report::of(&self.diagnostic, self.code(), severity))
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostic.write_one(f)
    }
}

/// Gathers notices, keeping a bounded number of each kind.
#[derive(Default)]
pub struct Notices {
    kept: Vec<Notice>,
    counts: [usize; 4],
    keeps_all: bool,
}

const KINDS: [NoticeKind; 4] =
    [NoticeKind::Departure, NoticeKind::Hint, NoticeKind::Lossy, NoticeKind::Warning];

impl Notices {
    pub(crate) fn unbounded() -> Self {
        Self { keeps_all: true, ..Self::default() }
    }

    /// Adds a notice; `make` is not called once enough are kept.
    pub fn push(&mut self, kind: NoticeKind, make: impl FnOnce() -> Error) {
        let count = &mut self.counts[kind as usize];
        *count += 1;
        if *count <= MAX_KEPT || self.keeps_all {
            self.kept.push(Notice { kind, diagnostic: make() });
        }
    }

    /// Changes the notice that was added last, if that was kept.
    pub(crate) fn amend(&mut self, change: impl FnOnce(Error) -> Error) {
        if self.counts.iter().sum::<usize>() == self.kept.len()
            && let Some(Notice { kind, diagnostic }) = self.kept.pop()
        {
            self.kept.push(Notice { kind, diagnostic: change(diagnostic) });
        }
    }

    /// Runs `add`, and puts what it adds in the order of the text.
    pub(crate) fn in_order(&mut self, add: impl FnOnce(&mut Self)) {
        let first = self.kept.len();
        add(self);
        self.kept[first..].sort_by_key(|notice| notice.origin().map(|place| place.range().start));
    }

    /// The notices, ending with a count of any that were not kept.
    pub fn finish(mut self) -> Vec<Notice> {
        for (kind, count) in KINDS.into_iter().zip(self.counts) {
            if count > MAX_KEPT && !self.keeps_all {
                let message = format!("there are {count} notices of this kind in all");
                let count = Error::new(ErrorKind::Limit, message).with_code(Code::LIMIT_EXCEEDED);
                self.kept.push(Notice::new(kind, count));
            }
        }
        self.kept
    }
}
