//! What confx says about a format that it has guessed, or cannot guess.

use super::probe::Probe;
use crate::{Error, ErrorKind, Format, Notice, NoticeKind, Path, Step, Value};
use confval::error::{Flag, Phrase, quoted};
use confval::{Code, Source, phrase};

/// The error for a text that could be in the format of any of `probes`.
pub(super) fn ambiguous(source: &Source, probes: &[&Probe], why: &str) -> Error {
    let formats: Vec<Format> = probes.iter().map(|probe| probe.format).collect();
    let names: Vec<&str> = formats.iter().map(|format| format.name()).collect();
    let message = format!(
        "cannot tell the format of {}: it could be {}, but {why}",
        source.name(),
        names.join(" or ")
    );
    Error::new(ErrorKind::Ambiguous, message).advise(choose_with(&formats))
}

/// Adds to `ambiguity` why the text is not JSON.
pub(super) fn ambiguous_and_not_json(ambiguity: Error, json_error: &Error) -> Error {
    let message =
        format!("{}. It is not valid JSON: {}", ambiguity.message(), json_error.message());
    Error::new(ErrorKind::Ambiguous, message)
        .or_at(json_error.origin())
        .or_hint(ambiguity.advice().cloned())
}

pub(super) fn no_format() -> Error {
    Error::new(ErrorKind::Ambiguous, "cannot tell the format")
        .advise(phrase!["choose with ", Flag::new("from")])
}

/// Says in the hint of `error` that `format` is only a guess.
pub(super) fn blame_guess(error: Error, format: Format) -> Error {
    let guess = format!("this was read as {format}; name another format with ");
    with_advice(error, phrase![guess, Flag::new("from")])
}

/// Adds `advice` after the hint that `error` already has.
pub(crate) fn with_advice(error: Error, advice: Phrase) -> Error {
    match error.advice().cloned() {
        Some(hint) => error.advise(phrase![hint, "; ", advice]),
        None => error.advise(advice),
    }
}

/// The warning for a text that opens like JSON, and was read as `format`.
pub(super) fn not_json(source: &Source, format: Format, json_error: &Error) -> Notice {
    let problem = format!("{} looks like JSON but is not valid JSON", source.name());
    read_despite(&problem, format, json_error)
}

/// The warning for a file whose name says `named`, and that was read as `format`.
pub(crate) fn read_despite_name(
    source: &Source,
    named: Format,
    format: Format,
    error: &Error,
) -> Notice {
    let problem = format!("{} is not valid {}", source.name(), named.language().title);
    read_despite(&problem, format, error)
}

fn read_despite(problem: &str, format: Format, error: &Error) -> Notice {
    let message = format!("{problem}, so it was read as {format}: {}", error.message());
    let mut warning = doubt(message).or_at(error.origin()).or_hint(error.advice().cloned());
    for (place, label) in error.other_places() {
        warning = warning.also_at(place.clone(), label);
    }
    let advice = phrase![
        format!("if the file is meant to be {format}, say so with "),
        Flag::new("from").set_to(format.name())
    ];
    Notice::new(NoticeKind::Warning, with_advice(warning, advice))
}

/// The warning that `winner` was only just chosen over `rival`, unless they read the same value.
pub(super) fn close_call(
    source: &Source,
    winner: &Probe,
    rival: Format,
    rival_value: &Value,
) -> Option<Notice> {
    let (path, value) = first_difference(winner.value()?, rival_value)?;
    let message = format!(
        "{} was read as {}, but it may be {rival}, which reads {} differently",
        source.name(),
        winner.format,
        quoted(&path.to_string()),
    );
    let warning = doubt(message).or_at(value.origin()).advise(choose_with(&[winner.format, rival]));
    Some(Notice::new(NoticeKind::Warning, warning))
}

/// The first entry of `own` that `other` has another value for. Unlike [`crate::diff`], this tells
/// the text `30s` from the duration.
fn first_difference<'v>(mut own: &'v Value, mut other: &Value) -> Option<(Path, &'v Value)> {
    if own == other {
        return None;
    }
    let mut steps = Vec::new();
    while let (Some(own_map), Some(other_map)) = (own.as_map(), other.as_map()) {
        let differs = |(key, value): &(&str, &Value)| other_map.get(key) != Some(value);
        let Some((key, value)) = own_map.iter().find(differs) else { break };
        steps.push(Step::Key(key.into()));
        own = value;
        let Some(other_value) = other_map.get(key) else { break };
        other = other_value;
    }
    Some((steps.into(), own))
}

fn doubt(message: String) -> Error {
    Error::new(ErrorKind::Ambiguous, message).with_code(Code::DOUBTFUL_FORMAT)
}

fn choose_with(formats: &[Format]) -> Phrase {
    let mut advice = Phrase::from("choose with ");
    for (position, format) in formats.iter().enumerate() {
        if position > 0 {
            advice = advice.then(" or ");
        }
        advice = advice.then(Flag::new("from").set_to(format.name()));
    }
    advice
}
