//! What a schema says of a place: its references followed, and its alternatives chosen by the
//! value that stands there. Nothing here validates, so the value may be wrong or unfinished.

use super::link::{SCHEME, STATIC_TARGET};
use super::validators::Validators;
use crate::{Kind, Map, Step, Value};
use confval::error::{Phrase, did_you_mean};

/// References can go round in circles, and multiply a small schema.
const MAX_PARTS: usize = 64;
const MAX_DEPTH_OF_UNION: usize = 4;

/// A schema, ready to be asked about.
pub struct Guide<'s> {
    pub root: &'s Value,
    /// The root, and the schemas that it refers to.
    pub documents: &'s [Value],
    /// Without these, no pattern matches and no condition is decided.
    pub validators: Option<&'s Validators>,
}

/// The schemas that together describe one value, the nearest first.
#[derive(Clone, Default)]
pub struct Parts<'s>(pub Vec<&'s Map>);

/// Which of the alternatives of a `oneOf` or `anyOf` a value is meant for.
pub enum Choice<'s> {
    /// Those at these positions, the likeliest first.
    Among(Vec<usize>),
    /// None: they take only these types.
    WrongType(Vec<&'s str>),
    /// None: they are these constants.
    WrongConstant(Vec<&'s Value>),
    /// None: this key must be there, and hold one of these.
    WrongTag(&'s str, Vec<&'s Value>),
    /// None: the one key must be one of these.
    WrongVariant(Vec<&'s str>),
}

impl Choice<'_> {
    pub fn likeliest(&self) -> Option<usize> {
        if let Self::Among(positions) = self { positions.first().copied() } else { None }
    }
}

pub fn one_or_many(value: &Value) -> &[Value] {
    value.as_list().unwrap_or(std::slice::from_ref(value))
}

/// The lists of alternatives that `schema` itself has.
pub(crate) fn unions(schema: &Map) -> impl Iterator<Item = &[Value]> {
    ["oneOf", "anyOf"].into_iter().filter_map(|keyword| schema.get(keyword)?.as_list())
}

impl<'s> Parts<'s> {
    pub fn all(&self, keyword: &str) -> impl Iterator<Item = &'s Value> {
        self.0.iter().filter_map(move |schema| schema.get(keyword))
    }

    pub fn get(&self, keyword: &str) -> Option<&'s Value> {
        self.all(keyword).next()
    }

    /// The keys that are described, with their schemas.
    pub fn properties(&self) -> impl Iterator<Item = (&'s str, &'s Value)> {
        self.all("properties").filter_map(Value::as_map).flatten()
    }

    pub fn required(&self) -> impl Iterator<Item = &'s str> {
        self.all("required").flat_map(one_or_many).filter_map(Value::as_str)
    }

    /// The only values allowed, if they are listed.
    pub fn constants(&self) -> Option<&'s [Value]> {
        self.get("const").map(std::slice::from_ref).or_else(|| self.get("enum")?.as_list())
    }

    /// The key of a map that has just that one, as serde writes an enum's variant.
    pub fn variant(&self) -> Option<&'s str> {
        let name = self.required().next()?;
        (self.is_closed() && self.properties().map(|(key, _)| key).eq([name])).then_some(name)
    }

    /// Whether this is how schemars spells `std::time::Duration`.
    pub fn is_duration(&self) -> bool {
        let mut keys: Vec<&str> = self.properties().take(3).map(|(key, _)| key).collect();
        keys.sort_unstable();
        keys == ["nanos", "secs"]
    }

    /// Whether a key that is not described is a violation.
    pub fn is_closed(&self) -> bool {
        let others = self.all("additionalProperties").chain(self.all("unevaluatedProperties"));
        others.map(Value::as_bool).any(|allowed| allowed == Some(false))
    }

    pub fn is_deprecated(&self) -> bool {
        self.get("deprecated").and_then(Value::as_bool) == Some(true)
            || self.get("deprecationMessage").is_some()
    }

    /// The keys that are named in any way.
    pub fn names(&self, guide: &Guide<'s>) -> impl Iterator<Item = &'s str> {
        let listed = guide.of(&self.all("propertyNames").collect::<Vec<_>>(), None).0.into_iter();
        let listed = listed.filter_map(|part| Parts(vec![part]).constants()).flatten();
        let described = self.properties().map(|(key, _)| key);
        described.chain(listed.filter_map(Value::as_str)).chain(self.required())
    }
}

impl<'s> Guide<'s> {
    /// A guide to a schema whose references are all JSON Pointers into itself.
    pub fn of_derived(root: &'s Value) -> Self {
        Self { root, documents: std::slice::from_ref(root), validators: None }
    }

    /// The schema that `reference` leads to.
    pub fn resolve(&self, reference: &str) -> Option<&'s Value> {
        let (address, fragment) = reference.split_once('#')?;
        let document = match address {
            "" => self.root,
            _ => self.documents.get(address.strip_prefix(SCHEME)?.parse::<usize>().ok()?)?,
        };
        let pointer = super::pointer::unescaped(fragment);
        let (path, target) = super::pointer::follow(document, &pointer);
        (path.steps().len() == pointer.matches('/').count()).then_some(target)
    }

    /// Whether `value` passes `schema`, if that can be told.
    pub fn accepts(&self, schema: &'s Value, value: &serde_json::Value) -> Option<bool> {
        self.validators?.accepts(schema, value)
    }

    /// The schemas of the child at `step` of a value that `parts` describe, the most specific first.
    pub fn child(&self, parts: &Parts<'s>, step: &Step) -> Vec<&'s Value> {
        let (mut own, mut others) = (Vec::new(), Vec::new());
        for part in &parts.0 {
            let known = own.len();
            let rest = match step {
                Step::Key(key) => {
                    own.extend(part["properties"].as_map().and_then(|named| named.get(key)));
                    let patterns = part["patternProperties"].as_map().into_iter().flatten();
                    let matches =
                        |pattern| self.validators.is_some_and(|it| it.matches(pattern, key));
                    own.extend(patterns.filter(|(pattern, _)| matches(pattern)).map(|(_, it)| it));
                    part.get("additionalProperties")
                }
                Step::Index(index) => {
                    let first = part["prefixItems"].as_list().or(part["items"].as_list());
                    own.extend(first.and_then(|first| first.get(*index)));
                    let rest = part.get("items").filter(|items| items.as_list().is_none());
                    rest.or(part.get("additionalItems"))
                }
            };
            others.extend(rest.filter(|_| own.len() == known));
        }
        own.append(&mut others);
        let last_resorts = match step {
            Step::Key(_) => &["unevaluatedProperties"][..],
            Step::Index(_) => &["unevaluatedItems", "contains"],
        };
        if own.is_empty() {
            own.extend(last_resorts.iter().flat_map(|keyword| parts.all(keyword)));
        }
        own
    }

    /// The schemas that hold wherever `part` does: the one that it refers to, and its `allOf`.
    pub fn combined(&self, part: &'s Map) -> impl DoubleEndedIterator<Item = &'s Value> + use<'s> {
        let reference = part["$ref"].as_str().or(part[STATIC_TARGET].as_str());
        let target = reference.and_then(|reference| self.resolve(reference));
        target.into_iter().chain(part["allOf"].as_list().unwrap_or_default())
    }

    /// `schemas`, all that they refer to or combine, and the alternatives that `pick` takes.
    pub fn gather(
        &self,
        schemas: &[&'s Value],
        mut pick: impl FnMut(&'s [Value]) -> Vec<&'s Value>,
    ) -> Parts<'s> {
        let mut pending: Vec<&Value> = schemas.iter().rev().copied().collect();
        let mut parts: Vec<&Map> = Vec::new();
        while let Some(next) = pending.pop().filter(|_| parts.len() < MAX_PARTS) {
            let is_new = |map: &&Map| !parts.iter().any(|seen| std::ptr::eq(*seen, *map));
            let Some(map) = next.as_map().filter(is_new) else { continue };
            parts.push(map);
            pending.extend(unions(map).flat_map(|branches| pick(branches).into_iter().rev()));
            pending.extend(self.combined(map).rev());
        }
        Parts(parts)
    }

    /// What holds of every value of `schema`, whichever alternative it takes.
    pub fn common(&self, schema: &'s Value) -> Parts<'s> {
        self.gather(&[schema], |_| Vec::new())
    }

    /// What `schemas` say of `value`. Where it chooses no alternative, all of them are included.
    pub fn of(&self, schemas: &[&'s Value], value: Option<&Value>) -> Parts<'s> {
        self.gather(schemas, |branches| {
            match value.and_then(|value| self.choose(branches, value).likeliest()) {
                Some(at) => vec![&branches[at]],
                None => branches.iter().collect(),
            }
        })
    }

    /// What the schema says of the place `steps` in `document`, which need not have a value there.
    pub fn at(&self, document: &Value, steps: &[Step]) -> Parts<'s> {
        let start = (self.of(&[self.root], Some(document)), Some(document));
        let (parts, _) = steps.iter().fold(start, |(parts, value), step| {
            let child = value.and_then(|value| value.child(step));
            (self.of(&self.child(&parts, step), child), child)
        });
        parts
    }

    /// Chooses by the type of `value`, then by its tag, then by how many of its keys are known.
    pub fn choose(&self, branches: &'s [Value], value: &Value) -> Choice<'s> {
        self.choose_within(branches, value, 0)
    }

    fn choose_within(&self, branches: &'s [Value], value: &Value, depth: usize) -> Choice<'s> {
        let types: Vec<_> = branches.iter().map(|branch| self.types(branch, 0)).collect();
        let all = branches.iter().map(|branch| self.common(branch)).enumerate();
        let takes = |at: usize| {
            types[at].as_ref().is_none_or(|own| own.iter().any(|name| is_a(value, name)))
        };
        let mut left: Vec<(usize, Parts<'s>)> = all.filter(|(at, _)| takes(*at)).collect();
        if left.is_empty() {
            return Choice::WrongType(distinct(types.into_iter().flatten().flatten()));
        }
        let constants = distinct(left.iter().filter_map(|(_, parts)| parts.constants()).flatten());
        left.retain(|(_, parts)| parts.constants().is_none_or(|own| own.contains(value)));
        if left.is_empty() {
            return Choice::WrongConstant(constants);
        }
        if let Some(map) = value.as_map() {
            if let Some(refusal) = self.choose_by_keys(&mut left, map) {
                return refusal;
            }
            // An alternative may itself be a union, none of whose tags the value has.
            let fits = |inner| self.choose_within(inner, value, depth + 1).likeliest().is_some();
            let may_fit = |(_, parts): &&(usize, Parts<'s>)| {
                depth >= MAX_DEPTH_OF_UNION
                    || parts.0.iter().flat_map(|part| unions(part)).all(fits)
            };
            let fitting: Vec<_> =
                left.iter().filter(|_| left.len() > 1).filter(may_fit).cloned().collect();
            if !fitting.is_empty() {
                left = fitting;
            }
            left.sort_by_cached_key(|(_, parts)| {
                let known = parts.properties().filter(|(key, _)| map.contains_key(key)).count();
                let missing = parts.required().filter(|key| !map.contains_key(key)).count();
                (std::cmp::Reverse(known), missing)
            });
        }
        Choice::Among(left.into_iter().map(|(at, _)| at).collect())
    }

    /// Leaves the alternatives whose tag or variant `map` has.
    fn choose_by_keys(&self, left: &mut Vec<(usize, Parts<'s>)>, map: &Map) -> Option<Choice<'s>> {
        let variants: Option<Vec<&str>> = left.iter().map(|(_, parts)| parts.variant()).collect();
        if let Some(names) = variants.filter(|names| map.len() == 1 && names.len() > 1) {
            return (!names.iter().any(|name| map.contains_key(name)))
                .then_some(Choice::WrongVariant(names));
        }
        let (key, allowed) =
            self.tag(&left.iter().map(|(_, parts)| parts.clone()).collect::<Vec<_>>())?;
        let own = |parts: &Parts<'s>| self.constants_at(parts, key);
        match map.get(key) {
            Some(tag) if allowed.contains(&tag) => {
                left.retain(|(_, parts)| own(parts).is_some_and(|own| own.contains(tag)));
            }
            Some(tag) if suggestion(tag, &allowed).is_some() => left.clear(),
            Some(_) => left.retain(|(_, parts)| own(parts).is_none()),
            None => left.retain(|(_, parts)| !parts.required().any(|required| required == key)),
        }
        left.is_empty().then_some(Choice::WrongTag(key, allowed))
    }

    /// The key whose constants tell the most of `branches` apart, and all those constants.
    pub fn tag(&self, branches: &[Parts<'s>]) -> Option<(&'s str, Vec<&'s Value>)> {
        let mut keys: Vec<(&str, Vec<&[Value]>)> = Vec::new();
        for (key, schema) in branches.iter().flat_map(Parts::properties) {
            let Some(constants) = self.common(schema).constants() else { continue };
            match keys.iter_mut().find(|(known, _)| *known == key) {
                Some((_, sets)) if sets.contains(&constants) => {}
                Some((_, sets)) => sets.push(constants),
                None => keys.push((key, vec![constants])),
            }
        }
        let (key, sets) = keys.into_iter().rev().max_by_key(|(_, sets)| sets.len())?;
        (sets.len() > 1).then(|| (key, distinct(sets.into_iter().flatten())))
    }

    fn constants_at(&self, parts: &Parts<'s>, key: &str) -> Option<&'s [Value]> {
        let mut schemas = parts.properties().filter(|(own, _)| *own == key);
        schemas.find_map(|(_, schema)| self.common(schema).constants())
    }

    /// The types that `schema` takes, unless it may take any.
    fn types(&self, schema: &'s Value, depth: usize) -> Option<Vec<&'s str>> {
        let parts = self.common(schema);
        if let Some(names) = parts.get("type") {
            return Some(one_or_many(names).iter().filter_map(Value::as_str).collect());
        }
        if let Some(constants) = parts.constants() {
            return Some(distinct(constants.iter().map(type_of)));
        }
        let branches = parts.0.iter().find_map(|part| unions(part).next());
        let branches = branches.filter(|_| depth < MAX_DEPTH_OF_UNION)?;
        let types = branches.iter().map(|branch| self.types(branch, depth + 1));
        Some(distinct(types.collect::<Option<Vec<_>>>()?.into_iter().flatten()))
    }
}

/// A hint at the string among `constants` that `value` nearly is.
pub(crate) fn suggestion(value: &Value, constants: &[&Value]) -> Option<Phrase> {
    did_you_mean(value.as_str()?, "", constants.iter().filter_map(|constant| constant.as_str()))
}

/// The name that a schema has for the type of `value`.
pub(crate) fn type_of(value: &Value) -> &'static str {
    match value.kind() {
        Kind::Null => "null",
        Kind::Bool(_) => "boolean",
        Kind::Integer(_) => "integer",
        Kind::Float(number) if number.fract() == 0.0 => "integer",
        Kind::Float(_) => "number",
        Kind::Duration(duration) => type_of(&duration.to_plain(None).into()),
        Kind::List(_) => "array",
        Kind::Map(_) => "object",
        _ => "string",
    }
}

fn is_a(value: &Value, name: &str) -> bool {
    name == type_of(value) || (name, type_of(value)) == ("number", "integer")
}

pub(crate) fn distinct<T: ToString>(all: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut seen = std::collections::HashSet::new();
    all.into_iter().filter(|one| seen.insert(one.to_string())).collect()
}
