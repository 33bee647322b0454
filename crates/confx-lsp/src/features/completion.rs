//! Completing variables, and keys and values from the schema or the program's stock files.

use super::cursor::{self, Attempt, Role};
use super::place::Place;
use super::variables::Variables;
use super::{Edit, snippet, written};
use crate::workspace::{Analysis, Workspace};
use confval::error::shortened;
use confval::tree::NodeKind;
use confval::{Lines, Span, Step, Value, capabilities};
use confx_core::{Allowed, AllowedKey, Constant};
use confx_project::Section;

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
    /// A text with tab stops, for an editor that takes it in place of the edit's.
    pub snippet: Option<String>,
    pub is_deprecated: bool,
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
    // A program that expands variables itself may do so only in quotes.
    let takes_variable = has_variables && !is_live && !text[word.clone()].starts_with(['"', '\'']);
    let section = analysis.section();
    if analysis.schema().is_none() && section.is_none() && !takes_variable {
        return Vec::new();
    }
    // A dot parts the keys of a chain, but is part of a value.
    let as_value = cursor::dotted(text, &word)
        .map(|whole| (cursor::attempts(workspace, analysis, &whole), whole));
    let as_value =
        as_value.filter(|(all, _)| !all.is_empty() && all.iter().all(|it| it.role == Role::Value));
    let (attempts, word) =
        as_value.unwrap_or_else(|| (cursor::attempts(workspace, analysis, &word), word));
    let mut found = Vec::new();
    for attempt in attempts {
        found.extend(
            keys_and_values(&attempt, section.as_ref(), &word, &text[word.clone()])
                .unwrap_or_default(),
        );
        if takes_variable && attempt.role == Role::Value {
            found.extend(variables(&attempt.analysis, &word, sigil));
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
    // An anchor cannot be supplied from outside the file.
    let supplied = if are_anchors { &[][..] } else { &analysis.settings().variables };
    let of_file = analysis.rules.file_variables.into_iter().flat_map(<[_; 2]>::from);
    let outer = supplied.iter().rev().map(|(name, value)| (name.as_str(), Some(value.clone())));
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
        snippet: None,
        is_deprecated: false,
        detail: value.map(|value| shortened(&value, MAX_DETAIL)),
        description: None,
    };
    all.into_iter().map(completion).collect()
}

/// The keys that the stock `section` has at `steps`, with their values.
fn in_section(section: &Section<'_>, steps: &[Step]) -> Allowed {
    let value = section.value.at(steps);
    let present =
        value.and_then(Value::as_map).into_iter().flatten().map(|(key, value)| (key, Some(value)));
    let is_absent = |key: &&&str| steps.is_empty() && value.is_none_or(|map| map[**key].is_null());
    let key = |(name, value): (&str, Option<&Value>)| AllowedKey {
        name: name.into(),
        description: value
            .map(|value| format!("Now `{}`.", shortened(&value.to_string(), MAX_DETAIL))),
        ..AllowedKey::default()
    };
    let keys =
        present.chain(section.keys.iter().filter(is_absent).map(|key| (*key, None))).map(key);
    Allowed {
        keys: keys.collect(),
        default: value.filter(|it| !it.is_container()).cloned(),
        ..Allowed::default()
    }
}

fn keys_and_values(
    attempt: &Attempt,
    section: Option<&Section<'_>>,
    word: &Span,
    typed: &str,
) -> Option<Vec<Completion>> {
    let analysis = &attempt.analysis;
    let language = analysis.language;
    let allowed = |document: &Value, steps: &[Step]| match analysis.schema() {
        Some(schema) => Some(Allowed::at(schema, document, steps)),
        None => section.map(|section| in_section(section, steps)),
    };
    let (document, steps) = Place::of(analysis, attempt.node()).in_document(analysis)?;
    // What was put in at the cursor must not choose among the schema's alternatives.
    let (mut document, (last, parents)) = (document.clone(), steps.split_last()?);
    match (document.at_mut(parents), last) {
        (Some(map), Step::Key(key)) => drop(map.as_map_mut()?.remove(key)),
        (Some(list), Step::Index(index)) => list.as_list_mut()?.truncate(*index),
        (None, _) => {}
    }
    let completion = |sort, label: String, edit, detail, description| Completion {
        sort,
        filter: label.clone(),
        label,
        edit,
        snippet: None,
        is_deprecated: false,
        detail,
        description,
    };
    if attempt.role == Role::Value {
        let allowed = allowed(&document, &steps)?;
        let default = allowed.default.as_ref();
        let mut constants = allowed.constants;
        let unlisted = default.filter(|it| constants.iter().all(|known| known.value != **it));
        constants.extend(unlisted.map(|it| Constant { value: it.clone(), description: None }));
        let value = |Constant { value, description }| {
            let text = written(language, &value, true).filter(|text| !text.contains('\n'))?;
            let detail = (Some(&value) == default).then(|| "the default".into());
            let label = value.as_str().filter(|it| !it.is_empty()).unwrap_or(&text).into();
            Some(completion(
                Sort::Value,
                label,
                edit(word, typed, value.as_str(), (&text, ""))?,
                detail,
                description,
            ))
        };
        return Some(constants.into_iter().filter_map(value).collect());
    }
    let mut keys = allowed(&document, parents)?.keys;
    let present = document.at(parents);
    // A chain or a header may go on into a map that is there already.
    let is_open = |old: &Value| old.as_map().is_some() && language.punctuation.chain.is_some();
    keys.retain(|key| present.and_then(|map| map.as_map()?.get(&key.name)).is_none_or(is_open));
    keys.sort_by_key(|key| !key.is_required);
    let key = |AllowedKey { name, types, description, is_required, is_deprecated, needs }| {
        let mut text = String::new();
        (language.punctuation.key)(&name, &mut text);
        let assign = if attempt.role == Role::Entry { language.punctuation.assign } else { "" };
        let edit = edit(word, typed, Some(&name), (&text, assign))?;
        let starts_line = Lines(analysis.text()).starts_line(word.start);
        let is_new = attempt.role == Role::Entry && edit.span == *word;
        let snippet =
            is_new.then(|| snippet::entry(language, (&name, &edit.text), &needs, starts_line));
        let required = is_required.then(|| "required".to_owned());
        let types = (!types.is_empty()).then(|| types.join(" or "));
        let detail = types.into_iter().chain(required).reduce(|types, more| types + ", " + &more);
        let plain = completion(Sort::Key, name, edit, detail, description);
        Some(Completion { snippet: snippet.flatten(), is_deprecated, ..plain })
    };
    Some(keys.into_iter().filter_map(key).collect())
}

/// The edit that puts `text` and then `tail` at `word`, which is `typed`. Quotes that are there stay,
/// since Neovim replaces only up to the cursor; so only a `string` that they can hold is offered.
fn edit(
    word: &Span,
    typed: &str,
    string: Option<&str>,
    (text, tail): (&str, &str),
) -> Option<Edit> {
    let Some(quote) = typed.get(..1).filter(|first| matches!(*first, "\"" | "'")) else {
        return Some(Edit { span: word.clone(), text: [text, tail].concat() });
    };
    let plain =
        string.filter(|it| !it.contains(['"', '\'', '\\', '$']) && !it.contains(char::is_control));
    let inside = plain.or(text.strip_prefix(quote).and_then(|rest| rest.strip_suffix(quote)))?;
    Some(match typed[1..].ends_with(quote) {
        true => Edit { span: word.start + 1..word.end - 1, text: inside.into() },
        false => Edit { span: word.start + 1..word.end, text: [inside, quote, tail].concat() },
    })
}
