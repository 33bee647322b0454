//! JSON Schema: checking a value, typing its untyped text, and writing an example file.

mod allowed;
mod branches;
mod example;
mod files;
mod guide;
mod key_names;
mod link;
mod pointer;
mod possible;
mod scalars;
mod validators;
mod violations;
mod warnings;

pub use allowed::{Allowed, AllowedKey, Constant};
pub(crate) use key_names::rename_keys;
pub use warnings::schema_warnings;

use crate::{Error, ErrorKind, Format, Kind, Path, Result, Value, Writer};
use branches::Branches;
use confval::layers::given::readings;
use guide::{Guide, one_or_many};
use jsonschema::error::ValidationErrorKind as Broken;
use jsonschema::{Draft, ValidationError, Validator};
use pointer::{follow, joined};
use serde_json::json;
use std::collections::{BTreeSet, HashMap};
use std::sync::{Arc, OnceLock};
use validators::Validators;
use violations::{Rule, Violation, report};

/// Each round may uncover a schema that the last one's types switched on.
const MAX_ROUNDS: usize = 10;

/// A JSON Schema, which may be written in any format that confx reads.
///
/// ```
/// # use confx_core as confx;
/// use confx::{Format, Loader, Schema};
///
/// let schema = Schema::new(confx::from_str("properties.port.maximum = 65535", Format::Toml)?)?;
/// let error = Loader::new().text("app.json", r#"{"port": 70000}"#).schema(schema).read().unwrap_err();
/// assert_eq!(error.to_string(), "app.json:1:10: port: 70000 is greater than the maximum of 65535");
/// # Ok::<(), confx::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Schema(Arc<Compiled>);

#[derive(Debug)]
struct Compiled {
    /// The root, and the schemas that it refers to.
    documents: Vec<Value>,
    validators: Validators,
    validator: Validator,
    /// Compiled when the first value fails.
    branches: OnceLock<Option<Branches>>,
}

/// A commented example file for `T`, from its doc comments and defaults.
///
/// ```
/// # use confx_core as confx;
/// /// The server.
/// #[derive(schemars::JsonSchema)]
/// struct Server {
///     /// Where to listen.
///     port: u16,
/// }
///
/// let example = confx::describe::<Server>(confx::Format::Toml)?;
/// assert_eq!(example, "# The server.\n\n# Where to listen.\nport = 0\n");
/// # Ok::<(), confx::Error>(())
/// ```
pub fn describe<T: schemars::JsonSchema>(format: Format) -> Result<String> {
    Schema::of::<T>()?.example_file(format, true)
}

impl Schema {
    /// Compiles `schema`. A `$ref` may lead only within it: no URL and no file is ever read.
    /// [`Loader::read_schema`](crate::Loader::read_schema) follows references to files.
    pub fn new(schema: Value) -> Result<Self> {
        Self::compile(schema, None)
    }

    fn compile(root: Value, files: Option<&files::SchemaFiles<'_>>) -> Result<Self> {
        let link::Linked { documents, unresolved } = link::link(root, files);
        let (root, json) = (&documents[0], to_json(&documents[0]));
        let build = |draft| -> Result<_, ValidationError<'static>> {
            let validators = Validators::new(&documents, draft)?;
            let validator = validators.options().build(&json)?;
            Ok((validators, validator))
        };
        let (validators, validator) = build(Draft::default().detect(&json)).map_err(|error| {
            let is_unresolved = matches!(error.kind(), Broken::Referencing(_));
            let is_draft_4 = root["$schema"].is_null() && build(Draft::Draft4).is_ok();
            let hint =
                r#"this is draft 4: add "$schema": "http://json-schema.org/draft-04/schema#""#;
            let cause = unresolved.into_iter().find(|_| is_unresolved);
            cause.unwrap_or_else(|| {
                violations::in_schema(root, &error).or_hint(is_draft_4.then_some(hint))
            })
        })?;
        Ok(Self(Arc::new(Compiled { documents, validators, validator, branches: OnceLock::new() })))
    }

    /// The schema that schemars derives for `T`.
    pub fn of<T: schemars::JsonSchema>() -> Result<Self> {
        Self::new(derived::<T>()?)
    }

    /// Gives untyped text in `value` the type that the schema asks for, and then reports every
    /// violation at its place in the source.
    pub fn validate(&self, value: &mut Value) -> Result<()> {
        let guide = &self.guide();
        // The readings that are left for each value that was tried, its first one last.
        let mut left = HashMap::<Path, Vec<Value>>::new();
        // Durations that stand where the schema has serde's struct, by their pointers.
        let mut durations = HashMap::<String, std::time::Duration>::new();
        for round in 0.. {
            let mut json = to_json(value);
            for (pointer, duration) in &durations {
                if let Some(slot) = json.pointer_mut(pointer) {
                    *slot = json!({"secs": duration.as_secs(), "nanos": duration.subsec_nanos()});
                }
            }
            if let Some(keys) = json.as_object_mut().filter(|_| only_names_schema(guide, value)) {
                keys.remove("$schema");
            }
            if self.0.validator.is_valid(&json) {
                return report(guide, value, &unbounded(guide, value));
            }
            let found = self.violations(guide, value, &json, true);
            let mistyped = found.into_iter().filter(|it| it.is_of_type() && round < MAX_ROUNDS);
            let mut changed = false;
            for pointer in mistyped.map(|it| it.pointer).collect::<BTreeSet<_>>() {
                let (path, old) = follow(value, &pointer);
                let duration = (!old.is_container()).then(|| crate::from_value(old).ok()).flatten();
                let is_wanted = |_: &_| guide.at(value, path.steps()).is_duration();
                if let Some(duration) = duration.filter(is_wanted) {
                    changed |= durations.insert(pointer, duration).is_none();
                    continue;
                }
                let others = left.entry(path.clone()).or_insert_with(|| other_readings(old));
                if let Some((next, slot)) = others.pop().zip(value.at_mut(path.steps())) {
                    (*slot, changed) = (next, true);
                }
            }
            if !changed {
                return report(guide, value, &self.violations(guide, value, &json, false));
            }
        }
        Ok(())
    }

    /// An example file with the schema's descriptions as comments, its defaults as values, and
    /// "(optional)" on each key that is not required. It passes the schema, or is an error.
    pub fn describe(&self, format: Format) -> Result<String> {
        self.example_file(format, false)
    }

    fn guide(&self) -> Guide<'_> {
        let Compiled { documents, validators, .. } = &*self.0;
        Guide { root: &documents[0], documents, validators: Some(validators) }
    }

    fn example_file(&self, format: Format, required_first: bool) -> Result<String> {
        let example = example::of(self, format, required_first)?;
        Ok(Writer::new(format).lossy(true).write(&example)?.text)
    }

    fn branches(&self) -> Option<&Branches> {
        let compile = || Branches::new(&self.0.documents, &self.0.validators);
        self.0.branches.get_or_init(compile).as_ref()
    }
}

pub(crate) fn derived<T: schemars::JsonSchema>() -> Result<Value> {
    crate::to_value(&schemars::schema_for!(T))
}

/// Whether `value` has a key `$schema` that is not the schema's business.
fn only_names_schema(guide: &Guide<'_>, value: &Value) -> bool {
    value["$schema"].as_str().is_some_and(|name| {
        let root = possible::Possible::of(guide, &[guide.root], None).parts;
        // A schema may tell its own versions apart by their URLs.
        let is_described = name.contains("://") && root.names(guide).any(|key| key == "$schema");
        !is_described && !root.required().any(|key| key == "$schema")
    })
}

fn other_readings(value: &Value) -> Vec<Value> {
    let mut others = readings(value);
    if !others.is_empty() {
        others.push(value.clone());
    }
    others.reverse();
    others
}

/// `value` as the validator sees it. For the check alone, an integer past 64 bits is rounded,
/// infinity is the largest number, and NaN a tiny fraction.
fn to_json(value: &Value) -> serde_json::Value {
    match value.kind() {
        Kind::List(items) => items.iter().map(to_json).collect(),
        Kind::Map(map) => map.iter().map(|(key, value)| (key, to_json(value))).collect(),
        Kind::Float(number) if number.is_nan() => f64::MIN_POSITIVE.into(),
        Kind::Float(number) => number.clamp(f64::MIN, f64::MAX).into(),
        Kind::Integer(number) => {
            serde_json::to_value(number).unwrap_or_else(|_| (*number as f64).into())
        }
        // The content alone, which has no tag for serde to refuse.
        kind => serde_json::to_value(Value::from(kind.clone())).unwrap_or_default(),
    }
}

/// The infinities and NaNs in `root` that passed only as the numbers that stood for them.
fn unbounded<'s>(guide: &Guide<'s>, root: &Value) -> Vec<Violation<'s>> {
    fn is_finite(value: &Value) -> bool {
        value.as_float().is_none_or(f64::is_finite) && value.children().all(is_finite)
    }
    let (mut found, mut pending) = (Vec::new(), vec![(String::new(), root)]);
    while let Some((pointer, value)) = pending.pop() {
        let items = value.as_list().unwrap_or_default().iter().enumerate();
        let items = items
            .filter(|(_, item)| !is_finite(item))
            .map(|(at, item)| (format!("{pointer}/{at}"), item));
        let entries = value.as_map().into_iter().flatten().filter(|(_, inner)| !is_finite(inner));
        pending.extend(items.chain(entries.map(|(key, inner)| (joined(&pointer, key), inner))));
        let Some(number) = value.as_float().filter(|number| !number.is_finite()) else { continue };
        let parts = guide.at(root, follow(root, &pointer).0.steps());
        let types: Vec<&str> =
            parts.all("type").flat_map(one_or_many).filter_map(Value::as_str).collect();
        let bounds = ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"];
        if !types.is_empty() && !types.contains(&"number") {
            found.push(Violation { pointer, rule: Rule::Types(types) });
        } else if number.is_nan() && bounds.iter().any(|bound| parts.get(bound).is_some()) {
            found.push(Violation { pointer, rule: Rule::Other("NaN is within no bounds") });
        }
    }
    found
}

fn invalid_schema(message: impl AsRef<str>) -> Error {
    Error::new(ErrorKind::Mismatch, message).with_code(confval::Code::INVALID_SCHEMA)
}
