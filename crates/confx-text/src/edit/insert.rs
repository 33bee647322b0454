//! Adding an entry or an item inside brackets or to a file's lines, in the manner of its neighbours.

use super::plan::{Attempt, Planner, keys_of, starts_with};
use crate::splice::Splice;
use crate::trivia::{rest_is_comment, separator, with_comments_above};
use confval::tree::{Node, NodeKind};
use confval::{Map, Nesting, Separator, Step, Value};

/// What to add: an item if it has no keys.
#[derive(Clone, Copy)]
struct New<'a> {
    container: Node<'a>,
    keys: &'a [&'a str],
    value: &'a Value,
    /// The section whose names its further keys follow.
    section: Option<Node<'a>>,
}

impl<'a> Planner<'a> {
    /// Adds a member for `steps`: in its own list or map, or else with more keys further out.
    pub(super) fn insert_path(&self, steps: &[Step], value: &Value) -> Vec<Attempt> {
        let Some((_, parents)) = steps.split_last() else { return Vec::new() };
        if self.root.at(parents).is_some_and(Value::is_repeated_key) {
            let only =
                value.as_map().filter(|map| map.len() == 1).and_then(|map| map.iter().next());
            let named = only.map(|(name, inner)| {
                self.named_section(&[parents, &[Step::Key(name.into())]].concat(), inner)
            });
            return [named.unwrap_or_default(), self.insert_path(parents, value)].concat();
        }
        let mut attempts = self.named_section(steps, value);
        let outermost = if self.punctuation.chain.is_some() { 0 } else { parents.len() };
        for depth in (outermost..=parents.len()).rev() {
            let Some(container) = self.last_container_of(&steps[..depth]) else { continue };
            match keys_of(&steps[depth..]) {
                Some(keys) => attempts.extend(self.insert(container, &keys, value)),
                None if depth == parents.len() && self.root.at(steps).is_none() => {
                    attempts.extend(self.insert(container, &[], value));
                }
                None => break,
            }
        }
        attempts.extend(self.beside_name(steps, value));
        attempts
    }

    /// The container of `steps`, or the section that it ends with.
    fn last_container_of(&self, steps: &[Step]) -> Option<Node<'a>> {
        let containers = self.containers_of(steps);
        let ending = containers.first()?.members().last().and_then(Node::value);
        ending.filter(|ending| containers.contains(ending)).or(containers.first().copied())
    }

    pub(super) fn insert(&self, container: Node<'_>, keys: &[&str], value: &Value) -> Vec<Attempt> {
        if self.is_block(container) {
            return self.insert_in_block(container, keys.first().copied(), value);
        }
        let new = New { container, keys, value, section: None };
        let is_table = |member: &Node<'_>| member.child(NodeKind::Header).is_some();
        match container.members().take_while(|member| !is_table(member)).last() {
            Some(last) => self.after(new, last),
            None if container.is_bracketed() => vec![vec![self.first_in_brackets(new)]],
            None => {
                // An empty file may need the brackets that it has so far done without.
                let root = self.write(
                    &Map::from_iter(keys.first().map(|key| (*key, value.clone()))).into(),
                    "",
                    false,
                );
                let end = self.text.0.len();
                let lead = if self.text.starts_line(end) { "" } else { "\n" };
                vec![
                    vec![self.first_line(new)],
                    vec![Splice::insert(end, format!("{lead}{root}\n"))],
                ]
            }
        }
    }

    /// Adds `worker "b" { }` after `worker "a" { }`.
    fn named_section(&self, steps: &[Step], value: &Value) -> Vec<Attempt> {
        if self.punctuation.chain.is_some() || !self.is_container(value) {
            return Vec::new();
        }
        let after_last = |depth: usize| {
            let (container, keys) =
                (self.last_container_of(&steps[..depth])?, keys_of(&steps[depth..])?);
            let is_sibling = |member: &Node<'_>| {
                starts_with(*member, &steps[depth..=depth]) && member.keys().nth(1).is_some()
            };
            let section = container.members().filter(is_sibling).last()?;
            Some(self.after(New { container, keys: &keys, value, section: Some(section) }, section))
        };
        (0..steps.len() - 1).rev().filter_map(after_last).flatten().collect()
    }

    /// Gives the map that a section's name makes its braces, so that it can take a second key.
    fn beside_name(&self, steps: &[Step], value: &Value) -> Option<Attempt> {
        let (Step::Key(key), parents) = steps.split_last()? else { return None };
        let writing = self.writing_of(self.root.at(parents)?)?;
        let (name, container) =
            (writing.member.keys().nth(writing.keys)?, writing.member.parent()?);
        let new = New { container, keys: &[key], value, section: None };
        let (section, ending) = (writing.member, self.terminator(new));
        let (start, end) = (name.start(), section.end());
        if !section.text().contains('\n') {
            let ending = format!(" {}{ending} }}", self.member(new, "", true));
            return Some(vec![Splice::insert(start, "{ "), Splice::insert(end, ending)]);
        }
        let (outer, unit) = (self.text.indent(section.start()), self.indent_unit());
        let margin = format!("{outer}{unit}");
        let line_starts = section.leaves().filter(|leaf| leaf.kind() == NodeKind::Space);
        let line_starts =
            line_starts.filter_map(|space| Some(space.start() + space.text().rfind('\n')? + 1));
        let added = self.member(New { section: Some(section), ..new }, &margin, false);
        let braces = [
            Splice::insert(start, format!("{{\n{margin}")),
            Splice::insert(end, format!("\n{margin}{added}{ending}\n{outer}}}")),
        ];
        Some(line_starts.map(|at| Splice::insert(at, unit)).chain(braces).collect())
    }

    fn first_line(&self, new: New<'_>) -> Splice {
        let line = self.member(new, "", false) + self.terminator(new);
        let header = new.container.parent().and_then(|section| section.child(NodeKind::Header));
        let at = match (header, new.container.members().next()) {
            (Some(header), _) => self.text.line_end(header.end()),
            (None, Some(table)) => {
                return Splice::insert(
                    self.text.line_start(with_comments_above(self.tree, table)),
                    line + "\n\n",
                );
            }
            (None, None) => self.text.0.len(),
        };
        Splice::insert(
            at,
            if self.text.starts_line(at) { line + "\n" } else { format!("\n{line}") },
        )
    }

    fn first_in_brackets(&self, new: New<'_>) -> Splice {
        let closer = new.container.end() - 1;
        let at = self.text.before_blanks(closer);
        let is_root = Some(new.container) == self.outermost()
            && self.punctuation.nesting == Nesting::Brackets;
        if self.text.starts_line(closer) || is_root {
            let outer = self.text.indent(closer);
            let margin = format!("{outer}{}", self.indent_unit());
            let line =
                format!("{margin}{}{}\n", self.member(new, &margin, false), self.terminator(new));
            return match self.text.starts_line(closer) {
                true => Splice::insert(at, line),
                false => Splice(at..closer, format!("\n{line}{outer}")),
            };
        }
        let is_list = new.container.kind() == NodeKind::List;
        let padding =
            if is_list { self.punctuation.list_padding } else { self.punctuation.map_padding };
        let member = self.member(new, "", true);
        Splice(at..closer, format!("{padding}{member}{}{padding}", self.terminator(new)))
    }

    fn after(&self, new: New<'_>, last: Node<'_>) -> Vec<Attempt> {
        let (rule, own) = (self.separator_in(new.container), separator(last));
        let end = own.unwrap_or(last);
        let is_lines = !new.container.is_bracketed();
        let line_end = rest_is_comment(end).filter(|_| is_lines || last.starts_line());
        let one_line = line_end.is_none();
        let margin = self.text.indent(last.start());
        let is_apart = last.text().contains('\n')
            && has_blank_line_above(last)
            && self.is_container(new.value);
        let lead = match one_line {
            true => " ".into(),
            false => format!("\n{}{margin}", if is_apart { "\n" } else { "" }),
        };

        // If every member but the last has a separator, the last now needs one, and the new one
        // does not.
        let earlier = last
            .preceding()
            .find(|node| node.kind().is_member())
            .and_then(separator)
            .map(Node::text);
        let between = match rule {
            _ if own.is_some() => None,
            Separator::Between(mark) => (!is_lines).then_some(mark),
            Separator::After(mark) if one_line => earlier.or(Some(mark)),
            Separator::Optional(_) if one_line => earlier,
            _ => earlier.filter(|mark| *mark == ","),
        };
        let ending = match (rule, own) {
            (Separator::Between(_), Some(own)) => own.text(),
            _ if between.is_some() => "",
            _ => self.terminator(new),
        };
        let is_short = new.section.is_some_and(|section| !section.text().contains('\n'));
        let member = self.member(new, margin, one_line || is_short);
        let attempt = |between: &str, ending: &str| {
            let added =
                Splice::insert(line_end.unwrap_or(end.end()), format!("{lead}{member}{ending}"));
            vec![Splice::insert(last.end(), between), added]
        };
        let mut attempts = vec![attempt(between.unwrap_or(""), ending)];
        if let Separator::IfNeeded(mark) = rule {
            attempts.extend([
                attempt("", ""),
                attempt(mark, ""),
                attempt("", mark),
                attempt(mark, mark),
            ]);
        }
        attempts
    }

    fn member(&self, new: New<'_>, margin: &str, one_line: bool) -> String {
        let mut text = String::new();
        for (position, key) in new.keys.iter().enumerate() {
            if position > 0 {
                text.push_str(self.punctuation.chain.unwrap_or(" "));
            }
            match new.section {
                Some(section) => {
                    text += &self.key_like(section.keys().nth(position).into_iter(), key)
                }
                None => text += &self.key_in(new.container, key),
            }
        }
        if !new.keys.is_empty() {
            text.push_str(&self.assign(new));
        }
        let body = new.section.and_then(Node::value).filter(|_| !one_line);
        let Some((container, map)) = body.zip(new.value.as_map()) else {
            return text + &self.render(new.value, margin, one_line);
        };
        // Beside a section of several lines, even one entry gets a line of its own.
        let inner = format!("{margin}{}", self.indent_unit());
        let lines = map.iter().map(|(key, value)| {
            let new = New { container, keys: &[key], value, section: None };
            format!("\n{inner}{}{}", self.member(new, &inner, false), self.terminator(new))
        });
        format!("{text}{{{}\n{margin}}}", lines.collect::<String>())
    }

    /// `key` as it is written among the entries of `container`.
    pub(super) fn key_in(&self, container: Node<'_>, key: &str) -> String {
        self.key_like(container.members().filter_map(|member| member.keys().next()), key)
    }

    /// `key` in the quotes that all of `models` have, if any has them only by choice.
    pub(super) fn key_like<'t>(&self, models: impl Iterator<Item = Node<'t>>, key: &str) -> String {
        let spelt = |key: &str| {
            let mut text = String::new();
            (self.punctuation.key)(key, &mut text);
            text
        };
        let quote_of = |model: Node<'t>| {
            let (quote, name) = (model.text().get(..1)?, model.name()?);
            (matches!(quote, "\"" | "'") && !name.starts_with(quote))
                .then(|| (quote, spelt(name) == name))
        };
        let quotes: Vec<(&str, bool)> =
            models.map(quote_of).collect::<Option<_>>().unwrap_or_default();
        match (spelt(key), quotes.iter().rfind(|(_, is_by_choice)| *is_by_choice)) {
            (bare, Some((quote, _))) if bare == key && !key.contains(['\\', '$']) => {
                format!("{quote}{key}{quote}")
            }
            (usual, _) => usual,
        }
    }

    /// The nearest member that is, like the new one, a map or not: among its neighbours if it
    /// can be, and else anywhere in the file.
    fn model(&self, new: New<'a>) -> Option<Node<'a>> {
        let kind = if new.keys.is_empty() { NodeKind::Item } else { NodeKind::Entry };
        let is_like = |member: &Node<'_>| {
            let is_option = || member.ancestors().any(|node| node.kind() == NodeKind::Directive);
            let value =
                member.value().filter(|_| member.kind() == kind && !is_option()).map(Node::kind);
            value.is_some_and(|value| {
                value != NodeKind::TextBlock
                    && (value == NodeKind::Map) == new.value.as_map().is_some()
            })
        };
        let anywhere = || {
            let all = self.tree.root().descendants().filter(is_like);
            all.min_by_key(|member| member.start().abs_diff(new.container.end()))
        };
        new.section.or_else(|| new.container.members().filter(is_like).last()).or_else(anywhere)
    }

    /// The neighbours' `=` or `:` with its spacing, but not any alignment.
    fn assign(&self, new: New<'_>) -> String {
        let gap = |entry: Node<'_>| {
            Some(self.text.slice(entry.keys().last()?.end()..entry.value()?.start()))
        };
        let marked = || {
            new.container.members().filter(|entry| entry.child(NodeKind::Assign).is_some()).last()
        };
        let gap = self.model(new).or_else(marked).and_then(gap).unwrap_or("");
        let space = |is_there| if is_there { " " } else { "" };
        match gap.trim() {
            "" if !gap.is_empty() => " ".into(),
            mark @ ("=" | ":") => {
                let (before, after) =
                    (gap.starts_with(char::is_whitespace), gap.ends_with(char::is_whitespace));
                format!("{}{mark}{}", space(before), space(after))
            }
            _ => self.punctuation.assign.into(),
        }
    }

    fn terminator(&self, new: New<'a>) -> &'a str {
        let mark_after = |member| separator(member).map(Node::text);
        let last_comma =
            || new.container.members().last().and_then(mark_after).filter(|mark| *mark == ",");
        match (self.separator_in(new.container), self.model(new)) {
            (Separator::Between(_), _) => "",
            (Separator::After(_), Some(model)) => mark_after(model).unwrap_or(""),
            (Separator::After(mark), None) if new.value.as_map().is_none() => {
                last_comma().unwrap_or(mark)
            }
            _ => last_comma().unwrap_or(""),
        }
    }
}

fn has_blank_line_above(member: Node<'_>) -> bool {
    let mut above = member.preceding().take_while(|node| crate::trivia::is_trivia(*node));
    above.any(|node| node.kind() == NodeKind::Space && node.text().matches('\n').count() > 1)
}
