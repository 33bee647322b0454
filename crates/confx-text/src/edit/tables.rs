//! Editing the tables that stand under headers, as TOML's do.

use super::Change;
use super::plan::{Attempt, Planner};
use crate::splice::Splice;
use crate::trivia::with_comments_above;
use confval::tree::{Node, NodeKind};
use confval::{Nesting, Step, Value};
use std::collections::HashMap;

impl<'a> Planner<'a> {
    /// Each section with the path of its table, in which every `[[list]]` has its index.
    fn sections(&self) -> Vec<(Node<'a>, Vec<Step>)> {
        let members = self
            .outermost()
            .filter(|_| self.punctuation.nesting == Nesting::Headers)
            .into_iter()
            .flat_map(Node::members);
        let mut last_items: HashMap<Vec<Step>, usize> = HashMap::new();
        let mut path_of = |section: Node<'_>| {
            let (mut path, count) = (Vec::new(), section.keys().count());
            for (position, key) in section.keys().enumerate() {
                path.push(Step::Key(key.name().unwrap_or_default().into()));
                if position + 1 == count && section.is_item_section() {
                    last_items.entry(path.clone()).and_modify(|last| *last += 1).or_default();
                }
                path.extend(last_items.get(&path).copied().map(Step::Index));
            }
            path
        };
        let sections = members.filter(|member| member.kind() == NodeKind::Section);
        sections.map(|section| (section, path_of(section))).collect()
    }

    pub(super) fn sections_under(&self, steps: &[Step]) -> Vec<Node<'a>> {
        let under = self.sections().into_iter().filter(|(_, path)| path.starts_with(steps));
        under.map(|(section, _)| section).collect()
    }

    /// The entries under the header of the table at `steps`.
    pub(super) fn table(&self, steps: &[Step]) -> Option<Node<'a>> {
        self.sections().into_iter().find(|(_, path)| path == steps)?.0.value()
    }

    /// The attempts that are better than any with `key = value` alone.
    pub(super) fn in_tables(&self, change: Change<'_>, wanted: &Value) -> Vec<Attempt> {
        match change {
            Change::Remove(steps) if !self.sections_under(steps).is_empty() => {
                vec![self.without(steps)]
            }
            Change::Insert(steps) => self.new_table(steps, wanted).into_iter().collect(),
            _ => Vec::new(),
        }
    }

    /// Writes the changed value anew, or else the table round it.
    pub(super) fn rewrite_tables(&self, change: Change<'_>, wanted: &Value) -> Vec<Attempt> {
        let (Change::Replace(steps) | Change::Insert(steps) | Change::Remove(steps)) = change;
        let own = matches!(change, Change::Replace(_)).then_some(steps);
        let mut attempts = Vec::new();
        for steps in
            own.into_iter().chain([&steps[..steps.len() - 1]]).filter(|steps| !steps.is_empty())
        {
            let (Some(value), Some(first)) =
                (wanted.at(steps), self.sections_under(steps).first().copied())
            else {
                continue;
            };
            let mut removal = self.without(steps);
            if is_table(value) || value.as_map().is_some() {
                let in_place = Splice(first.span(), self.tables(steps, value).trim().into());
                removal.retain(|Splice(span, _)| !span.contains(&first.start()));
                attempts.push([removal, vec![in_place]].concat());
            } else {
                let under_header = self.entry_under_new_header(steps, value);
                let insertions = self.insert_path(steps, value).into_iter().chain(under_header);
                attempts.extend(insertions.map(|insertion| [removal.clone(), insertion].concat()));
            }
        }
        attempts
    }

    /// Takes out every section and entry at or under `steps`.
    fn without(&self, steps: &[Step]) -> Attempt {
        let section = |section: Node<'_>| {
            Splice::delete(self.text.whole_lines(section.start(), section.end()))
        };
        let sections = self.sections_under(steps);
        let mut entries = self.writings(steps);
        entries.retain(|entry| !entry.member.ancestors().any(|node| sections.contains(&node)));
        let entries = self.removals(&entries).into_iter().next().unwrap_or_default();
        sections.into_iter().map(section).chain(entries).collect()
    }

    /// A header for what is new at `steps`, unless its neighbours are written without one.
    fn new_table(&self, steps: &[Step], wanted: &Value) -> Option<Attempt> {
        let (value, parents) = (wanted.at(steps)?, &steps[..steps.len() - 1]);
        let container = if parents.is_empty() { self.outermost() } else { self.table(parents) };
        let has_sections = !self.sections_under(parents).is_empty();
        let is_inline = |entry: Node<'_>| {
            entry.kind() == NodeKind::Entry
                && entry.value().is_some_and(|value| value.kind() == NodeKind::Map)
        };
        match (container, steps.last()?) {
            (None, _) if !has_sections => None,
            (Some(container), _) if container.members().any(is_inline) => None,
            (_, Step::Index(_)) if value.as_map().is_none() => None,
            (_, Step::Index(_)) => Some(self.append(parents, &self.tables(steps, value))),
            _ if is_table(value) => Some(self.append(parents, &self.tables(steps, value))),
            (None, _) => self.entry_under_new_header(steps, value),
            (Some(_), _) => None,
        }
    }

    /// Gives a table that only other headers imply a header of its own, with one entry.
    fn entry_under_new_header(&self, steps: &[Step], value: &Value) -> Option<Attempt> {
        let (Step::Key(key), parents) = steps.split_last()? else { return None };
        let first = *self.sections_under(parents).first()?;
        let text = format!("{}\n{}\n\n", self.header(parents), self.entry(key, value));
        Some(vec![Splice::insert(
            self.text.line_start(with_comments_above(self.tree, first)),
            text,
        )])
    }

    /// Puts `tables` after the last of the sections under `steps`.
    fn append(&self, steps: &[Step], tables: &str) -> Attempt {
        let last = self.sections_under(steps).pop().filter(|_| !steps.is_empty());
        let end = last.map_or(self.text.0.trim_end().len(), |last| self.text.line_end(last.end()));
        let text = if end == 0 { format!("{}\n", tables.trim()) } else { tables.into() };
        vec![Splice::insert(self.text.line_end(end), text)]
    }

    /// The sections for `value`, each after an empty line.
    fn tables(&self, steps: &[Step], value: &Value) -> String {
        let inner = |step, value| self.tables(&[steps, &[step]].concat(), value);
        let Some(map) = value.as_map() else {
            return value
                .children()
                .enumerate()
                .map(|(index, item)| inner(Step::Index(index), item))
                .collect();
        };
        let (tables, entries): (Vec<_>, Vec<_>) =
            map.iter().partition(|(_, value)| is_table(value));
        let mut text = String::new();
        if !entries.is_empty() || tables.is_empty() || matches!(steps.last(), Some(Step::Index(_)))
        {
            text = format!("\n\n{}", self.header(steps));
        }
        text.extend(
            entries.into_iter().map(|(key, value)| format!("\n{}", self.entry(key, value))),
        );
        text.extend(tables.into_iter().map(|(key, value)| inner(Step::Key(key.into()), value)));
        text
    }

    fn header(&self, steps: &[Step]) -> String {
        let keys = steps
            .iter()
            .filter_map(|step| if let Step::Key(key) = step { Some(self.key(key)) } else { None });
        let keys = keys.collect::<Vec<_>>().join(".");
        if let Some(Step::Index(_)) = steps.last() {
            format!("[[{keys}]]")
        } else {
            format!("[{keys}]")
        }
    }

    fn key(&self, key: &str) -> String {
        self.key_like(std::iter::empty(), key)
    }

    fn entry(&self, key: &str, value: &Value) -> String {
        format!("{}{}{}", self.key(key), self.punctuation.assign, self.render(value, "", true))
    }
}

/// Whether `value` is a map with entries, or a list of maps.
pub(super) fn is_table(value: &Value) -> bool {
    let is_maps = || value.children().all(|item| item.as_map().is_some());
    value.children().next().is_some() && (value.as_map().is_some() || is_maps())
}
