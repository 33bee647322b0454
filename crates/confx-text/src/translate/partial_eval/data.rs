//! Values that are evaluated already, and finding in them the maps that inherit from another.

use super::PartialEvaluator;
use crate::translate::look_ups::LookUps;
use crate::translate::term::{Entries, Id, Item, Site, Spread, Term, TermKind};
use confval::{Kind, Map, Origin, Text, Value};
use std::collections::HashSet;
use std::sync::Arc;

impl PartialEvaluator<'_> {
    /// The whole of a file, from its value.
    pub(super) fn evaluated(&mut self, root: &Value) -> Term {
        let (mut pending, mut sources) = (vec![root], HashSet::new());
        while let Some(value) = pending.pop() {
            let parent =
                value.via().last().filter(|_| self.target.capabilities().spreads.is_some());
            self.used_keys.extend(parent.map(parent_name).map(Text::from));
            for (map, key) in
                value.as_map().iter().flat_map(|map| map.keys().map(move |key| (map, key)))
            {
                let mut at = map.key_origin(key);
                while let Some((inner, import)) = at.and_then(|at| Some((at, at.imported_at()?)))
                    && sources.insert(Arc::as_ptr(inner.source()))
                {
                    self.residual.imported.push((inner.source().clone(), import.clone()));
                    at = Some(import);
                }
            }
            pending.extend(value.children());
        }
        self.data(root.clone())
    }

    pub(super) fn data(&mut self, mut value: Value) -> Term {
        self.depth += 1;
        let form = match value.kind_mut() {
            Kind::List(items) => TermKind::List(
                std::mem::take(items).into_iter().map(|item| self.item(item)).collect(),
            ),
            Kind::Map(map) => TermKind::Map(self.entries(std::mem::take(map))),
            _ => TermKind::Scalar,
        };
        self.depth -= 1;
        Term { value, form, lost: LookUps::default() }
    }

    pub(super) fn item(&mut self, value: Value) -> Item {
        Item { site: Site::at(value.origin()), term: self.data(value), is_spread: false }
    }

    fn entries(&mut self, map: Map) -> Box<Entries> {
        let (mut entries, mut inherited) = (Box::<Entries>::default(), Vec::new());
        for (key, at, value) in map.into_entries() {
            inherited.extend(value.via().last().map(|via| (via.clone(), key.clone())));
            let term = self.data(value);
            self.set_own(&mut entries, key, at, term);
        }
        let mut brought = HashSet::new();
        for run in inherited.chunk_by(|(one, _), (next, _)| one.range() == next.range()) {
            let (at, first) = &run[0];
            let parent = self.parent(at, &entries);
            let Some(first) = entries.all.get_mut(first) else { continue };
            first.site.spread = Some(at.clone());
            let Some(variable) = parent else {
                self.residual.worked_out.spreads += 1;
                continue;
            };
            let spread = Spread { variable, at: Some(at.clone()), turn: first.turn, fills: true };
            let keys = run.iter().map(|(_, key)| key).filter(|key| !brought.contains(*key));
            self.inherit(&mut entries, spread, keys.collect());
            brought.extend(self.residual.definitions[variable].keys().cloned());
        }
        entries
    }

    /// The map that is inherited `at`, if a spread of it would add no key to `heir`. It may have
    /// been changed since.
    fn parent(&self, at: &Origin, heir: &Entries) -> Option<Id> {
        let id = self.scope.get(parent_name(at)).filter(|_| self.depth > 1)?.id;
        let parent = self.residual.definitions[id].value.as_map()?;
        parent.keys().all(|key| heir.all.contains_key(key)).then_some(id)
    }

    /// Adds `spread`, and leaves to it those of `keys` that it would give the same value.
    fn inherit(&mut self, heir: &mut Entries, spread: Spread, keys: Vec<&Text>) {
        let parent = &self.residual.definitions[spread.variable].value;
        for key in keys {
            let Some(entry) = heir.all.get_mut(key) else { continue };
            if parent.as_map().and_then(|map| map.get(key)) == Some(&self.value(&entry.term)) {
                entry.from = Some(heir.spreads.len());
            }
        }
        self.residual.definitions[spread.variable].first_use.clone_from(&spread.at);
        heir.spreads.push(spread);
    }
}

/// The key that a macro's argument names.
fn parent_name(argument: &Origin) -> &str {
    argument.text().trim_matches(['"', '{', '}', ' '])
}
