//! Checking one file: all that is found in it, and which of that is shown or fails.

mod comments;
mod policy;

pub use comments::ignore_comment;
pub use policy::{Choices, Policy};

use crate::rules::{self, Level};
use confx_core::{Config, Error, ErrorKind, Format, Loader, Notice, NoticeKind, Value};
use std::path::PathBuf;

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
    /// Every file that was read, if the reading came to its end.
    pub files: Vec<PathBuf>,
}

impl Checked {
    /// A check that ended in `error`.
    pub fn failed(error: &Error) -> Self {
        let findings: Vec<Finding> = Finding::of_errors(error).collect();
        Self { omitted: error.count() - findings.len(), findings, files: Vec::new() }
    }
}

impl Policy<'_> {
    /// Checks the one file or text of `loader`.
    pub fn check(&self, loader: Loader) -> Checked {
        self.check_further(loader, |_| Checked::default())
    }

    /// As [`Self::check`], with what `further` finds in a file that could be read.
    pub(crate) fn check_further(
        &self,
        loader: Loader,
        further: impl FnOnce(&Config) -> Checked,
    ) -> Checked {
        let config = match read(loader.strict(self.needs_strict_read())) {
            Ok(config) => config,
            Err(error) => return Checked::failed(&error),
        };
        let format = config.format().unwrap_or(Format::Json);
        let mut found: Vec<Finding> = config.notices().iter().map(Finding::of_notice).collect();
        found.extend(lints(format, config.value()));
        let Checked { findings: more, omitted, .. } = further(&config);
        found.extend(more);
        let source = config.value().origin().map(|origin| origin.source());
        let mut findings = self.apply(found, format, source);
        findings.sort_by_key(|finding| finding.level.min(Level::Warning));
        Checked { findings, omitted, files: config.files().to_vec() }
    }
}

/// Lints ask what a value overrode. That counts as growth, which must not fail a valid file.
fn read(loader: Loader) -> confx_core::Result<Config> {
    let loader = confx_core::buffered(loader)?;
    match loader.clone().history(true).check() {
        Err(error) if error.kind() == ErrorKind::Limit => loader.check(),
        outcome => outcome,
    }
}

/// What the rules find in `value`, which was read in `format` with its history.
pub fn lints(format: Format, value: &Value) -> Vec<Finding> {
    rules::million_for_minutes::check(format, value)
}
