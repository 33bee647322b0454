//! Writing JSON as its tools do: an item a line, with no trial layouts to pay for.

use crate::syntax::number::Width;
use crate::write::{Spill, TypeSupport, WriteOptions, Writer, emit};
use crate::{Comments, Kind, Value};

/// A list that a translation keeps on one line must end by this column.
const MAX_LINE: usize = 120;

/// JSON, or one of the languages that extend it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// Strict JSON.
    Json,
    /// JSON with comments and trailing commas.
    Jsonc,
    /// JSON5.
    Json5,
}

/// Writes a JSON5 key. Only an ASCII identifier goes without quotes.
pub fn write_json5_key(key: &str, out: &mut String) {
    let is_identifier = key.starts_with(|c: char| !c.is_ascii_digit())
        && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '$');
    if is_identifier {
        out.push_str(key);
    } else {
        emit::json_string(key, out);
    }
}

/// The writer for one dialect of JSON.
pub struct JsonWriter(pub Dialect);

impl Writer for JsonWriter {
    fn type_support(&self) -> TypeSupport {
        TypeSupport {
            integers: Width::Bits128,
            plain_durations: true,
            root_list: true,
            root_scalar: true,
            non_finite: self.0 == Dialect::Json5,
            ..TypeSupport::BASIC
        }
    }

    fn comment_marker(&self) -> Option<&'static str> {
        (self.0 != Dialect::Json).then_some("//")
    }

    fn write(&self, value: &Value, options: &WriteOptions, out: &mut String) {
        self.write_in_pieces(value, options, out, None);
    }

    fn write_in_pieces(
        &self,
        value: &Value,
        options: &WriteOptions,
        out: &mut String,
        spill: Spill<'_>,
    ) {
        let (colon, indent, line_start) = match options.compact {
            true => (":", "", String::new()),
            false => {
                (": ", options.indent.as_deref().unwrap_or("  "), format!("\n{}", options.margin))
            }
        };
        let has_comments = self.0 != Dialect::Json && !options.no_comments && !options.compact;
        let mut layout =
            JsonPrinter { dialect: self.0, colon, indent, line_start, has_comments, spill };
        let own = if options.fragment { Comments::NONE } else { layout.comments(value) };
        emit::comment_lines("//", own.above.iter().chain(&own.after), "", out);
        layout.value(value, None, out);
        if !value.is_container() {
            layout.comment_lines(&own.closing, out);
        }
    }
}

/// How much text is gathered before it is spilt.
const PIECE: usize = 64 * 1024;

struct JsonPrinter<'a, 's> {
    dialect: Dialect,
    colon: &'static str,
    indent: &'a str,
    line_start: String,
    has_comments: bool,
    spill: Spill<'s>,
}

impl JsonPrinter<'_, '_> {
    /// Writes `value`. Returns the comment `after` it, unless an opening bracket took that.
    fn value<'c>(
        &mut self,
        value: &Value,
        after: Option<&'c String>,
        out: &mut String,
    ) -> Option<&'c String> {
        match &value.kind {
            Kind::String(text) => emit::json_string(text, out),
            Kind::Float(number) if number.is_nan() => out.push_str("NaN"),
            Kind::Float(number) if number.is_infinite() => {
                out.push_str(if *number < 0.0 { "-Infinity" } else { "Infinity" });
            }
            Kind::Duration(duration) => {
                return self.value(&value.with_kind(duration.to_plain(None)), after, out);
            }
            Kind::List(items)
                if value.shape().is_flat == Some(true) && self.flat(value, items, out) => {}
            Kind::List(items) => {
                let items = items.iter().map(|item| (None, item));
                return self.container(['[', ']'], value, items, after, out);
            }
            Kind::Map(map) => {
                let entries = map.iter().map(|(key, value)| (Some(key), value));
                return self.container(['{', '}'], value, entries, after, out);
            }
            _ => emit::shaped(value, out),
        }
        after
    }

    fn container<'v, 'c>(
        &mut self,
        [open, close]: [char; 2],
        container: &Value,
        mut members: impl ExactSizeIterator<Item = (Option<&'v str>, &'v Value)>,
        after: Option<&'c String>,
        out: &mut String,
    ) -> Option<&'c String> {
        let closing = &self.comments(container).closing;
        out.push(open);
        if members.len() == 0 && closing.is_empty() {
            out.push(close);
            return after;
        }
        comment_after(after, out);
        let outer = self.line_start.len();
        self.line_start.push_str(self.indent);
        while let Some((key, value)) = members.next() {
            if let Some(spill) = self.spill.as_mut().filter(|_| out.len() >= PIECE) {
                spill(out);
                out.clear();
            }
            let own = self.comments(value);
            if self.has_comments && value.shape().is_parted == Some(true) {
                out.push('\n');
            }
            if !own.above.is_empty() {
                self.comment_lines(&own.above, out);
            }
            out.push_str(&self.line_start);
            if let Some(key) = key {
                if self.dialect == Dialect::Json5 {
                    write_json5_key(key, out)
                } else {
                    emit::json_string(key, out)
                }
                out.push_str(self.colon);
            }
            let after = self.value(value, own.after.as_ref(), out);
            if members.len() > 0 {
                out.push(',');
            }
            comment_after(after, out);
        }
        self.comment_lines(closing, out);
        self.line_start.truncate(outer);
        out.push_str(&self.line_start);
        out.push(close);
        None
    }

    /// Writes a list on one line, if it holds only scalars, has no comments and fits.
    fn flat(&mut self, list: &Value, items: &[Value], out: &mut String) -> bool {
        let is_simple = |item: &Value| !item.is_container() && self.comments(item).is_empty();
        if self.line_start.is_empty()
            || !self.comments(list).closing.is_empty()
            || !items.iter().all(is_simple)
        {
            return false;
        }
        let start = out.len();
        out.push('[');
        for (index, item) in items.iter().enumerate() {
            out.push_str(if index > 0 { ", " } else { "" });
            self.value(item, None, out);
        }
        out.push(']');
        let fits = out.rsplit('\n').next().is_some_and(|line| line.len() <= MAX_LINE);
        out.truncate(if fits { out.len() } else { start });
        fits
    }

    #[inline]
    fn comments<'v>(&self, value: &'v Value) -> &'v Comments {
        if self.has_comments { value.comments() } else { Comments::NONE }
    }

    #[inline]
    fn comment_lines(&self, lines: &[String], out: &mut String) {
        for line in lines.iter().flat_map(|text| text.split('\n')) {
            if line == emit::GAP {
                out.push('\n');
            } else {
                out.push_str(&self.line_start);
                emit::comment("//", line, out);
            }
        }
    }
}

#[inline]
fn comment_after(comment: Option<&String>, out: &mut String) {
    if let Some(text) = comment {
        out.push(' ');
        emit::comment("//", text, out);
    }
}
