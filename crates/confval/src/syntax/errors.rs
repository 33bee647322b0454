//! Wording for the syntax errors that every language has: unclosed brackets and quotes, stray text.

use super::{Lowering, Span, indent_of, invisible};
use crate::error::{ParseProgress, Phrase, quoted};
use crate::{Code, Error, ErrorKind};

impl<'s> Lowering<'s> {
    /// The text from `at` on.
    pub fn rest(&self, at: usize) -> &'s str {
        self.text().get(at..).unwrap_or_default()
    }

    /// The word at `at`, or else the one character there.
    pub fn word_at(&self, at: usize) -> &'s str {
        let rest = self.rest(at);
        let is_boundary = |c: char| c.is_whitespace() || "{}[],;=\"'".contains(c);
        let first = rest.chars().next().map_or(0, char::len_utf8);
        &rest[..rest.find(is_boundary).unwrap_or(rest.len()).max(first)]
    }

    /// An error at the word at `at`, with advice.
    pub fn reject(&self, at: usize, message: impl AsRef<str>, hint: impl Into<Phrase>) -> Error {
        self.error(at..at + self.word_at(at).len(), message).advise(hint)
    }

    /// "Expected `wanted`", saying what stands at `at` instead.
    pub fn expected(&self, at: usize, wanted: &str) -> Error {
        let word = self.word_at(at);
        let Some(first) = word.chars().next() else {
            let end = self.text().trim_end().len();
            return self.error(end..end, format!("expected {wanted}, but the file ends here"));
        };
        let found = match first {
            '\n' => "the end of the line".into(),
            ' ' | '\t' => "a blank".into(),
            _ if invisible::is_invisible(first) => invisible::name(first),
            _ => quoted(word),
        };
        let error = self.error(at..at + word.len(), format!("expected {wanted}, found {found}"));
        if invisible::is_invisible(first) {
            return error.with_code(Code::INVISIBLE_CHARACTER);
        }
        let is_curly = matches!(first, '“' | '”' | '‘' | '’');
        error.or_hint(is_curly.then_some("replace the curly quotes with straight ones"))
    }

    /// The error for the bracket at `open`, if at `at` the file ends or the other kind closes.
    pub fn unclosed_bracket(&self, open: usize, at: usize) -> Option<Error> {
        let (opener, closer, other) = match self.rest(open).chars().next()? {
            '{' => ('{', '}', ']'),
            '[' => ('[', ']', '}'),
            _ => return None,
        };
        let error = self.error(open..open + 1, format!("this `{opener}` is never closed"));
        let error = error.with_code(Code::UNCLOSED_BRACKET).noticed_at(at);
        match self.rest(at).chars().next() {
            None => Some(error.with_hint(format!("add the missing `{closer}`"))),
            Some(found) if found == other => Some(
                error
                    .with_hint(format!("add `{closer}` before the `{other}`"))
                    .also_at(self.origin(at..at + 1), &format!("this `{other}` comes first")),
            ),
            Some(_) => None,
        }
    }

    /// The error for a bracket that is out of place at `at`, inside the one at `open`, or at the
    /// top level if there is none.
    pub fn misplaced_bracket(&self, open: Option<usize>, at: usize) -> Option<Error> {
        open.map_or_else(|| self.stray_closer(at), |open| self.unclosed_bracket(open, at))
    }

    /// Where another language's `mark` stands in the key at `key`, or at `after` it.
    pub fn foreign_assign(&self, key: Span, after: usize, mark: char) -> Option<Span> {
        let inside = self.text()[key.clone()].find(mark).map(|offset| key.start + offset);
        let at = inside.or(self.rest(after).starts_with(mark).then_some(after))?;
        Some(at..at + mark.len_utf8())
    }

    /// The error for `key`, if what was taken for its value, at `value`, starts the next line's entry.
    pub fn missing_value(&self, key: Span, value: usize) -> Option<Error> {
        let is_below = self.text().get(key.end..value)?.contains('\n');
        let after = self.rest(value + self.word_at(value).len()).trim_start_matches([' ', '\t']);
        (is_below && after.starts_with('=')).then(|| {
            let message = format!("{} has no value", quoted(&self.text()[key.clone()]));
            self.error(key, message).with_hint("write one after the `=`")
        })
    }

    /// The error for a quote at `at`, which must be one that the grammar could not close.
    pub fn unclosed_quote(&self, at: usize, quotes: &[char]) -> Option<Error> {
        let quote = self.rest(at).chars().next().filter(|c| quotes.contains(c))?;
        let error = self.error(at..at + 1, "this quote is never closed");
        Some(error.with_code(Code::UNCLOSED_TEXT).with_hint(format!("end the string with {quote}")))
    }

    /// The error for a closing bracket at `at` that nothing opened.
    pub fn stray_closer(&self, at: usize) -> Option<Error> {
        let closer = self.rest(at).chars().next().filter(|c| matches!(c, '}' | ']'))?;
        let opener = if closer == '}' { '{' } else { '[' };
        let hint = format!("remove it, or add the missing `{opener}`");
        Some(self.reject(at, format!("this `{closer}` closes nothing"), hint))
    }

    /// A forgotten quote or bracket is noticed far from where it was forgotten, since the next
    /// one takes its place. This looks back through the tree for the likely spot.
    pub fn look_for_cause(
        &self,
        error: Error,
        nodes: impl Iterator<Item = (Span, bool)> + Clone,
    ) -> Error {
        let Some(place) = error.origin().filter(|_| error.kind() == ErrorKind::Syntax).cloned()
        else {
            return error;
        };
        let leaves = nodes.clone().filter(|(span, leaf)| *leaf && span.end <= error.reach());
        let recent: Vec<Span> = leaves.map(|(span, _)| span).collect();
        if let Some(string) = recent.iter().rev().take(4).rfind(|span| self.runs_away(span))
            && let Some(cause) = self.unclosed_quote(string.start, &['"', '\'', '`'])
        {
            let closing = self.origin(string.end - 1..string.end);
            return cause.also_at(closing, "the string runs on to this quote");
        }
        if error.code() == Code::UNCLOSED_BRACKET {
            let inner = nodes.filter(|(span, leaf)| !leaf && span.start > place.range().start);
            let outdented = inner.map(|(span, _)| span).filter(|span| self.closes_outdented(span));
            if let Some(span) = outdented.min_by_key(|span| span.end) {
                let label = "by the indentation, this is the one that lacks its closing bracket";
                return error.also_at(self.origin(span.start..span.start + 1), label);
            }
        }
        error
    }

    /// Whether `span` is a string over several lines whose last quote looks like an opening one.
    fn runs_away(&self, span: &Span) -> bool {
        let text = self.text().get(span.clone()).unwrap_or_default();
        let Some(quote) = text.chars().next().filter(|c| "\"'`".contains(*c)) else { return false };
        let inside = text[1..].strip_suffix(quote).unwrap_or_default();
        inside.contains('\n')
            && (inside.trim_end().ends_with(['=', ':', '[', ','])
                || self.rest(span.end).starts_with(char::is_alphanumeric))
    }

    /// Whether `span` ends with a bracket that starts a line, further left than it opened.
    fn closes_outdented(&self, span: &Span) -> bool {
        let text = self.text().get(..span.end).unwrap_or_default();
        let Some(inside) = text.strip_suffix(['}', ']']) else { return false };
        let before = inside.trim_end_matches([' ', '\t']);
        if !before.ends_with('\n') || !self.rest(span.start).starts_with(['{', '[']) {
            return false;
        }
        let opening_line = self.rest(self.source.line_of(span.start).1);
        inside.len() - before.len() < indent_of(opening_line)
    }
}
