//! Values that are a list to one type and a map, or a single thing, to another.
//!
//! Where repeats collect, a key written once may be a list of one, and blocks may be one map. So
//! where two layers meet at such a key, the merged value keeps both as its parts, and they are
//! merged again once a type has said which it wants.

use crate::eval::collect;
use crate::value::Provenance;
use crate::{Kind, Map, Origin, Text, Value};
use std::borrow::Cow;

/// Whether `value` stands for nothing, so that a map or a list may take its place.
pub fn is_blank(value: &Value) -> bool {
    value.is_null() || value.untyped_text() == Some("")
}

/// Whether this is the only value of a key that might have been repeated.
#[inline]
pub fn is_one_item(value: &Value) -> bool {
    value.provenance == Provenance::Repeatable && !value.is_null() && value.as_list().is_none()
}

/// Whether this is a repeated key whose values are all maps.
pub fn is_blocks(value: &Value) -> bool {
    value.is_repeated_key() && value.children().all(|block| block.as_map().is_some())
}

/// Whether `value` keeps its layers apart until a type says how they merge. Changing it drops them.
pub fn is_undecided(value: &Value) -> bool {
    !value.parts().is_empty()
}

pub(crate) fn is_map_like(value: &Value) -> bool {
    match value.provenance {
        _ if value.as_map().is_some() => true,
        Provenance::Untyped => is_blank(value),
        Provenance::Indexed => true,
        _ => is_blocks(value),
    }
}

/// `value` as a map, as one layer has it.
pub fn own_map(value: &Value) -> Option<Cow<'_, Map>> {
    let mut joined = Map::new();
    match &value.kind {
        Kind::Map(map) => return Some(Cow::Borrowed(map)),
        _ if !is_map_like(value) => return None,
        Kind::List(items) if value.provenance == Provenance::Indexed => {
            joined
                .extend(items.iter().enumerate().map(|(at, item)| (at.to_string(), item.clone())));
        }
        // A key that several blocks have is itself repeated.
        _ => {
            for (key, origin, inner) in
                value.children().filter_map(Value::as_map).flat_map(Map::entries)
            {
                let Some(earlier) = joined.get_mut(key) else {
                    joined.put(key.clone(), origin.cloned(), inner.clone());
                    continue;
                };
                collect(earlier, inner.clone());
                earlier.layer = inner.layer;
            }
        }
    }
    Some(Cow::Owned(joined))
}

/// Makes a list of `value`, if it is one item.
pub(super) fn wrap(value: &mut Value) {
    if is_one_item(value) {
        let (origin, layer) = (value.origin.clone(), value.layer);
        let item = Value { provenance: Provenance::Plain, ..std::mem::take(value) };
        let list = Value::new(Kind::List(vec![item]), origin);
        *value = Value { provenance: Provenance::Repeated, layer, ..list };
    }
}

/// The one entry of `map` that the latest layer has set, as when it chooses another variant.
pub(crate) fn latest_entry(map: &Map) -> Option<(&Text, Option<&Origin>, &Value)> {
    fn newest(value: &Value) -> u16 {
        value.children().map(newest).fold(value.layer, u16::max)
    }
    if map.len() == 1 {
        return map.entry_at(0);
    }
    let latest = map.values().map(newest).max()?;
    let mut entries = map.entries().filter(|(.., value)| newest(value) == latest);
    entries.next().filter(|_| entries.next().is_none())
}

pub(crate) fn only_latest(map: &Map) -> Map {
    let mut only = Map::new();
    if let Some((key, origin, value)) = latest_entry(map) {
        only.put(key.clone(), origin.cloned(), value.clone());
    }
    only
}

/// Before `new` is set under `key`: if that changes the tag of an enum that the program's defaults
/// chose, what they gave its variant is dropped.
pub(super) fn forget_other_variant(map: &mut Map, key: &str, new: &Value) {
    let is_other = |old: &Value| old.provenance == Provenance::Tag && old.as_str() != new.as_str();
    if map.get(key).is_some_and(is_other) && new.as_str().is_some() {
        map.retain(|own, value| own == key || value.origin.is_some());
    }
}
