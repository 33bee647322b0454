//! Looking at the text round an entry: blanks, separators, comments, line ends.

use crate::syntax::Span;

const BLANKS: [char; 2] = [' ', '\t'];

#[derive(Clone, Copy)]
pub(crate) struct Lines<'a>(pub &'a str);

impl<'a> Lines<'a> {
    pub fn slice(self, span: Span) -> &'a str {
        self.0.get(span).unwrap_or_default()
    }

    pub fn from(self, at: usize) -> &'a str {
        self.slice(at..self.0.len())
    }

    pub fn after_blanks(self, at: usize) -> usize {
        self.0.len() - self.from(at).trim_start_matches(BLANKS).len()
    }

    pub fn before_blanks(self, at: usize) -> usize {
        self.slice(0..at).trim_end_matches(BLANKS).len()
    }

    pub fn line_start(self, at: usize) -> usize {
        self.slice(0..at).rfind('\n').map_or(0, |newline| newline + 1)
    }

    pub fn line_end(self, at: usize) -> usize {
        self.from(at).find('\n').map_or(self.0.len(), |length| at + length)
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

    /// One level of the file's indentation.
    pub fn indent_unit(self) -> Option<&'a str> {
        let indents = self.0.lines().filter_map(|line| {
            let content = line.trim_start_matches(BLANKS);
            let is_code = !content.is_empty() && !content.starts_with(['#', '*', '/']);
            is_code.then(|| &line[..line.len() - content.len()])
        });
        indents.filter(|indent| !indent.is_empty()).min_by_key(|indent| indent.len())
    }

    /// The comma or semicolon that follows `at` on its line.
    pub fn separator(self, at: usize) -> Option<Span> {
        let start = self.after_blanks(at);
        self.from(start).starts_with([',', ';']).then_some(start..start + 1)
    }

    /// The end of the line, if only blanks and comments stand between `at` and it.
    pub fn rest_is_comment(self, mut at: usize) -> Option<usize> {
        loop {
            at = self.after_blanks(at);
            let rest = self.from(at);
            if rest.is_empty() || rest.starts_with(['\n', '#']) || rest.starts_with("//") {
                return Some(self.line_end(at));
            }
            at += rest.strip_prefix("/*")?.find("*/")? + 4;
        }
    }

    /// The start of the comment lines directly above the line at `start`, and after `floor`.
    pub fn with_comments_above(self, mut start: usize, floor: usize) -> usize {
        while start > floor {
            let above = self.line_start(start - 1);
            let line = self.slice(above..start).trim();
            let opening = match line.ends_with("*/") {
                _ if line.starts_with('#') || line.starts_with("//") => {
                    Some(self.after_blanks(above))
                }
                true => self.slice(floor..start).rfind("/*").map(|at| floor + at),
                false => None,
            };
            match opening.filter(|&at| at >= floor && self.starts_line(at)) {
                Some(at) => start = self.before_blanks(at),
                None => break,
            }
        }
        start
    }
}
