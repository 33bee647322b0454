//! The coercions of one value, for the different types that may ask for it.

use super::error::{TypeErrors, VARIANT, found_words, is_struct};
use crate::layers::given::{parse_bool, parse_number};
use crate::layers::shapes;
use crate::serde::located;
use crate::value::{Provenance, emit};
use crate::{Duration, Kind, Map, Origin, Value};
use base64::Engine;
use serde::de::Unexpected;
use std::borrow::Cow;

/// In the order in which they are tried, where a type would take several.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Coercion {
    /// What the value looks like.
    Natural,
    Duration,
    /// A path that starts from the folder of its file.
    Located,
    /// A map's one entry from the latest layer.
    Latest,
    Text,
    Number,
    Bool,
    List,
    Map,
}

impl Coercion {
    /// The coercions that may satisfy a type that says it expects `wanted`.
    fn answering(wanted: &str) -> &'static [Coercion] {
        let is_number = wanted.starts_with(['u', 'i', 'f'])
            && (wanted[1..].parse::<u8>().is_ok() || wanted[1..] == *"size");
        match wanted {
            "struct Duration" => &[Coercion::Duration],
            "a string" => &[Coercion::Text],
            "a boolean" => &[Coercion::Bool],
            "a sequence" => &[Coercion::List],
            located::EXPECTED => &[Coercion::Located],
            VARIANT => &[Coercion::Latest, Coercion::Text],
            _ if is_number => &[Coercion::Number],
            _ if is_struct(wanted) || wanted == "a map" => &[Coercion::Map],
            _ if ["sequence", "list", "array", "tuple"].iter().any(|it| wanted.contains(it)) => {
                &[Coercion::Text, Coercion::List]
            }
            _ => &[Coercion::Text, Coercion::Number, Coercion::Bool, Coercion::Map],
        }
    }

    /// Whether this may satisfy a type that expects one of `wants`.
    pub fn answers(self, wants: &[&str]) -> bool {
        wants.iter().any(|want| Self::answering(want).contains(&self))
    }

    /// The coercions that make `value` something other than what it looks like.
    pub fn open_to(value: &Value, is_lone: bool) -> Vec<Coercion> {
        let natural = natural(value);
        let is_open = |form: &Coercion| match form {
            Coercion::Natural => true,
            Coercion::Located => text(value).is_some(),
            Coercion::Latest => value
                .as_map()
                .is_some_and(|map| map.len() > 1 && shapes::latest_entry(map).is_some()),
            Coercion::List => {
                value.as_list().is_none()
                    && ((!is_lone && shapes::is_one_item(value))
                        || !value.parts().is_empty()
                        || is_empty_section(value)
                        || Pieces::of(value).is_some())
            }
            Coercion::Map => {
                value.as_map().is_none() && (shapes::is_map_like(value) || is_empty_section(value))
            }
            _ => converted(value, *form).is_some_and(|kind| kind != *natural),
        };
        use Coercion::*;
        let all = [Natural, Duration, Located, Latest, Text, Number, Bool, List, Map];
        all.into_iter().filter(is_open).collect()
    }
}

/// Whether this is untyped null, which fills any type with its empty value.
#[inline]
pub(super) fn is_nil(value: &Value) -> bool {
    value.provenance == Provenance::Untyped && value.is_null()
}

/// Whether this is a YAML key with nothing after it.
pub(super) fn is_empty_section(value: &Value) -> bool {
    value.provenance == Provenance::YamlPlain && value.is_null()
}

/// The value in serde's model, which has no durations, date-times or complex numbers.
#[inline]
pub(super) fn natural(value: &Value) -> Cow<'_, Kind> {
    match &value.kind {
        Kind::Duration(duration) => Cow::Owned(duration.to_plain(None)),
        Kind::DateTime(_) | Kind::Complex(..) => {
            Cow::Owned(Kind::String(emit::plain(value).into()))
        }
        Kind::String(_) if value.provenance == Provenance::QuotedVariable => {
            Cow::Owned(Kind::String(text(value).unwrap_or_default().into()))
        }
        kind => Cow::Borrowed(kind),
    }
}

pub(super) fn text(value: &Value) -> Option<Cow<'_, str>> {
    match (&value.kind, value.loose_text()) {
        _ if is_nil(value) || is_empty_section(value) => Some("".into()),
        _ if matches!(value.provenance, Provenance::QuotedVariable | Provenance::YamlPlain) => {
            Some(value.origin()?.text().into())
        }
        (_, Some(text)) => Some(text.into()),
        (Kind::String(text), _) => Some(Cow::Borrowed(text)),
        (Kind::Duration(duration), _) => Some(duration.to_string().into()),
        _ => None,
    }
}

/// The scalar in `form`, if it has one.
pub(super) fn converted(value: &Value, form: Coercion) -> Option<Kind> {
    let loose = value.loose_text();
    match (form, &value.kind) {
        (Coercion::Text, _) => text(value).map(|text| Kind::String(text.into())),
        (Coercion::Number, _) if is_nil(value) => Some(Kind::Integer(0)),
        (Coercion::Bool, _) if is_nil(value) => Some(Kind::Bool(false)),
        (Coercion::Duration, _) if is_nil(value) => Duration::from_nanos(0).map(Kind::Duration),
        (Coercion::Number, Kind::Duration(duration)) => Some(match duration.to_plain(None) {
            Kind::Float(seconds) if seconds.fract() == 0.0 => Kind::Integer(seconds as i128),
            plain => plain,
        }),
        // The first file's language may have read the text as octal.
        (Coercion::Number, Kind::Integer(_)) if value.provenance == Provenance::Given => None,
        (Coercion::Number, _) => {
            loose?.parse().ok().map(Kind::Integer).or(parse_number(loose?).map(Kind::Float))
        }
        (Coercion::Bool, _) => parse_bool(loose?).map(Kind::Bool),
        (Coercion::Duration, Kind::Duration(_)) => Some(value.kind.clone()),
        (Coercion::Duration, _) => Duration::parse(loose.or(value.as_str())?).map(Kind::Duration),
        _ => None,
    }
}

/// A key is untyped text, so that it can fill an integer.
pub(super) fn key_value(key: &str, origin: Option<&Origin>) -> Value {
    Value {
        provenance: Provenance::Untyped,
        ..Value::new(Kind::String(key.into()), origin.cloned())
    }
}

/// Whether a type error among `errors` may be about `value`, or a part of it, and a coercion might
/// end it.
pub(super) fn may_answer(value: &Value, errors: &TypeErrors<'_>) -> bool {
    let wants = errors.get(found_words(unexpected(&natural(value))).as_str());
    let is_open =
        |wants: &Vec<&str>| Coercion::open_to(value, false).iter().any(|it| it.answers(wants));
    let mut keys = value.as_map().into_iter().flat_map(Map::keys);
    (value.provenance != Provenance::YamlPlain && wants.is_some_and(is_open))
        || keys.any(|key| may_answer(&key_value(key, None), errors))
        || value.children().chain(value.parts()).any(|child| may_answer(child, errors))
}

pub(super) fn decoded_bytes(value: &Value) -> Option<Vec<u8>> {
    base64::engine::general_purpose::STANDARD.decode(&*text(value)?).ok()
}

/// Text as a list. The type of the items decides which of its two readings is used.
pub(super) struct Pieces<'v> {
    /// What it is as base64.
    pub bytes: Option<Vec<u8>>,
    /// What stands between its commas, if it came from outside the file.
    pub words: Option<Vec<&'v str>>,
}

impl<'v> Pieces<'v> {
    pub fn of(value: &'v Value) -> Option<Self> {
        let loose = value.loose_text()?;
        let bytes = decoded_bytes(value);
        let words = match value.is_from_outside() && !value.is_null() {
            true => crate::layers::given::split_list(loose),
            false => bytes.as_ref().filter(|bytes| bytes.is_empty()).map(|_| Vec::new()),
        };
        (bytes.is_some() || words.is_some()).then_some(Self { bytes, words })
    }
}

pub(super) fn unexpected(kind: &Kind) -> Unexpected<'_> {
    match kind {
        Kind::Null => Unexpected::Unit,
        Kind::Bool(truth) => Unexpected::Bool(*truth),
        Kind::Integer(number) => match (i64::try_from(*number), u64::try_from(*number)) {
            (Ok(number), _) => Unexpected::Signed(number),
            (_, Ok(number)) => Unexpected::Unsigned(number),
            _ => Unexpected::Other("a large integer"),
        },
        Kind::Float(number) => Unexpected::Float(*number),
        Kind::String(text) => Unexpected::Str(text),
        Kind::List(_) => Unexpected::Seq,
        _ => Unexpected::Map,
    }
}
