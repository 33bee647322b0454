//! Writing YAML that versions 1.1 and 1.2 read alike, with comments. serde_yaml's writer leaves
//! `no` and `1:30` unquoted, which a 1.1 reader takes for a boolean and a number.

use crate::syntax::number::Width;
use crate::write::layout::{WIDTH, comments, end_line, heading, line_limit};
use crate::write::{Abilities, WriteOptions, Writer, spell};
use crate::{Kind, Value};

/// A key that is longer than 1024 characters needs a `?` before it.
const LONGEST_SIMPLE_KEY: usize = 1000;

const RESERVED: [&str; 12] =
    ["y", "n", "yes", "no", "on", "off", "true", "false", "null", "nan", "inf", "infinity"];

pub(super) struct YamlWriter;

impl Writer for YamlWriter {
    fn abilities(&self) -> Abilities {
        let basic = Abilities { integers: Width::Bits128, non_finite: true, ..Abilities::BASIC };
        Abilities { root_list: true, root_scalar: true, ..basic }
    }

    fn write(&self, value: &Value, options: &WriteOptions, out: &mut String) {
        heading(value, options, out);
        if options.compact || value.children().next().is_none() {
            flow(value, out);
            out.push('\n');
            spell::comment_lines("#", &comments(value, options).closing, "", out);
        } else {
            Block { options, margin: String::new(), dashes: 0, out }.members(value);
        }
    }
}

struct Block<'a> {
    options: &'a WriteOptions,
    margin: String,
    /// How many of the margin's last levels are the dashes of items that start on the next line.
    dashes: usize,
    out: &'a mut String,
}

impl Block<'_> {
    fn members(&mut self, container: &Value) {
        for item in container.as_list().unwrap_or_default() {
            self.member(None, item);
        }
        for (key, value) in container.as_map().into_iter().flat_map(crate::Map::iter) {
            self.member(Some(key), value);
        }
        self.comment_lines(&comments(container, self.options).closing);
    }

    fn member(&mut self, key: Option<&str>, value: &Value) {
        let own = comments(value, self.options);
        let is_empty = value.children().next().is_none();
        self.comment_lines(own.above.iter().chain(own.closing.iter().filter(|_| is_empty)));
        let (start, dashes) = (self.out.len(), self.dashes);
        self.start_line();
        match key {
            Some(key) => self.key(key),
            None => self.out.push('-'),
        }
        let after_key = self.out.len();
        self.out.push(' ');
        if let Some(text) = value.as_str().filter(|text| is_literal(text)) {
            return self.literal(text, own.after.as_ref());
        }
        if is_empty || self.short_list(value) {
            flow(value, self.out);
            return end_line("#", own.after.as_ref(), self.out);
        }
        if key.is_some() {
            self.out.truncate(after_key);
            end_line("#", own.after.as_ref(), self.out);
        } else {
            self.out.truncate(start);
            self.dashes = dashes;
            self.comment_lines(&own.after);
            self.dashes += 1;
        }
        self.margin.push_str("  ");
        self.members(value);
        self.margin.truncate(self.margin.len() - 2);
    }

    fn key(&mut self, key: &str) {
        let start = self.out.len();
        string(key, false, self.out);
        if self.out.len() - start > LONGEST_SIMPLE_KEY {
            self.out.insert_str(start, "? ");
            self.out.push('\n');
            self.start_line();
        }
        self.out.push(':');
    }

    fn short_list(&self, value: &Value) -> bool {
        let plain = |item: &Value| {
            let short = item.as_str().is_none_or(|text| text.len() < WIDTH && !text.contains('\n'));
            short && !item.is_container() && comments(item, self.options).is_empty()
        };
        let candidate =
            value.as_list().is_some_and(|items| items.len() < WIDTH && items.iter().all(plain));
        candidate && comments(value, self.options).closing.is_empty() && {
            let mut trial = String::new();
            flow(value, &mut trial);
            self.out.len() + trial.len() <= line_limit(self.out)
        }
    }

    fn literal(&mut self, text: &str, comment: Option<&String>) {
        self.out.push_str(if text.ends_with('\n') { "|" } else { "|-" });
        end_line("#", comment, self.out);
        for line in text.lines() {
            if !line.is_empty() {
                self.out.extend([&self.margin, "  ", line]);
            }
            self.out.push('\n');
        }
    }

    fn start_line(&mut self) {
        self.out.push_str(&self.margin[2 * self.dashes..]);
        self.out.extend(std::iter::repeat_n("- ", std::mem::take(&mut self.dashes)));
    }

    fn comment_lines<'c>(&mut self, lines: impl IntoIterator<Item = &'c String>) {
        spell::comment_lines("#", lines, &self.margin[2 * self.dashes..], self.out);
    }
}

fn is_literal(text: &str) -> bool {
    spell::is_plain_lines(text)
        && !text.starts_with(char::is_whitespace)
        && !text.ends_with("\n\n")
        && text.lines().all(|line| !line.ends_with([' ', '\t']))
}

fn flow(value: &Value, out: &mut String) {
    scalar_or_flow(value, false, out);
}

fn scalar_or_flow(value: &Value, in_flow: bool, out: &mut String) {
    match &value.kind {
        Kind::String(text) => string(text, in_flow, out),
        Kind::Float(number) if number.is_nan() => out.push_str(".nan"),
        Kind::Float(number) if number.is_infinite() => {
            out.push_str(if *number < 0.0 { "-.inf" } else { ".inf" })
        }
        Kind::Float(number) => spell::pointed_float(*number, out),
        Kind::List(items) => {
            out.push('[');
            for (index, item) in items.iter().enumerate() {
                out.push_str(if index > 0 { ", " } else { "" });
                scalar_or_flow(item, true, out);
            }
            out.push(']');
        }
        Kind::Map(map) => {
            out.push('{');
            for (index, (key, value)) in map.iter().enumerate() {
                out.push_str(if index > 0 { ", " } else { "" });
                out.push_str(if key.len() * 6 > LONGEST_SIMPLE_KEY { "? " } else { "" });
                string(key, true, out);
                out.push_str(": ");
                scalar_or_flow(value, true, out);
            }
            out.push('}');
        }
        _ => spell::bare(value, out),
    }
}

pub(super) fn string(text: &str, in_flow: bool, out: &mut String) {
    let safe =
        |c: char| c.is_alphanumeric() || " _-./@+()".contains(c) || (!in_flow && ":,".contains(c));
    let is_plain = text.starts_with(|c: char| c.is_alphabetic() || c == '/')
        && text.chars().all(safe)
        && !text.ends_with([' ', ':'])
        && !text.contains(": ")
        && !RESERVED.iter().any(|word| text.eq_ignore_ascii_case(word));
    if is_plain {
        return out.push_str(text);
    }
    spell::double_quoted(text, out, |c, out| {
        let hidden = c > ' ' && spell::is_unprintable(c);
        if hidden {
            spell::unicode_escape(c, out);
        }
        hidden
    });
}
