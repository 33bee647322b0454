//! One field under several spellings: `max_idle`, `MaxIdle`, `max-idle`.

use crate::{Map, Text};
use std::collections::{HashMap, HashSet};

/// The letters of `name` in lower case, without `_` and `-`.
pub(crate) fn folded(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| !matches!(c, '_' | '-')).flat_map(char::to_lowercase)
}

/// The name that `wanted` is, else is but for case, else is but for `_` and `-` too.
pub(crate) fn closest_name<'n, I: Iterator<Item = &'n str>>(
    wanted: &str,
    names: impl Fn() -> I,
) -> Option<&'n str> {
    fn lower(name: &str) -> impl Iterator<Item = char> {
        name.chars().flat_map(char::to_lowercase)
    }
    names()
        .find(|name| *name == wanted)
        .or_else(|| names().find(|name| lower(name).eq(lower(wanted))))
        .or_else(|| names().find(|name| folded(name).eq(folded(wanted))))
}

/// Spells the keys of `map` as `fields` do. Of two keys for one field, the closer gets it.
pub fn rename_keys(map: &mut Map, fields: &[&str]) {
    let mut strangers = HashMap::<String, Vec<&str>>::new();
    let exact: HashSet<&str> = fields.iter().copied().collect();
    for key in map.keys().filter(|key| !exact.contains(key)) {
        strangers.entry(folded(key).collect()).or_default().push(key);
    }
    let mut renamed = HashMap::<Text, Text>::new();
    for field in
        fields.iter().copied().filter(|field| !strangers.is_empty() && !map.contains_key(field))
    {
        let Some(keys) = strangers.get(&folded(field).collect::<String>()) else { continue };
        if let Some(key) = closest_name(field, || keys.iter().copied()) {
            renamed.entry(key.into()).or_insert(field.into());
        }
    }
    if !renamed.is_empty() {
        for (key, origin, value) in std::mem::take(map).into_entries() {
            map.put(renamed.remove(&key).unwrap_or(key), origin, value);
        }
    }
}
