//! What a schema allows at one place of an unfinished document, for completion and hover.

use super::Schema;
use super::guide::{Guide, Parts, distinct, one_or_many};
use super::possible::Possible;
use crate::{Step, Value};

/// What a schema says of one place.
#[derive(Default)]
pub struct Allowed {
    /// What the value is for.
    pub description: Option<String>,
    /// The value that holds if there is none.
    pub default: Option<Value>,
    /// The values that the schema names.
    pub constants: Vec<Constant>,
    /// The keys that a map may have there.
    pub keys: Vec<AllowedKey>,
}

/// A value that a schema names.
pub struct Constant {
    /// The value.
    pub value: Value,
    /// What it means.
    pub description: Option<String>,
}

/// A key that a schema names.
#[derive(Default)]
pub struct AllowedKey {
    /// The key.
    pub name: String,
    /// The types of its value, as the schema calls them.
    pub types: Vec<String>,
    /// What it is for.
    pub description: Option<String>,
    /// Whether the map must have it.
    pub is_required: bool,
    /// Whether it should no longer be used.
    pub is_deprecated: bool,
    /// The keys that its value must have, each with its one possible value, or else an empty string
    /// if it is a string, or else null.
    pub needs: Vec<(String, Value)>,
}

impl Allowed {
    /// What may stand at `steps` in `document`, which need not have a value there.
    pub fn at(schema: &Schema, document: &Value, steps: &[Step]) -> Self {
        let guide = &schema.guide();
        let mut value = Some(document);
        let mut possible = Possible::of(guide, &[guide.root], value);
        for step in steps {
            value = value.and_then(|value| value.child(step));
            possible = Possible::of(guide, &guide.child(&possible.parts, step), value);
        }
        let Possible { parts, required } = possible;
        Self {
            description: description(&parts),
            default: parts.get("default").cloned(),
            constants: constants(&parts),
            keys: keys(guide, &parts, &required),
        }
    }
}

fn description(parts: &Parts<'_>) -> Option<String> {
    parts.get("description").or(parts.get("title"))?.as_str().map(String::from)
}

fn types<'s>(parts: &Parts<'s>) -> impl Iterator<Item = &'s str> {
    parts.all("type").flat_map(one_or_many).filter_map(Value::as_str)
}

fn constants(parts: &Parts<'_>) -> Vec<Constant> {
    let mut found: Vec<Constant> = Vec::new();
    let mut add = |value: &Value, description| {
        if found.iter().all(|known| known.value != *value) {
            found.push(Constant { value: value.clone(), description });
        }
    };
    for part in parts.0.iter().map(|part| Parts(vec![part])) {
        part.constants().into_iter().flatten().for_each(|value| add(value, description(&part)));
    }
    if types(parts).any(|name| name == "boolean") {
        [true, false].into_iter().for_each(|truth| add(&truth.into(), None));
    }
    parts.all("examples").flat_map(one_or_many).for_each(|example| add(example, None));
    found
}

fn keys<'s>(guide: &Guide<'s>, parts: &Parts<'s>, required: &[&'s str]) -> Vec<AllowedKey> {
    let key = |name: &str| {
        let schemas = guide.child(parts, &Step::Key(name.into()));
        let nearest = &schemas[..schemas.len().min(1)];
        if nearest.iter().any(|schema| schema.as_bool() == Some(false)) {
            return None;
        }
        let own = Possible::of(guide, nearest, None);
        let mut types: Vec<String> = types(&own.parts).map(String::from).collect();
        types.sort();
        types.dedup();
        let is_map = types.iter().all(|name| matches!(name.as_str(), "object" | "null"));
        let needs = distinct(own.required.iter().copied().filter(|_| is_map)).into_iter();
        Some(AllowedKey {
            name: name.into(),
            types,
            description: description(&own.parts),
            is_required: required.contains(&name),
            is_deprecated: nearest.iter().any(|schema| guide.common(schema).is_deprecated()),
            needs: needs.map(|key| (key.into(), blank(guide, &own.parts, key))).collect(),
        })
    };
    distinct(parts.names(guide).chain(required.iter().copied()))
        .into_iter()
        .filter_map(key)
        .collect()
}

/// What stands for the value of `key` until the user has typed it.
fn blank<'s>(guide: &Guide<'s>, parts: &Parts<'s>, key: &str) -> Value {
    let own = guide.gather(&guide.child(parts, &Step::Key(key.into())), |_| Vec::new());
    match own.constants() {
        Some([only]) => only.clone(),
        _ if types(&own).next() == Some("string") => "".into(),
        _ => Value::default(),
    }
}
