//! Building an example value, with comments, from a schema.

use super::{follow, invalid_schema};
use crate::{Duration, Format, Kind, Map, Result, Value};
use confval::write::Abilities;

/// References can multiply a small schema, so the example's size is bounded.
const MOST_VALUES: usize = 100_000;
const DEEPEST: usize = 64;

/// `required_first` restores some of a struct's order, which schemars does not keep.
pub(super) fn of(schema: &Value, format: Format, required_first: bool) -> Result<Value> {
    let abilities = format.language().writer.abilities();
    let mut builder =
        Builder { root: schema, abilities, required_first, open: Vec::new(), budget: MOST_VALUES };
    let parts = builder.parts(schema);
    let mut example = builder.value(&parts, None).unwrap_or_else(|| Map::new().into());
    if builder.budget == 0 {
        return Err(invalid_schema(format!(
            "the example would pass the limit of {MOST_VALUES} values"
        )));
    }
    example.comments_mut().above = parts.description();
    Ok(example)
}

struct Builder<'s> {
    root: &'s Value,
    abilities: Abilities,
    required_first: bool,
    /// The schemas being expanded, so that a recursive one ends.
    open: Vec<&'s Map>,
    budget: usize,
}

/// The schemas that together describe one value, the nearest first.
#[derive(Default)]
struct Parts<'s> {
    schemas: Vec<&'s Map>,
    /// The constants among its alternatives.
    choices: Vec<&'s Value>,
}

impl<'s> Parts<'s> {
    fn all(&self, keyword: &'s str) -> impl Iterator<Item = &'s Value> {
        self.schemas.iter().filter_map(move |schema| schema.get(keyword))
    }

    fn get(&self, keyword: &'s str) -> Option<&'s Value> {
        self.all(keyword).next()
    }

    fn type_name(&self) -> &'s str {
        let declared = self
            .all("type")
            .flat_map(one_or_many)
            .filter_map(Value::as_str)
            .find(|name| *name != "null");
        let implied = [("properties", "object"), ("items", "array"), ("minimum", "number")];
        declared
            .or(implied
                .into_iter()
                .find(|(keyword, _)| self.get(keyword).is_some())
                .map(|(_, name)| name))
            .unwrap_or("string")
    }

    fn description(&self) -> Vec<String> {
        let text = self.get("description").and_then(Value::as_str).unwrap_or_default();
        text.lines().map(str::to_owned).collect()
    }

    /// Whether this is how schemars spells `std::time::Duration`.
    fn is_duration(&self) -> bool {
        let fields = self.get("properties").and_then(Value::as_map);
        fields.is_some_and(|fields| {
            fields.len() == 2 && fields.get("secs").and(fields.get("nanos")).is_some()
        })
    }
}

fn one_or_many(value: &Value) -> &[Value] {
    value.as_list().unwrap_or(std::slice::from_ref(value))
}

impl<'s> Builder<'s> {
    fn parts(&mut self, schema: &'s Value) -> Parts<'s> {
        let mut parts = Parts::default();
        let mut pending = vec![schema];
        while let Some(next) =
            pending.pop().filter(|_| self.budget > 0 && parts.schemas.len() < DEEPEST)
        {
            self.budget -= 1;
            let Some(map) = next
                .as_map()
                .filter(|map| !parts.schemas.iter().any(|seen| std::ptr::eq(*seen, *map)))
            else {
                continue;
            };
            parts.schemas.push(map);
            parts.choices.extend(map.get("enum").map(one_or_many).unwrap_or_default());
            let alternatives =
                map.get("oneOf").or(map.get("anyOf")).map(one_or_many).unwrap_or_default();
            let constants =
                alternatives.iter().filter_map(|other| other.get("const").or(other.get("enum")));
            parts.choices.extend(constants.flat_map(one_or_many));
            pending.extend(
                alternatives
                    .iter()
                    .find(|other| other.get("type").and_then(Value::as_str) != Some("null")),
            );
            pending.extend(map.get("allOf").map(one_or_many).unwrap_or_default().iter().rev());
            let target =
                map.get("$ref").and_then(Value::as_str).and_then(|target| target.strip_prefix('#'));
            pending.extend(target.map(|pointer| follow(self.root, pointer).1));
        }
        let mut seen = std::collections::HashSet::new();
        parts.choices.retain(|choice| !choice.is_null() && seen.insert(choice.to_string()));
        parts
    }

    /// The example, or `None` where the schema recurses. `inherited` is its part of an outer default.
    fn value(&mut self, parts: &Parts<'s>, inherited: Option<&'s Value>) -> Option<Value> {
        let recurses = parts
            .schemas
            .iter()
            .any(|schema| self.open.iter().any(|open| std::ptr::eq(*open, *schema)));
        if recurses || self.open.len() > DEEPEST || self.budget == 0 {
            return None;
        }
        let example = parts.get("examples").and_then(|all| one_or_many(all).first());
        let given = [
            inherited,
            parts.get("default"),
            parts.get("const"),
            example,
            parts.choices.first().copied(),
        ];
        let given = given.into_iter().flatten().find(|value| self.can_show(value));
        let outer = self.open.len();
        self.open.extend(&parts.schemas);
        let value = match (parts.type_name(), given) {
            ("object", _) if parts.is_duration() => {
                let duration = given
                    .and_then(|given| crate::from_value::<std::time::Duration>(given).ok())
                    .unwrap_or_default();
                Duration::from_nanos(duration.as_nanos().try_into().ok()?).map(Value::from)
            }
            ("object", _) if parts.get("properties").is_some() || given.is_none() => {
                Some(self.map(parts, given))
            }
            (_, Some(given)) => Some(given.kind().clone().into()),
            ("array", None) => Some(self.list(parts)),
            (name, None) => Some(scalar(name, parts)),
        };
        self.open.truncate(outer);
        value
    }

    /// Null shows nothing of the type, and sconf cannot hold an empty list or map.
    fn can_show(&self, value: &Value) -> bool {
        let is_empty = value.as_list().is_some_and(<[_]>::is_empty)
            || value.as_map().is_some_and(Map::is_empty);
        !(value.is_null() || (is_empty && self.abilities.untyped))
    }

    fn list(&mut self, parts: &Parts<'s>) -> Value {
        let schemas =
            parts.get("prefixItems").or(parts.get("items")).map(one_or_many).unwrap_or_default();
        let mut items: Vec<Value> = schemas
            .iter()
            .filter_map(|schema| {
                let parts = self.parts(schema);
                self.value(&parts, None)
            })
            .collect();
        let fewest =
            parts.get("minItems").and_then(Value::as_integer).unwrap_or(0).clamp(0, 16) as usize;
        if let Some(last) = items.last().filter(|last| items.len() < fewest && !last.is_container())
        {
            items.resize(fewest, last.clone());
        }
        items.into()
    }

    fn map(&mut self, parts: &Parts<'s>, given: Option<&'s Value>) -> Value {
        let required: Vec<&str> =
            parts.all("required").flat_map(one_or_many).filter_map(Value::as_str).collect();
        let required: std::collections::HashMap<&str, usize> =
            required.into_iter().zip(0..).collect();
        let mut fields: Vec<(&str, &Value)> =
            parts.all("properties").filter_map(Value::as_map).flat_map(Map::iter).collect();
        if self.required_first {
            fields.sort_by_key(|(name, _)| required.get(name).copied().unwrap_or(usize::MAX));
        }
        let any_key = parts
            .get("additionalProperties")
            .filter(|schema| fields.is_empty() && schema.as_map().is_some());
        let mut map = Map::new();
        for (name, schema) in fields.into_iter().chain(any_key.map(|schema| ("name", schema))) {
            let field = self.parts(schema);
            let inherited = given.and_then(|given| given.as_map()?.get(name));
            let Some(mut value) =
                self.value(&field, inherited).filter(|_| schema.as_bool() != Some(false))
            else {
                continue;
            };
            let mut lines = field.description();
            if field.choices.len() > 1 {
                lines.push(format!(
                    "One of: {}.",
                    field.choices.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
                ));
            }
            let mark = if any_key.is_some() {
                "(any key)"
            } else if required.contains_key(name) {
                ""
            } else {
                "(optional)"
            };
            match lines.last_mut() {
                _ if mark.is_empty() => {}
                Some(last) => *last = format!("{last} {mark}"),
                None => lines.push(mark.into()),
            }
            value.comments_mut().above = lines;
            map.insert(name, value);
        }
        map.into()
    }
}

/// The plainest value of a type that its bounds allow.
fn scalar(type_name: &str, parts: &Parts<'_>) -> Value {
    let bound = |keyword| {
        parts
            .get(keyword)
            .and_then(|bound| bound.as_float().or(bound.as_integer().map(|number| number as f64)))
    };
    let lowest = bound("minimum")
        .or(bound("exclusiveMinimum").map(|bound| bound.floor() + 1.0))
        .unwrap_or(f64::MIN);
    let highest = bound("maximum")
        .or(bound("exclusiveMaximum").map(|bound| bound.ceil() - 1.0))
        .unwrap_or(f64::MAX);
    let number = 0_f64.max(lowest).min(highest);
    let text = match parts.get("format").and_then(Value::as_str) {
        Some("date-time") => "1970-01-01T00:00:00Z",
        Some("date") => "1970-01-01",
        Some("ip" | "ipv4") => "127.0.0.1",
        Some("ipv6") => "::1",
        _ => "",
    };
    Value::from(match type_name {
        "boolean" => Kind::Bool(false),
        "integer" => Kind::Integer(number.ceil() as i128),
        "number" => Kind::Float(number),
        _ => Kind::String(text.into()),
    })
}
