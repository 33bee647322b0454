//! Spelling a value's keys as a type's schema does, for the fields that serde does not name.

use super::guide::{Guide, unions};
use crate::{Step, Value};
use confval::layers::{names, shapes};

/// Renames each key in `value` that stands for one that `schema` has, in another case or with
/// other `_` and `-`.
pub(crate) fn rename_keys(schema: &Value, value: &mut Value) {
    within(&Guide::of_derived(schema), &[schema], value);
}

fn within<'s>(guide: &Guide<'s>, schemas: &[&'s Value], value: &mut Value) {
    if schemas.is_empty() || !value.is_container() || shapes::is_undecided(value) {
        return;
    }
    let every = guide.of(schemas, None);
    let item = guide.child(&every, &Step::Index(0));
    let wants_map = every.get("properties").or(every.get("additionalProperties")).is_some();
    match (item.is_empty(), wants_map) {
        (false, false) if shapes::is_one_item(value) => return within(guide, &item, value),
        (true, true) if shapes::is_blocks(value) => {
            return value.children_mut().for_each(|block| within(guide, schemas, block));
        }
        _ => {}
    }
    // The tag must be found before it can choose the other keys.
    if let Some(map) = value.as_map_mut() {
        let tag = |branches: &'s [Value]| {
            guide.tag(&branches.iter().map(|branch| guide.common(branch)).collect::<Vec<_>>())
        };
        let tags = every.0.iter().flat_map(|part| unions(part)).filter_map(tag);
        names::rename_keys(map, &tags.map(|(key, _)| key).collect::<Vec<_>>());
    }
    let parts = guide.of(schemas, Some(value));
    if let Some(map) = value.as_map_mut() {
        names::rename_keys(map, &parts.properties().map(|(key, _)| key).collect::<Vec<_>>());
        for (key, child) in map {
            within(guide, &guide.child(&parts, &Step::Key(key.into())), child);
        }
    }
    for (index, child) in value.as_list_mut().into_iter().flatten().enumerate() {
        within(guide, &guide.child(&parts, &Step::Index(index)), child);
    }
}
