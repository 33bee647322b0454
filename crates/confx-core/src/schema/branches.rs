//! Validators that stop at each `oneOf` and `anyOf`, and can start again from any of its branches.
//!
//! Left to itself, the validator explains a failed choice by the errors of all its branches. That
//! helps no one, and under a recursive schema their number doubles with each level.

use super::link::{address, subschemas};
use super::pointer::joined;
use super::validators::Validators;
use crate::Value;
use jsonschema::error::ValidationErrorKind as Broken;
use jsonschema::{Keyword, ValidationError, Validator};
use serde_json::{Value as Json, json};
use std::collections::HashMap;
use std::sync::Arc;

/// Each validator takes a map of one entry: the reference to a part of the schema, and the value.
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
    pub fn new(documents: &[Value], validators: &Validators) -> Option<Self> {
        let reference = |target: &str| json!({"$ref": target});
        let mut starts = serde_json::Map::from_iter([(address(0, ""), reference(&address(0, "")))]);
        // A keyword is told its branches, and not reliably its place.
        let mut pointers = HashMap::new();
        for (pointer, keyword, branches) in choices(documents) {
            let each = (0..branches.children().count()).map(|at| format!("{pointer}/{at}"));
            let references: Vec<Json> = each.clone().map(|branch| reference(&branch)).collect();
            starts.insert(pointer.clone(), json!({keyword: references}));
            starts.extend(each.zip(references));
            pointers.insert((keyword, super::to_json(branches).to_string()), pointer);
        }
        let options = || validators.options();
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

/// The reference to the alternatives, if `error` is that none of them was taken.
pub(super) fn failed_choice<'e>(error: &'e ValidationError<'_>) -> Option<&'e str> {
    if let Broken::Custom { message, .. } = error.kind() { Some(message) } else { None }
}

/// Each `oneOf` and `anyOf`: the reference to it, its keyword and its branches.
fn choices(documents: &[Value]) -> Vec<(String, &'static str, &Value)> {
    let mut found = Vec::new();
    for (index, document) in documents.iter().enumerate() {
        for part in subschemas(document) {
            for keyword in ["oneOf", "anyOf"] {
                let branches = part.keywords.get(keyword).filter(|it| it.as_list().is_some());
                found.extend(
                    branches
                        .map(|it| (address(index, &joined(&part.pointer, keyword)), keyword, it)),
                );
            }
        }
    }
    found
}
