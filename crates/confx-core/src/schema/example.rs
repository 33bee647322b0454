//! Building an example value, with comments, from a schema.

use super::guide::{Guide, Parts, distinct, one_or_many};
use super::scalars::{as_number, at_least, matching, plainest};
use super::{Schema, invalid_schema};
use crate::{Error, Format, Kind, Map, Result, Step, Value};
use confval::write::TypeSupport;
use std::collections::{HashMap, HashSet};

/// References can multiply a small schema, so the example's size is bounded.
const MAX_VALUES: usize = 100_000;
const MAX_DEPTH: usize = 64;
/// How many branches of a choice are tried, where the first ones recurse.
const MAX_TRIES: usize = 8;
/// How many optional keys may be taken out one by one, where their values are not the trouble.
const MAX_REMOVALS: usize = 50;

/// An example value, and what its comment and [`trim`] need to know of it.
#[derive(Default)]
struct Example {
    value: Value,
    /// The lines of the schema's description.
    description: Vec<String>,
    /// The values that the schema allows here, if it lists several.
    choices: Vec<String>,
    /// The paths inside `value` of the keys that may be left out.
    optional_keys: Vec<Vec<Step>>,
}

/// Why a key is in an example.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Presence {
    Required,
    Optional,
    /// The key stands for any that the user chooses.
    AnyKey,
}

impl Example {
    fn of(value: Value) -> Self {
        Self { value, ..Self::default() }
    }

    fn choices_line(&self) -> Option<String> {
        (!self.choices.is_empty()).then(|| format!("One of: {}.", self.choices.join(", ")))
    }

    /// Adds `child` to this map, with its comment.
    fn add_entry(&mut self, key: &str, mut child: Self, presence: Presence) {
        let mut lines = std::mem::take(&mut child.description);
        lines.extend(child.choices_line());
        let mark = match presence {
            Presence::Required => None,
            Presence::Optional => Some("(optional)"),
            Presence::AnyKey => Some("(any key)"),
        };
        match (lines.last_mut(), mark) {
            (_, None) => {}
            (Some(last), Some(mark)) => *last = format!("{last} {mark}"),
            (None, Some(mark)) => lines.push(mark.into()),
        }
        child.value.comments_mut().above = lines;

        if presence != Presence::Required {
            child.optional_keys.push(Vec::new());
        }
        self.add_optional_keys(&Step::Key(key.into()), child.optional_keys);
        if let Some(map) = self.value.as_map_mut() {
            map.insert(key, child.value);
        }
    }

    /// Takes over the optional keys of the child at `step`.
    fn add_optional_keys(&mut self, step: &Step, paths: Vec<Vec<Step>>) {
        for mut path in paths {
            path.insert(0, step.clone());
            self.optional_keys.push(path);
        }
    }
}

/// `required_first` restores some of a struct's order, which schemars does not keep.
pub(super) fn of(schema: &Schema, format: Format, required_first: bool) -> Result<Value> {
    let guide = &schema.guide();
    let type_support = format.language().writer.type_support();
    let attempt = |trusts_defaults| {
        let (open, budget) = (Vec::new(), MAX_VALUES);
        let mut builder =
            Builder { guide, type_support, required_first, trusts_defaults, open, budget };
        let example = builder.example(&[guide.root], None, 0);
        if builder.budget == 0 {
            let message = format!("the example would pass the limit of {MAX_VALUES} values");
            return Err(invalid_schema(message));
        }
        let Example { mut value, optional_keys, .. } =
            example.unwrap_or_else(|| Example::of(Map::new().into()));
        value.comments_mut().above = description(&guide.common(guide.root));
        trim(schema, &mut value, &optional_keys.into_iter().collect()).map(|()| value)
    };
    let mut example = attempt(true).or_else(|_| attempt(false))?;
    // Where there are no types, a key with nothing after it is an empty list or map.
    for entry in example.children_mut().filter(|_| type_support.untyped) {
        entry.walk_mut(&mut |inner| {
            if is_empty(inner) {
                *inner = inner.with_kind(Kind::String("".into()));
            }
        });
    }
    Ok(example)
}

fn is_empty(value: &Value) -> bool {
    value.is_container() && value.children().next().is_none()
}

/// Takes out of `example` the optional keys that keep it from passing.
fn trim(schema: &Schema, example: &mut Value, optional_keys: &HashSet<Vec<Step>>) -> Result<()> {
    let mut removals = 0;
    while let Err(errors) = schema.validate(example) {
        let mut changed = false;
        for error in errors.iter().filter(|_| removals < MAX_REMOVALS) {
            let mut steps = error.path().map(|path| path.steps().to_vec()).unwrap_or_default();
            let entries = example.at(&steps).and_then(Value::as_map).into_iter().flatten();
            let mut children =
                entries.map(|(key, _)| [&steps[..], &[Step::Key(key.into())]].concat());
            if let Some(last_optional) = children.rfind(|path| optional_keys.contains(path)) {
                steps = last_optional;
            }
            while !steps.is_empty() {
                if optional_keys.contains(&steps) && example.at(&steps).is_some() {
                    break;
                }
                steps.pop();
            }
            if let Some(Step::Key(key)) = steps.pop() {
                let holder = example.at_mut(&steps).and_then(Value::as_map_mut);
                changed |= holder.and_then(|map| map.remove(&key)).is_some();
            }
        }
        if !changed {
            let message = format!("no example could be made that passes: {}", errors.message());
            let error = Error::new(errors.kind(), message)
                .with_hint("give this part of the schema a `default` or `examples`");
            return Err(error.with_path(errors.path().cloned().unwrap_or_default()));
        }
        removals += 1;
    }
    Ok(())
}

struct Builder<'g, 's> {
    guide: &'g Guide<'s>,
    type_support: TypeSupport,
    required_first: bool,
    /// A default need not pass its own schema.
    trusts_defaults: bool,
    /// The schemas being expanded, so that a recursive one ends.
    open: Vec<&'s Map>,
    budget: usize,
}

/// One way through the choices of a schema.
#[derive(Default)]
struct Way<'s> {
    parts: Parts<'s>,
    /// The constants and variants that it might have been.
    others: Vec<String>,
    /// The key that tells the alternatives apart, and its values.
    tag: Option<(&'s str, Vec<&'s Value>)>,
    /// Whether a choice has further branches.
    has_more: bool,
}

fn description(parts: &Parts<'_>) -> Vec<String> {
    let text = parts.get("description").and_then(Value::as_str).unwrap_or_default();
    text.lines().map(str::to_owned).collect()
}

fn type_name<'s>(parts: &Parts<'s>) -> &'s str {
    let declared = || parts.all("type").flat_map(one_or_many).filter_map(Value::as_str);
    let implied = [
        ("object", "properties required additionalProperties patternProperties minProperties"),
        ("array", "items prefixItems minItems contains"),
        ("number", "minimum maximum exclusiveMinimum exclusiveMaximum multipleOf"),
    ];
    let is_implied =
        |keywords: &str| keywords.split(' ').any(|keyword| parts.get(keyword).is_some());
    let implied = implied.into_iter().find(|(_, keywords)| is_implied(keywords));
    let own = declared().find(|name| *name != "null").or(declared().next());
    own.or(implied.map(|(name, _)| name)).unwrap_or("string")
}

impl<'s> Builder<'_, 's> {
    /// The example, or `None` where the schema recurses. `inherited` is its part
    /// of an outer default, and `nth` counts the like items before it that it must differ from.
    fn example(
        &mut self,
        schemas: &[&'s Value],
        inherited: Option<&'s Value>,
        nth: usize,
    ) -> Option<Example> {
        let default = || self.guide.gather(schemas, |_| Vec::new()).get("default");
        let given = inherited.or_else(default).filter(|given| self.can_show(given));
        for attempt in 0..MAX_TRIES {
            let mut way = self.way(schemas, given.filter(|_| attempt == 0), attempt);
            let recurses = way
                .parts
                .0
                .iter()
                .any(|part| self.open.iter().any(|open| std::ptr::eq(*open, *part)));
            self.budget = self.budget.saturating_sub(way.parts.0.len().max(1));
            if self.open.len() > MAX_DEPTH || self.budget == 0 {
                break;
            }
            let outer = self.open.len();
            self.open.extend(&way.parts.0);
            let value =
                (!recurses).then(|| self.value(&mut way, given.filter(|_| attempt == 0), nth));
            self.open.truncate(outer);
            if let Some(mut example) = value.flatten() {
                example.description = description(&way.parts);
                let choices = distinct(way.others);
                if choices.len() > 1 {
                    example.choices = choices;
                }
                return Some(example);
            }
            if !way.has_more {
                break;
            }
        }
        None
    }

    /// Takes the branch that `given` is in, or else the one at `position` of those that are not null.
    fn way(&self, schemas: &[&'s Value], given: Option<&Value>, position: usize) -> Way<'s> {
        let (guide, mut way) = (self.guide, Way::default());
        way.parts = guide.gather(schemas, |branches| {
            let all: Vec<Parts<'s>> = branches.iter().map(|branch| guide.common(branch)).collect();
            for parts in &all {
                let constants =
                    parts.constants().unwrap_or_default().iter().filter(|it| !it.is_null());
                way.others.extend(constants.map(Value::to_string));
                way.others.extend(parts.variant().map(|name| format!("{{{name}: …}}")));
            }
            way.tag = way.tag.take().or_else(|| guide.tag(&all));
            let usable: Vec<usize> =
                (0..all.len()).filter(|&at| type_name(&all[at]) != "null").collect();
            way.has_more |= usable.len() > position + 1;
            let chosen = given.and_then(|given| guide.choose(branches, given).likeliest());
            let chosen = chosen.or(usable.get(position).or(usable.last()).copied());
            branches.get(chosen.unwrap_or(0)).into_iter().collect()
        });
        let listed = way.parts.all("enum").flat_map(one_or_many).filter(|it| !it.is_null());
        way.others.extend(listed.map(Value::to_string));
        way
    }

    fn value(
        &mut self,
        way: &mut Way<'s>,
        given: Option<&'s Value>,
        nth: usize,
    ) -> Option<Example> {
        let parts = &way.parts;
        let example = parts.get("examples").and_then(|all| one_or_many(all).get(nth));
        let suggested = [given, parts.get("default"), example].into_iter().flatten();
        let mut suggested =
            suggested.filter(|_| self.trusts_defaults).filter(|it| self.can_show(it));
        let constants = parts.constants().unwrap_or_default();
        let shown = constants.iter().filter(|constant| !constant.is_null()).nth(nth);
        let given = suggested.next().filter(|it| nth == 0 || example == Some(it));
        let given = given.or(shown).or(constants.first());
        match (type_name(parts), given) {
            ("object", _) if parts.is_duration() => {
                let given = given.and_then(|given| crate::from_value(given).ok());
                Some(Example::of(given.unwrap_or(std::time::Duration::ZERO).into()))
            }
            ("object", _)
                if constants.is_empty()
                    && (parts.get("properties").is_some() || given.is_none()) =>
            {
                self.map(way, given, nth)
            }
            (_, Some(given)) => Some(Example::of(given.kind().clone().into())),
            ("array", None) => self.list(way),
            (name, None) => Some(Example::of(plainest(name, parts, nth))),
        }
    }

    /// Null shows nothing of the type, and sconf cannot hold an empty list or map.
    fn can_show(&self, value: &Value) -> bool {
        !(value.is_null() || (is_empty(value) && self.type_support.untyped))
    }

    fn list(&mut self, way: &mut Way<'s>) -> Option<Example> {
        let parts = &way.parts;
        let listed = parts.get("prefixItems").or(parts.get("items")).or(parts.get("contains"));
        let fewest = at_least(parts, "minItems").max(at_least(parts, "minContains"));
        let most = parts.all("maxItems").filter_map(as_number).fold(f64::MAX, f64::min) as usize;
        let count = listed.map_or(0, |listed| one_or_many(listed).len()).max(fewest).min(most);
        let must_differ = parts.all("uniqueItems").any(|unique| unique.as_bool() == Some(true));
        let mut list = Example::default();
        let mut items = Vec::new();
        for index in 0..count {
            let mut schemas = self.guide.child(parts, &Step::Index(index));
            schemas.extend(parts.get("contains"));
            let nth = if must_differ { index } else { 0 };
            let Some(mut item) = self.example(&schemas, None, nth) else { break };
            if index == 0 {
                item.value.comments_mut().above = Vec::from_iter(item.choices_line());
            }
            list.add_optional_keys(&Step::Index(index), item.optional_keys);
            items.push(item.value);
        }
        (items.len() >= fewest).then(|| Example { value: items.into(), ..list })
    }

    fn map(&mut self, way: &Way<'s>, given: Option<&'s Value>, nth: usize) -> Option<Example> {
        let parts = &way.parts;
        let required: HashMap<&str, usize> = parts.required().zip(0..).collect();
        let mut names = distinct(parts.properties().map(|(name, _)| name).chain(parts.required()));
        if self.required_first {
            names.sort_by_key(|name| required.get(name).copied().unwrap_or(usize::MAX));
        }
        let mut map = Example::of(Map::new().into());
        for name in names {
            let schemas = self.guide.child(parts, &Step::Key(name.into()));
            let inherited = given.and_then(|given| given.as_map()?.get(name));
            let is_allowed = schemas.iter().all(|schema| schema.as_bool() != Some(false));
            let example = is_allowed.then(|| self.example(&schemas, inherited, nth)).flatten();
            let mut child = match (example, required.contains_key(name)) {
                (Some(example), _) => example,
                (None, false) => continue,
                (None, true) if self.takes_null(&schemas) => Default::default(),
                (None, true) => return None,
            };
            if let Some((_, tags)) = way.tag.as_ref().filter(|(key, _)| *key == name) {
                child.choices = tags.iter().map(ToString::to_string).collect();
            }
            let presence =
                if required.contains_key(name) { Presence::Required } else { Presence::Optional };
            map.add_entry(name, child, presence);
        }
        self.add_free_keys(parts, &mut map);
        Some(map)
    }

    /// Shows what a map holds under keys of the user's choice.
    fn add_free_keys(&mut self, parts: &Parts<'s>, map: &mut Example) {
        let by_pattern = parts.all("patternProperties").filter_map(Value::as_map).flatten().next();
        let other = parts.get("additionalProperties").filter(|schema| schema.as_map().is_some());
        let schemas = Vec::from_iter(by_pattern.map(|(_, schema)| schema).or(other));
        let shown = usize::from(!schemas.is_empty());
        let present = map.value.children().count();
        for nth in 0..at_least(parts, "minProperties").max(shown).saturating_sub(present) {
            let Some(child) = self.example(&schemas, None, 0) else { break };
            let name = match (by_pattern, parts.get("propertyNames")) {
                (Some((pattern, _)), _) => matching(pattern, 1, nth),
                (_, Some(names)) => self
                    .example(&[names], None, nth)
                    .and_then(|name| Some(name.value.as_str()?.into())),
                _ => None,
            };
            let plain = || if nth == 0 { "name".into() } else { format!("name{nth}") };
            let name = name.filter(|name| !name.is_empty()).unwrap_or_else(plain);
            map.add_entry(&name, child, Presence::AnyKey);
        }
    }

    fn takes_null(&self, schemas: &[&'s Value]) -> bool {
        let parts = self.guide.of(schemas, Some(&Value::default()));
        parts.all("type").flat_map(one_or_many).any(|name| name.as_str() == Some("null"))
    }
}
