//! The validator's errors, at their places in the source.

use super::{follow, invalid_schema};
use crate::{Error, ErrorKind, Path, Result, Step, Value};
use confval::error::{Errors, quoted};
use jsonschema::ValidationError;
use jsonschema::error::ValidationErrorKind as Broken;

pub(super) fn report(root: &Value, broken: &[ValidationError<'_>]) -> Result<()> {
    let mut found = Vec::new();
    for error in broken {
        let (path, value) = follow(root, error.instance_path().as_str());
        match error.kind() {
            Broken::AdditionalProperties { unexpected }
            | Broken::UnevaluatedProperties { unexpected } => {
                found.extend(unexpected.iter().map(|key| {
                    let steps = path.steps().iter().cloned().chain([Step::Key(key.clone())]);
                    let origin = value.as_map().and_then(|map| map.key_origin(key));
                    (origin, Path::from(steps.collect::<Vec<_>>()), error, Subject::Key(key))
                }));
            }
            _ => found.push((value.origin(), path, error, Subject::Value(value))),
        }
    }
    found.sort_by_key(|(origin, ..)| origin.map(|origin| (origin.name(), origin.range().start)));
    let mut errors = Errors::default();
    for (origin, path, error, subject) in found {
        errors.push(|| {
            let message = match subject {
                Subject::Key(key) => format!("the schema has no key {} here", quoted(key)),
                Subject::Value(value) => sentence(error, value),
            };
            Error::new(ErrorKind::Mismatch, message).with_path(path).or_at(origin)
        });
    }
    errors.finish()
}

enum Subject<'a> {
    Key(&'a str),
    Value(&'a Value),
}

/// The validator's sentence, without the whole of a large value in it.
fn sentence(error: &ValidationError<'_>, value: &Value) -> String {
    let stand_in = match (value.as_map(), value.as_list(), value.as_str()) {
        (Some(_), ..) => "this map",
        (_, Some(_), _) => "this list",
        (.., Some(text)) if text.len() > 60 => "this string",
        _ => return error.to_string(),
    };
    error.masked_with(stand_in).to_string()
}

pub(super) fn in_schema(schema: &Value, error: &ValidationError<'_>) -> Error {
    if let Broken::Referencing(cause) = error.kind() {
        let text = cause.to_string();
        let reference = outside_reference(schema);
        let message = match reference.and_then(Value::as_str) {
            Some(target) => format!(
                "the schema refers to {}, and remote references are refused",
                quoted(target)
            ),
            None => format!("the schema has a reference that leads nowhere: {text}"),
        };
        let error = invalid_schema(message)
            .with_hint("copy what it refers to into `$defs`, and write `#/$defs/name`");
        return error.or_at(reference.unwrap_or(schema).origin());
    }
    let (path, value) = follow(schema, error.instance_path().as_str());
    let message = format!("this is not a valid schema: {}", sentence(error, value));
    invalid_schema(message).with_path(path).or_at(value.origin())
}

fn outside_reference(schema: &Value) -> Option<&Value> {
    let own = schema.as_map().and_then(|map| map.get("$ref"));
    let own = own.filter(|target| target.as_str().is_some_and(|target| !target.starts_with('#')));
    let entries = schema.as_map().into_iter().flat_map(|map| map.values());
    own.or_else(|| entries.chain(schema.as_list().unwrap_or_default()).find_map(outside_reference))
}
