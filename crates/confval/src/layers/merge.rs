//! Laying one value over another.
//!
//! | earlier | later | result |
//! |---|---|---|
//! | map | map | merged, key by key |
//! | list | list | as [`Arrays`] says |
//! | anything | null in a map | as [`Nulls`] says |
//! | anything | anything else | the later |
//!
//! A value that the program made of its own type knows more: a struct's fields match keys in other
//! spellings, and an enum's variant gives way to another.

use super::names::rename_keys;
use super::shapes::{forget_other_variant, is_blocks, is_map_like, is_one_item, own_map, wrap};
use crate::error::{Flag, Notices};
use crate::path::{Crumb, Trail};
use crate::value::Provenance;
use crate::write::emit;
use crate::{Code, Error, ErrorKind, Kind, Map, Notice, NoticeKind, Value, phrase};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

/// What a later list does to an earlier one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Arrays {
    /// It replaces it.
    #[default]
    Replace,
    /// Its items go after the earlier ones.
    Append,
    /// Maps with the same value for this key are merged, and other items appended.
    Key(String),
}

/// What a later null does to a key.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Nulls {
    /// The key becomes null.
    #[default]
    Set,
    /// The key keeps the value it had, or stays absent.
    Ignore,
    /// The key is removed.
    Delete,
}

/// How values are merged.
#[derive(Clone, Debug, Default)]
pub struct MergeOptions {
    /// What lists do.
    pub arrays: Arrays,
    /// What nulls do.
    pub nulls: Nulls,
    /// Keep the values that are overridden.
    pub history: bool,
}

impl MergeOptions {
    /// Lays `later`, the layer at position `layer`, over `earlier`.
    pub fn merge(&self, earlier: &mut Value, mut later: Value, layer: usize) {
        let layer = u16::try_from(layer).unwrap_or(u16::MAX);
        later.walk_mut(&mut |value| value.layer = layer);
        self.interleave(earlier, later);
    }

    /// Merges two values that know their layers, each part going to the later one.
    pub(crate) fn interleave(&self, earlier: &mut Value, later: Value) {
        self.value(earlier, later, true);
    }

    /// A warning for each map in `earlier` that a null in `later` is about to wipe out.
    pub fn wiped_maps(&self, earlier: &Value, later: &Value) -> Vec<Notice> {
        let mut notices = Notices::default();
        if self.nulls == Nulls::Set {
            find_wiped(earlier, later, &mut Trail::default(), &mut notices);
        }
        notices.finish()
    }

    /// `Notes::parts` is filled only at the outermost place where two layers meet, since that copy
    /// holds all below it.
    fn value(&self, earlier: &mut Value, mut later: Value, keeps_parts: bool) {
        if earlier.layer > later.layer {
            std::mem::swap(earlier, &mut later);
        }
        let mut parts = earlier.take_parts();
        if !keeps_parts {
            parts.clear();
        } else if !parts.is_empty() || self.is_left_open(earlier, &later) {
            parts.extend(parts.is_empty().then(|| earlier.clone()));
            parts.push(later.clone());
        }
        self.reshape(earlier, &mut later);
        self.combine(earlier, later, keeps_parts && parts.is_empty());
        if !parts.is_empty() {
            earlier.notes_mut().parts = parts;
        }
    }

    /// Whether the result depends on the type that it is to fill.
    fn is_left_open(&self, earlier: &Value, later: &Value) -> bool {
        let may_be_either = |value: &Value| is_one_item(value) || is_blocks(value);
        let are_containers = earlier.is_container() && later.is_container();
        (may_be_either(earlier) || may_be_either(later))
            && (are_containers || self.arrays != Arrays::Replace)
    }

    /// Makes the two values alike in shape and key names, where one of them came from the program's
    /// type.
    fn reshape(&self, earlier: &mut Value, later: &mut Value) {
        if self.arrays != Arrays::Replace {
            // A key that might have been repeated, and was not, is a list of one.
            if earlier.as_list().is_some() {
                wrap(later);
            } else if later.is_repeated_key() {
                wrap(earlier);
            }
        }
        // A map with no origin is a default from the program's type, so repeated blocks over it are
        // one map.
        if earlier.origin.is_none() && earlier.as_map().is_some() && is_blocks(later) {
            later.kind = Kind::Map(own_map(later).unwrap_or_default().into_owned());
        }
        let (Kind::Map(map), Kind::Map(more)) = (&mut earlier.kind, &mut later.kind) else {
            return;
        };
        let both = [earlier.provenance, later.provenance];
        if both.contains(&Provenance::Fields) {
            rename_keys(more, &map.keys().collect::<Vec<_>>());
        }
        let is_other = more.len() == 1 && more.keys().all(|key| !map.contains_key(key));
        if both.contains(&Provenance::Variant) && is_other {
            *map = Map::new();
        }
    }

    fn combine(&self, earlier: &mut Value, mut later: Value, keeps_parts: bool) {
        if self.history && earlier.as_map().is_some() && later.as_map().is_some() {
            earlier.hand_down_references();
            later.hand_down_references();
        }
        match (&mut earlier.kind, &mut later.kind, &self.arrays) {
            (Kind::Map(map), Kind::Map(more), _) => {
                self.map(map, std::mem::take(more), keeps_parts)
            }
            (Kind::List(items), Kind::List(more), Arrays::Append) => items.append(more),
            (Kind::List(items), Kind::List(more), Arrays::Key(key)) => {
                self.by_key(items, std::mem::take(more), key);
            }
            _ => {
                self.drop_nulls(&mut later);
                if earlier.provenance == Provenance::Tag && later.as_str().is_some() {
                    later.provenance = Provenance::Tag;
                }
                // An empty YAML section would fill a type as if no earlier layer had set anything.
                if later.is_null()
                    && !earlier.is_null()
                    && later.provenance == Provenance::YamlPlain
                {
                    later.provenance = Provenance::Plain;
                }
                return replace(earlier, later, self.history);
            }
        }
        if earlier.comments().is_empty() && !later.comments().is_empty() {
            *earlier.comments_mut() = later.comments().clone();
        }
        if let Some(directive) = &later.comments().directive {
            earlier.comments_mut().directive.get_or_insert_with(|| directive.clone());
        }
        if earlier.provenance == Provenance::Given {
            earlier.provenance = Provenance::Plain;
        }
        earlier.origin = later.origin.or(earlier.origin.take());
        earlier.layer = later.layer;
    }

    fn map(&self, map: &mut Map, more: Map, keeps_parts: bool) {
        // A tag comes first among the fields.
        let tag = map.entry_at(0).filter(|(.., first)| first.provenance == Provenance::Tag);
        if let Some((key, new)) = tag.and_then(|(key, ..)| Some((key.clone(), more.get(key)?))) {
            forget_other_variant(map, &key, new);
        }
        let mut deleted = HashSet::new();
        for (key, origin, mut value) in more.into_entries() {
            match (value.is_null(), self.nulls, map.get_mut(&key)) {
                (true, Nulls::Ignore, _) => {}
                (true, Nulls::Delete, _) => _ = deleted.insert(key),
                (_, _, Some(earlier)) => {
                    self.value(earlier, value, keeps_parts);
                    if origin.is_some() {
                        map.move_key(&key, origin);
                    }
                }
                (_, _, None) => {
                    self.drop_nulls(&mut value);
                    map.put(key, origin, value);
                }
            }
        }
        if !deleted.is_empty() {
            map.retain(|key, _| !deleted.contains(key));
        }
    }

    fn by_key(&self, items: &mut Vec<Value>, more: Vec<Value>, key: &str) {
        let identity = |item: &Value| {
            let id = item.as_map()?.get(key)?;
            Some(if id.is_container() { id.to_string() } else { emit::plain(id) })
        };
        let positions = items.iter().enumerate().rev();
        let positions: HashMap<_, _> =
            positions.filter_map(|(at, item)| Some((identity(item)?, at))).collect();
        for item in more {
            match identity(&item).and_then(|id| items.get_mut(*positions.get(&id)?)) {
                Some(earlier) => self.value(earlier, item, false),
                None => items.push(item),
            }
        }
    }

    /// In a map that has nothing under it, a null that would not set its key is left out.
    fn drop_nulls(&self, value: &mut Value) {
        if let (Kind::Map(map), Nulls::Ignore | Nulls::Delete) = (&mut value.kind, self.nulls) {
            map.retain(|_, inner| {
                self.drop_nulls(inner);
                !inner.is_null()
            });
        }
    }
}

/// Puts `later` in the place of `earlier`, whose comments it keeps if it has none.
pub(crate) fn replace(earlier: &mut Value, later: Value, history: bool) {
    let old = std::mem::replace(earlier, later);
    if earlier.comments().is_empty() && !old.comments().is_empty() {
        let comments = earlier.comments_mut();
        (comments.above, comments.after) =
            (old.comments().above.clone(), old.comments().after.clone());
    }
    if history {
        earlier.record_override(old);
    }
}

fn find_wiped<'v>(earlier: &Value, later: &'v Value, trail: &mut Trail<'v>, notices: &mut Notices) {
    let Some(map) = earlier.as_map().filter(|map| !map.is_empty()) else { return };
    if later.is_null() {
        notices.push(NoticeKind::Warning, || {
            let flag = Flag::new("nulls").with_form("ignore");
            let message = "this null wipes out the map that an earlier layer has here";
            Error::new(ErrorKind::Mismatch, message)
                .with_code(Code::NULL_WIPES_MAP)
                .advise(phrase!["to keep the map, leave the key out or use ", flag])
                .or_at(later.origin())
                .with_path(trail.to_path())
        });
    }
    for (key, value) in later.as_map().into_iter().flatten() {
        if let Some(old) = map.get(key) {
            trail.0.push(Crumb::Key(key));
            find_wiped(old, value, trail, notices);
            trail.0.pop();
        }
    }
}

/// `value` as a map: the layers' own together, if `options` say how they are merged.
#[inline]
pub(crate) fn as_map<'v>(value: &'v Value, options: Option<&MergeOptions>) -> Option<Cow<'v, Map>> {
    match &value.kind {
        Kind::Map(map) if value.notes.is_none() => Some(Cow::Borrowed(map)),
        _ => options
            .and_then(|options| layered_map(value, options))
            .map(Cow::Owned)
            .or_else(|| own_map(value)),
    }
}

fn layered_map(value: &Value, options: &MergeOptions) -> Option<Map> {
    let last_maps = value.parts().rsplit(|part| !is_map_like(part)).next()?;
    let mut maps = last_maps
        .iter()
        .filter_map(|part| Some(Value { layer: part.layer, ..own_map(part)?.into_owned().into() }));
    let mut merged = maps.next()?;
    maps.for_each(|later| options.interleave(&mut merged, later));
    if let Kind::Map(map) = merged.kind { Some(map) } else { None }
}

/// The items that the layers give together, if more than one set `value`.
#[inline]
pub(crate) fn layered_list(value: &Value, options: &MergeOptions) -> Option<Vec<Value>> {
    let is_list_like = |part: &Value| part.as_list().is_some() || is_one_item(part);
    let mut lists = value.parts().rsplit(|part| !is_list_like(part)).next()?;
    if options.arrays == Arrays::Replace {
        lists = std::slice::from_ref(lists.last()?);
    }
    let mut lists = lists.iter().map(|part| {
        let mut list = part.clone();
        wrap(&mut list);
        Value { provenance: Provenance::Plain, ..list }
    });
    let mut merged = lists.next()?;
    lists.for_each(|later| options.interleave(&mut merged, later));
    if let Kind::List(items) = merged.kind { Some(items) } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::from_str as parse;

    fn merged(earlier: &str, later: &str, arrays: Arrays, nulls: Nulls) -> String {
        let mut value: Value = parse(earlier).unwrap();
        MergeOptions { arrays, nulls, history: false }.merge(&mut value, parse(later).unwrap(), 1);
        value.to_string().replace('"', "")
    }

    #[test]
    fn maps_merge_and_all_else_is_replaced() {
        let plain = |earlier, later| merged(earlier, later, Arrays::Replace, Nulls::Set);
        assert_eq!(
            plain(r#"{"a":{"x":1,"y":2}}"#, r#"{"b":0,"a":{"x":3}}"#),
            "{a: {x: 3, y: 2}, b: 0}"
        );
        assert_eq!(plain(r#"{"a":{"x":1}}"#, r#"{"a":2}"#), "{a: 2}");
        assert_eq!(plain(r#"{"a":2}"#, r#"{"a":{"x":1}}"#), "{a: {x: 1}}");
    }

    #[test]
    fn each_way_with_lists() {
        let (earlier, later) = (r#"[{"id":1,"a":1},5]"#, r#"[{"id":1,"b":2},{"id":2}]"#);
        let with = |arrays| merged(earlier, later, arrays, Nulls::Set);
        assert_eq!(with(Arrays::Replace), "[{id: 1, b: 2}, {id: 2}]");
        assert_eq!(with(Arrays::Append), "[{id: 1, a: 1}, 5, {id: 1, b: 2}, {id: 2}]");
        assert_eq!(with(Arrays::Key("id".into())), "[{id: 1, a: 1, b: 2}, 5, {id: 2}]");
    }

    #[test]
    fn each_way_with_nulls() {
        let with =
            |nulls| merged(r#"{"a":1}"#, r#"{"a":null,"b":{"c":null}}"#, Arrays::Replace, nulls);
        assert_eq!(with(Nulls::Set), "{a: null, b: {c: null}}");
        assert_eq!(with(Nulls::Ignore), "{a: 1, b: {}}");
        assert_eq!(with(Nulls::Delete), "{b: {}}");
    }
}
