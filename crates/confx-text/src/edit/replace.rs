//! Putting a new value in an old one's place, in the old one's style.

use super::plan::{Attempt, Planner, Writing};
use crate::splice::Splice;
use crate::trivia::end_of;
use confval::syntax::indent_of;
use confval::tree::{Node, NodeKind};
use confval::write::emit;
use confval::{Nesting, Step, Value};

impl Planner<'_> {
    pub(super) fn replace_path(&self, steps: &[Step], value: &Value) -> Vec<Attempt> {
        let old = self.root.at(steps).filter(|old| !old.is_repeated_key());
        let winner = old.and_then(|old| self.writing_of(old));
        let mut attempts = winner.map_or(Vec::new(), |winner| self.replace(winner, value));

        // Several entries make the value together, so one takes the new value and the rest go.
        let writings = self.writings(steps);
        if let Some((first, others)) = writings.split_first()
            && (!others.is_empty() || winner.is_none_or(|winner| winner.member != first.member))
        {
            let removals = self.removals(others).into_iter().next().unwrap_or_default();
            let replacements = self.replace(*first, value).into_iter();
            attempts.extend(replacements.map(|attempt| [attempt, removals.clone()].concat()));
        }
        attempts
    }

    /// Gives a member a new value, in place of its own and of any keys that lead further in.
    pub(super) fn replace(&self, writing: Writing<'_>, value: &Value) -> Vec<Attempt> {
        let member = writing.member;
        let (Some(old), Some(container)) = (member.value(), member.parent()) else {
            return Vec::new();
        };
        if self.is_block(container) {
            return self.replace_in_block(member, old, value);
        }
        let margin = self.text.indent(member.start());
        let one_line = !old.text().contains('\n') && !member.starts_line();
        let last_key = member.keys().last();
        let is_marked = member.child(NodeKind::Assign).is_some();
        let needs_assign = |key: &Node<'_>| {
            !is_marked
                && (key.end() == old.start()
                    || old.kind().is_container() != self.is_container(value))
        };
        let (start, assign) = match writing.cut().or(last_key.filter(needs_assign)) {
            Some(key) => (key.end(), self.punctuation.assign),
            None => (old.start(), ""),
        };
        // Only a list or a map can follow a section's names, so the last name gets braces.
        let has_names = self.punctuation.chain.is_none() && writing.keys > 1;
        let name = member
            .keys()
            .nth(writing.keys.saturating_sub(1))
            .filter(|_| has_names && !self.is_container(value));
        let braces =
            name.map(|name| [Splice::insert(name.start(), "{ "), Splice::insert(old.end(), " }")]);

        let mut endings = vec![("", ""), ("", self.separator_in(container).mark()), (" ", " ")];
        endings.dedup();
        let mut spellings = self.in_style_of(old, value);
        spellings.push(self.render(value, margin, one_line));
        let mut attempts = Vec::new();
        for (before, after) in endings {
            for written in &spellings {
                let new = Splice(start..old.end(), format!("{assign}{before}{written}{after}"));
                attempts.push(
                    std::iter::once(new).chain(braces.clone().into_iter().flatten()).collect(),
                );
            }
        }
        attempts
    }

    /// A string for the new item at `steps`, in the quotes that the list's other strings all have.
    pub(super) fn in_style_of_items(&self, steps: &[Step], value: &Value) -> Option<String> {
        let (Step::Index(_), list) = steps.split_last()? else { return None };
        let texts = self.root.at(list)?.children().filter(|item| item.as_str().is_some());
        let quoted = |item| self.written(item).filter(|node| node.kind() == NodeKind::Quoted);
        let last = texts.map(quoted).collect::<Option<Vec<_>>>()?.pop()?;
        self.in_style_of(last, value).pop()
    }

    /// The spellings of a string that keep the quotes or the block that `old` has.
    pub(super) fn in_style_of(&self, old: Node<'_>, value: &Value) -> Vec<String> {
        let is_shown = |c: char| {
            c == '\n'
                || (c == '\t' && old.kind() == NodeKind::TextBlock)
                || !emit::is_unprintable(c)
        };
        let Some(text) = value.as_str().filter(|text| text.chars().all(is_shown)) else {
            return Vec::new();
        };
        let may_expand =
            self.is_live || !(self.punctuation.has_live_variables && text.contains('$'));
        let is_one_line = !text.contains('\n');
        match (old.kind(), old.text().chars().next()) {
            (NodeKind::TextBlock, _) if may_expand => self.text_blocks(old, text),
            (NodeKind::Bare, _) if may_expand && !text.is_empty() => {
                let is_plain =
                    self.language.lone_value(text).is_some_and(|read| read.as_str() == Some(text));
                is_plain.then(|| text.into()).into_iter().collect()
            }
            (NodeKind::Quoted, Some('"'))
                if self.punctuation.nesting != Nesting::Brackets && is_one_line =>
            {
                let mut quoted = String::new();
                emit::json_string(text, &mut quoted);
                vec![quoted]
            }
            (NodeKind::Quoted, Some(quote @ ('\'' | '`')))
                if is_one_line && !text.contains(quote) =>
            {
                vec![format!("{quote}{text}{quote}")]
            }
            _ => Vec::new(),
        }
    }

    /// `text` between the first line of the block `old` and its last, if that closes it.
    fn text_blocks(&self, old: Node<'_>, text: &str) -> Vec<String> {
        let block = self.text.slice(old.start()..end_of(old));
        let (opening, body) = block.split_once('\n').unwrap_or((block, ""));
        let first = body.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
        let indented = |text: &str| {
            let margin = |line: &str| if line.is_empty() { "" } else { &first[..indent_of(first)] };
            text.split('\n').map(|line| format!("\n{}{line}", margin(line))).collect::<String>()
        };
        let unended = text.strip_suffix('\n').unwrap_or(text);
        if self.punctuation.nesting == Nesting::IndentationOrBrackets {
            let comment = opening.find([' ', '\t']).map_or("", |at| &opening[at..]);
            let chomping = if unended == text { "-" } else { "" };
            let styles = [opening.get(..1).unwrap_or("|"), "|"];
            return styles
                .map(|style| format!("{style}{chomping}{comment}{}", indented(unended)))
                .into();
        }
        let closing = body.rsplit('\n').next().unwrap_or_default();
        let bodies = match opening.starts_with('(') {
            true => vec![indented(text)],
            false => vec![format!("\n{text}"), format!("\n{unended}")],
        };
        bodies.into_iter().map(|body| format!("{opening}{body}\n{closing}")).collect()
    }
}
