//! Editing TOML. toml_edit's spans feed the shared editor, and its document model does what
//! they cannot: adding and removing whole `[tables]`.

use super::write;
use crate::edit::lines::Lines;
use crate::edit::outline::{Container, Entry, Form, Outline};
use crate::edit::{Change, EditRules, Editing, Foreign, Separator, Splice};
use crate::syntax::Span;
use crate::{Step, Value};
use toml_edit::{Document, DocumentMut, Item, Key, Table};

pub(super) const EDITING: Editing = Editing::Foreign(Foreign {
    rules: EditRules {
        key: write::key,
        chain: Some("."),
        in_maps: Separator::Between(","),
        in_lists: Separator::Between(","),
        ..EditRules::SPACED
    },
    outline,
    attempts: |text, change| {
        let rewritten = rewrite(text, change).map(|splice| vec![splice]);
        remove_tables(text, change).into_iter().chain(rewritten).collect()
    },
});

fn outline(text: &str) -> Outline {
    let mut outliner = Outliner { text, outline: Outline::default() };
    if let Ok(document) = Document::parse(text) {
        let headers = document.iter().filter(|(_, item)| !item.is_value());
        let first_header =
            headers.filter_map(|(name, _)| document.key(name)?.span()).map(|key| key.start).min();
        let first_line = first_header.map_or(text.len(), |at| {
            Lines(text).with_comments_above(Lines(text).line_start(at), 0)
        });
        outliner.table(document.as_table(), Some((0..text.len(), first_line)));
    }
    outliner.outline
}

struct Outliner<'a> {
    text: &'a str,
    outline: Outline,
}

impl Outliner<'_> {
    /// Adds a table that is written at a span, with the place for its first line.
    fn table(&mut self, table: &Table, written: Option<(Span, usize)>) {
        if let Some((span, first_line)) = written {
            self.map(span, Form::Lines(first_line), table.get_values());
        }
        table.iter().for_each(|(_, item)| self.tables(item));
    }

    fn tables(&mut self, item: &Item) {
        for inner in
            item.as_table().into_iter().chain(item.as_array_of_tables().into_iter().flatten())
        {
            let header = inner.span().filter(|_| !inner.is_dotted() && !inner.is_implicit());
            self.table(
                inner,
                header.map(|span| (span.clone(), Lines(self.text).line_end(span.start))),
            );
        }
    }

    fn map(&mut self, span: Span, form: Form, values: Vec<(Vec<&Key>, &toml_edit::Value)>) {
        let entry = |(keys, value): (Vec<&Key>, &toml_edit::Value)| {
            let (leaf, value_span) = (keys.last()?.span()?, value.span()?);
            // toml_edit places a dotted key where it first appears, so this line's is found back
            // from its last key.
            let mut spans = vec![leaf.clone()];
            for key in keys.iter().rev().skip(1) {
                let end =
                    self.text[..spans.last()?.start].trim_end().strip_suffix('.')?.trim_end().len();
                spans.push(end.checked_sub(key.span()?.len())?..end);
            }
            let start = spans.last()?.start;
            let keys =
                keys.iter().map(|key| key.get().into()).zip(spans.into_iter().rev()).collect();
            self.value(value);
            Some(Entry {
                span: start..value_span.end,
                keys,
                key_end: Some(leaf.end),
                value: Some(value_span),
            })
        };
        let mut entries: Vec<Entry> = values.into_iter().filter_map(entry).collect();
        entries.sort_by_key(|entry| entry.span.start);
        self.outline.containers.push(Container {
            span,
            form,
            is_list: false,
            entries,
            sections: Vec::new(),
        });
    }

    fn value(&mut self, value: &toml_edit::Value) {
        let Some(span) = value.span() else { return };
        if let Some(table) = value.as_inline_table() {
            self.map(span, Form::Bracketed, table.get_values());
        } else if let Some(items) = value.as_array() {
            items.iter().for_each(|item| self.value(item));
            let item = |span: Span| Entry {
                value: Some(span.clone()),
                span,
                keys: Vec::new(),
                key_end: None,
            };
            let entries = items.iter().filter_map(toml_edit::Value::span).map(item).collect();
            let list = Container {
                span,
                form: Form::Bracketed,
                is_list: true,
                entries,
                sections: Vec::new(),
            };
            self.outline.containers.push(list);
        }
    }
}

/// Deletes the lines of the `[tables]` at and under a path. toml_edit would take every comment
/// above them too, even the file's heading.
fn remove_tables(text: &str, change: &Change<'_>) -> Option<Vec<Splice>> {
    let Change::Remove(steps) = change else { return None };
    let document = Document::parse(text).ok()?;
    let item = steps.iter().try_fold(document.as_item(), |item, step| match step {
        Step::Key(key) => item.get(key),
        Step::Index(index) => item.get(index),
    })?;
    let mut outliner = Outliner { text, outline: Outline::default() };
    outliner.tables(item);
    let lines = Lines(text);
    let tables = outliner.outline.containers.iter().filter(|table| table.form != Form::Bracketed);
    let deletion = |table: &Container| {
        let start = lines.with_comments_above(lines.line_start(table.span.start), 0);
        let last = table.entries.last().map_or(table.span.start, |entry| entry.span.end);
        let end = (lines.line_end(last) + 1).min(text.len());
        // One of the blank lines round it goes too.
        match (lines.from(end).starts_with('\n'), text[..start].ends_with("\n\n")) {
            (true, _) => Splice::delete(start..end + 1),
            (false, true) if end == text.len() => Splice::delete(start - 1..end),
            _ => Splice::delete(start..end),
        }
    };
    Some(tables.map(deletion).collect())
}

fn rewrite(text: &str, change: &Change<'_>) -> Option<Splice> {
    let ended = if text.ends_with('\n') { text.into() } else { format!("{text}\n") };
    // toml_edit regroups scattered dotted keys, which would touch lines that were not asked for.
    let mut document =
        ended.parse::<DocumentMut>().ok().filter(|document| document.to_string() == ended)?;
    let (steps, value) = match *change {
        Change::Replace(steps, value) | Change::Insert(steps, value) => (steps, Some(value)),
        Change::Remove(steps) => (steps, None),
    };
    let (last, parents) = steps.split_last()?;
    let parent = parents.iter().try_fold(document.as_item_mut(), |item, step| match step {
        Step::Key(key) => item.get_mut(key),
        Step::Index(index) => item.get_mut(index),
    })?;
    match (parent, last, value) {
        (Item::Table(table), Step::Key(key), None) => {
            table.remove(key);
            table.set_implicit(table.is_implicit() && !table.is_empty());
        }
        (Item::Table(table), Step::Key(key), Some(value)) => {
            let old = table.get(key).and_then(Item::as_table).filter(|_| value.as_map().is_some());
            let new = if old.is_some() {
                Item::Table(as_table(value, old)?)
            } else {
                Item::Value(as_inline(value)?)
            };
            table.insert(key, new);
        }
        (Item::ArrayOfTables(tables), Step::Index(index), None) if tables.len() > 1 => {
            _ = tables.remove(*index)
        }
        (tables @ Item::ArrayOfTables(_), _, None) => {
            *tables = Item::Value(toml_edit::Array::new().into())
        }
        (Item::ArrayOfTables(tables), Step::Index(index), Some(value)) => {
            match tables.get_mut(*index) {
                Some(old) => *old = as_table(value, Some(old))?,
                None => tables.push(as_table(value, None)?),
            }
        }
        _ => return None,
    }
    let after = document.to_string();
    Some(Splice::between(
        text,
        if text.ends_with('\n') { &after } else { after.trim_end_matches('\n') },
    ))
}

fn as_inline(value: &Value) -> Option<toml_edit::Value> {
    let mut text = String::new();
    write::inline(value, &mut text);
    text.parse().ok()
}

/// `value` as a table with a header, in the place and with the comments of `old`.
fn as_table(value: &Value, old: Option<&Table>) -> Option<Table> {
    let mut table = old.cloned().unwrap_or_default();
    table.clear();
    table.set_implicit(false);
    for (key, value) in value.as_map()?.iter() {
        table.insert(key, Item::Value(as_inline(value)?));
    }
    Some(table)
}
