//! Checking one file: all that is found in it, and which of that is shown or fails.

mod comments;
mod policy;
mod reading;

pub use comments::ignore_comment;
pub use policy::{Choices, Policy};
pub use reading::Reading;

use crate::rules::{self, Level};
use confval::{Input, Source};
use confx_core::{Error, FileOptions, Format, Notice, NoticeKind, Reader, Value};
use std::path::PathBuf;
use std::sync::Arc;

/// An error or a notice, with its rule and its level.
#[derive(Clone, Debug)]
pub struct Finding {
    /// How much it matters.
    pub level: Level,
    /// Its rule, its places and its words.
    pub error: Error,
    /// Whether the user has made its rule fail.
    pub is_denied: bool,
}

impl Finding {
    pub(crate) fn new(level: Level, error: Error) -> Self {
        Self { level, error, is_denied: false }
    }

    /// `error` and each that was found with it.
    pub fn of_errors(error: &Error) -> impl Iterator<Item = Self> {
        error.iter().map(|one| Self::new(Level::Error, one.clone().alone()))
    }

    /// The finding that `notice` is.
    pub fn of_notice(notice: &Notice) -> Self {
        let level = match notice.kind() {
            NoticeKind::Departure => Level::Difference,
            NoticeKind::Hint => Level::Hint,
            _ => Level::Warning,
        };
        Self::new(level, notice.as_error().clone().with_code(notice.code()))
    }

    /// Whether it is shown as an error.
    pub fn is_error(&self) -> bool {
        self.level == Level::Error || self.is_denied
    }
}

/// What checking one file found.
#[derive(Default)]
pub struct Checked {
    /// What is to be shown: errors, then differences, then the rest.
    pub findings: Vec<Finding>,
    /// How many more errors there are, past the limit on those that are kept.
    pub omitted: usize,
    /// The files that it imports, if the reading came to its end.
    pub imports: Vec<PathBuf>,
}

impl Checked {
    /// A check that ended in `error`.
    pub fn failed(error: &Error) -> Self {
        let mut checked = Self::default();
        checked.add_errors(error);
        checked
    }

    /// Adds `error` and each error that was found with it.
    pub(crate) fn add_errors(&mut self, error: &Error) {
        self.findings.extend(Finding::of_errors(error));
        self.omitted += error.count() - error.iter().count();
    }
}

impl Policy<'_> {
    /// Checks `input` by itself, with no project, program or schema.
    pub fn check(&self, reader: &Reader, input: Input, options: &FileOptions) -> Checked {
        match Reading::of_saved(reader, input, options, self.needs_strict_read()) {
            Ok(reading) => {
                self.select(reading.check(), reading.file.format(), Some(&reading.file.source))
            }
            Err(error) => Checked::failed(&error),
        }
    }

    /// Keeps the findings that are shown, and puts the errors first. See [`Policy::apply`].
    pub(crate) fn select(
        &self,
        all: Checked,
        format: Format,
        source: Option<&Arc<Source>>,
    ) -> Checked {
        let mut findings = self.apply(all.findings, format, source);
        findings.sort_by_key(|finding| finding.level.min(Level::Warning));
        Checked { findings, ..all }
    }
}

/// What the rules find in `value`, which was read in `format` with its history.
pub(crate) fn lints(format: Format, value: &Value) -> Vec<Finding> {
    rules::million_for_minutes::check(format, value)
}
