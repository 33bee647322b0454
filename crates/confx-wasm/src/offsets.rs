//! From confx's offsets to JavaScript's.
//!
//! confx counts bytes of the decoded text, which has no byte-order mark and no CRLF. JavaScript
//! counts UTF-16 units of the string that it passed.

pub struct Offsets {
    /// The same place in bytes and in units, after each character that the two count differently.
    marks: Vec<(usize, usize)>,
}

impl Offsets {
    pub fn of(text: &str) -> Self {
        let (mut marks, mut bytes, mut units) = (Vec::new(), 0, 0);
        let mut previous = None;
        for c in text.chars() {
            let is_dropped = matches!((previous, c), (None, '\u{FEFF}') | (Some('\r'), '\n'));
            bytes += if is_dropped { 0 } else { c.len_utf8() };
            units += c.len_utf16();
            if is_dropped || !c.is_ascii() {
                marks.push((bytes, units));
            }
            previous = Some(c);
        }
        Self { marks }
    }

    pub fn in_units(&self, offset: usize) -> usize {
        let passed = &self.marks[..self.marks.partition_point(|&(bytes, _)| bytes <= offset)];
        let (bytes, units) = passed.last().copied().unwrap_or_default();
        units + offset - bytes
    }
}
