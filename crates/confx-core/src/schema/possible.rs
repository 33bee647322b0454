//! All that a schema may say of a value, which need not be finished or valid.

use super::guide::{Choice, Guide, Parts};
use crate::{Map, Value};
use std::collections::{HashSet, VecDeque};

#[derive(Default)]
pub(super) struct Possible<'s> {
    /// The schemas, with each alternative that the value's type and tag allow, or else all.
    pub parts: Parts<'s>,
    /// The keys that it needs whichever alternative it takes.
    pub required: Vec<&'s str>,
}

impl<'s> Possible<'s> {
    pub fn of(guide: &Guide<'s>, schemas: &[&'s Value], value: Option<&Value>) -> Self {
        // One gathering holds too few parts for a large union, so each branch has its own.
        let mut pending: VecDeque<_> = schemas.iter().map(|schema| (*schema, true)).collect();
        let (mut found, mut seen) = (Self::default(), HashSet::new());
        let json = std::cell::LazyCell::new(|| value.map(super::to_json));
        while let Some((schema, is_certain)) = pending.pop_front() {
            let Some(part) = schema.as_map().filter(|_| seen.insert(std::ptr::from_ref(schema)))
            else {
                continue;
            };
            for nearer in guide.combined(part).rev() {
                pending.push_front((nearer, is_certain));
            }
            for branches in super::guide::unions(part) {
                let open = found.open(guide, branches, value);
                pending
                    .extend(open.iter().map(|&at| (&branches[at], is_certain && open.len() == 1)));
            }
            if let Some(condition) = part.get("if") {
                let holds = json.as_ref().and_then(|json| guide.accepts(condition, json));
                let taken = [("then", Some(false)), ("else", Some(true))].into_iter();
                let taken = taken.filter(|(_, unless)| holds != *unless);
                let taken = taken.filter_map(|(keyword, _)| part.get(keyword));
                pending.extend(taken.map(|schema| (schema, is_certain && holds.is_some())));
            }
            for dependent in dependents(part, value) {
                let keys = dependent.as_list().unwrap_or_default().iter().filter_map(Value::as_str);
                found.required.extend(keys.filter(|_| is_certain && value.is_some()));
                pending.push_back((dependent, is_certain && value.is_some()));
            }
            found.required.extend(Parts(vec![part]).required().filter(|_| is_certain));
            found.parts.0.push(part);
        }
        found
    }

    /// The positions of the `branches` that `value` may yet take.
    fn open(
        &mut self,
        guide: &Guide<'s>,
        branches: &'s [Value],
        value: Option<&Value>,
    ) -> Vec<usize> {
        match value.map(|value| guide.choose(branches, value)) {
            Some(Choice::Among(positions)) if !lacks_tag(guide, branches, value) => {
                return positions;
            }
            Some(Choice::WrongTag(key, _)) => self.required.push(key),
            _ => {}
        }
        (0..branches.len()).collect()
    }
}

/// The schemas and the lists of keys that the keys of `value` call for, or all with no value.
fn dependents<'s>(part: &'s Map, value: Option<&Value>) -> impl Iterator<Item = &'s Value> {
    let keywords = ["dependentSchemas", "dependentRequired", "dependencies"];
    let all = keywords.into_iter().filter_map(|keyword| part.get(keyword)?.as_map()).flatten();
    let has = move |key| {
        value.is_none_or(|value| value.as_map().is_some_and(|map| map.contains_key(key)))
    };
    all.filter(move |(key, _)| has(key)).map(|(_, dependent)| dependent)
}

/// Whether `value` is a map that is yet to say which of `branches` it is.
fn lacks_tag<'s>(guide: &Guide<'s>, branches: &'s [Value], value: Option<&Value>) -> bool {
    let Some(map) = value.and_then(Value::as_map) else { return false };
    let all: Vec<Parts<'s>> = branches.iter().map(|branch| guide.common(branch)).collect();
    guide.tag(&all).is_some_and(|(key, _)| !map.contains_key(key))
}
