//! Putting groups and workers under their names, as rspamd addresses them.

use super::Layout;
use super::installation::STAND_IN;
use confval::{Kind, Map, MergeOptions, Step, Value};

/// Each key whose sections have names, and the key that names a section that has none.
const NAMED: [(&str, &str); 3] = [("group", "name"), ("worker", "type"), ("classifier", "type")];

pub fn name(root: &mut Value, layout: &Layout) {
    let Some(map) = root.as_map_mut() else { return };
    for (key, naming_key) in NAMED {
        let Some(all) = map.get_mut(key).filter(|all| all.is_repeated_key()) else { continue };
        let sections: Option<Vec<_>> = all.children().map(|one| named(one, naming_key)).collect();
        if let Some(sections) = sections {
            *all = Value::from(joined(sections.concat(), key == "group", layout));
        }
    }
    if !layout.has_stock {
        // The sections that no file has filled are only the stand-in's.
        let is_filled = |value: &Value| {
            value.children().next().is_some()
                || value.origin().is_some_and(|at| at.name() != STAND_IN)
        };
        for section in map.values_mut().filter_map(Value::as_map_mut) {
            section.retain(|_, value| is_filled(value));
        }
        map.retain(|_, value| is_filled(value));
    }
}

/// The names and bodies in one value of a repeated key.
fn named<'v>(section: &'v Value, naming_key: &str) -> Option<Vec<(&'v str, &'v Value)>> {
    let map = section.as_map()?;
    match map.get(naming_key).and_then(Value::as_str) {
        Some(name) => Some(vec![(name, section)]),
        None => map.values().all(Value::is_container).then(|| map.iter().collect()),
    }
}

/// Groups of one name are one group, in which the administrator's settings win. Workers are not.
fn joined(mut sections: Vec<(&str, &Value)>, merges: bool, layout: &Layout) -> Map {
    let is_own = |body: &Value| {
        body.origin().and_then(|at| at.path()).is_some_and(|file| layout.is_own(file))
    };
    sections.sort_by_cached_key(|(_, body)| is_own(body));
    let mut joined = Map::new();
    let bodies = |body: &Value| {
        if body.is_repeated_key() { body.children().cloned().collect() } else { vec![body.clone()] }
    };
    for (name, body) in sections
        .into_iter()
        .flat_map(|(name, body)| bodies(body).into_iter().map(move |one| (name, one)))
    {
        match joined.get_mut(name) {
            None => _ = joined.insert(name, body),
            Some(old) if merges => {
                MergeOptions { history: true, ..MergeOptions::default() }.merge(old, body, 1)
            }
            Some(old) => match old.kind_mut() {
                Kind::List(all) => all.push(body),
                _ => *old = vec![old.clone(), body].into(),
            },
        }
    }
    joined
}

/// The keys of `steps`, which is how they read once the sections have their names.
pub fn keys(steps: &[Step]) -> Vec<&str> {
    steps
        .iter()
        .filter_map(|step| if let Step::Key(key) = step { Some(key.as_str()) } else { None })
        .collect()
}
