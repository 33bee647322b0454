//! Advice is written once, in the command line's terms, and reworded for a program's users.

use super::{Error, Notice};
use std::sync::atomic::{AtomicBool, Ordering};

static IS_COMMAND_LINE: AtomicBool = AtomicBool::new(false);

/// The flags that advice may name. Each is an option of the same name in the library, but `from`.
const FLAGS: &str = "arrays comments compact create document dotenv drop-nulls durations env-prefix \
    envfile fix from json live-variables lossy merge-sections no-atomic no-comments no-project nulls \
    repeat-keys sandbox schema set shared strict string var";

/// Makes every later error and notice of this process name the command line's flags.
pub fn speak_of_flags() {
    IS_COMMAND_LINE.store(true, Ordering::Relaxed);
}

pub(crate) fn is_command_line() -> bool {
    IS_COMMAND_LINE.load(Ordering::Relaxed)
}

impl Error {
    /// The error as it leaves the library: `--lossy` becomes "the `lossy` option".
    #[doc(hidden)]
    pub fn for_caller(mut self) -> Self {
        if is_command_line() {
            return self;
        }
        let detail = self.detail();
        // Backticks in a message, as in a suggestion, hold the user's own text.
        detail.message = reworded(&detail.message, false);
        detail.hint = detail.hint.take().map(|hint| reworded(&hint, !hint.starts_with("did you")));
        detail.others = detail.others.drain(..).map(Self::for_caller).collect();
        self
    }
}

impl Notice {
    /// As [`Error::for_caller`].
    #[doc(hidden)]
    pub fn for_caller(self) -> Self {
        Self::new(self.kind(), self.remark.for_caller())
    }
}

fn reworded(text: &str, in_backticks_too: bool) -> String {
    let parts = text.split('`').enumerate().map(|(position, part)| match position % 2 {
        0 => in_prose(part),
        _ => match option(part).filter(|_| in_backticks_too) {
            Some((option, _)) => option,
            None if position == text.matches('`').count() => format!("`{part}"),
            None => format!("`{part}`"),
        },
    });
    parts.collect()
}

fn in_prose(mut text: &str) -> String {
    let mut out = String::new();
    while let Some(at) = text.find("--") {
        let starts_a_word = at == 0 || text[..at].ends_with([' ', '(']);
        let (words, length) =
            option(&text[at..]).filter(|_| starts_a_word).unwrap_or_else(|| ("--".into(), 2));
        out.extend([&text[..at], &words]);
        text = &text[at + length..];
    }
    out + text
}

/// The words for the flag that `text` starts with, and how much of `text` they replace.
fn option(text: &str) -> Option<(String, usize)> {
    fn word(text: &str) -> &str {
        text.split(|c: char| !c.is_alphanumeric() && !"-_=".contains(c)).next().unwrap_or(text)
    }
    let flag = word(text.strip_prefix("--")?);
    FLAGS.split(' ').find(|known| *known == flag)?;
    let argument = text[2 + flag.len()..].strip_prefix(' ').map_or("", word);
    let is_placeholder = argument.starts_with(char::is_uppercase);
    let is_choice = match flag {
        "from" => !matches!(argument, "" | "or" | "to" | "if" | "and"),
        "document" => argument == "all" || argument.parse::<usize>().is_ok(),
        _ => false,
    };
    let name = if flag == "from" { "format".into() } else { flag.replace('-', "_") };
    let words = match is_choice && !is_placeholder {
        true => format!("the `{name}` option set to {argument}"),
        false => format!("the `{name}` option"),
    };
    let taken = if is_choice || is_placeholder { 1 + argument.len() } else { 0 };
    Some((words, 2 + flag.len() + taken))
}

#[cfg(test)]
mod tests {
    use super::reworded;

    #[test]
    fn flags_become_options_and_a_user_s_text_stays() {
        for (advice, wanted) in [
            ("--lossy drops it", "the `lossy` option drops it"),
            ("use `--var NAME=VALUE`, or not", "use the `var` option, or not"),
            ("read it with --from jsonc", "read it with the `format` option set to jsonc"),
            ("--document N picks one", "the `document` option picks one"),
            ("a--set `--other` -- `", "a--set `--other` -- `"),
        ] {
            assert_eq!(reworded(advice, true), wanted);
        }
        assert_eq!(reworded("found `--lossy`", false), "found `--lossy`");
    }
}
