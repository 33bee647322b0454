//! serde's errors in a user's words, and a record of them that includes those serde swallows.
//!
//! serde says what a type expects only in English, such as `struct App`, so code has to compare
//! serde's words. It never compares confx's own.

use super::trace::NodeId;
use crate::error::{did_you_mean, quoted};
use crate::{Error, ErrorKind};
use serde::de::{self, Expected, Unexpected};
use std::{cell::RefCell, collections::HashMap, fmt};

#[derive(Debug)]
pub(super) struct DeError(pub Error);

/// An error that serde made through our error type, even if it then discarded it.
pub(super) struct Recorded {
    pub about: About,
    /// What was expected, in serde's words.
    pub wanted: String,
    pub error: Error,
}

#[derive(Clone, PartialEq)]
pub(super) enum About {
    /// A value of the wrong type.
    Type(Found),
    /// A value of the right type.
    Content(Found),
    Poison(NodeId),
    Missing(&'static str),
    Duplicate(&'static str),
    /// A key or variant of this name.
    Unknown(String),
    Other,
}

/// A value that a type has refused.
#[derive(Clone, PartialEq)]
pub(super) struct Found {
    /// The value as a message shows it.
    pub words: String,
    is_string: bool,
    is_number_or_boolean: bool,
}

impl Found {
    fn of(value: Unexpected<'_>) -> Self {
        use Unexpected::{Bool, Float, Signed, Str, Unsigned};
        Self {
            words: found_words(value),
            is_string: matches!(value, Str(_)),
            is_number_or_boolean: matches!(value, Bool(_) | Unsigned(_) | Signed(_) | Float(_)),
        }
    }
}

/// What a copied value's enum expects. serde has two wordings of it, which become this one.
pub(super) const VARIANT: &str = "string or map";

pub(super) const NO_HINT: Option<&str> = None;

thread_local! {
    /// serde makes errors with no deserializer at hand, so their record must be the thread's.
    static RECORDED: RefCell<Vec<Recorded>> = const { RefCell::new(Vec::new()) };
}

/// Runs `fill`, and returns every error that serde made meanwhile.
pub(super) fn recording<T>(fill: impl FnOnce() -> T) -> (T, Vec<Recorded>) {
    let outer = RECORDED.take();
    (fill(), RECORDED.replace(outer))
}

/// Runs `make`, and tells whether its error was recorded, so that another pass can answer it.
pub(crate) fn is_recorded<E>(make: impl FnOnce() -> E) -> (E, bool) {
    let before = RECORDED.with_borrow(Vec::len);
    (make(), RECORDED.with_borrow(Vec::len) > before)
}

/// The field that the last recorded error says is missing.
pub(super) fn last_missing() -> Option<&'static str> {
    RECORDED.with_borrow(|all| match all.last()?.about {
        About::Missing(field) => Some(field),
        _ => None,
    })
}

/// What was expected instead of each value, in its words, that was of the wrong type.
pub(super) type TypeErrors<'e> = HashMap<&'e str, Vec<&'e str>>;

pub(super) fn type_errors(errors: &[Recorded]) -> TypeErrors<'_> {
    let mut all = TypeErrors::new();
    for Recorded { about, wanted, .. } in errors {
        let About::Type(found) = about else { continue };
        let wants = all.entry(&found.words).or_default();
        if !wants.contains(&wanted.as_str()) {
            wants.push(wanted);
        }
    }
    all
}

/// Bytes that name `node` and that types refuse: they are not UTF-8, and hold a NUL.
pub(super) fn poison(node: NodeId) -> Vec<u8> {
    [b"\xFF\0", node.to_string().as_bytes()].concat()
}

fn poisoned(text: &str) -> Option<About> {
    text.strip_prefix("\u{FFFD}\0")?.parse().ok().map(About::Poison)
}

impl DeError {
    pub fn new(message: impl AsRef<str>, hint: Option<impl AsRef<str>>) -> Self {
        Self::noted(About::Other, "", mismatch(message).or_hint(hint))
    }

    fn noted(about: About, wanted: &str, error: Error) -> Self {
        let recorded = Recorded { about, wanted: wanted.into(), error: error.clone() };
        RECORDED.with_borrow_mut(|all| all.push(recorded));
        Self(error)
    }

    fn unwanted(about: fn(Found) -> About, found: Unexpected<'_>, expected: &str) -> Self {
        let value = Found::of(found);
        let error = unwanted(&value, &[expected]);
        let poison = match found {
            Unexpected::Bytes(bytes) => poisoned(&String::from_utf8_lossy(bytes)),
            _ => None,
        };
        Self::noted(poison.unwrap_or_else(|| about(value)), expected, error)
    }
}

fn mismatch(message: impl AsRef<str>) -> Error {
    Error::new(ErrorKind::Mismatch, message)
}

/// The error for a value that is none of what was `expected`, in serde's words.
pub(super) fn unwanted(found: &Found, expected: &[&str]) -> Error {
    let mut wanted: Vec<String> = Vec::new();
    for words in expected.iter().map(|expected| wanted_words(expected)) {
        if !wanted.contains(&words) {
            wanted.push(words);
        }
    }
    let hint = expected.iter().find_map(|&serde_words| match serde_words {
        "a string" | "variant identifier" if found.is_number_or_boolean => Some("put it in quotes"),
        "a duration" | "struct Duration" => {
            Some("write a number and a unit, such as \"90s\" or \"1h30m\"")
        }
        "a boolean" if found.is_string && expected.len() == 1 => {
            Some("write `true` or `false`, with no quotes")
        }
        _ => None,
    });
    mismatch(format!("expected {}, found {}", wanted.join(" or "), found.words)).or_hint(hint)
}

/// Whether `error` is serde's own for an untagged enum, none of whose variants took the value.
pub(super) fn is_no_variant(error: &Error) -> bool {
    error.message().starts_with("data did not match any variant")
}

pub(super) fn unknown_key(key: &str) -> Error {
    mismatch(format!("unknown key {}", quoted(key)))
}

/// A hint at the key, among those that no field took, that was meant for the missing `field`.
pub(super) fn misspelling<'k>(field: &str, keys: impl Iterator<Item = &'k str>) -> Option<String> {
    let near = keys.take(1000).find(|key| did_you_mean(key, "", [field]).is_some())?;
    Some(format!("is {} a misspelling of it?", quoted(near)))
}

/// Whether serde's derived code for a struct, or for an enum that is written as one, expects this.
pub(super) fn is_struct(expected: &str) -> bool {
    (expected.starts_with("struct ") && expected != "struct Duration")
        || expected.contains("ly tagged enum ")
}

impl de::Error for DeError {
    fn custom<T: fmt::Display>(message: T) -> Self {
        let message = message.to_string();
        // This is how `deny_unknown_fields` speaks beside `flatten`.
        match message.strip_prefix("unknown field `").and_then(|rest| rest.strip_suffix('`')) {
            Some(key) if !key.contains('`') => Self::unknown_field(key, &[]),
            _ => Self::new(message, NO_HINT),
        }
    }

    fn invalid_type(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        Self::unwanted(About::Type, found, &expected.to_string())
    }

    fn invalid_value(found: Unexpected<'_>, expected: &dyn Expected) -> Self {
        match expected.to_string().as_str() {
            "map with a single key" => Self::unwanted(About::Type, found, VARIANT),
            expected => Self::unwanted(About::Content, found, expected),
        }
    }

    fn invalid_length(length: usize, expected: &dyn Expected) -> Self {
        Self::custom(format_args!("expected {expected}, found a list of {length}"))
    }

    fn unknown_variant(name: &str, choices: &'static [&'static str]) -> Self {
        let listed: Vec<String> = choices.iter().map(|choice| quoted(choice)).collect();
        let message = format!("expected one of {}, found {}", listed.join(", "), quoted(name));
        let error = mismatch(message).or_hint(did_you_mean(name, "", choices.iter().copied()));
        let about = poisoned(name).unwrap_or_else(|| About::Unknown(name.into()));
        Self::noted(about, "variant identifier", error)
    }

    fn unknown_field(name: &str, fields: &'static [&'static str]) -> Self {
        let error = unknown_key(name).or_hint(did_you_mean(name, "", fields.iter().copied()));
        Self::noted(About::Unknown(name.into()), "", error)
    }

    fn missing_field(name: &'static str) -> Self {
        let error = mismatch(format!("the required key {} is missing", quoted(name)));
        Self::noted(About::Missing(name), "", error)
    }

    fn duplicate_field(name: &'static str) -> Self {
        let error = mismatch(format!("{} is set twice, under different names", quoted(name)));
        Self::noted(About::Duplicate(name), "", error)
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

pub(super) fn wanted_words(expected: &str) -> String {
    let bits = expected.get(1..).and_then(|bits| bits.parse::<u32>().ok());
    match (expected, expected.chars().next(), bits) {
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
        (VARIANT, ..) => "a name, or a map with one key".into(),
        ("variant identifier", ..) => "a name".into(),
        _ if expected.starts_with("unit variant ") => "null".into(),
        _ if is_struct(expected) => "a map".into(),
        _ => expected.into(),
    }
}

impl fmt::Display for DeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for DeError {}
