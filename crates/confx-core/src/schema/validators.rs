//! Compiling validators for a linked schema, and for its parts as they are asked about.

use super::link::SCHEME;
use super::to_json;
use crate::Value;
use jsonschema::{Draft, Registry, ValidationError, ValidationOptions, Validator};
use serde_json::{Value as Json, json};
use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

#[derive(Debug)]
pub(super) struct Validators {
    registry: Registry<'static>,
    draft: Draft,
    /// By the address in memory of the condition or the pattern, which the schema keeps alive.
    parts: Mutex<HashMap<usize, Option<Validator>>>,
}

impl Validators {
    pub fn new(documents: &[Value], draft: Draft) -> Result<Self, ValidationError<'static>> {
        let all =
            documents.iter().enumerate().map(|(at, one)| (format!("{SCHEME}{at}"), to_json(one)));
        let registry = Registry::new().extend(all)?.prepare()?;
        Ok(Self { registry, draft, parts: Mutex::default() })
    }

    pub fn options(&self) -> ValidationOptions<'_> {
        let options = jsonschema::options().offline().should_validate_formats(true);
        options.with_draft(self.draft).with_registry(&self.registry)
    }

    /// Whether `value` passes `part` of the schema, unless that is not valid.
    pub fn accepts(&self, part: &Value, value: &Json) -> Option<bool> {
        self.ask(std::ptr::from_ref(part).addr(), || to_json(part), value)
    }

    /// Whether `key` matches a `pattern` of the schema.
    pub fn matches(&self, pattern: &str, key: &str) -> bool {
        self.ask(pattern.as_ptr().addr(), || json!({"pattern": pattern}), &key.into()) == Some(true)
    }

    fn ask(&self, address: usize, schema: impl FnOnce() -> Json, value: &Json) -> Option<bool> {
        let mut parts = self.parts.lock().unwrap_or_else(PoisonError::into_inner);
        let validator =
            parts.entry(address).or_insert_with(|| self.options().build(&schema()).ok());
        Some(validator.as_ref()?.is_valid(value))
    }
}
