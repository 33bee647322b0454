//! Lines, blanks and indentation round a byte offset.

use super::Span;

/// How many spaces and tabs `line` starts with.
pub fn indent_of(line: &str) -> usize {
    line.bytes().take_while(is_blank).count()
}

fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

/// A text, to ask about its lines.
#[derive(Clone, Copy)]
pub struct Lines<'a>(pub &'a str);

impl<'a> Lines<'a> {
    /// The text of `span`.
    #[inline]
    pub fn slice(self, span: Span) -> &'a str {
        self.0.get(span).unwrap_or_default()
    }

    /// The text from `at` on.
    #[inline]
    pub fn from(self, at: usize) -> &'a str {
        self.slice(at..self.0.len())
    }

    /// Where the blanks that start at `at` end.
    #[inline]
    pub fn after_blanks(self, at: usize) -> usize {
        let rest = self.from(at);
        self.0.len() - rest.len() + rest.bytes().take_while(is_blank).count()
    }

    /// Where the blanks that end at `at` start.
    #[inline]
    pub fn before_blanks(self, at: usize) -> usize {
        self.slice(0..at).bytes().rposition(|byte| !is_blank(&byte)).map_or(0, |last| last + 1)
    }

    /// Where the line that holds `at` starts.
    #[inline]
    pub fn line_start(self, at: usize) -> usize {
        memchr::memrchr(b'\n', self.slice(0..at).as_bytes()).map_or(0, |newline| newline + 1)
    }

    /// Where that line ends, before its line break.
    #[inline]
    pub fn line_end(self, at: usize) -> usize {
        memchr::memchr(b'\n', self.from(at).as_bytes()).map_or(self.0.len(), |length| at + length)
    }

    /// Whether only blanks stand before `at` on its line.
    pub fn starts_line(self, at: usize) -> bool {
        let before = self.slice(0..self.before_blanks(at));
        before.is_empty() || before.ends_with('\n')
    }

    /// The indentation of the line that holds `at`.
    pub fn indent(self, at: usize) -> &'a str {
        let start = self.line_start(at);
        self.slice(start..self.after_blanks(start))
    }

    /// The blanks that put a new line's text under `at`.
    pub fn margin_under(self, at: usize) -> String {
        let before = self.slice(self.line_start(at)..at);
        before.chars().map(|c| if c == '\t' { c } else { ' ' }).collect()
    }

    /// The deletion of the whole lines from `start` to `end`, and of a blank line that would then
    /// part nothing. A last line with no line end takes the one before it, so that the file ends as
    /// it did.
    pub fn whole_lines(self, start: usize, end: usize) -> Span {
        let (start, end) = (self.line_start(start), self.line_end(end));
        let (above, below) = (self.slice(0..start), self.from(end + 1));
        let is_parted = above.ends_with("\n\n");
        let is_first = above.is_empty() || above.ends_with("{\n") || above.ends_with("[\n");
        let is_last =
            below.is_empty() || below.trim_start_matches([' ', '\t']).starts_with(['}', ']']);
        let start = start - usize::from(is_parted && is_last);
        match end == self.0.len() {
            true => start.saturating_sub(1)..end,
            false => {
                start..end + 1 + usize::from((is_parted || is_first) && below.starts_with('\n'))
            }
        }
    }
}
