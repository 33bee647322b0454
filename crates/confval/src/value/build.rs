//! Building values in place, for a frontend whose text can add to a map that it began earlier.
//!
//! These are functions and not methods, because every method of [`Value`] and [`Map`] is part of
//! the promised API of `confx`.

use super::{DateTime, Kind, Map, Text, Value};
use crate::Origin;

/// An empty map with room for this many entries.
pub fn map_with_capacity(entries: usize) -> Map {
    Map::with_capacity(entries)
}

/// Adds an entry unless `map` already has `key`. Returns whether the entry was added.
#[inline]
pub fn insert_new(map: &mut Map, key: Text, key_origin: Origin, value: Value) -> bool {
    map.put_new(key, Some(key_origin), value).is_none()
}

/// The value at `key`. If there is none, `make` supplies it.
#[inline]
pub fn get_or_insert(
    map: &mut Map,
    key: Text,
    key_origin: Origin,
    make: impl FnOnce() -> Value,
) -> &mut Value {
    map.get_or_put(key, Some(key_origin), make)
}

/// Records that the entry at `key` is written somewhere else. It keeps its position in `map`.
pub fn move_entry(map: &mut Map, key: &str, key_origin: Origin, value_origin: Origin) {
    map.move_key(key, Some(key_origin));
    if let Some(value) = map.get_mut(key) {
        value.origin = Some(value_origin);
    }
}

/// Removes the origins of `value`, of its keys and of all its children.
pub fn forget_origins(value: &mut Value) {
    value.walk_mut(&mut |inner| {
        inner.origin = None;
        if let Kind::Map(map) = &mut inner.kind {
            let entries = std::mem::take(map).into_entries();
            *map = entries.map(|(key, _, value)| (key, value)).collect();
        }
    });
}

/// Converts one of TOML's date-times, which may lack its offset, its date or its time.
pub fn datetime_from_toml(datetime: &toml_datetime::Datetime) -> DateTime {
    DateTime::from_toml(datetime)
}
