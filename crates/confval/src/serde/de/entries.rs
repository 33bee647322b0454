//! Handing serde a map's entries, matched to a struct's fields where it names them.

use super::error::{DeError, last_missing, misspelling, unknown_key};
use super::key::KeyReader;
use super::reader::ValueReader;
use super::trace::{Mutation, Trace, value_slot};
use super::{Location, Role};
use crate::error::{Phrase, did_you_mean, quoted};
use crate::layers::names::closest_name;
use crate::path::Crumb;
use crate::{Map, Origin, Step, Value};
use serde::de::{self, DeserializeSeed, Error as _, Visitor};
use std::borrow::Cow;
use std::cell::Ref;
use std::collections::HashMap;

type Fields = &'static [&'static str];

/// One entry of a map, and the name that serde is given for it.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub position: usize,
    pub name: &'a str,
    pub key: &'a str,
    pub key_origin: Option<&'a Origin>,
    value: &'a Value,
    role: Role,
}

impl<'a> Entry<'a> {
    #[inline]
    fn of(map: &'a Map, position: usize) -> Option<Self> {
        let (key, key_origin, value) = map.entry_at(position)?;
        Some(Self { position, name: key, key, key_origin, value, role: Role::Plain })
    }
}

/// Gives `visitor` the entries of `map`, which stands at `place`.
#[inline]
pub(super) fn visit<'de, V: Visitor<'de>>(
    place: &Location<'_>,
    map: &Map,
    fields: Option<Fields>,
    visitor: V,
) -> Result<V::Value, DeError> {
    let as_written = place.session.trace.is_none()
        && fields.is_none_or(|fields| map.keys().all(|key| fields.contains(&key)));
    let matched = (!as_written).then(|| matched(place, map, fields));
    let matched = matched.as_deref();
    visitor.visit_map(Entries { place, map, matched, next: 0, current: None })
}

/// Gives the error for a field that `map` lacks its path, and a hint.
#[cold]
pub(super) fn explain_missing(
    reader: ValueReader<'_>,
    map: &Map,
    fields: Fields,
    failure: DeError,
) -> DeError {
    let is_own = |field: &&str| failure.0.path().is_none() && fields.contains(field);
    let Some(field) = last_missing().filter(is_own) else { return failure };
    let strangers = map.keys().filter(|key| closest_name(key, || fields.iter().copied()).is_none());
    let path = reader.place.to_path().join(Step::Key(field.into()));
    DeError(reader.place(failure).0.with_path(path).or_hint(misspelling(field, strangers)))
}

/// An entry, and what it holds, which other spellings of its key may have added to.
type Matched<'a> = (Entry<'a>, Cow<'a, Value>);

fn matched<'a>(place: &Location<'_>, map: &'a Map, fields: Option<Fields>) -> Vec<Matched<'a>> {
    let session = place.session;
    let trace = session.trace.as_ref().map(|trace| trace.borrow());
    let aliases = trace.as_ref().map_or(&[][..], |trace| &trace.nodes[place.node].aliases);
    let names = || fields.unwrap_or_default().iter().copied();
    let unused = |entry: &Entry<'_>, hint: &dyn Fn() -> Option<Phrase>| {
        // What the program itself supplied is no mistake of the user's.
        let origin = entry.key_origin.or(entry.value.origin());
        if session.options.unused && origin.is_some() {
            session.unused.borrow_mut().push(|| {
                let path = place.to_path().join(Crumb::Key(entry.key).to_step());
                unknown_key(entry.key).or_at(origin).with_path(path).or_hint(hint())
            });
        }
    };
    let mut entries: Vec<Matched<'a>> = Vec::with_capacity(map.len());
    let mut filled = HashMap::<&str, usize>::new();
    for mut entry in (0..).map_while(|position| Entry::of(map, position)) {
        let alias = aliases.iter().find(|(position, _)| *position == entry.position);
        let own = || fields.and_then(|_| closest_name(entry.key, names));
        let field = alias.map(|(_, name)| *name).or_else(own);
        entry.name = field.unwrap_or(entry.key);
        let at = field.map(|field| *filled.entry(field).or_insert(entries.len()));
        let Some((first, kept)) = at.and_then(|at| entries.get_mut(at)) else {
            if field.is_none() && fields.is_some() {
                unused(&entry, &|| did_you_mean(entry.key, "", names()));
            }
            entries.push((entry, Cow::Borrowed(entry.value)));
            continue;
        };
        // Layers may spell one field differently, and then they are merged all the same.
        if kept.layer != entry.value.layer {
            let options = session.options.merge.cloned().unwrap_or_default();
            if entry.value.layer > kept.layer {
                (first.key, first.key_origin) = (entry.key, entry.key_origin);
            }
            options.interleave(kept.to_mut(), entry.value.clone());
            continue;
        }
        if closest_name(entry.name, || [first.key, entry.key].into_iter()) != Some(first.key) {
            *kept = Cow::Borrowed(entry.value);
            std::mem::swap(first, &mut entry);
        }
        unused(&entry, &|| Some(format!("{} sets the same field", quoted(first.key)).into()));
    }
    let has_mutations = |trace: &&Ref<'_, Trace>| {
        let mutation = |(entry, _): &Matched<'_>| trace.mutation(place.node, entry.position);
        entries.iter().filter_map(mutation).any(|mutation| mutation != Mutation::Poison)
    };
    let Some(trace) = trace.as_ref().filter(has_mutations) else { return entries };
    let mut mutated = Vec::with_capacity(entries.len());
    for (entry, value) in entries {
        let mutation = trace.mutation(place.node, entry.position);
        if mutation != Some(Mutation::Omit) {
            mutated.push((entry, value));
        }
        if mutation == Some(Mutation::Echo) {
            let echo = |role| (Entry { role, ..entry }, Cow::Borrowed(entry.value));
            mutated.extend([Role::Poison, Role::OtherPoison].map(echo));
        }
    }
    mutated
}

struct Entries<'a> {
    place: &'a Location<'a>,
    map: &'a Map,
    /// What is offered in place of the map's own entries.
    matched: Option<&'a [Matched<'a>]>,
    next: usize,
    current: Option<Entry<'a>>,
}

impl<'de> de::MapAccess<'de> for Entries<'_> {
    type Error = DeError;

    #[inline]
    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, DeError> {
        self.current = match self.matched {
            None => Entry::of(self.map, self.next),
            Some(all) => all.get(self.next).map(|(entry, value)| Entry { value, ..*entry }),
        };
        let Some(entry) = &self.current else { return Ok(None) };
        self.next += 1;
        KeyReader { entry, map: self.place }.read(seed).map(Some)
    }

    #[inline]
    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, DeError> {
        let Some(Entry { position, key, key_origin, value, role, .. }) = self.current else {
            return Err(DeError::custom("a value was asked for before its key"));
        };
        let crumb = Some(Crumb::Key(key));
        let mut place = self.place.child(value_slot(position), crumb, key_origin, value);
        if role != Role::Plain {
            place.role = role;
        }
        ValueReader { value, place: &place }.read(seed)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(self.matched.map_or(self.map.len(), <[_]>::len) - self.next)
    }
}
