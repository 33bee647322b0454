//! The layout that all bracketed formats share: what goes on one line, indentation, comments.

mod repeat;
mod style;

pub use style::{Marks, Slot, Style};

use super::{WriteOptions, emit};
use crate::{Comments, Kind, Value};

/// A list is kept on one line if that ends within this column.
pub(crate) const WIDTH: usize = 80;

/// How much further a list or map may reach if its author wrote it on one line.
const FLAT_ALLOWANCE: usize = 40;

/// Writes `value` in `style`.
pub fn write(style: &dyn Style, value: &Value, options: &WriteOptions, out: &mut String) {
    let marks = style.marks();
    let repeated = (options.repeat_keys && marks.repeats_keys).then(|| {
        let mut copy = value.clone();
        copy.walk_mut(&mut repeat::repeat_keys);
        copy
    });
    let value = repeated.as_ref().unwrap_or(value);
    let mut layout = BracketPrinter { style, marks, options, margin: options.margin.clone(), out };
    let bare_root = value.as_map().is_some() && !marks.root_braces && !options.fragment;
    if options.compact {
        layout.definitions();
        _ = if bare_root {
            layout.inline_members(value, usize::MAX)
        } else {
            layout.prefix(value);
            layout.inline(value, usize::MAX)
        };
    } else if options.fragment {
        layout.value(value, true, None, &[]);
    } else {
        layout.file(value, bare_root);
    }
}

struct BracketPrinter<'a> {
    style: &'a dyn Style,
    marks: &'a Marks,
    options: &'a WriteOptions,
    margin: String,
    out: &'a mut String,
}

type Member<'v> = (Option<&'v str>, &'v Value);

impl BracketPrinter<'_> {
    fn file(&mut self, root: &Value, bare: bool) {
        let comments = comments(root, self.options);
        let unopened = self.hoists_closing(root).then_some(&comments.closing).into_iter().flatten();
        self.comment_lines(comments.above.iter().chain(&comments.after).chain(unopened));
        if bare && !self.out.is_empty() && root.children().next().is_some() {
            self.out.push('\n');
        }
        self.definitions();
        if bare {
            self.members(root, &[], true);
        } else {
            self.value(root, false, None, &[]);
        }
    }

    fn definitions(&mut self) {
        let Some(variables) = self.options.variables.as_ref().filter(|all| !all.is_empty()) else {
            return;
        };
        let [opening, closing] = self.marks.definitions;
        self.out.push_str(opening);
        self.margin.push_str(if opening.is_empty() { "" } else { self.marks.indent });
        for (name, value) in variables.iter() {
            self.out.push_str(&self.margin);
            self.style.variable(name, self.out);
            self.out.push_str(self.marks.assign);
            self.value(value, true, None, &[]);
            self.end_line(None);
        }
        self.margin.clear();
        self.out.push_str(closing);
    }

    /// Writes a value where the line stands. Returns `after` unless it found a place for it.
    fn value<'c>(
        &mut self,
        value: &Value,
        inline_maps: bool,
        after: Option<&'c String>,
        inherited: &[&String],
    ) -> Option<&'c String> {
        self.prefix(value);
        if !value.is_container() {
            self.scalar(value);
            return after;
        }
        let (start, is_flat) = (self.out.len(), value.shape().is_flat);
        let is_empty = value.children().next().is_none();
        let may_inline = is_empty || is_flat.unwrap_or(inline_maps || value.as_list().is_some());
        let limit = line_limit(self.out) + if is_flat == Some(true) { FLAT_ALLOWANCE } else { 0 };
        if may_inline && inherited.is_empty() && self.inline(value, limit) {
            return after;
        }
        self.out.truncate(start);
        let is_list = value.as_list().is_some();
        self.out.push(if is_list { '[' } else { '{' });
        let postponed = after.filter(|_| is_list && !self.marks.comment_opens_list);
        self.end_line(after.filter(|_| postponed.is_none()));
        let outer = self.margin.len();
        self.margin.push_str(self.options.indent.as_deref().unwrap_or(self.marks.indent));
        self.members(value, inherited, false);
        self.margin.truncate(outer);
        self.out.push_str(&self.margin);
        self.out.push(if is_list { ']' } else { '}' });
        postponed
    }

    /// Writes the entries or items of `container`, a line or more each.
    fn members(&mut self, container: &Value, opening: &[&String], top: bool) {
        self.comment_lines(opening.iter().copied());
        let mut members = members(container, self.marks).peekable();
        let (mut first, mut was_block, mut after_container) = (true, false, false);
        while let Some((key, value)) = members.next() {
            let own = comments(value, self.options);
            let is_block = top && value.as_map().is_some_and(|map| !map.is_empty());
            let stands_apart = key.is_some() && (is_block || was_block || !own.above.is_empty());
            if !first && value.shape().is_parted.unwrap_or(stands_apart) {
                self.out.push('\n');
            }
            let slot = Slot {
                in_list: key.is_none(),
                inline: false,
                last: members.peek().is_none(),
                after_container,
                commented: false,
            };
            self.member((key, value), slot, first);
            (first, was_block) = (false, is_block);
            after_container |= value.is_container();
        }
        if !self.hoists_closing(container) {
            self.comment_lines(&comments(container, self.options).closing);
        }
    }

    fn member(&mut self, (key, value): Member<'_>, slot: Slot, first: bool) {
        let own = comments(value, self.options);
        let mut above: Vec<&String> = own.above.iter().collect();
        if self.hoists_closing(value) {
            above.extend(&own.closing);
        }
        let mut after = own.after.as_ref();
        let mut inside = Vec::new();
        let joined;
        if first && slot.in_list && !self.marks.comment_opens_list && !above.is_empty() {
            if value.as_map().is_some() {
                inside = std::mem::take(&mut above);
            } else {
                let lines = above.drain(..).chain(after).map(String::as_str);
                joined = lines.filter(|line| *line != emit::GAP).collect::<Vec<_>>().join(" ");
                after = Some(&joined);
            }
        }
        self.comment_lines(above);
        let start = self.out.len();
        self.out.push_str(&self.margin);
        if let Some(key) = key {
            self.key(key, value);
            let shape = value.shape();
            let text = value.as_str().filter(|_| shape.text.is_none() && shape.prefix.is_none());
            if text.is_some_and(|text| self.style.text_block(text, &self.margin, self.out)) {
                let entry = self.out.split_off(start);
                self.comment_lines(after);
                self.out.push_str(&entry);
                return self.end_line(None);
            }
            self.assign(value);
        }
        let after = self.value(value, slot.in_list, after, &inside);
        self.out
            .push_str(self.style.terminator(value, Slot { commented: after.is_some(), ..slot }));
        self.end_line(after);
    }

    /// Writes `value`, without its prefix, on one line, and returns whether it has no comments and ends by `limit`.
    fn inline(&mut self, value: &Value, limit: usize) -> bool {
        let (open, close, padding) = match &value.kind {
            Kind::List(_) => ('[', ']', self.marks.list_padding),
            Kind::Map(_) => ('{', '}', self.marks.map_padding),
            _ => {
                let text = value.shape().text.as_deref().or(value.as_str()).unwrap_or_default();
                if !self.options.compact && (text.len() > WIDTH || text.contains('\n')) {
                    return false;
                }
                self.scalar(value);
                return self.out.len() <= limit;
            }
        };
        let is_empty = value.children().next().is_none();
        if value.shape().is_flat == Some(false) && !is_empty && !self.options.compact {
            return false;
        }
        let padding = if is_empty { "" } else { padding };
        self.out.push(open);
        self.out.push_str(padding);
        let fits = self.inline_members(value, limit);
        self.out.push_str(padding);
        self.out.push(close);
        let no_closing =
            comments(value, self.options).closing.is_empty() || self.hoists_closing(value);
        fits && no_closing && (is_empty || self.out.len() <= limit)
    }

    fn inline_members(&mut self, container: &Value, limit: usize) -> bool {
        let (mut members, mut after_container) = (members(container, self.marks).peekable(), false);
        while let Some((key, value)) = members.next() {
            let long_key = key.is_some_and(|key| key.len() > limit.saturating_sub(self.out.len()));
            if long_key || self.out.len() > limit || !comments(value, self.options).is_empty() {
                return false;
            }
            if let Some(key) = key {
                self.key(key, value);
                self.assign(value);
            }
            self.prefix(value);
            if !self.inline(value, limit) {
                return false;
            }
            let last = members.peek().is_none();
            let slot = Slot {
                in_list: key.is_none(),
                inline: true,
                last,
                after_container,
                commented: false,
            };
            after_container |= value.is_container();
            self.out.push_str(self.style.terminator(value, slot));
            if !last {
                self.out.push(' ');
            }
        }
        true
    }

    /// Whether `value` is an empty list whose comments must go above it.
    fn hoists_closing(&self, value: &Value) -> bool {
        !self.marks.comment_opens_list && value.as_list().is_some_and(<[_]>::is_empty)
    }

    fn key(&mut self, key: &str, value: &Value) {
        match &value.shape().key {
            Some(written) => self.out.push_str(written),
            None => self.style.key(key, self.out),
        }
    }

    fn prefix(&mut self, value: &Value) {
        if let Some(prefix) = &value.shape().prefix {
            self.out.extend([prefix, " "]);
        }
    }

    fn scalar(&mut self, value: &Value) {
        match &value.shape().text {
            Some(written) => self.out.push_str(written),
            None => self.style.scalar(value, &self.margin, self.out),
        }
    }

    fn assign(&mut self, value: &Value) {
        if value.shape().key.as_deref() == Some("") {
            return;
        }
        self.out.push_str(if value.as_map().is_some() {
            self.marks.assign_map
        } else {
            self.marks.assign
        });
    }

    fn end_line(&mut self, comment: Option<&String>) {
        end_line(self.marks.comment, comment, self.out);
    }

    fn comment_lines<'c>(&mut self, lines: impl IntoIterator<Item = &'c String>) {
        emit::comment_lines(self.marks.comment, lines, &self.margin, self.out);
    }
}

fn members<'v>(container: &'v Value, marks: &Marks) -> impl Iterator<Item = Member<'v>> + use<'v> {
    let repeats_keys = marks.repeats_keys;
    let items = container.as_list().unwrap_or_default().iter().map(|item| (None, item));
    let entries =
        container.as_map().into_iter().flat_map(crate::Map::iter).flat_map(move |(key, value)| {
            let repeated = value
                .as_list()
                .filter(|all| repeats_keys && value.is_repeated_key() && all.len() > 1);
            repeated
                .unwrap_or(std::slice::from_ref(value))
                .iter()
                .map(move |value| (Some(key), value))
        });
    items.chain(entries)
}

/// The comments of `value` that `options` let through.
pub fn comments<'v>(value: &'v Value, options: &WriteOptions) -> &'v Comments {
    if options.no_comments || options.compact { Comments::NONE } else { value.comments() }
}

/// Writes a file's heading as `#` comments, and a blank line after them.
pub fn heading(root: &Value, options: &WriteOptions, out: &mut String) {
    let own = comments(root, options);
    let lines = own.above.iter().chain(&own.after).filter(|_| !options.fragment);
    emit::comment_lines("#", lines, "", out);
    if !out.is_empty() {
        out.push('\n');
    }
}

/// Ends the line, after any comment.
pub(crate) fn end_line(marker: &str, comment: Option<&String>, out: &mut String) {
    if let Some(text) = comment {
        out.push(' ');
        emit::comment(marker, text, out);
    }
    out.push('\n');
}

/// The length that `out` has when its last line reaches [`WIDTH`].
pub(crate) fn line_limit(out: &str) -> usize {
    let column = out.bytes().rev().take(WIDTH).take_while(|&byte| byte != b'\n').count();
    out.len() + WIDTH - column
}
