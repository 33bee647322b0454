//! Between a source's byte offsets and an editor's lines and UTF-16 columns.

use confval::Span;

/// A line and a column, both counted from 0.
#[derive(Clone, Copy)]
pub struct Position {
    pub line: usize,
    pub column: usize,
}

/// The lines of a text.
pub struct LineIndex {
    /// Where each line starts, and where it ends before its line break.
    spans: Vec<Span>,
    /// The end of each character that is not ASCII, in bytes and in UTF-16 units, and its length
    /// in bytes. With these a column costs no more on a very long line.
    wide: Vec<(usize, usize, usize)>,
    length: usize,
    /// The columns that a byte-order mark takes, which the editor has and the source does not.
    mark: usize,
}

impl LineIndex {
    /// The lines of a decoded text, in which every `\r` is a line break of its own.
    pub fn of_source(text: &str, has_mark: bool) -> Self {
        Self { mark: usize::from(has_mark), ..Self::new(text, false) }
    }

    /// The lines of a text just as the editor has it.
    pub fn of_buffer(text: &str) -> Self {
        Self::new(text, true)
    }

    fn new(text: &str, has_pairs: bool) -> Self {
        let (mut spans, mut wide, mut start, mut units) = (Vec::new(), Vec::new(), 0, 0);
        for (at, c) in text.char_indices() {
            units += c.len_utf16();
            if !c.is_ascii() {
                wide.push((at + c.len_utf8(), units, c.len_utf8()));
            } else if at >= start && (c == '\n' || c == '\r') {
                spans.push(start..at);
                start = at + 1 + usize::from(has_pairs && text[at..].starts_with("\r\n"));
            }
        }
        spans.push(start..text.len());
        Self { spans, wide, length: text.len(), mark: 0 }
    }

    pub fn line(&self, offset: usize) -> usize {
        self.spans.partition_point(|line| line.start <= offset) - 1
    }

    /// Where `line` ends, before its line break.
    pub fn end_of(&self, line: usize) -> usize {
        self.spans.get(line).map_or(self.length, |line| line.end)
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = offset.min(self.length);
        let line = self.line(offset);
        let column = self.units(offset).saturating_sub(self.units(self.spans[line].start));
        Position { line, column: column + self.margin(line) }
    }

    /// The start of the character at `position`, or the nearest end of a line or of the text.
    pub fn offset(&self, Position { line, column }: Position) -> usize {
        let Some(&Span { start, end }) = self.spans.get(line) else { return self.length };
        let wanted = self.units(start).saturating_add(column.saturating_sub(self.margin(line)));
        let passed = self.wide.partition_point(|&(_, units, _)| units <= wanted);
        let (bytes, units, _) = passed.checked_sub(1).map_or((0, 0, 0), |last| self.wide[last]);
        let next = self.wide.get(passed).map_or(self.length, |(end, _, length)| end - length);
        bytes.saturating_add(wanted - units).min(next).min(end)
    }

    fn margin(&self, line: usize) -> usize {
        if line == 0 { self.mark } else { 0 }
    }

    fn units(&self, offset: usize) -> usize {
        let passed = self.wide.partition_point(|&(end, ..)| end <= offset);
        let (bytes, units, _) = passed.checked_sub(1).map_or((0, 0, 0), |last| self.wide[last]);
        units + (offset - bytes)
    }
}
