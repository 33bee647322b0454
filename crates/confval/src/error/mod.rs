//! Errors as data: a kind, a place, a key path and a hint, rendered in one place.

mod code;
mod notice;
mod phrase;
mod progress;
mod report;
mod wording;

pub use crate::source::{printable, shortened};
pub use code::Code;
pub use notice::{Notice, NoticeKind, Notices};
pub use phrase::{Flag, Phrase};
pub use progress::ParseProgress;
pub use wording::{did_you_mean, how_to_supply, is_misspelling, quoted};

use crate::{Origin, Path};
use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, OnceLock};

/// A result whose error is confx's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong and where. It displays as `file:line:column: path: message`, and is a
/// [`miette::Diagnostic`] that shows the source line.
#[derive(Clone)]
pub struct Error(Box<Detail>);

#[derive(Clone)]
struct Detail {
    kind: ErrorKind,
    /// Its identity, if that is narrower than its kind.
    code: Option<Code>,
    message: Phrase,
    origin: Option<Origin>,
    path: Option<Path>,
    hint: Option<Phrase>,
    also: Vec<(Origin, String)>,
    /// The fix: a stretch of the source, and the text to put there.
    fix: Option<(Origin, String)>,
    /// How far the text had been read, if that is past every place shown.
    noticed_at: usize,
    cause: Option<Arc<Cause>>,
    others: Vec<Error>,
    omitted: usize,
    report: OnceLock<report::Report>,
}

/// It is only ever read, so it need not keep an `Error` from crossing `catch_unwind`.
struct Cause(AssertUnwindSafe<Box<dyn std::error::Error + Send + Sync>>);

/// The sort of thing that went wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file that the caller named could not be read or written.
    Io,
    /// The caller asked for something that cannot be done, whatever the input.
    Usage,
    /// The format or the file to read could be one of several.
    Ambiguous,
    /// The bytes are not text.
    Encoding,
    /// The text breaks its language's grammar.
    Syntax,
    /// The text is well formed but has no value, as when a variable is not defined.
    Evaluation,
    /// An imported file is missing, unreadable or outside the sandbox.
    Import,
    /// The input goes past one of the [`Limits`](crate::Limits).
    Limit,
    /// There is no value at a path.
    NotFound,
    /// A value is not what a type or a schema asks for.
    Mismatch,
    /// The target format cannot hold a value.
    Unwritable,
    /// An edit would have changed more than was asked.
    Edit,
}

/// How many errors of one run are kept; the rest are only counted.
const MAX_KEPT: usize = 1000;
/// How many of those `Display` lists.
const MAX_DISPLAYED: usize = 20;

impl Error {
    /// An error with no place yet. Control characters in `message` are escaped.
    pub fn new(kind: ErrorKind, message: impl AsRef<str>) -> Self {
        Self::phrased(kind, message.into())
    }

    #[doc(hidden)]
    pub fn phrased(kind: ErrorKind, message: Phrase) -> Self {
        Self(Box::new(Detail {
            kind,
            code: None,
            message,
            origin: None,
            path: None,
            hint: None,
            also: Vec::new(),
            fix: None,
            noticed_at: 0,
            cause: None,
            others: Vec::new(),
            omitted: 0,
            report: OnceLock::new(),
        }))
    }

    /// Places the error.
    pub fn at(mut self, origin: Origin) -> Self {
        self.detail().origin = Some(origin);
        self
    }

    /// Adds advice on what to do.
    pub fn with_hint(self, hint: impl AsRef<str>) -> Self {
        self.advise(hint)
    }

    #[doc(hidden)]
    pub fn advise(mut self, hint: impl Into<Phrase>) -> Self {
        self.detail().hint = Some(hint.into());
        self
    }

    #[doc(hidden)]
    pub fn advice(&self) -> Option<&Phrase> {
        self.0.hint.as_ref()
    }

    #[doc(hidden)]
    pub fn with_code(mut self, code: Code) -> Self {
        self.detail().code = Some(code);
        self
    }

    #[doc(hidden)]
    pub fn code(&self) -> Code {
        self.0.code.unwrap_or(match self.kind() {
            ErrorKind::Io | ErrorKind::Usage => Code::CANNOT_RUN,
            ErrorKind::Ambiguous => Code::UNKNOWN_FORMAT,
            ErrorKind::Encoding => Code::INVALID_ENCODING,
            ErrorKind::Syntax => Code::INVALID_SYNTAX,
            ErrorKind::Evaluation => Code::INVALID_VALUE,
            ErrorKind::Import => Code::FAILED_IMPORT,
            ErrorKind::Limit => Code::LIMIT_EXCEEDED,
            ErrorKind::NotFound => Code::NO_SUCH_PATH,
            ErrorKind::Mismatch => Code::TYPE_MISMATCH,
            ErrorKind::Unwritable | ErrorKind::Edit => Code::UNWRITABLE_VALUE,
        })
    }

    /// The error with `words` for each option that it names, in place of the library's.
    #[doc(hidden)]
    pub fn worded(mut self, words: fn(&Flag) -> String) -> Self {
        let detail = self.detail();
        detail.hint.iter_mut().chain([&mut detail.message]).for_each(|text| text.reword(words));
        detail.others = detail.others.drain(..).map(|other| other.worded(words)).collect();
        self
    }

    /// Points at a second place, such as the other side of a conflict.
    pub fn also_at(mut self, origin: Origin, label: &str) -> Self {
        self.detail().also.push((origin, printable(label)));
        self
    }

    /// Records the error behind this one, for [`std::error::Error::source`].
    pub fn caused_by(mut self, cause: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        self.detail().cause = Some(Arc::new(Cause(AssertUnwindSafe(cause.into()))));
        self
    }

    /// The sort of error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The stable name of the rule behind the error, such as `undefined-variable`.
    pub fn rule(&self) -> &'static str {
        self.code().0
    }

    /// The sentence alone, without the place or the hint.
    pub fn message(&self) -> &str {
        self.0.message.as_str()
    }

    /// The place in the source.
    pub fn origin(&self) -> Option<&Origin> {
        self.0.origin.as_ref()
    }

    /// The key path of the value at fault.
    pub fn path(&self) -> Option<&Path> {
        self.0.path.as_ref()
    }

    /// Advice on what to do.
    pub fn hint(&self) -> Option<&str> {
        self.advice().map(Phrase::as_str)
    }

    /// This error, then any found with it, as when several values cannot be written.
    /// At most 1,000 are kept.
    pub fn iter(&self) -> impl Iterator<Item = &Error> {
        std::iter::once(self).chain(&self.0.others)
    }

    /// How many errors were found together, kept or not.
    pub fn count(&self) -> usize {
        1 + self.0.others.len() + self.0.omitted
    }

    /// This one error as a diagnostic whose headline leaves the place to the source excerpt.
    pub fn report(&self) -> &(dyn miette::Diagnostic + Send + Sync) {
        self.0.report.get_or_init(|| report::Report::of(self, self.code(), miette::Severity::Error))
    }

    /// Places the error at `origin`, if there is one and the error has no place yet.
    pub fn or_at(self, origin: Option<&Origin>) -> Self {
        match origin {
            Some(origin) if self.0.origin.is_none() => self.at(origin.clone()),
            _ => self,
        }
    }

    #[doc(hidden)]
    pub fn or_also_at(self, origin: Option<&Origin>, label: &str) -> Self {
        match origin {
            Some(origin) => self.also_at(origin.clone(), label),
            None => self,
        }
    }

    #[doc(hidden)]
    pub fn or_hint(self, hint: Option<impl Into<Phrase>>) -> Self {
        match hint {
            Some(hint) if self.0.hint.is_none() => self.advise(hint),
            _ => self,
        }
    }

    /// Gives the error a key path.
    pub fn with_path(mut self, path: Path) -> Self {
        self.detail().path = Some(path);
        self
    }

    #[doc(hidden)]
    pub fn with_fix(mut self, fix: Option<(Origin, String)>) -> Self {
        self.detail().fix = fix;
        self
    }

    #[doc(hidden)]
    pub fn fix(&self) -> Option<(&Origin, &str)> {
        // A fix is made from the rendered text, and would put that in the template's place.
        let fix = self.0.fix.as_ref().filter(|(replaced, _)| !replaced.has_template());
        fix.map(|(replaced, text)| (replaced, text.as_str()))
    }

    /// This error without those that were found with it.
    #[doc(hidden)]
    pub fn alone(mut self) -> Self {
        (self.0.others, self.0.omitted) = (Vec::new(), 0);
        self
    }

    /// The second places that the error points at, each with a label.
    pub fn other_places(&self) -> impl Iterator<Item = (&Origin, &str)> {
        self.0.also.iter().map(|(place, label)| (place, label.as_str()))
    }

    fn detail(&mut self) -> &mut Detail {
        self.0.report.take();
        &mut self.0
    }

    fn headline(&self) -> String {
        match self.path() {
            Some(path) if !path.steps().is_empty() => {
                format!("{}: {}", shortened(&path.to_string(), 200), self.message())
            }
            _ => self.message().into(),
        }
    }

    fn write_one(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(origin) = self.origin() {
            write!(f, "{origin}: ")?;
        }
        f.write_str(&self.headline())?;
        self.hint().map_or(Ok(()), |hint| write!(f, " ({hint})"))?;
        let mut import = self.origin().and_then(Origin::imported_at);
        while let Some(origin) = import {
            write!(f, ", imported from {origin}")?;
            import = origin.imported_at();
        }
        Ok(())
    }
}

/// `{}` lists the errors found together, a line each; `{:#}` gives this one alone.
impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_one(f)?;
        if f.alternate() {
            return Ok(());
        }
        for other in self.iter().take(MAX_DISPLAYED).skip(1) {
            f.write_str("\n")?;
            other.write_one(f)?;
        }
        match self.count().saturating_sub(MAX_DISPLAYED) {
            0 => Ok(()),
            more => write!(f, "\nand {more} more"),
        }
    }
}

/// The same as `Display`, since this is what `main` and `unwrap` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&*self.0.cause.as_ref()?.0.0)
    }
}

/// Gathers the errors of one pass, so that they are reported together.
#[derive(Default)]
pub struct Errors(Option<Error>);

impl Errors {
    /// Adds an error; `make` is not called once enough are kept.
    pub fn push(&mut self, make: impl FnOnce() -> Error) {
        match &mut self.0 {
            None => self.0 = Some(make()),
            Some(first) if first.0.others.len() + 1 < MAX_KEPT => first.0.others.push(make()),
            Some(first) => first.0.omitted += 1,
        }
    }

    /// Fails if any error was added.
    pub fn finish(self) -> Result<()> {
        self.0.map_or(Ok(()), Err)
    }
}
