//! JSON Schema: checking a value, typing its untyped text, and writing an example file.

mod example;
mod violations;

use crate::{Error, ErrorKind, Format, Kind, Path, Result, Step, Value, Writer};
use confval::layers::overrides::{readings, value_mut};
use jsonschema::error::ValidationErrorKind as Broken;
use jsonschema::{ValidationError, Validator};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// Each round may uncover a schema that the last one's types switched on.
const MOST_ROUNDS: usize = 10;

/// A JSON Schema, which may be written in any format that confx reads.
///
/// ```
/// use confx::{Format, Loader, Schema};
///
/// let schema = Schema::new(confx::from_str("properties.port.maximum = 65535", Format::Toml)?)?;
/// let error = Loader::new().text("app.json", r#"{"port": 70000}"#).schema(schema).read().unwrap_err();
/// assert_eq!(error.to_string(), "app.json:1:10: port: 70000 is greater than the maximum of 65535");
/// # Ok::<(), confx::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Schema {
    source: Arc<Value>,
    validator: Arc<Validator>,
}

/// A commented example file for `T`, from its doc comments and defaults.
///
/// ```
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
    let schema = crate::to_value(&schemars::schema_for!(T))?;
    example_file(&schema, format, true)
}

fn example_file(schema: &Value, format: Format, required_first: bool) -> Result<String> {
    let example = example::of(schema, format, required_first)?;
    Ok(Writer::new(format).lossy(true).write(&example)?.text)
}

impl Schema {
    /// Compiles `schema`. A `$ref` may lead only within it: no URL and no file is ever read.
    pub fn new(schema: Value) -> Result<Self> {
        let options = jsonschema::options().offline().should_validate_formats(true);
        let validator = options
            .build(&to_json(&schema))
            .map_err(|error| violations::in_schema(&schema, &error))?;
        Ok(Self { source: Arc::new(schema), validator: Arc::new(validator) })
    }

    /// Gives untyped text in `value` the type that the schema asks for, and then reports every
    /// violation at its place in the source.
    pub fn validate(&self, value: &mut Value) -> Result<()> {
        // The readings that are left for each value that was tried, its first one last.
        let mut left = HashMap::<Path, Vec<Value>>::new();
        for round in 0.. {
            let json = to_json(value);
            let errors: Vec<_> = self.validator.iter_errors(&json).collect();
            let mut mistyped = HashSet::new();
            errors.iter().for_each(|error| wrong_types(value, error, &mut mistyped));
            let mut changed = false;
            for path in mistyped.into_iter().filter(|_| round < MOST_ROUNDS) {
                let Some(slot) = value_mut(value, &path) else { continue };
                let others = left.entry(path).or_insert_with(|| other_readings(slot));
                changed |= others.pop().map(|next| *slot = next).is_some();
            }
            if !changed {
                return violations::report(value, &errors);
            }
        }
        Ok(())
    }

    /// An example file with the schema's descriptions as comments, its defaults as values, and
    /// "(optional)" on each key that is not required.
    pub fn describe(&self, format: Format) -> Result<String> {
        example_file(&self.source, format, false)
    }
}

fn other_readings(value: &Value) -> Vec<Value> {
    let mut others = readings(value);
    if !others.is_empty() {
        others.push(value.clone());
    }
    others.reverse();
    others
}

/// The places where `error`, or any of the alternatives behind it, finds the wrong type.
fn wrong_types(root: &Value, error: &ValidationError<'_>, paths: &mut HashSet<Path>) {
    match error.kind() {
        Broken::Type { .. } | Broken::Enum { .. } | Broken::Constant { .. } => {
            paths.insert(follow(root, error.instance_path().as_str()).0);
        }
        Broken::AnyOf { context } | Broken::OneOfNotValid { context } => {
            context.iter().flatten().for_each(|inner| wrong_types(root, inner, paths));
        }
        _ => {}
    }
}

/// As much of a JSON Pointer as exists, and the value there.
fn follow<'v>(root: &'v Value, pointer: &str) -> (Path, &'v Value) {
    let (mut steps, mut here) = (Vec::new(), root);
    for token in pointer.split('/').skip(1).map(|token| token.replace("~1", "/").replace("~0", "~"))
    {
        let next = match here.kind() {
            Kind::List(items) => {
                token.parse().ok().and_then(|index| Some((Step::Index(index), items.get(index)?)))
            }
            Kind::Map(map) => map.get(&token).map(|value| (Step::Key(token), value)),
            _ => None,
        };
        let Some((step, value)) = next else { break };
        steps.push(step);
        here = value;
    }
    (steps.into(), here)
}

/// `value` as the validator sees it. An integer past 64 bits is rounded, for the check alone.
fn to_json(value: &Value) -> serde_json::Value {
    match value.kind() {
        Kind::List(items) => items.iter().map(to_json).collect(),
        Kind::Map(map) => map.iter().map(|(key, value)| (key, to_json(value))).collect(),
        Kind::Integer(number) => {
            serde_json::to_value(value).unwrap_or_else(|_| (*number as f64).into())
        }
        _ => serde_json::to_value(value).unwrap_or_default(),
    }
}

fn invalid_schema(message: impl AsRef<str>) -> Error {
    Error::new(ErrorKind::Mismatch, message)
}
