//! Finding where a path is written, and proposing edits there.

use super::lines::Lines;
use super::outline::{Container, Form, Outline, Place};
use super::{Change, EditRules, Editing, Separator, Splice};
use crate::syntax::Findings;
use crate::syntax::{Lowering, Span};
use crate::write::WriteOptions;
use crate::{Language, Origin, ReadOptions, Result, Source, Step, Value};
use std::collections::HashSet;
use std::sync::Arc;

/// The splices of one proposed edit.
pub(super) type Attempt = Vec<Splice>;

pub(super) struct Planner<'a> {
    language: &'a Language,
    source: &'a Arc<Source>,
    root: &'a Value,
    outline: &'a Outline,
    pub text: Lines<'a>,
    pub rules: EditRules,
    pub indented: bool,
}

pub(super) fn attempts(
    language: &Language,
    source: &Arc<Source>,
    root: &Value,
    change: &Change<'_>,
    options: &ReadOptions,
) -> Result<impl Iterator<Item = Attempt>> {
    let lowered = || {
        let program = Lowering::run(
            language.reader(),
            source,
            options,
            0,
            &mut Findings { outlining: true, ..Findings::default() },
        );
        program.map(|program| Outline::of(&program.root, source.text()))
    };
    let (outline, rules, foreign) = match &language.editing {
        Editing::Brackets(rules) => (lowered()?, *rules, None),
        Editing::Foreign(foreign) => {
            ((foreign.outline)(source.text()), foreign.rules, Some(foreign.attempts))
        }
        Editing::Indented | Editing::Refused(_) => (lowered()?, EditRules::SPACED, None),
    };
    let indented = matches!(language.editing, Editing::Indented);
    let planner = Planner {
        language,
        source,
        root,
        outline: &outline,
        text: Lines(source.text()),
        rules,
        indented,
    };
    let attempts = match *change {
        Change::Replace(steps, value) => {
            [planner.replace_path(steps, value), planner.insert_path(steps, value)].concat()
        }
        Change::Insert(steps, value) => planner.insert_path(steps, value),
        Change::Remove(steps) => planner.remove(&planner.writings(steps), steps.len()),
    };
    Ok(attempts
        .into_iter()
        .chain(foreign.into_iter().flat_map(|attempts| attempts(source.text(), change))))
}

/// An entry that writes a path, or something under it.
#[derive(Clone, Copy)]
pub(super) struct Writing<'a> {
    pub place: Place<'a>,
    /// How many steps of the path lead to its container.
    pub depth: usize,
}

impl<'a> Planner<'a> {
    fn own_span(&self, origin: &Origin) -> Option<Span> {
        origin.is_in(self.source).then(|| origin.range())
    }

    fn containers_of(&self, steps: &[Step]) -> Vec<&'a Container> {
        let value = self.root.at(steps).filter(|value| !value.is_repeated_key());
        let span = value.and_then(|value| self.own_span(value.origin()?));
        span.map(|span| self.outline.containers_at(&span)).unwrap_or_default()
    }

    /// The entry whose value `value` is. For `a = $x` that is `a`, not where `$x` is defined.
    fn entry_of(&self, value: &Value) -> Option<Place<'a>> {
        let spans = value
            .via()
            .iter()
            .rev()
            .chain(value.origin())
            .filter_map(|origin| self.own_span(origin));
        spans.into_iter().find_map(|span| {
            self.outline.places().find(|place| place.entry.value.as_ref() == Some(&span))
        })
    }

    /// Every entry that writes `steps`, in order.
    fn writings(&self, steps: &[Step]) -> Vec<Writing<'a>> {
        let mut writings = Vec::new();
        for depth in 0..steps.len() {
            let leads_there = |place: &Place<'_>| {
                let keys = place.entry.keys.iter();
                keys.len() >= steps.len() - depth
                    && keys
                        .zip(&steps[depth..])
                        .all(|((key, _), step)| matches!(step, Step::Key(name) if **key == *name))
            };
            let places =
                self.containers_of(&steps[..depth]).into_iter().flat_map(Container::places);
            writings.extend(places.filter(leads_there).map(|place| Writing { place, depth }));
        }
        let value = self.root.at(steps).filter(|value| !value.is_repeated_key());
        let place = value.and_then(|value| self.entry_of(value)).filter(|_| writings.is_empty());
        writings.extend(place.map(|place| Writing { place, depth: steps.len().saturating_sub(1) }));
        let mut seen = HashSet::new();
        writings.retain(|writing| seen.insert(writing.place.entry.span.clone()));
        writings.sort_by_key(|writing| writing.place.entry.span.start);
        writings
    }

    fn replace_path(&self, steps: &[Step], value: &Value) -> Vec<Attempt> {
        let old = self.root.at(steps).filter(|old| !old.is_repeated_key());
        let mut attempts = old
            .and_then(|old| self.entry_of(old))
            .map_or(Vec::new(), |winner| self.replace(winner, None, value));

        // Several entries make the value together, so one takes the new value and the rest go.
        let writings = self.writings(steps);
        if let Some((first, others)) = writings.split_first() {
            let keys = &first.place.entry.keys;
            let cut = keys
                .get(steps.len() - first.depth - 1)
                .filter(|_| keys.len() > steps.len() - first.depth);
            if cut.is_some() || !others.is_empty() || attempts.is_empty() {
                let removals = self.removals(others).into_iter().next().unwrap_or_default();
                let replacements = self.replace(first.place, cut.map(|(_, span)| span.end), value);
                attempts.extend(
                    replacements.into_iter().map(|attempt| [attempt, removals.clone()].concat()),
                );
            }
        }
        attempts
    }

    /// Gives an entry a new value, ending its chain of keys at `cut` if that is given.
    pub fn replace(
        &self,
        Place { container, entry, .. }: Place<'_>,
        cut: Option<usize>,
        value: &Value,
    ) -> Vec<Attempt> {
        let Some(span) = entry.value.clone() else { return Vec::new() };
        let margin = self.text.indent(entry.span.start);
        if self.indented {
            let marker_end = entry.key_end.unwrap_or(entry.span.start) + 1;
            return vec![vec![Splice(marker_end..span.end, self.after_marker(value, margin))]];
        }
        let old = self.text.slice(span.clone());
        let one_line = !old.contains('\n') && !self.text.starts_line(entry.span.start);
        let written = self.render(value, margin, one_line);
        let gap = entry.key_end.map(|end| self.text.slice(end..span.start));
        let needs_assign = gap.is_some_and(|gap| !gap.contains(['=', ':']))
            && old.starts_with(['{', '[']) != value.is_container();
        let is_implied = container.form == Form::Implied;
        let (start, assign) =
            match cut.or(entry.key_end.filter(|_| needs_assign || gap == Some(""))) {
                Some(key_end) => (key_end, self.rules.assign),
                None => (span.start, ""),
            };
        let separator = self.separator_in(container).mark();
        let mut endings = vec![("", ""), ("", separator), (" ", " ")];
        endings.dedup();
        let attempt = |(before, after): (&str, &str)| {
            let mut attempt =
                vec![Splice(start..span.end, format!("{assign}{before}{written}{after}"))];
            if is_implied && !value.is_container() {
                attempt.extend([
                    Splice::insert(container.span.start, "{ "),
                    Splice::insert(container.span.end, " }"),
                ]);
            }
            attempt
        };
        endings.into_iter().map(attempt).collect()
    }

    /// Adds an entry for `steps`: in its own map, or else as a chain in one further out.
    fn insert_path(&self, steps: &[Step], value: &Value) -> Vec<Attempt> {
        let Some((_, parents)) = steps.split_last() else { return Vec::new() };
        if self.root.at(parents).is_some_and(Value::is_repeated_key) {
            return self.insert_path(parents, value);
        }
        let outermost = if self.rules.chain.is_some() { 0 } else { parents.len() };
        let mut attempts = Vec::new();
        for depth in (outermost..=parents.len()).rev() {
            let containers = self.containers_of(&steps[..depth]);
            let ends_last = |container: &&Container| {
                let last = containers.first().and_then(|main| main.entries.last());
                last.is_some_and(|last| last.span == container.span)
            };
            let last_section = containers.iter().copied().skip(1).find(ends_last);
            let Some(container) = last_section.or(containers.first().copied()) else { continue };
            let keys = steps[depth..]
                .iter()
                .map(|step| if let Step::Key(key) = step { Some(&**key) } else { None });
            match keys.collect::<Option<Vec<&str>>>() {
                Some(keys) => attempts.extend(self.insert(container, &keys, value)),
                None if depth == parents.len() && self.root.at(steps).is_none() => {
                    attempts.extend(self.insert(container, &[], value));
                }
                None => break,
            }
        }
        attempts
    }

    pub fn separator_in(&self, container: &Container) -> Separator {
        if container.is_list { self.rules.in_lists } else { self.rules.in_maps }
    }

    /// `value` as it stands after a key on a line that begins with `margin`.
    pub fn render(&self, value: &Value, margin: &str, one_line: bool) -> String {
        let is_flat = value.as_map().is_none() && !value.children().any(Value::is_container);
        let is_foreign = matches!(self.language.editing, Editing::Foreign(_));
        let options = WriteOptions {
            compact: !self.indented
                && (one_line || is_foreign || (is_flat && value.children().count() < 8)),
            fragment: true,
            no_comments: true,
            margin: margin.into(),
            indent: self.text.indent_unit().map(str::to_owned),
            ..WriteOptions::default()
        };
        let mut text =
            self.language.write(value, &options).map(|written| written.text).unwrap_or_default();
        text.truncate(text.strip_suffix('\n').map_or(text.len(), str::len));
        text
    }

    /// In an indented format, what follows the colon or dash of an entry at `margin`.
    pub fn after_marker(&self, value: &Value, margin: &str) -> String {
        let inner = format!("{margin}{}", self.text.indent_unit().unwrap_or("\t"));
        match self.render(value, &inner, false) {
            text if value.is_container() => format!("\n{inner}{text}"),
            text if text.is_empty() => text,
            text => format!(" {text}"),
        }
    }
}

impl Separator {
    pub(super) fn mark(self) -> &'static str {
        let (Self::Between(mark) | Self::After(mark) | Self::Optional(mark) | Self::IfNeeded(mark)) =
            self;
        mark
    }
}
