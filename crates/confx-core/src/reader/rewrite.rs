//! Checking new content for a file whose format was guessed.
//!
//! The guess is made again each time the file is opened. So an edit can change the format that the
//! file is taken for, and with it the values of entries that nobody touched.

use super::{Access, OpenFile};
use crate::{Error, ErrorKind, Format, Result, Value};
use confval::error::Flag;
use confval::{Input, phrase};
use confx_text::Guess;

impl Guess for OpenFile {
    fn has_alternatives(&self) -> bool {
        let guess = self.decision.guess.as_ref();
        guess.is_some_and(|guess| !guess.alternatives.is_empty() || guess.has_outweighed_rival)
    }

    /// The file's program may use any of the formats that fit now, so all must read `bytes` alike.
    fn check_alternatives(&self, bytes: &[u8]) -> Result<()> {
        if self.alternatives().is_empty() {
            return Ok(());
        }
        let new = &self.input_with(bytes);
        let wanted = self.value_in(self.format(), new);
        for &other in self.alternatives() {
            if self.value_in(other, new) != wanted {
                let title = self.language().title;
                return Err(self.refusal(&format!(
                    "could be {title} or {other}, which would not read the new text alike"
                )));
            }
        }
        Ok(())
    }

    /// Decides the format of `bytes` as the next command would.
    fn check_next_guess(&self, bytes: &[u8]) -> Result<()> {
        let format = self.format();
        let new = self.input_with(bytes);
        let next = self.reopen(new.clone(), Access::Read).ok();
        let Some(next) =
            next.filter(|next| next.decision.error.is_none() || next.format() == format)
        else {
            return Err(self.refusal(&format!(
                "is read as {format} now, but the new text would no longer show its format"
            )));
        };
        if next.format() == format {
            return Ok(());
        }

        // Many formats fit a short text, and which of them is taken does not matter if they agree.
        let is_plainly_other = self.alternatives().is_empty()
            && next.decision.guess.as_ref().is_some_and(|guess| guess.has_sign);
        let value = self.value_in(format, &new);
        if is_plainly_other || value.is_none() || value != self.value_in(next.format(), &new) {
            return Err(self.refusal(&format!(
                "is read as {format} now, but the new text would be taken for {}",
                next.format()
            )));
        }
        Ok(())
    }
}

impl OpenFile {
    fn input_with(&self, bytes: &[u8]) -> Input {
        let path = self.source.path().map(Into::into);
        Input { name: self.source.name().into(), path, bytes: bytes.into() }
    }

    fn alternatives(&self) -> &[Format] {
        self.decision.guess.as_ref().map_or(&[], |guess| &guess.alternatives)
    }

    fn value_in(&self, format: Format, new: &Input) -> Option<Value> {
        Some(self.with_content(new).read_as(format.language(), &new.bytes).ok()?.value)
    }

    fn refusal(&self, problem: &str) -> Error {
        Error::new(ErrorKind::Ambiguous, format!("{} {problem}", self.source.name()))
            .advise(phrase!["name the format with ", Flag::new("from")])
    }
}
