//! Matching a map's keys to a struct's fields.

use super::compound::{Entries, Entry};
use super::fault::{Cause, Fault};
use super::reader::Reader;
use crate::error::{did_you_mean, quoted};
use crate::eval::collect;
use crate::layers::overrides::closest_name;
use crate::path::Crumb;
use crate::{Error, ErrorKind, Kind, Map, Step, Value};
use serde::de::Visitor;
use std::borrow::Cow;
use std::collections::HashMap;

pub(super) fn visit<'de, V: Visitor<'de>>(
    reader: Reader<'_>,
    map: &Map,
    names: &'static [&'static str],
    visitor: V,
) -> Result<V::Value, Fault> {
    let mut entries: Vec<(Entry<'_>, Cow<'_, Value>)> = Vec::with_capacity(map.len());
    let mut filled = HashMap::<&str, usize>::new();
    let unused = |entry: &Entry<'_>, hint: &dyn Fn() -> Option<String>| {
        reader.pass.unused.borrow_mut().push(|| {
            let error =
                Error::new(ErrorKind::Mismatch, format!("unknown key {}", quoted(entry.key)));
            let path = reader.link.to_path().join(Crumb::Key(entry.key).to_step());
            error.or_at(entry.key_origin).with_path(path).or_hint(hint())
        });
    };
    for (key, key_origin, value) in map.entries() {
        let field = closest_name(key, || names.iter().copied());
        let mut entry = Entry { name: field.unwrap_or(key), key, key_origin, value };
        let Some(field) = field else {
            unused(&entry, &|| did_you_mean(key, "", names.iter().copied()));
            entries.push((entry, Cow::Borrowed(value)));
            continue;
        };
        let Some((first, kept)) = filled.get(field).and_then(|&at| entries.get_mut(at)) else {
            filled.insert(field, entries.len());
            entries.push((entry, Cow::Borrowed(value)));
            continue;
        };
        // Layers may spell one field differently, and then the later still wins.
        if kept.layer != value.layer {
            lay_over(kept.to_mut(), value);
            continue;
        }
        if closest_name(field, || [first.key, entry.key].into_iter()) != Some(first.key) {
            std::mem::swap(first, &mut entry);
            *kept = Cow::Borrowed(value);
        }
        unused(&entry, &|| Some(format!("{} sets the same field", quoted(first.key))));
    }
    let entries = entries.iter().map(|(entry, value)| Entry { value, ..*entry });
    visitor.visit_map(Entries::new(reader, entries.collect())).map_err(|fault| match fault.cause {
        Cause::Missing(field) if fault.error.path().is_none() && names.contains(&field) => {
            let strangers =
                map.keys().filter(|key| closest_name(key, || names.iter().copied()).is_none());
            let near = strangers.take(1000).find(|key| did_you_mean(key, "", [field]).is_some());
            let hint = near.map(|key| format!("is {} a misspelling of it?", quoted(key)));
            let Fault { error, cause } = reader.place(fault);
            let path = reader.link.to_path().join(Step::Key(field.into()));
            Fault { error: error.with_path(path).or_hint(hint), cause }
        }
        _ => fault,
    })
}

/// Merges two spellings of one field, each part going to the later layer.
fn lay_over(kept: &mut Value, other: &Value) {
    let layer = kept.layer.max(other.layer);
    match (&mut kept.kind, other.as_map()) {
        (Kind::Map(map), Some(more)) => {
            for (key, key_origin, value) in more.entries() {
                match map.get_mut(key) {
                    Some(inner) => lay_over(inner, value),
                    None => _ = map.put(key.clone(), key_origin.cloned(), value.clone()),
                }
            }
            kept.layer = layer;
        }
        _ if other.layer > kept.layer => *kept = other.clone(),
        _ => {}
    }
}

/// The one map that a repeated key's blocks make. A key in several of them is itself repeated.
pub(super) fn join_blocks(value: &Value) -> Option<Map> {
    let mut joined = Map::new();
    for block in value.as_list().filter(|_| value.is_repeated_key())? {
        for (key, key_origin, value) in block.as_map()?.entries() {
            match joined.get_mut(key) {
                Some(earlier) => collect(earlier, value.clone()),
                None => _ = joined.put(key.clone(), key_origin.cloned(), value.clone()),
            }
        }
    }
    Some(joined)
}
