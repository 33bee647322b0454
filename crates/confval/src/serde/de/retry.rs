//! Second chances for values whose type had to be guessed.
//!
//! Under `flatten` and tagged enums, serde copies a value before it says what type it wants, so
//! `1000` from sconf has become a number by the time a `String` is asked for. The error says
//! what was found and what was wanted. The next pass offers that value in the wanted form.

use super::Link;
use super::fault::{Cause, Fault};
use crate::Path;
use std::collections::{HashMap, HashSet};

/// Each pass mends one value, so this bounds the time.
const MOST_PASSES: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Form {
    Text,
    Number,
    Bool,
    Duration,
}

#[derive(Default)]
pub(super) struct Guesses {
    /// The form to offer each value in, by the order in which they are asked for.
    forms: HashMap<usize, Form>,
    tried: HashSet<(usize, Form)>,
    sought: Option<Sought>,
    asked: usize,
    passes: usize,
}

struct Sought {
    found: String,
    form: Form,
    under: Path,
}

impl Guesses {
    /// Whether another pass might get past `fault`.
    pub fn retry_after(&mut self, fault: &Fault) -> bool {
        let Cause::WrongType(found, wanted) = &fault.cause else { return false };
        if self.asked == 0 || self.sought.is_some() || self.passes == MOST_PASSES {
            return false;
        }
        let form = match wanted.as_str() {
            "a duration" => Form::Duration,
            "a boolean" => Form::Bool,
            _ if wanted.starts_with("an integer") || wanted == "a number" => Form::Number,
            _ => Form::Text,
        };
        let under = fault.error.path().cloned().unwrap_or_default();
        self.sought = Some(Sought { found: found.clone(), form, under });
        (self.asked, self.passes) = (0, self.passes + 1);
        true
    }

    /// The form for the next value whose type is not asked for. `found` words that value as an
    /// error would if it were offered in a form, or is `None` if it cannot take that form.
    pub fn next(
        &mut self,
        link: &Link<'_>,
        found: impl Fn(Option<Form>) -> Option<String>,
    ) -> Option<Form> {
        self.asked += 1;
        let current = self.forms.get(&self.asked).copied();
        let Some(sought) = &self.sought else { return current };
        let is_culprit = found(current).as_ref() == Some(&sought.found)
            && found(Some(sought.form)).is_some()
            && link.to_path().steps().starts_with(sought.under.steps())
            && self.tried.insert((self.asked, sought.form));
        if !is_culprit {
            return current;
        }
        let form = self.sought.take()?.form;
        self.forms.insert(self.asked, form);
        Some(form)
    }
}
