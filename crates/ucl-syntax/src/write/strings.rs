//! Which of UCL's forms a string is written in. Double quotes and here-documents expand variables
//! and single quotes do not, so the form decides what the program that reads the file gets.

use confval::Value;
use confval::live::{name_after, variables};
use confval::syntax::escape::escapes;
use confval::syntax::has_any;
use confval::write::emit;
use std::borrow::Cow;

/// How many lines a string may take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Room {
    OneLine,
    /// Several, but anything may follow on the last, so it cannot be a here-document.
    Shared,
    WholeLines,
}

#[derive(Clone, Copy)]
enum Quoting {
    Double,
    /// Double quotes with no written `$`, which turns expansion off.
    Escaped,
    Single,
    Heredoc(&'static str),
}

/// A string, and how it is written.
pub(crate) struct ScalarStyle<'v> {
    text: Cow<'v, str>,
    quoting: Quoting,
}

impl<'v> ScalarStyle<'v> {
    /// The spelling of `value`, whose content is `text`. With `all_live`, any variable expands.
    #[inline]
    pub fn of(value: &Value, text: &'v str, all_live: bool, room: Room) -> Self {
        if !has_any(text, [b'$', b'\n', b'\n']) {
            return Self { text: text.into(), quoting: Quoting::Double };
        }
        match value.live() {
            Some(live) => Self::expanding(with_escapes(text, live.plain()), room),
            None if all_live => Self::expanding(text.into(), room),
            None => Self::literal(text, room),
        }
    }

    fn expanding(text: Cow<'v, str>, room: Room) -> Self {
        let quoting = match heredoc(&text, room) {
            Some(quoting) => quoting,
            None if variables(&text, &[]).next().is_none() => return Self::plain(text, room),
            None => Quoting::Double,
        };
        Self { text, quoting }
    }

    pub fn literal(text: &'v str, room: Room) -> Self {
        match heredoc(text, room).filter(|_| variables(text, &[]).next().is_none()) {
            Some(quoting) => Self { text: text.into(), quoting },
            None => Self::plain(text.into(), room),
        }
    }

    /// The quotes in which nothing expands.
    fn plain(text: Cow<'v, str>, room: Room) -> Self {
        let may_expand = text.find('$').is_some_and(|at| at + 1 < text.len());
        let wants_lines = room == Room::WholeLines && text.trim_end().contains('\n');
        let quoting = match may_expand {
            _ if (may_expand || wants_lines) && fits_single_quotes(&text, room) => Quoting::Single,
            true => Quoting::Escaped,
            false => Quoting::Double,
        };
        Self { text, quoting }
    }

    pub fn is_heredoc(&self) -> bool {
        matches!(self.quoting, Quoting::Heredoc(_))
    }

    #[inline]
    pub fn write(&self, out: &mut String) {
        let text = &*self.text;
        match self.quoting {
            Quoting::Double => emit::json_string(text, out),
            Quoting::Escaped => without_dollars(text, out),
            Quoting::Single => out.extend(["'", &text.replace('\'', "\\'"), "'"]),
            Quoting::Heredoc(label) => out.extend(["<<", label, "\n", text, "\n", label]),
        }
    }
}

/// Writes `text` in double quotes in which no variable expands.
pub(crate) fn without_dollars(text: &str, out: &mut String) {
    emit::double_quoted(text, out, |c, out| {
        out.push_str(if c == '$' { "\\u0024" } else { "" });
        c == '$'
    });
}

fn heredoc(text: &str, room: Room) -> Option<Quoting> {
    let suits =
        room == Room::WholeLines && emit::is_plain_lines(text) && text.trim_end().contains('\n');
    suits.then(|| emit::heredoc_label(text, &["EOD", "END", "TEXT"]))?.map(Quoting::Heredoc)
}

/// There a backslash would escape a quote or the end, or join two lines.
fn fits_single_quotes(text: &str, room: Room) -> bool {
    let is_shown = match room {
        Room::Shared | Room::WholeLines if text.contains('\n') => emit::is_plain_lines(text),
        _ => !text.contains(emit::is_unprintable),
    };
    is_shown && escapes(text).all(|(_, after)| after.starts_with(|c| c != '\'' && c != '\n'))
}

/// Those of the `plain` `$`s of `text` that would not be read as plain beside a variable.
pub(crate) fn in_need_of_escape(text: &str, plain: &[usize]) -> impl Iterator<Item = usize> {
    plain.iter().copied().filter(|at| {
        let after = &text[at + 1..];
        after.starts_with('$') || name_after(after).is_some()
    })
}

fn with_escapes<'t>(text: &'t str, plain: &[usize]) -> Cow<'t, str> {
    let (mut escaped, mut from) = (String::new(), 0);
    for at in in_need_of_escape(text, plain) {
        escaped.extend([&text[from..at], "$"]);
        from = at;
    }
    if escaped.is_empty() { text.into() } else { (escaped + &text[from..]).into() }
}
