//! What a schema allows at one place of an unfinished document, for completion and hover.

use super::Schema;
use super::guide::{Choice, Guide, Parts, one_or_many};
use crate::{Step, Value};
use std::collections::{HashSet, VecDeque};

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
pub struct AllowedKey {
    /// The key.
    pub name: String,
    /// The types of its value, as the schema calls them.
    pub types: Vec<String>,
    /// What it is for.
    pub description: Option<String>,
    /// Whether the map must have it.
    pub is_required: bool,
}

impl Allowed {
    /// What may stand at `steps` in `document`, which need not have a value there.
    pub fn at(schema: &Schema, document: &Value, steps: &[Step]) -> Self {
        let guide = &schema.guide();
        let mut value = Some(document);
        let mut possible = Possible::of(guide, &[guide.root], value);
        for step in steps {
            value = value.and_then(|value| value.child(step));
            possible = Possible::of(guide, &possible.parts.child(step), value);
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

/// What may hold of a value that is not finished.
#[derive(Default)]
struct Possible<'s> {
    /// The schemas, with each alternative that the value's type and tag allow, or else all.
    parts: Parts<'s>,
    /// The keys that it needs whichever alternative it takes.
    required: Vec<&'s str>,
}

impl<'s> Possible<'s> {
    fn of(guide: &Guide<'s>, schemas: &[&'s Value], value: Option<&Value>) -> Self {
        // One gathering holds too few parts for a large union, so each branch has its own.
        let mut pending: VecDeque<_> = schemas.iter().map(|schema| (*schema, true)).collect();
        let (mut found, mut seen) = (Self::default(), HashSet::new());
        while let Some((schema, is_certain)) = pending.pop_front() {
            if !seen.insert(std::ptr::from_ref(schema)) {
                continue;
            }
            let own = guide.gather(&[schema], |branches| {
                let choice = value.map(|value| guide.choose(branches, value));
                if let Some(Choice::WrongTag(key, _)) = choice {
                    found.required.push(key);
                }
                let open = match choice {
                    Some(Choice::Among(positions)) if !lacks_tag(guide, branches, value) => {
                        positions
                    }
                    _ => (0..branches.len()).collect(),
                };
                pending
                    .extend(open.iter().map(|&at| (&branches[at], is_certain && open.len() == 1)));
                Vec::new()
            });
            found.required.extend(own.required().filter(|_| is_certain));
            found.parts.0.extend(own.0);
        }
        found
    }
}

/// Whether `value` is a map that is yet to say which of `branches` it is.
fn lacks_tag<'s>(guide: &Guide<'s>, branches: &'s [Value], value: Option<&Value>) -> bool {
    let Some(map) = value.and_then(Value::as_map) else { return false };
    let all: Vec<Parts<'s>> = branches.iter().map(|branch| guide.common(branch)).collect();
    guide.tag(&all).is_some_and(|(key, _)| !map.contains_key(key))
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

fn keys<'s>(guide: &Guide<'s>, parts: &Parts<'s>, required: &[&str]) -> Vec<AllowedKey> {
    let mut seen = HashSet::new();
    let allowed = parts.properties().filter(|(_, schema)| schema.as_bool() != Some(false));
    let key = |(name, schema): (&str, &'s Value)| {
        let own = guide.of(&[schema], None);
        let mut types: Vec<String> = types(&own).map(String::from).collect();
        types.sort();
        types.dedup();
        let is_required = required.contains(&name);
        AllowedKey { name: name.into(), types, description: description(&own), is_required }
    };
    allowed.filter(|(name, _)| seen.insert(*name)).map(key).collect()
}
