//! Adding an entry at the end of a list or map, in the manner of its neighbours.

use super::outline::{Container, Entry, Form};
use super::plan::{Attempt, Planner};
use super::{Separator, Splice};
use crate::Value;

/// What to add: an item if it has no keys.
#[derive(Clone, Copy)]
struct New<'a> {
    container: &'a Container,
    keys: &'a [&'a str],
    value: &'a Value,
}

impl Planner<'_> {
    pub(super) fn insert(
        &self,
        container: &Container,
        keys: &[&str],
        value: &Value,
    ) -> Vec<Attempt> {
        let new = New { container, keys, value };
        let (span, last) = (&container.span, container.entries.last());
        match (container.form, last) {
            (_, Some(last)) if self.indented => {
                let margin = self.text.indent(last.span.start);
                vec![vec![Splice::insert(
                    last.span.end,
                    format!("\n{margin}{}", self.entry(new, margin, false)),
                )]]
            }
            (Form::Implied, _) => {
                let ending = format!(" {}{} }}", self.entry(new, "", true), self.terminator(new));
                vec![vec![Splice::insert(span.start, "{ "), Splice::insert(span.end, ending)]]
            }
            (Form::Lines(at), None) => {
                let line = self.entry(new, "", false) + self.terminator(new);
                let text =
                    if self.text.starts_line(at) { line + "\n" } else { format!("\n{line}") };
                vec![vec![Splice::insert(at, text)]]
            }
            (Form::Bracketed, None) => vec![vec![self.first_entry(new)]],
            (_, Some(last)) => self.after_last(new, last),
        }
    }

    fn first_entry(&self, new: New<'_>) -> Splice {
        let closer = new.container.span.end - 1;
        if self.text.starts_line(closer) {
            let margin =
                format!("{}{}", self.text.indent(closer), self.text.indent_unit().unwrap_or("  "));
            let line =
                format!("{margin}{}{}\n", self.entry(new, &margin, false), self.terminator(new));
            return Splice::insert(self.text.before_blanks(closer), line);
        }
        let padding =
            if new.container.is_list || self.rules.assign.starts_with(':') { "" } else { " " };
        let text =
            format!("{padding}{}{}{padding}", self.entry(new, "", true), self.terminator(new));
        Splice(self.text.before_blanks(closer)..closer, text)
    }

    fn after_last(&self, new: New<'_>, last: &Entry) -> Vec<Attempt> {
        let separator = self.separator_in(new.container);
        let own = self.text.separator(last.span.end);
        let end = own.as_ref().map_or(last.span.end, |own| own.end);
        let is_lines = new.container.form != Form::Bracketed;
        let line_end = self
            .text
            .rest_is_comment(end)
            .filter(|_| is_lines || self.text.starts_line(last.span.start));
        let one_line = line_end.is_none();
        let margin = self.text.indent(last.span.start);
        let lead = if one_line { " ".into() } else { format!("\n{margin}") };

        // Where the others are parted and the last is not, the last now needs it, and not the new.
        let earlier =
            new.container.entries.iter().rev().nth(1).and_then(|entry| self.mark_after(entry));
        let between = match separator {
            _ if own.is_some() => None,
            Separator::Between(mark) if !is_lines => Some(mark),
            Separator::IfNeeded(_) | Separator::Between(_) => None,
            Separator::After(mark) if one_line => earlier.or(Some(mark)),
            Separator::Optional(_) if one_line => earlier,
            Separator::After(_) | Separator::Optional(_) => earlier.filter(|mark| *mark == ","),
        };
        let ending = match separator {
            Separator::Between(mark) if own.is_some() => mark,
            _ if between.is_some() => "",
            _ => self.terminator(new),
        };
        let entry = self.entry(new, margin, one_line);
        let attempt = |between: &str, ending: &str| {
            let added = Splice::insert(line_end.unwrap_or(end), format!("{lead}{entry}{ending}"));
            vec![Splice::insert(last.span.end, between), added]
        };
        let mut attempts = vec![attempt(between.unwrap_or(""), ending)];
        if let Separator::IfNeeded(mark) = separator {
            attempts.extend([attempt(mark, ""), attempt("", mark), attempt(mark, mark)]);
        }
        attempts
    }

    fn entry(&self, new: New<'_>, margin: &str, one_line: bool) -> String {
        if self.indented {
            let marker = new.keys.first().map_or("-".into(), |key| format!("{key}:"));
            return marker + &self.after_marker(new.value, margin);
        }
        let mut text = String::new();
        for (position, key) in new.keys.iter().enumerate() {
            text.push_str(self.rules.chain.filter(|_| position > 0).unwrap_or(""));
            (self.rules.key)(key, &mut text);
        }
        if !new.keys.is_empty() {
            text.push_str(&self.assign(new));
        }
        text + &self.render(new.value, margin, one_line)
    }

    /// The nearest entry that is, like the new one, a map or not.
    fn model<'c>(&self, new: New<'c>) -> Option<&'c Entry> {
        let holds_map = |entry: &Entry| {
            let value = self.text.slice(entry.value.clone()?);
            Some(
                value.ends_with('}')
                    && (value.starts_with('{') || self.gap(entry)?.trim().is_empty()),
            )
        };
        let entries = new.container.entries.iter().rev();
        entries.into_iter().find(|entry| holds_map(entry) == Some(new.value.as_map().is_some()))
    }

    fn gap(&self, entry: &Entry) -> Option<&str> {
        Some(self.text.slice(entry.key_end?..entry.value.as_ref()?.start))
    }

    /// The neighbours' `=` or `:` with its spacing, but not any alignment.
    fn assign(&self, new: New<'_>) -> String {
        let marked = || {
            new.container
                .entries
                .iter()
                .rev()
                .filter_map(|entry| self.gap(entry))
                .find(|gap| gap.contains(['=', ':']))
        };
        let gap = self.model(new).and_then(|model| self.gap(model)).or_else(marked).unwrap_or("");
        let space = |is_there| if is_there { " " } else { "" };
        match gap.trim() {
            "" if !gap.is_empty() => " ".into(),
            mark @ ("=" | ":") => {
                let (before, after) =
                    (gap.starts_with(char::is_whitespace), gap.ends_with(char::is_whitespace));
                format!("{}{mark}{}", space(before), space(after))
            }
            _ => self.rules.assign.into(),
        }
    }

    fn terminator(&self, new: New<'_>) -> &str {
        match (self.separator_in(new.container), self.model(new)) {
            (Separator::Between(_) | Separator::IfNeeded(_), _) => "",
            (_, Some(model)) => self.mark_after(model).unwrap_or(""),
            (Separator::After(mark), None) if new.value.as_map().is_none() => mark,
            (_, None) => new
                .container
                .entries
                .last()
                .and_then(|last| self.mark_after(last))
                .filter(|mark| *mark == ",")
                .unwrap_or(""),
        }
    }

    fn mark_after(&self, entry: &Entry) -> Option<&str> {
        self.text.separator(entry.span.end).map(|span| self.text.slice(span))
    }
}
