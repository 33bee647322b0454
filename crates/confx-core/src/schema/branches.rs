//! Validators that stop at each `oneOf` and `anyOf`, and can start again from any of its branches.
//!
//! Left to itself, the validator explains a failed choice by the errors of all its branches. That
//! helps no one, and under a recursive schema their number doubles with each level.

use super::pointer::{escaped, joined};
use jsonschema::error::ValidationErrorKind as Broken;
use jsonschema::{Draft, Keyword, Registry, ValidationError, Validator};
use serde_json::{Value as Json, json};
use std::collections::HashMap;
use std::sync::Arc;

const ADDRESS: &str = "confx:///schema";

/// Each validator takes a map of one entry: the pointer to a part of the schema, and the value.
#[derive(Debug)]
pub(super) struct Branches {
    whole: Arc<Validator>,
    stopping: Validator,
}

/// A choice whose error says only where in the schema it is.
struct Stop {
    pointer: String,
    whole: Arc<Validator>,
}

fn asking(pointer: &str, value: &Json) -> Json {
    Json::Object([(pointer.to_owned(), value.clone())].into_iter().collect())
}

impl<'i> Keyword<'i> for Stop {
    fn validate(&self, value: &'i Json) -> Result<(), ValidationError<'i>> {
        if self.is_valid(value) { Ok(()) } else { Err(ValidationError::custom(&self.pointer)) }
    }

    fn is_valid(&self, value: &'i Json) -> bool {
        self.whole.is_valid(&asking(&self.pointer, value))
    }
}

impl Branches {
    pub fn new(schema: &Json, draft: Draft) -> Option<Self> {
        let reference = |pointer: &str| json!({"$ref": format!("{ADDRESS}#{}", escaped(pointer))});
        let mut starts = serde_json::Map::from_iter([(String::new(), reference(""))]);
        // A keyword is told its branches, and not reliably its place.
        let mut pointers = HashMap::new();
        for (pointer, keyword, branches) in choices(schema) {
            let each = (0..branches.len()).map(|at| format!("{pointer}/{at}"));
            let references: Vec<Json> = each.clone().map(|branch| reference(&branch)).collect();
            starts.insert(pointer.clone(), json!({keyword: references}));
            starts.extend(each.zip(references));
            pointers.insert((keyword, Json::from(branches).to_string()), pointer);
        }
        let registry = Registry::new().draft(draft).add(ADDRESS, schema).ok()?.prepare().ok()?;
        let options = || super::options().with_draft(draft).with_registry(&registry);
        let whole = Arc::new(options().build(&json!({"properties": starts})).ok()?);

        starts.retain(|_, start| start.get("$ref").is_some());
        let pointers = Arc::new(pointers);
        let stopping = ["oneOf", "anyOf"].into_iter().fold(options(), |options, keyword| {
            let (pointers, whole) = (pointers.clone(), whole.clone());
            options.with_keyword(keyword, move |_, branches, _| {
                let pointer = pointers.get(&(keyword, branches.to_string())).cloned();
                let pointer =
                    pointer.ok_or_else(|| ValidationError::schema("an outside choice"))?;
                Ok(Box::new(Stop { pointer, whole: whole.clone() }))
            })
        });
        Some(Self { stopping: stopping.build(&json!({"properties": starts})).ok()?, whole })
    }

    pub fn is_valid(&self, pointer: &str, value: &Json) -> bool {
        self.whole.is_valid(&asking(pointer, value))
    }

    /// What the schema at `pointer` has against `value`, each with its place within `value`.
    pub fn errors(&self, pointer: &str, value: &Json) -> Vec<(String, ValidationError<'static>)> {
        let (question, lead) = (asking(pointer, value), joined("", pointer).len());
        let placed = |error: ValidationError<'_>| {
            (error.instance_path().as_str().get(lead..).unwrap_or("").to_owned(), error.to_owned())
        };
        self.stopping.iter_errors(&question).map(placed).collect()
    }
}

/// The pointer to the alternatives, if `error` is that none of them was taken.
pub(super) fn failed_choice<'e>(error: &'e ValidationError<'_>) -> Option<&'e str> {
    if let Broken::Custom { message, .. } = error.kind() { Some(message) } else { None }
}

/// Each `oneOf` and `anyOf` in `schema`: its pointer, its keyword and its branches.
fn choices(schema: &Json) -> Vec<(String, &'static str, &[Json])> {
    const DATA: [&str; 4] = ["const", "default", "enum", "examples"];
    const NAMED: [&str; 6] = [
        "properties",
        "patternProperties",
        "$defs",
        "definitions",
        "dependentSchemas",
        "dependencies",
    ];
    let (mut found, mut pending) = (Vec::new(), vec![(String::new(), schema, false)]);
    while let Some((pointer, here, has_names)) = pending.pop() {
        let items = here.as_array().into_iter().flatten().enumerate();
        pending.extend(items.map(|(at, item)| (format!("{pointer}/{at}"), item, false)));
        for (key, inner) in here.as_object().into_iter().flatten() {
            let keyword = if has_names { "" } else { key.as_str() };
            let choice = ["oneOf", "anyOf"].into_iter().find(|choice| *choice == keyword);
            if let Some((choice, branches)) = choice.zip(inner.as_array()) {
                found.push((joined(&pointer, key), choice, branches.as_slice()));
            }
            if !DATA.contains(&keyword) {
                pending.push((joined(&pointer, key), inner, NAMED.contains(&keyword)));
            }
        }
    }
    found
}
