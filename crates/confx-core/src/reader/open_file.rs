//! A file whose format has been decided.

use super::decision::{Decision, Undecided};
use super::{Access, FormatFact};
use crate::{Error, ErrorKind, Format, Host, Notice, Result};
use confval::error::Errors;
use confval::{Document, Input, Language, ReadOptions, Source};
use confx_text::{File, Guess, RecoveredParse};
use std::fmt;
use std::sync::Arc;

/// One file or text, with its format and all that it is read with.
#[derive(Clone)]
pub struct OpenFile {
    /// The decoded text.
    pub source: Arc<Source>,
    /// The options of the reading, together with the file's own.
    pub options: ReadOptions,
    /// The file's variables, environment and imports.
    pub host: Arc<dyn Host>,
    pub(super) fact: FormatFact,
    pub(super) decision: Decision,
    /// The warnings about the env files.
    pub(super) environment_notices: Vec<Notice>,
}

impl OpenFile {
    /// The format, even if the text has errors.
    pub fn format(&self) -> Format {
        self.decision.format
    }

    /// How the format is read and written.
    pub fn language(&self) -> &'static Language {
        self.format().language()
    }

    /// The warnings that opening the file gave: about the env files, and then about the format.
    pub fn notices(&self) -> Vec<Notice> {
        [&self.environment_notices[..], self.format_notices()].concat()
    }

    /// The warnings that the format is a doubtful guess.
    pub fn format_notices(&self) -> &[Notice] {
        &self.decision.notices
    }

    /// Whether the content has overruled a well-known name, and plainly shows another format: by a
    /// sign of that format, or because several formats read it alike. A file with one slip does not.
    pub fn is_plainly_misnamed(&self) -> bool {
        let is_overruled = match self.fact {
            FormatFact::Named(named) | FormatFact::Suggested(named) => named != self.format(),
            _ => false,
        };
        let guess = self.decision.guess.as_ref();
        is_overruled && guess.is_some_and(|guess| guess.has_sign || !guess.alternatives.is_empty())
    }

    /// Evaluates the file, and stops at the first error.
    pub fn read(&self) -> Result<Document> {
        match &self.decision.error {
            Some(error) => Err(error.clone()),
            None => self.language().read(&self.source, &self.options, &*self.host),
        }
    }

    /// Reads the file past its errors.
    pub fn recover(&self) -> RecoveredParse {
        let mut parse =
            confx_text::recover(self.language(), &self.source, &self.options, &*self.host);
        // The decision's error is the same as the first, and also says where the format came from.
        if let Some(first) = &self.decision.error {
            let replaced = parse.errors.len().min(1);
            parse.errors.splice(..replaced, [first.clone()]);
        }
        parse
    }

    /// Adds every other independent error of the file to `first`, which reading it gave.
    pub fn with_later_errors(&self, first: Error) -> Error {
        if !matches!(first.kind(), ErrorKind::Syntax | ErrorKind::Evaluation | ErrorKind::Import) {
            return first;
        }
        let mut errors = Errors::default();
        errors.push(|| first.clone());
        for later in self.recover().errors.into_iter().skip(1) {
            errors.push(|| later);
        }
        errors.finish().err().unwrap_or(first)
    }

    /// The file for the tools that work on text, with `input` as its present content.
    pub fn with_content<'a>(&'a self, input: &'a Input) -> File<'a> {
        let guess: Option<&dyn Guess> =
            if self.decision.guess.is_some() { Some(self) } else { None };
        File { language: self.language(), input, options: &self.options, host: &*self.host, guess }
    }

    /// Opens `input`, the new content of this file, in the same way and with the same environment.
    pub(crate) fn reopen(&self, input: Input, access: Access) -> Result<Self> {
        let source = Source::decode(input, &self.options.limits)?;
        let text = Undecided { source: &source, options: &self.options, host: &*self.host, access };
        let (decision, _) = text.decide(self.fact)?;
        Ok(Self { source, decision, ..self.clone() })
    }
}

impl fmt::Debug for OpenFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OpenFile")
            .field("name", &self.source.name())
            .field("format", &self.format())
            .finish_non_exhaustive()
    }
}
