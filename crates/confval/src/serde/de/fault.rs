//! serde's errors in a user's words.

use crate::error::{did_you_mean, quoted};
use crate::{Error, ErrorKind};
use serde::de::{self, Expected, Unexpected};
use std::fmt;

#[derive(Debug)]
pub(super) struct Fault {
    pub error: Error,
    pub cause: Cause,
}

#[derive(Debug, PartialEq)]
pub(super) enum Cause {
    /// What was found, and what was expected, as the message words them.
    WrongType(String, String),
    Missing(&'static str),
    Other,
}

impl Fault {
    pub fn new(message: impl AsRef<str>, hint: Option<impl AsRef<str>>) -> Self {
        Self { error: Error::new(ErrorKind::Mismatch, message).or_hint(hint), cause: Cause::Other }
    }
}

pub(super) const NO_HINT: Option<&str> = None;

impl de::Error for Fault {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self::new(message.to_string(), NO_HINT)
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        let (is_text, found, wanted) =
            (matches!(found, Unexpected::Str(_)), found_words(found), wanted_words(expected));
        let hint = match wanted.as_str() {
            "a string" if found.starts_with("the ") => Some("put it in quotes"),
            "a duration" => Some("write a number and a unit, such as \"90s\" or \"1h30m\""),
            "a boolean" if is_text => Some("write `true` or `false`, with no quotes"),
            _ => None,
        };
        let fault = Self::new(format!("expected {wanted}, found {found}"), hint);
        Self { cause: Cause::WrongType(found, wanted), ..fault }
    }

    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::custom(format_args!(
            "expected {}, found {}",
            wanted_words(expected),
            found_words(found)
        ))
    }

    fn invalid_length(length: usize, expected: &dyn Expected) -> Self {
        Self::custom(format_args!("expected {expected}, found a list of {length}"))
    }

    fn unknown_variant(name: &str, choices: &'static [&'static str]) -> Self {
        let listed: Vec<String> = choices.iter().map(|choice| quoted(choice)).collect();
        let message = format!("expected one of {}, found {}", listed.join(", "), quoted(name));
        Self::new(message, did_you_mean(name, "", choices.iter().copied()))
    }

    fn unknown_field(name: &str, fields: &'static [&'static str]) -> Self {
        Self::new(
            format!("unknown key {}", quoted(name)),
            did_you_mean(name, "", fields.iter().copied()),
        )
    }

    fn missing_field(name: &'static str) -> Self {
        let fault = Self::custom(format_args!("the required key {} is missing", quoted(name)));
        Self { cause: Cause::Missing(name), ..fault }
    }

    fn duplicate_field(name: &'static str) -> Self {
        Self::custom(format_args!("{} is set twice, under different names", quoted(name)))
    }
}

pub(super) fn found_words(found: Unexpected<'_>) -> String {
    match found {
        Unexpected::Bool(truth) => format!("the boolean {truth}"),
        Unexpected::Unsigned(number) => format!("the integer {number}"),
        Unexpected::Signed(number) => format!("the integer {number}"),
        Unexpected::Float(number) => format!("the float {number:?}"),
        Unexpected::Str(text) => format!("the string {}", quoted(text)),
        Unexpected::Unit => "null".into(),
        Unexpected::Seq => "a list".into(),
        Unexpected::Map => "a map".into(),
        other => other.to_string(),
    }
}

fn wanted_words(expected: &dyn Expected) -> String {
    let expected = expected.to_string();
    let bits = expected.get(1..).and_then(|bits| bits.parse::<u32>().ok());
    match (expected.as_str(), expected.chars().next(), bits) {
        (_, Some('u'), Some(bits @ 1..=32)) => {
            format!("an integer from 0 to {}", (1_u64 << bits) - 1)
        }
        (_, Some('i'), Some(bits @ 1..=32)) => {
            format!("an integer from -{} to {}", 1_u64 << (bits - 1), (1_u64 << (bits - 1)) - 1)
        }
        ("u64" | "u128" | "usize", ..) => "an integer of 0 or more".into(),
        ("i64" | "i128" | "isize", ..) => "an integer".into(),
        ("f32" | "f64", ..) => "a number".into(),
        ("a sequence", ..) => "a list".into(),
        ("struct Duration", ..) => "a duration".into(),
        _ if expected.starts_with("struct ") => "a map".into(),
        _ => expected,
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(f)
    }
}

impl std::error::Error for Fault {}
