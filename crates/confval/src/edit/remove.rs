//! Taking entries out, each with its separator and its own comments.

use super::Splice;
use super::outline::{Form, Place};
use super::plan::{Attempt, Planner, Writing};
use crate::{Map, Value};
use std::collections::HashSet;

impl Planner<'_> {
    /// Removes the `writings` of a path of `length` steps.
    pub(super) fn remove(&self, writings: &[Writing<'_>], length: usize) -> Vec<Attempt> {
        let Some((first, others)) = writings.split_first() else { return Vec::new() };
        let mut attempts = self.removals(writings);

        // Without `a.b = 1` there may be no `a`, which must stay, as `a = {}`.
        let parents = length - first.depth - 1;
        if let Some((_, parent)) =
            parents.checked_sub(1).and_then(|last| first.place.entry.keys.get(last))
        {
            let rest = self.removals(others).into_iter().next().unwrap_or_default();
            let emptied = self.replace(first.place, Some(parent.end), &Value::from(Map::new()));
            attempts.extend(
                emptied.into_iter().take(1).map(|attempt| [attempt, rest.clone()].concat()),
            );
        }
        attempts
    }

    /// The ways to take `writings` out.
    pub(super) fn removals(&self, writings: &[Writing<'_>]) -> Vec<Attempt> {
        let gone: HashSet<usize> =
            writings.iter().map(|writing| writing.place.entry.span.start).collect();
        let (mut splices, mut apart) = (Vec::new(), Vec::new());
        for &Writing { place, .. } in writings {
            splices.push(self.removal(place));
            apart.push(Splice(place.entry.span.clone(), " ".into()));
            splices.extend(self.dangling_separator(place, &gone));
        }
        vec![splices, apart]
    }

    fn removal(&self, Place { container, index, entry }: Place<'_>) -> Splice {
        if container.form == Form::Implied && !self.indented {
            return Splice(container.span.clone(), "{}".into());
        }
        let separator = self.text.separator(entry.span.end).filter(|_| !self.indented);
        let (start, end) = (entry.span.start, separator.map_or(entry.span.end, |own| own.end));
        let is_last = index + 1 == container.entries.len();
        match (self.text.starts_line(start), self.text.rest_is_comment(end)) {
            (true, Some(line_end)) => {
                let previous =
                    index.checked_sub(1).and_then(|before| container.entries.get(before));
                let opening =
                    if container.form == Form::Bracketed { container.span.start } else { 0 };
                let floor = previous.map_or(opening, |previous| previous.span.end);
                let start = self.text.with_comments_above(self.text.before_blanks(start), floor);
                // A last line with no line end takes the one before it, so the file ends as it did.
                let unended = line_end == self.text.0.len();
                Splice::delete(if unended {
                    start.saturating_sub(1)..line_end
                } else {
                    start..line_end + 1
                })
            }
            (false, Some(line_end)) => Splice::delete(self.text.before_blanks(start)..line_end),
            (false, None) if is_last && index > 0 => {
                Splice::delete(self.text.before_blanks(start)..end)
            }
            (_, None) => Splice::delete(start..self.text.after_blanks(end)),
        }
    }

    /// If the last entry goes and had no separator, the new last one loses its own.
    fn dangling_separator(
        &self,
        Place { container, index, entry }: Place<'_>,
        gone: &HashSet<usize>,
    ) -> Option<Splice> {
        if self.indented
            || index + 1 < container.entries.len()
            || self.text.separator(entry.span.end).is_some()
        {
            return None;
        }
        let kept =
            container.entries.iter().rev().find(|other| !gone.contains(&other.span.start))?;
        let after = self.text.from(kept.span.end);
        let at = kept.span.end + after.len() - after.trim_start().len();
        let on_one_line = !self.text.starts_line(entry.span.start);
        let dangles = self.text.from(at).starts_with(',')
            || (on_one_line && self.text.from(at).starts_with(';'));
        dangles.then(|| Splice::delete(at..at + 1))
    }
}
