//! Completing variables, and keys and values from the schema.

use super::cursor::{self, Attempt, Role};
use super::place::Place;
use super::variables::Variables;
use super::{Edit, written};
use crate::workspace::{Analysis, Workspace};
use confval::error::shortened;
use confval::tree::NodeKind;
use confval::{Span, Step, Value, capabilities};
use confx_core::{Allowed, AllowedKey, Constant};

const MAX_DETAIL: usize = 60;

#[derive(Clone, Copy)]
pub enum Sort {
    Key,
    Value,
    Variable,
}

pub struct Completion {
    pub sort: Sort,
    pub label: String,
    /// What the text that is being replaced is matched against.
    pub filter: String,
    pub edit: Edit,
    pub detail: Option<String>,
    pub description: Option<String>,
}

/// What may be typed at `offset`, the likeliest first.
pub fn completions(workspace: &Workspace, analysis: &Analysis, offset: usize) -> Vec<Completion> {
    let (text, sigil) = (analysis.text(), analysis.rules.sigil);
    if offset > 0 && analysis.tree.leaf_at(offset - 1).kind() == NodeKind::Comment {
        return Vec::new();
    }
    let name = cursor::bare_word(text, offset);
    let before = &text[..name.start];
    let is_live = analysis.rules.leaves_variables;
    let has_variables = is_live || analysis.language.punctuation.capabilities.variables.is_some();
    let is_after_sigil = before.strip_suffix('{').unwrap_or(before).ends_with(sigil);
    if has_variables && !sigil.is_empty() && is_after_sigil {
        // In a text, what follows a hyphen is seldom part of the name.
        let end = text[offset..name.end].find('-').map_or(name.end, |length| offset + length);
        let (name, is_broken) = (name.start..end, !analysis.is_sound());
        let mended = is_broken.then(|| cursor::with_name(workspace, analysis, &name)).flatten();
        return variables(mended.as_ref().unwrap_or(analysis), &name, "");
    }
    let word = cursor::word(analysis, offset);
    let typed = &text[word.clone()];
    // A program that expands variables itself may do so only in quotes.
    let takes_variable = has_variables && !is_live && !typed.starts_with(['"', '\'']);
    let mut found = Vec::new();
    if analysis.schema.is_some() || takes_variable {
        for attempt in cursor::attempts(workspace, analysis, &word) {
            found.extend(from_schema(&attempt, &word, typed).unwrap_or_default());
            if takes_variable && attempt.role == Role::Value {
                found.extend(variables(&attempt.analysis, &word, sigil));
            }
        }
    }
    found
}

/// The variables that can be used at `span`. `lead` is what is still to be typed before the name.
fn variables(analysis: &Analysis, span: &Span, lead: &str) -> Vec<Completion> {
    let variables = Variables::of(analysis);
    let visible = variables.visible(span.start).into_iter();
    let mut all: Vec<(&str, Option<String>)> = visible
        .map(|(name, home)| (name, variables.value(name, &home).map(Value::to_string)))
        .collect();
    let capabilities = analysis.language.punctuation.capabilities.variables;
    let are_anchors =
        capabilities.is_some_and(|own| matches!(own.place, capabilities::DefinedAt::FirstUse(_)));
    let supplied = analysis.supplied.iter().rev().filter(|_| !are_anchors);
    let of_file = analysis.rules.file_variables.into_iter().flat_map(<[_; 2]>::from);
    let outer = supplied.map(|(name, value)| (name.as_str(), Some(value.clone())));
    for (name, value) in outer.chain(of_file.map(|name| (name, None))) {
        if all.iter().all(|(known, _)| *known != name) {
            all.push((name, value));
        }
    }
    let completion = |(name, value): (&str, Option<String>)| Completion {
        sort: Sort::Variable,
        label: format!("{}{name}", analysis.rules.sigil),
        filter: name.into(),
        edit: Edit { span: span.clone(), text: format!("{lead}{name}") },
        detail: value.map(|value| shortened(&value, MAX_DETAIL)),
        description: None,
    };
    all.into_iter().map(completion).collect()
}

fn from_schema(attempt: &Attempt, word: &Span, typed: &str) -> Option<Vec<Completion>> {
    let analysis = &attempt.analysis;
    let (schema, language) = (analysis.schema.as_ref()?, analysis.language);
    let (document, steps) = Place::of(analysis, attempt.node()).in_document(analysis)?;
    // What was put in at the cursor must not choose among the schema's alternatives.
    let (mut document, (last, parents)) = (document.clone(), steps.split_last()?);
    match (document.at_mut(parents), last) {
        (Some(map), Step::Key(key)) => drop(map.as_map_mut()?.remove(key)),
        (Some(list), Step::Index(index)) => list.as_list_mut()?.truncate(*index),
        (None, _) => {}
    }
    let quote = typed.get(..1).filter(|first| matches!(*first, "\"" | "'")).unwrap_or_default();
    let completion = |sort, label: String, text, detail, description| Completion {
        sort,
        filter: format!("{quote}{label}{quote}"),
        label,
        edit: Edit { span: word.clone(), text },
        detail,
        description,
    };
    if attempt.role == Role::Value {
        let allowed = Allowed::at(schema, &document, &steps);
        let default = allowed.default.as_ref();
        let mut constants = allowed.constants;
        let unlisted = default.filter(|it| constants.iter().all(|known| known.value != **it));
        constants.extend(unlisted.map(|it| Constant { value: it.clone(), description: None }));
        let value = |Constant { value, description }| {
            let text = written(language, &value, true).filter(|text| !text.contains('\n'))?;
            let detail = (Some(&value) == default).then(|| "the default".into());
            let label = value.as_str().filter(|it| !it.is_empty()).unwrap_or(&text).into();
            Some(completion(Sort::Value, label, text, detail, description))
        };
        return Some(constants.into_iter().filter_map(value).collect());
    }
    let mut keys = Allowed::at(schema, &document, parents).keys;
    let present = document.at(parents);
    // A chain or a header may go on into a map that is there already.
    let is_open = |old: &Value| old.as_map().is_some() && language.punctuation.chain.is_some();
    keys.retain(|key| present.and_then(|map| map.as_map()?.get(&key.name)).is_none_or(is_open));
    keys.sort_by_key(|key| !key.is_required);
    let key = |AllowedKey { name, types, description, is_required }| {
        let mut text = String::new();
        (language.punctuation.key)(&name, &mut text);
        text.push_str(if attempt.role == Role::Entry { language.punctuation.assign } else { "" });
        let required = is_required.then(|| "required".to_owned());
        let types = (!types.is_empty()).then(|| types.join(" or "));
        let detail = types.into_iter().chain(required).reduce(|types, more| types + ", " + &more);
        completion(Sort::Key, name, text, detail, description)
    };
    Some(keys.into_iter().map(key).collect())
}
