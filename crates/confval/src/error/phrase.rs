//! The text of a message or a hint, which knows the options that it names.

use crate::source::{Span, shortened};

/// A message should quote little of the input. This cuts the one that fails to.
const MAX_CHARS: usize = 1000;

/// Text in the library's words. [`phrase!`](crate::phrase) joins texts and [`Flag`]s into one.
#[derive(Clone, Debug)]
pub struct Phrase {
    text: String,
    flags: Vec<(Span, Flag)>,
    meant: Option<String>,
}

/// An option that a phrase names. The command line, the library and JavaScript each spell it
/// their own way.
#[derive(Clone, Debug)]
pub struct Flag {
    /// Its name on the command line, without the dashes.
    pub name: &'static str,
    /// The value to give it.
    pub choice: Option<String>,
    /// The form of its argument, which only the command line shows.
    form: Option<String>,
}

/// Joins texts, [`Flag`]s and phrases into a [`Phrase`].
#[macro_export]
macro_rules! phrase {
    ($first:expr $(, $rest:expr)* $(,)?) => {
        $crate::error::Phrase::from($first)$(.then($rest))*
    };
}

impl Phrase {
    /// The text.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The name that was probably meant, if this suggests one.
    pub fn meant(&self) -> Option<&str> {
        self.meant.as_deref()
    }

    pub(crate) fn suggesting(self, meant: String) -> Self {
        Self { meant: Some(meant), ..self }
    }

    /// This, followed by `next`.
    pub fn then(mut self, next: impl Into<Self>) -> Self {
        let (next, start): (Self, _) = (next.into(), self.text.len());
        let moved = |(span, flag): (Span, Flag)| (start + span.start..start + span.end, flag);
        self.flags.extend(next.flags.into_iter().map(moved));
        Self { text: self.text + &next.text, meant: None, ..self }
    }

    pub(super) fn reword(&mut self, words: fn(&Flag) -> String) {
        for (span, flag) in self.flags.drain(..).rev() {
            self.text.replace_range(span, &words(&flag));
        }
    }
}

impl<T: AsRef<str>> From<T> for Phrase {
    fn from(text: T) -> Self {
        Self { text: shortened(text.as_ref(), MAX_CHARS), flags: Vec::new(), meant: None }
    }
}

impl From<Flag> for Phrase {
    fn from(flag: Flag) -> Self {
        let name = if flag.name == "from" { "format".into() } else { flag.name.replace('-', "_") };
        let text = flag.as_option(&name);
        Self { flags: vec![(0..text.len(), flag)], text, meant: None }
    }
}

impl Flag {
    /// The option that is `--name` on the command line.
    pub fn new(name: &'static str) -> Self {
        Self { name, choice: None, form: None }
    }

    /// The option with the value `choice`.
    pub fn set_to(self, choice: &str) -> Self {
        Self { choice: Some(choice.into()), ..self }
    }

    /// The option with an argument such as `NAME=VALUE`.
    pub fn with_form(self, form: &str) -> Self {
        Self { form: Some(shortened(form, 60)), ..self }
    }

    /// The words for it on the command line.
    pub fn on_command_line(&self) -> String {
        match (self.name, &self.choice, &self.form) {
            (name, Some(choice), _) => format!("--{name} {choice}"),
            (name, _, Some(letter)) if letter.len() == 1 => format!("--{name} {letter}"),
            (name, _, Some(form)) => format!("`--{name} {form}`"),
            (name, ..) => format!("--{name}"),
        }
    }

    /// The words for it where it is an option called `name`.
    pub fn as_option(&self, name: &str) -> String {
        match &self.choice {
            Some(choice) => format!("the `{name}` option set to {choice}"),
            None => format!("the `{name}` option"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Flag;

    #[test]
    fn flags_are_reworded_and_a_user_s_text_stays() {
        let (from, var) = (Flag::new("from").set_to("jsonc"), Flag::new("var").with_form("A=…"));
        let mut phrase = crate::phrase!["`--lossy`: ", from, " or ", var];
        assert_eq!(
            phrase.as_str(),
            "`--lossy`: the `format` option set to jsonc or the `var` option"
        );
        phrase.reword(Flag::on_command_line);
        assert_eq!(phrase.as_str(), "`--lossy`: --from jsonc or `--var A=…`");
    }
}
