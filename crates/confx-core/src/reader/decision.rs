//! Deciding a file's format: from the facts first, and from the content only if they leave it open.

use super::{Access, FormatFact};
use crate::detect::{self, Detection, Evidence, detect};
use crate::{Error, ErrorKind, Format, Host, Notice, Result};
use confval::error::Flag;
use confval::{Lowered, ReadOptions, Source, phrase};
use std::sync::Arc;

/// The format of one file, and how it was arrived at.
#[derive(Clone, Debug)]
pub(super) struct Decision {
    pub format: Format,
    /// How firm the guess is. `None` if the content had no say.
    pub guess: Option<Evidence>,
    /// The warnings about a doubtful guess.
    pub notices: Vec<Notice>,
    /// The first error of the text, if deciding has already found it.
    pub error: Option<Error>,
}

/// A decision, and the lowered text if deciding has already lowered it.
pub(super) type Decided = (Decision, Option<Lowered>);

/// A text whose format is to be decided, and what it is read with.
pub(super) struct Undecided<'a> {
    pub source: &'a Arc<Source>,
    pub options: &'a ReadOptions,
    pub host: &'a dyn Host,
    pub access: Access,
}

impl Undecided<'_> {
    pub fn decide(&self, fact: FormatFact) -> Result<Decided> {
        match fact {
            FormatFact::Stated(format) => Ok((Decision::certain(format), None)),
            FormatFact::Named(format) | FormatFact::Located(format) => self.by_name(format, fact),
            FormatFact::Suggested(format)
                if detect::agrees(format, self.source, self.options, self.host) =>
            {
                let (mut decision, lowered) = self.by_name(format, fact)?;
                decision.guess.get_or_insert_default();
                Ok((decision, lowered))
            }
            FormatFact::Suggested(format) => {
                let mut detection = self.detect()?;
                detection.warn_if_read_differently(format, self.source, self.options);
                Ok(Decision::guessed(detection))
            }
            FormatFact::Preferred(format) => match self.lower(format) {
                Ok(lowered) => Ok((Decision::certain(format), Some(lowered))),
                Err(_) => self.detect().map(Decision::guessed),
            },
            FormatFact::Unknown => self.detect().map(Decision::guessed),
        }
    }

    /// Decides for a file whose name or place says that it is in the format `named`.
    ///
    /// Other programs have files with the same names, and earlier releases read those by their
    /// content. A plain read still does.
    fn by_name(&self, named: Format, fact: FormatFact) -> Result<Decided> {
        let error = match self.lower(named) {
            Ok(lowered) => return Ok((Decision::certain(named), Some(lowered))),
            Err(error) if error.kind() == ErrorKind::Limit => {
                return Ok((Decision::invalid(named, error), None));
            }
            Err(error) => error,
        };
        let is_located = matches!(fact, FormatFact::Located(_));
        // A check of such a file fails in the same way whatever detection would find.
        if self.access == Access::Check && !is_located {
            return Ok((Decision::invalid(named, blame_name(error, named)), None));
        }
        let other = self.detect().ok().filter(|other| {
            other.error.is_none()
                && other.format != named
                && (other.evidence.has_sign || !is_located)
        });

        match (other, self.access) {
            (Some(mut other), Access::Read) => {
                other.notices =
                    vec![detect::read_despite_name(self.source, named, other.format, &error)];
                Ok(Decision::guessed(other))
            }
            (Some(_), Access::Edit) => Err(blame_name(error, named)),
            (None, _) if is_located => Ok((Decision::invalid(named, error), None)),
            _ => Ok((Decision::invalid(named, blame_name(error, named)), None)),
        }
    }

    fn lower(&self, format: Format) -> Result<Lowered> {
        format.language().lower_source(self.source, self.options, self.host)
    }

    fn detect(&self) -> Result<Detection> {
        // A program's templates are not part of any other format.
        let options = ReadOptions { conventions: None, ..self.options.clone() };
        detect(self.source, &options, self.host)
    }
}

impl Decision {
    fn certain(format: Format) -> Self {
        Self { format, guess: None, notices: Vec::new(), error: None }
    }

    fn invalid(format: Format, error: Error) -> Self {
        Self { error: Some(error), ..Self::certain(format) }
    }

    fn guessed(detection: Detection) -> Decided {
        let Detection { format, evidence, notices, error, lowered } = detection;
        (Self { format, guess: Some(evidence), notices, error }, lowered)
    }
}

/// Says in the hint of `error` where the format came from, for a file of another program.
fn blame_name(error: Error, named: Format) -> Error {
    let advice = format!("this was read as {named} because of its name; name another format with ");
    detect::with_advice(error, phrase![advice, Flag::new("from")])
}
