//! Writing YAML in blocks, with comments.

mod flow;
mod plain;

pub use plain::{Plain, is_surely_text, is_usual};

use crate::syntax::number::Width;
use crate::write::layout::{WIDTH, comments, end_line, heading, line_limit};
use crate::write::{TypeSupport, WriteOptions, Writer, emit};
use crate::{Map, Origin, Value};
use flow::{Context, MAX_SIMPLE_KEY};

/// The width of `- `, and of a level of indentation unless another is asked for.
const DASH: usize = 2;

/// The writer for YAML, whose output versions 1.1 and 1.2 read alike.
pub struct YamlWriter;

impl Writer for YamlWriter {
    fn type_support(&self) -> TypeSupport {
        let basic =
            TypeSupport { integers: Width::Bits128, non_finite: true, ..TypeSupport::BASIC };
        TypeSupport { root_list: true, root_scalar: true, spellings: true, ..basic }
    }

    fn write(&self, value: &Value, options: &WriteOptions, out: &mut String) {
        heading(value, options, out);
        if options.compact || value.children().next().is_none() {
            // A null that is left out would leave no document.
            let is_nothing = flow::spelling(value, Context::Block) == Some("");
            flow::value(value, if is_nothing { Context::Flow } else { Context::Block }, out);
            finish_line(None, out);
            return emit::comment_lines("#", &comments(value, options).closing, "", out);
        }
        if flow::properties(value, out) {
            finish_line(None, out);
        }
        let spaces = options.indent.as_ref().filter(|indent| indent.starts_with(' '));
        let indent = spaces.map_or(DASH, String::len);
        Block { options, indent, margin: String::new(), dashes: 0, out }.members(value);
    }
}

/// Writes a key that was never read from anywhere.
pub fn key(name: &str, out: &mut String) {
    flow::string(name, None, Context::Flow, out);
}

struct Block<'a> {
    options: &'a WriteOptions,
    indent: usize,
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
        for (key, at, value) in container.as_map().into_iter().flat_map(Map::entries) {
            self.member(Some((key, at)), value);
        }
        self.comment_lines(&comments(container, self.options).closing);
    }

    fn member(&mut self, key: Option<(&str, Option<&Origin>)>, value: &Value) {
        let own = comments(value, self.options);
        let is_empty = value.children().next().is_none();
        if value.shape().is_parted == Some(true) {
            self.out.push('\n');
        }
        self.comment_lines(own.above.iter().chain(own.closing.iter().filter(|_| is_empty)));
        let (start, dashes) = (self.out.len(), self.dashes);
        self.start_line();
        match key {
            Some((name, at)) => self.key(name, at, value),
            None => self.out.push('-'),
        }
        self.out.push(' ');
        let literal =
            value.as_str().filter(|text| value.shape().text.is_none() && is_literal(text));
        if literal.is_none() && (is_empty || self.is_short_list(value)) {
            flow::value(value, Context::Block, self.out);
            return finish_line(own.after.as_ref(), self.out);
        }
        let has_properties = flow::properties(value, self.out);
        let outer = self.margin.len();
        if let Some(text) = literal {
            self.indent_by(if key.is_some() { self.indent } else { DASH });
            self.literal(text, own.after.as_ref());
        } else if key.is_some() || has_properties {
            finish_line(own.after.as_ref(), self.out);
            self.indent_by(if key.is_some() { self.indent } else { DASH });
            self.members(value);
        } else {
            self.out.truncate(start);
            self.dashes = dashes;
            self.comment_lines(&own.after);
            self.dashes += 1;
            self.indent_by(DASH);
            self.members(value);
        }
        self.margin.truncate(outer);
    }

    fn key(&mut self, name: &str, at: Option<&Origin>, value: &Value) {
        let start = self.out.len();
        flow::key(name, at, value, Context::Block, self.out);
        if self.out.len() - start > MAX_SIMPLE_KEY {
            self.out.insert_str(start, "? ");
            self.out.push('\n');
            self.start_line();
        }
        self.out.push(':');
    }

    fn is_short_list(&self, value: &Value) -> bool {
        let is_simple = |item: &Value| {
            let short = item.as_str().is_none_or(|text| text.len() < WIDTH && !text.contains('\n'));
            // Older parsers refuse a plain `:` inside brackets.
            let keeps_spelling = flow::spelling(item, Context::Block).is_none()
                || flow::spelling(item, Context::Flow).is_some_and(|text| !text.contains(':'));
            let is_alone = item.tag().is_none() && comments(item, self.options).is_empty();
            short && keeps_spelling && is_alone && !item.is_container()
        };
        let candidate =
            value.as_list().is_some_and(|items| items.len() < WIDTH && items.iter().all(is_simple));
        candidate
            && value.shape().is_flat != Some(false)
            && comments(value, self.options).closing.is_empty()
            && {
                let mut trial = String::new();
                flow::value(value, Context::Block, &mut trial);
                self.out.len() + trial.len() <= line_limit(self.out)
            }
    }

    fn literal(&mut self, text: &str, comment: Option<&String>) {
        self.out.push_str(if text.ends_with('\n') { "|" } else { "|-" });
        end_line("#", comment, self.out);
        for line in text.lines() {
            if !line.is_empty() {
                self.out.extend([&self.margin, line]);
            }
            self.out.push('\n');
        }
    }

    fn indent_by(&mut self, width: usize) {
        self.margin.extend(std::iter::repeat_n(' ', width));
    }

    fn start_line(&mut self) {
        self.out.push_str(&self.margin[DASH * self.dashes..]);
        self.out.extend(std::iter::repeat_n("- ", std::mem::take(&mut self.dashes)));
    }

    fn comment_lines<'c>(&mut self, lines: impl IntoIterator<Item = &'c String>) {
        emit::comment_lines("#", lines, &self.margin[DASH * self.dashes..], self.out);
    }
}

/// Ends a line, without the space that was left for a value that did not come.
fn finish_line(comment: Option<&String>, out: &mut String) {
    out.truncate(out.trim_end_matches(' ').len());
    end_line("#", comment, out);
}

fn is_literal(text: &str) -> bool {
    emit::is_plain_lines(text)
        && !text.starts_with(char::is_whitespace)
        && !text.ends_with("\n\n")
        && text.lines().all(|line| !line.ends_with([' ', '\t']))
}
