//! Writing TOML as Cargo's manifests are laid out: short maps inline, and the rest under headers.
//!
//! The value's order is kept. A `[table]` takes every key after it, so a long map that comes
//! before a plain value is written with dotted keys instead.

use crate::write::layout::{self, Marks, Slot, Style, comments, end_line, line_limit};
use crate::write::{TypeSupport, WriteOptions, Writer, emit};
use crate::{Kind, Map, Value};

/// A path is repeated on every line under it, so a longer one gives way to an inline table.
const MAX_PATH: usize = 200;
/// An entry is short if it takes no more than this on one line.
const MAX_LINE: usize = 100;

/// The writer for TOML 1.0.
pub struct TomlWriter;

impl Writer for TomlWriter {
    fn type_support(&self) -> TypeSupport {
        TypeSupport { null: false, datetimes: true, non_finite: true, ..TypeSupport::BASIC }
    }

    fn write(&self, value: &Value, options: &WriteOptions, out: &mut String) {
        let mut file = File { options, out };
        if value.as_map().is_none() || options.compact && options.fragment {
            return file.value(value, "");
        }
        layout::heading(value, options, file.out);
        file.table(value, "", file.plain_entries(value, ""));
    }
}

struct File<'a> {
    options: &'a WriteOptions,
    out: &'a mut String,
}

impl File<'_> {
    /// Writes the first `plain` entries of `table` as lines, and the rest under headers.
    fn table(&mut self, table: &Value, path: &str, plain: usize) {
        let Some(map) = table.as_map() else { return };
        for (key, value) in map.iter().take(plain) {
            self.entry(&joined("", key), value);
        }
        for (key, value) in map.iter().skip(plain) {
            let path = joined(path, key);
            let Some(tables) = value.as_list() else {
                self.header(value, &path, ["[", "]"]);
                continue;
            };
            let own = comments(value, self.options);
            if !own.above.is_empty() || own.after.is_some() {
                self.blank_line();
                self.comment_lines(own.above.iter().chain(&own.after), "");
            }
            tables.iter().for_each(|table| self.header(table, &path, ["[[", "]]"]));
            self.comment_lines(&own.closing, "");
        }
        self.comment_lines(&comments(table, self.options).closing, "");
    }

    fn header(&mut self, table: &Value, path: &str, [open, close]: [&str; 2]) {
        let own = comments(table, self.options);
        let plain = self.plain_entries(table, path);
        let only_tables = plain == 0 && table.children().next().is_some();
        if open == "[[" || !only_tables || !own.is_empty() {
            let last_line = self.out.lines().next_back().unwrap_or_default();
            if !last_line.starts_with('#') {
                self.blank_line();
            }
            self.comment_lines(&own.above, "");
            self.out.extend([open, path, close]);
            end_line("#", own.after.as_ref(), self.out);
        }
        self.table(table, path, plain);
    }

    /// How many entries of `table` come before those that take headers.
    ///
    /// At the top level every map that can takes one. Further in, a header for a long map forces
    /// one on each short map after it, so the cut is made where it suits the most entries.
    fn plain_entries(&self, table: &Value, path: &str) -> usize {
        let Some(map) = table.as_map() else { return 0 };
        let takes_header = |(_, (key, value)): &(usize, (&str, &Value))| {
            path.len() + key.len() < MAX_PATH && (is_table(value) || is_tables(value))
        };
        let (mut cut, mut best, mut gain) = (map.len(), 0, 0);
        for (index, (key, value)) in map.iter().enumerate().rev().take_while(takes_header) {
            let inner = value.children().filter_map(Value::as_map).map(Map::len);
            let entries = value.as_map().map_or(0, Map::len) + inner.sum::<usize>();
            let is_short = !path.is_empty() && self.is_short(key, value);
            gain += if is_short { -1 } else { 1 } * entries.max(1) as isize;
            // A table of nothing but tables needs no header of its own.
            if gain >= best || (index == 0 && gain >= 0) {
                (cut, best) = (index, gain);
            }
        }
        cut
    }

    /// Whether the entry reads well on one line: it fits, and has no map or comment inside a map.
    fn is_short(&self, key: &str, value: &Value) -> bool {
        let mut room = MAX_LINE.saturating_sub(key.len() + " = ".len());
        let limit = room;
        is_flat(value, true, &mut room) && !has_comments_inside(value, self.options) && {
            let mut line = String::new();
            inline(value, &mut line);
            line.len() <= limit
        }
    }

    fn entry(&mut self, path: &str, value: &Value) {
        self.part(value);
        let own = comments(value, self.options);
        self.comment_lines(&own.above, "");
        let is_dotted =
            |map: &&Map| !map.is_empty() && path.len() < MAX_PATH && !self.is_short(path, value);
        if let Some(map) = value.as_map().filter(is_dotted) {
            self.comment_lines(&own.after, "");
            map.iter().for_each(|(key, value)| self.entry(&joined(path, key), value));
            return self.comment_lines(&own.closing, "");
        }
        self.hoist_comments(value, "");
        self.out.extend([path, " = "]);
        match value.as_str().filter(|text| emit::is_plain_lines(text)) {
            Some(text) => multi_line(text, self.out),
            None => self.value(value, ""),
        }
        end_line("#", own.after.as_ref(), self.out);
    }

    fn value(&mut self, value: &Value, margin: &str) {
        let start = self.out.len();
        let Some(items) = value.as_list().filter(|_| !self.options.compact) else {
            return inline(value, self.out);
        };
        let may_be_flat = items.is_empty() || value.shape().is_flat != Some(false);
        if may_be_flat && !has_comments_inside(value, self.options) {
            let limit = line_limit(self.out);
            inline(value, self.out);
            if items.is_empty() || self.out.len() <= limit {
                return;
            }
            self.out.truncate(start);
        }
        let inner = format!("{margin}  ");
        self.out.push_str("[\n");
        for item in items {
            self.part(item);
            let own = comments(item, self.options);
            self.comment_lines(&own.above, &inner);
            self.hoist_comments(item, &inner);
            self.out.push_str(&inner);
            self.value(item, &inner);
            self.out.push(',');
            end_line("#", own.after.as_ref(), self.out);
        }
        self.comment_lines(&comments(value, self.options).closing, &inner);
        self.out.extend([margin, "]"]);
    }

    /// An inline table is one line, so the comments inside it go above it.
    fn hoist_comments(&mut self, value: &Value, margin: &str) {
        if value.as_map().is_some() {
            self.comments_inside(value, margin);
        }
    }

    fn comments_inside(&mut self, value: &Value, margin: &str) {
        for child in value.children() {
            let own = comments(child, self.options);
            self.comment_lines(own.above.iter().chain(&own.after), margin);
            self.comments_inside(child, margin);
        }
        self.comment_lines(&comments(value, self.options).closing, margin);
    }

    fn comment_lines<'c>(&mut self, lines: impl IntoIterator<Item = &'c String>, margin: &str) {
        emit::comment_lines("#", lines, margin, self.out);
    }

    fn part(&mut self, value: &Value) {
        if value.shape().is_parted == Some(true) && !self.options.compact {
            self.blank_line();
        }
    }

    fn blank_line(&mut self) {
        if !self.out.is_empty() && !self.out.ends_with("\n\n") {
            self.out.push('\n');
        }
    }
}

fn has_comments_inside(value: &Value, options: &WriteOptions) -> bool {
    let has_any =
        |child| !comments(child, options).is_empty() || has_comments_inside(child, options);
    !comments(value, options).closing.is_empty() || value.children().any(has_any)
}

fn is_table(value: &Value) -> bool {
    value.as_map().is_some()
}

fn is_tables(value: &Value) -> bool {
    value.as_list().is_some_and(|items| !items.is_empty() && items.iter().all(is_table))
}

/// Whether `value` has no text of several lines and no map inside a map, and may fit in `room`.
fn is_flat(value: &Value, may_be_map: bool, room: &mut usize) -> bool {
    let text = value.as_str().unwrap_or_default();
    let Some(left) = room.checked_sub(1 + text.len()) else { return false };
    *room = left;
    let may_hold_maps = may_be_map && !is_table(value);
    !text.contains('\n')
        && (may_be_map || value.as_map().is_none_or(Map::is_empty))
        && value.children().all(|child| is_flat(child, may_hold_maps, room))
}

fn joined(path: &str, name: &str) -> String {
    let mut joined = if path.is_empty() { String::new() } else { format!("{path}.") };
    key(name, &mut joined);
    joined
}

fn inline(value: &Value, out: &mut String) {
    let options = WriteOptions { compact: true, fragment: true, ..WriteOptions::default() };
    layout::write(&Inline, value, &options, out);
}

fn multi_line(text: &str, out: &mut String) {
    out.push_str("\"\"\"\n");
    emit::escaped(text, out, emit::line_break);
    out.push_str("\"\"\"");
}

/// Writes a key, in quotes if it needs them.
pub fn key(name: &str, out: &mut String) {
    let is_bare = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-';
    if !name.is_empty() && name.bytes().all(is_bare) {
        out.push_str(name)
    } else {
        string(name, out)
    }
}

fn string(text: &str, out: &mut String) {
    emit::double_quoted(text, out, |c, out| {
        out.push_str(if c == '\u{7f}' { "\\u007f" } else { "" });
        c == '\u{7f}'
    });
}

/// TOML's one-line lists and tables.
struct Inline;

impl Style for Inline {
    fn marks(&self) -> &Marks {
        &Marks::COMMON
    }

    fn key(&self, name: &str, out: &mut String) {
        key(name, out);
    }

    fn scalar(&self, value: &Value, _margin: &str, out: &mut String) {
        match &value.kind {
            Kind::String(text) => string(text, out),
            _ => emit::shaped(value, out),
        }
    }

    fn terminator(&self, _value: &Value, slot: Slot) -> &'static str {
        if slot.last { "" } else { "," }
    }
}
