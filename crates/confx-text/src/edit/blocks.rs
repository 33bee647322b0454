//! Editing lists and maps that indentation holds together, as sconf's and YAML's.

use super::plan::{Attempt, Planner};
use crate::splice::Splice;
use crate::trivia::{end_of, rest_is_comment};
use confval::tree::{Node, NodeKind};
use confval::{Map, Nesting, Step, Value};

impl Planner<'_> {
    fn has_brackets_too(&self) -> bool {
        self.punctuation.nesting == Nesting::IndentationOrBrackets
    }

    pub(super) fn replace_in_block(
        &self,
        member: Node<'_>,
        old: Node<'_>,
        value: &Value,
    ) -> Vec<Attempt> {
        let before = |node: Node<'_>| {
            node.preceding().find(|node| !crate::trivia::is_trivia(*node)).map(Node::end)
        };
        let Some(marker_end) = before(old) else { return Vec::new() };
        let (margin, end) = (self.text.margin_under(member.start()), end_of(old).max(marker_end));
        let is_item = member.kind() == NodeKind::Item;
        let mut spellings = self.in_style_of(old, value);
        if old.is_bracketed() && value.is_container() {
            spellings.push(self.render(value, "", true));
        }
        let mut attempts: Vec<Attempt> =
            spellings.into_iter().map(|text| vec![Splice(old.start()..end, text)]).collect();

        let has_properties =
            member.children().any(|child| matches!(child.kind(), NodeKind::Name | NodeKind::Tag));
        let new = self.after_marker(value, &margin, is_item && !has_properties);
        let is_on_line = !self.text.slice(marker_end..old.start().max(marker_end)).contains('\n');
        // The comment at the end of the member's first line stays there.
        let first_line = if is_on_line { end } else { marker_end };
        let comment = self.text.slice(first_line..self.text.line_end(first_line));
        let comment = if comment.trim().is_empty() { "" } else { comment };
        let through = if is_on_line {
            end + comment.len()
        } else {
            rest_is_comment(old).unwrap_or(end).max(end)
        };
        let (head, tail) = new.split_at(new.find('\n').unwrap_or(new.len()));
        let is_aligned = is_on_line && !old.text().is_empty() && !head.is_empty();
        let (start, head) = if is_aligned { (old.start(), &head[1..]) } else { (marker_end, head) };
        // Only a quote or a bracket may have a comment straight after it.
        let space = if comment.starts_with('#') { " " } else { "" };
        let replacement = Splice(start..through, format!("{head}{space}{comment}{tail}"));
        attempts.push(vec![replacement.clone()]);
        // A standard tag may not suit the new value.
        let untagged =
            member.child(NodeKind::Tag).map(|tag| self.text.before_blanks(tag.start())..tag.end());
        attempts.extend(untagged.map(|tag| vec![Splice::delete(tag), replacement]));
        attempts
    }

    pub(super) fn insert_in_block(
        &self,
        block: Node<'_>,
        key: Option<&str>,
        value: &Value,
    ) -> Vec<Attempt> {
        let last = block.members().last();
        let margin = last.map(|last| self.text.margin_under(last.start())).unwrap_or_default();
        let marker = key.map_or("-".into(), |key| self.key_in(block, key) + ":");
        let line = format!("{margin}{marker}{}", self.after_marker(value, &margin, key.is_none()));
        let Some(last) = last else {
            let at = self.text.0.len();
            let text = if self.text.starts_line(at) { line + "\n" } else { format!("\n{line}") };
            return vec![vec![Splice::insert(at, text)]];
        };
        // A block of text may own the empty lines after it.
        let ends = [self.text.line_end(end_of(last)), rest_is_comment(last).unwrap_or(last.end())];
        ends.map(|at| vec![Splice::insert(at, format!("\n{line}"))]).into()
    }

    /// Takes out `only`, the one member of `block`, and writes the brackets of `empty` instead.
    pub(super) fn empty_block(
        &self,
        block: Node<'_>,
        only: Node<'_>,
        empty: &Value,
    ) -> Option<Attempt> {
        let brackets = self.has_brackets_too().then(|| self.render(empty, "", true))?;
        let marker = block.preceding().find(|node| !crate::trivia::is_trivia(*node));
        Some(match marker.filter(|_| only.starts_line() && Some(block) != self.outermost()) {
            Some(marker) => {
                [self.removal(only), vec![Splice::insert(marker.end(), format!(" {brackets}"))]]
                    .concat()
            }
            None => vec![Splice(only.start()..end_of(only), brackets)],
        })
    }

    /// Sets a value that an alias or `<<` brings in, beside that and not in what it shares.
    pub(super) fn override_shared(&self, steps: &[Step], wanted: &Value) -> Vec<Attempt> {
        if !self.has_brackets_too() {
            return Vec::new();
        }
        let mut attempts = Vec::new();
        for depth in (1..steps.len()).rev() {
            let (Some(old), Some(new)) =
                (self.root.at(&steps[..depth]), wanted.at(&steps[..depth]))
            else {
                continue;
            };
            let alias = self.written(old).filter(|node| node.kind() == NodeKind::Reference);
            match alias.zip(alias.and_then(Node::parent)) {
                Some((alias, member)) => {
                    attempts.extend(self.merged(alias, member, &steps[depth], new))
                }
                None if !old.via().is_empty() => {
                    attempts.extend(self.insert_path(&steps[..depth], new))
                }
                None => {}
            }
        }
        attempts
    }

    /// Turns `alias` into `new`: a map that merges it and sets `step`, or else a copy.
    fn merged(&self, alias: Node<'_>, member: Node<'_>, step: &Step, new: &Value) -> Vec<Attempt> {
        const MERGE: &str = "merge_of_alias";
        let value = match (step, new.child(step)) {
            (Step::Key(key), Some(own)) => {
                Map::from_iter([(MERGE, MERGE.into()), (&**key, own.clone())]).into()
            }
            _ => new.clone(),
        };
        let writing = super::plan::Writing { member, keys: member.keys().count() };
        let mut attempts = self.replace(writing, &value);
        for Splice(_, text) in attempts.iter_mut().flatten() {
            *text =
                text.replacen(&format!("{MERGE}: {MERGE}"), &format!("<<: {}", alias.text()), 1);
        }
        attempts
    }

    /// What follows the colon or the dash of a member whose line begins with `margin`.
    fn after_marker(&self, value: &Value, margin: &str, is_item: bool) -> String {
        let text = self.write(value, "", false);
        let indented = |margin: &str| {
            let mut lines = text.split('\n');
            let first = lines.next().unwrap_or_default().to_owned();
            lines.fold(first, |all, line| {
                all + "\n" + if line.is_empty() { "" } else { margin } + line
            })
        };
        let is_block = value.children().next().is_some()
            && !(self.has_brackets_too() && text.starts_with(['[', '{']));
        match is_block {
            true if is_item && self.has_brackets_too() => {
                format!(" {}", indented(&format!("{margin}  ")))
            }
            true => {
                let inner = format!("{margin}{}", self.indent_unit());
                format!("\n{inner}{}", indented(&inner))
            }
            false if text.is_empty() => text,
            false => format!(" {}", indented(margin)),
        }
    }
}
