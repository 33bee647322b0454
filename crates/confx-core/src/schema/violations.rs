//! What a schema has against a value, at its places in the source.

use super::branches::failed_choice;
use super::guide::{Choice, Guide, suggestion};
use super::pointer::{follow, joined};
use super::{Schema, invalid_schema};
use crate::{Error, ErrorKind, Path, Result, Step, Value};
use confval::error::{Errors, Phrase, did_you_mean, quoted, shortened};
use jsonschema::ValidationError;
use jsonschema::error::ValidationErrorKind as Broken;
use serde_json::Value as Json;
use std::collections::HashSet;

/// How many of an enum's values a message lists.
const MAX_LISTED: usize = 12;

pub(super) struct Violation<'s> {
    /// The place in the value, as a JSON Pointer.
    pub pointer: String,
    pub rule: Rule<'s>,
}

pub(super) enum Rule<'s> {
    Keyword(ValidationError<'static>),
    /// The key at the pointer is not allowed. It may have been meant as one of these variants.
    Key(Vec<&'s str>),
    Types(Vec<&'s str>),
    Constants(Vec<&'s Value>),
    MissingTag(&'s str, Vec<&'s Value>),
    Other(&'static str),
}

impl Violation<'_> {
    /// Whether the value might pass as another type.
    pub fn is_of_type(&self) -> bool {
        match &self.rule {
            Rule::Keyword(error) => {
                matches!(
                    error.kind(),
                    Broken::Type { .. } | Broken::Enum { .. } | Broken::Constant { .. }
                )
            }
            rule => matches!(rule, Rule::Types(_) | Rule::Constants(_)),
        }
    }
}

impl Schema {
    /// The violations in `root`, which the validator sees as `json`. Under a choice they are those
    /// of the likeliest branch, or with `every_branch` of all that the type and tag allow.
    pub(super) fn violations<'s>(
        &self,
        guide: &Guide<'s>,
        root: &Value,
        json: &Json,
        every_branch: bool,
    ) -> Vec<Violation<'s>> {
        let mut found = Vec::new();
        let Some(branches) = self.branches() else {
            for error in self.0.validator.iter_errors(json) {
                push(&mut found, error.instance_path().as_str().into(), error.to_owned());
            }
            return found;
        };
        let (mut pending, mut seen) =
            (vec![(super::link::address(0, ""), String::new())], HashSet::new());
        while let Some((start, outer)) = pending.pop() {
            for (inner, error) in branches.errors(&start, json.pointer(&outer).unwrap_or(json)) {
                let pointer = outer.clone() + &inner;
                let Some(choice) = failed_choice(&error) else {
                    push(&mut found, pointer, error);
                    continue;
                };
                if !seen.insert((choice.to_owned(), pointer.clone())) {
                    continue;
                }
                let (value, seen_as) =
                    (follow(root, &pointer).1, json.pointer(&pointer).unwrap_or(json));
                let alternatives =
                    guide.resolve(choice).and_then(Value::as_list).unwrap_or_default();
                let first_key = value.as_map().and_then(|map| map.keys().next()).unwrap_or("");
                let (pointer, rule) = match guide.choose(alternatives, value) {
                    Choice::Among(likeliest) => {
                        let starts = likeliest.iter().map(|at| format!("{choice}/{at}"));
                        if starts.clone().any(|start| branches.is_valid(&start, seen_as)) {
                            (
                                pointer,
                                Rule::Other(
                                    "this fits several alternatives, and must fit just one",
                                ),
                            )
                        } else {
                            let starts = starts.take(if every_branch { usize::MAX } else { 1 });
                            pending.extend(starts.map(|start| (start, pointer.clone())));
                            continue;
                        }
                    }
                    Choice::WrongType(types) => (pointer, Rule::Types(types)),
                    Choice::WrongConstant(allowed) => (pointer, Rule::Constants(allowed)),
                    Choice::WrongTag(key, allowed) if seen_as.get(key).is_none() => {
                        (pointer, Rule::MissingTag(key, allowed))
                    }
                    Choice::WrongTag(key, allowed) => {
                        (joined(&pointer, key), Rule::Constants(allowed))
                    }
                    Choice::WrongVariant(names) => (joined(&pointer, first_key), Rule::Key(names)),
                };
                found.push(Violation { pointer, rule });
            }
        }
        if found.is_empty() {
            let rule = Rule::Other("this fits none of the schema's alternatives");
            found.push(Violation { pointer: String::new(), rule });
        }
        found
    }
}

fn push(found: &mut Vec<Violation<'_>>, pointer: String, error: ValidationError<'static>) {
    match error.kind() {
        Broken::AdditionalProperties { unexpected }
        | Broken::UnevaluatedProperties { unexpected } => {
            let keys = unexpected.iter().map(|key| joined(&pointer, key));
            found.extend(keys.map(|pointer| Violation { pointer, rule: Rule::Key(Vec::new()) }));
        }
        _ => found.push(Violation { pointer, rule: Rule::Keyword(error) }),
    }
}

pub(super) fn report(guide: &Guide<'_>, root: &Value, violations: &[Violation<'_>]) -> Result<()> {
    let placed = violations.iter().map(|Violation { pointer, rule }| {
        let (path, value) = follow(root, pointer);
        let origin = match (rule, path.steps().split_last()) {
            (Rule::Key(_), Some((Step::Key(key), parents))) => {
                root.at(parents).and_then(|parent| parent.as_map()?.key_origin(key))
            }
            _ => value.origin(),
        };
        (origin, path, value, rule)
    });
    let mut placed: Vec<_> = placed.collect();
    placed.sort_by_key(|(origin, ..)| origin.map(|origin| (origin.name(), origin.range().start)));
    let (mut errors, mut seen) = (Errors::default(), HashSet::new());
    for (origin, path, value, rule) in placed {
        // Several paths may share one value, through a variable or an anchor.
        let place = origin.map(|origin| (origin.name(), origin.range()));
        if place.is_some() && !seen.insert((place, identity(rule, value))) {
            continue;
        }
        errors.push(|| {
            let (message, hint) = words(guide, root, &path, value, rule);
            Error::new(ErrorKind::Mismatch, message)
                .with_code(confval::Code::SCHEMA_VIOLATION)
                .or_hint(hint)
                .with_path(path)
                .or_at(origin)
        });
    }
    errors.finish()
}

/// What tells the violations at one place apart.
fn identity(rule: &Rule<'_>, value: &Value) -> String {
    match rule {
        Rule::Keyword(error) => sentence(error, value),
        Rule::Key(_) => String::new(),
        Rule::Types(types) => listed(types),
        Rule::Constants(allowed) => listed(allowed),
        Rule::MissingTag(text, _) | Rule::Other(text) => (*text).into(),
    }
}

fn words(
    guide: &Guide<'_>,
    root: &Value,
    path: &Path,
    value: &Value,
    rule: &Rule<'_>,
) -> (String, Option<Phrase>) {
    let subject = stand_in(value).unwrap_or_else(|| value.to_string());
    match rule {
        Rule::Keyword(error) => (sentence(error, value), hint(guide, root, path, value, error)),
        Rule::Key(variants) => {
            let (key, parents) = match path.steps().split_last() {
                Some((Step::Key(key), parents)) => (key.as_str(), parents),
                _ => ("", &[][..]),
            };
            let parts = guide.at(root, parents);
            let known = parts.properties().map(|(known, _)| known).chain(variants.iter().copied());
            let all = (!variants.is_empty()).then(|| format!("it has {}", listed(variants)).into());
            (
                format!("the schema has no key {} here", quoted(key)),
                did_you_mean(key, "", known).or(all),
            )
        }
        Rule::Types(types) => {
            (format!("{subject} is not of type \"{}\"", types.join("\" or \"")), None)
        }
        Rule::Constants(allowed) => {
            (format!("{subject} is not one of {}", listed(allowed)), suggestion(value, allowed))
        }
        Rule::MissingTag(key, allowed) => (
            format!("\"{key}\" is a required property"),
            Some(format!("set it to one of {}", listed(allowed)).into()),
        ),
        Rule::Other(message) => ((*message).into(), None),
    }
}

fn listed(all: &[impl ToString]) -> String {
    let shown: Vec<String> = all.iter().take(MAX_LISTED).map(|one| cut(&one.to_string())).collect();
    match all.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

fn hint(
    guide: &Guide<'_>,
    root: &Value,
    path: &Path,
    value: &Value,
    error: &ValidationError<'_>,
) -> Option<Phrase> {
    match error.kind() {
        Broken::Enum { options } => {
            did_you_mean(value.as_str()?, "", options.as_array()?.iter().filter_map(Json::as_str))
        }
        Broken::Required { property } => {
            let parts = guide.at(root, path.steps());
            let is_near = |key: &&str| {
                did_you_mean(key, "", property.as_str()).is_some()
                    && !parts.properties().any(|(known, _)| known == *key)
            };
            let near = value.as_map()?.keys().take(1000).find(is_near)?;
            Some(format!("is {} a misspelling of it?", quoted(near)).into())
        }
        _ => None,
    }
}

/// What a message calls a value that is large, or that the validator does not see as it is.
fn stand_in(value: &Value) -> Option<String> {
    match (value.as_map(), value.as_list(), value.as_str(), value.as_float()) {
        (Some(_), ..) => Some("this map".into()),
        (_, Some(_), ..) => Some("this list".into()),
        (.., Some(text), _) if text.len() > 60 => Some("this string".into()),
        (.., Some(number)) if !number.is_finite() => Some(value.to_string()),
        _ => None,
    }
}

fn sentence(error: &ValidationError<'_>, value: &Value) -> String {
    let whole = stand_in(value)
        .map_or_else(|| error.to_string(), |name| error.masked_with(name).to_string());
    cut(&whole)
}

/// The validator's sentences quote keys and parts of the schema whole.
fn cut(sentence: &str) -> String {
    let words: Vec<String> = sentence.split(' ').take(60).map(|word| shortened(word, 80)).collect();
    words.join(" ") + if sentence.split(' ').nth(60).is_some() { " …" } else { "" }
}

pub(super) fn in_schema(schema: &Value, error: &ValidationError<'_>) -> Error {
    if let Broken::Referencing(cause) = error.kind() {
        let message =
            format!("the schema has a reference that leads nowhere: {}", cut(&cause.to_string()));
        return invalid_schema(message).or_at(schema.origin());
    }
    let (path, value) = follow(schema, error.instance_path().as_str());
    let message = format!("this is not a valid schema: {}", sentence(error, value));
    invalid_schema(message).with_path(path).or_at(value.origin())
}
