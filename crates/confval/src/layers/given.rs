//! What text from the environment or a command line means.

use crate::error::quoted;
use crate::syntax::number::{guess_type, parse_float};
use crate::value::{OVERRIDES, Provenance};
use crate::{DateTime, Duration, Error, ErrorKind, Kind, Map, Origin, Result, Source, Value};

/// The languages in which text is read.
#[derive(Clone, Copy)]
pub struct TextParsers<'a> {
    /// Reads text as JSON if it is that, and otherwise as a string.
    pub json_or_string: fn(&str) -> Value,
    /// The value that text spells in the first file's language.
    pub own: &'a dyn Fn(&str) -> Option<Value>,
    /// Whether that language leaves `$NAME` to the program that reads it.
    pub has_live_variables: bool,
}

impl TextParsers<'_> {
    /// What `text` is where it replaces nothing.
    pub(super) fn new_value(self, text: &str) -> Value {
        let value = (self.json_or_string)(text);
        // An untyped null would fill any type with its empty value.
        let is_typed = value.is_container() || value.is_null();
        Value {
            provenance: if is_typed { Provenance::Given } else { Provenance::Untyped },
            ..value
        }
    }

    /// `text` as a value of the type of `old`.
    pub(super) fn typed_like(self, old: &Value, text: &str) -> Result<Value> {
        if old.untyped_text().is_some() {
            let guess = guess_type(text).filter(|_| old.as_str().is_none());
            let kind = guess.unwrap_or_else(|| Kind::String(text.into()));
            return Ok(Value { provenance: Provenance::Untyped, ..kind.into() });
        }
        let kind = self.kind_like(old, text).ok_or_else(|| {
            let hint = match old.kind {
                Kind::Bool(_) => Some("write `true` or `false`"),
                Kind::Duration(_) => Some("write a number and a unit, such as `90s` or `1h30m`"),
                Kind::List(_) | Kind::Map(_) => Some("write it as JSON"),
                _ => None,
            };
            let message = format!("expected {}, found {}", old.kind.describe(), quoted(text));
            Error::new(ErrorKind::Mismatch, message).or_hint(hint)
        })?;
        Ok(Value { provenance: Provenance::Given, ..kind.into() })
    }

    fn kind_like(self, old: &Value, text: &str) -> Option<Kind> {
        let is_like =
            |kind: &Kind| std::mem::discriminant(kind) == std::mem::discriminant(&old.kind);
        let own =
            || (self.own)(text).filter(|own| own.untyped_text().is_none()).map(Value::into_kind);
        let own_alike = || own().filter(is_like);
        match &old.kind {
            Kind::String(_) => Some(Kind::String(text.into())),
            Kind::Bool(_) => parse_bool(text).map(Kind::Bool).or_else(own_alike),
            Kind::Integer(_) => own_alike().or_else(|| text.parse().ok().map(Kind::Integer)),
            Kind::Float(_) => parse_number(text).map(Kind::Float).or_else(|| match own()? {
                Kind::Integer(number) => Some(Kind::Float(number as f64)),
                other => Some(other).filter(is_like),
            }),
            Kind::Duration(like) => {
                let new = Duration::parse(text).or_else(|| Value::from(own()?).as_duration())?;
                Some(Kind::Duration(new.with_style(like.style())))
            }
            Kind::DateTime(_) => {
                text.parse().ok().map(|new| Kind::DateTime(DateTime::from_toml(&new)))
            }
            _ => Some((self.json_or_string)(text).kind)
                .filter(is_like)
                .or_else(own_alike)
                .or_else(|| self.list_like(old.as_list()?, text)),
        }
    }

    fn list_like(self, old: &[Value], text: &str) -> Option<Kind> {
        let like = old.first().filter(|first| !first.is_null());
        let items = split_list(text)?.into_iter().map(|word| {
            let typed = like.map_or(Ok(item(word, None)), |like| self.typed_like(like, word));
            typed.ok().filter(|item| !item.is_container()).map(|item| Value {
                origin: Some(Origin::whole(&Source::verbatim("", word))),
                ..item
            })
        });
        items.collect::<Option<_>>().map(Kind::List)
    }
}

/// Marks all of `value` as set by the override at `origin`.
pub(super) fn stamp(value: &mut Value, origin: &Origin) {
    (value.origin, value.layer) = (Some(origin.clone()), OVERRIDES);
    if let Kind::Map(map) = &mut value.kind {
        for (key, _, inner) in std::mem::take(map).into_entries() {
            map.put(key, Some(origin.clone()), inner);
        }
    }
    for inner in value.children_mut() {
        // An item that keeps its text is placed at that text.
        let word = inner.loose_text().map(|word| Source::verbatim(origin.name(), word));
        stamp(inner, word.as_ref().map(Origin::whole).as_ref().unwrap_or(origin));
    }
}

/// The items of `a, b`. Text that starts with a bracket is malformed JSON, and no such list.
pub(crate) fn split_list(text: &str) -> Option<Vec<&str>> {
    match text.trim() {
        "" => Some(Vec::new()),
        text if text.starts_with(['[', '{']) => None,
        text => Some(text.split(',').map(str::trim).collect()),
    }
}

/// One of the items of the text at `origin`.
pub(crate) fn item(word: &str, origin: Option<&Origin>) -> Value {
    // A guessed type needs a place that holds just its text.
    let (guess, origin) = match origin {
        Some(origin) if origin.path().is_some() => (None, origin.clone()),
        _ => {
            let source = Source::verbatim(origin.map_or("", Origin::name), word);
            (guess_type(word), Origin::whole(&source))
        }
    };
    let kind = guess.unwrap_or_else(|| Kind::String(word.into()));
    Value { provenance: Provenance::Untyped, ..Value::new(kind, Some(origin)) }
}

/// The boolean that untyped text spells.
pub(crate) fn parse_bool(text: &str) -> Option<bool> {
    let is_among = |words: [&str; 4]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
    match (is_among(["true", "yes", "on", "1"]), is_among(["false", "no", "off", "0"])) {
        (false, false) => None,
        (truth, _) => Some(truth),
    }
}

/// The float that untyped text spells.
pub(crate) fn parse_number(text: &str) -> Option<f64> {
    parse_float(text).filter(|_| !text.contains('_'))
}

/// The other readings of untyped text, likeliest first, for a schema to choose from.
pub fn readings(value: &Value) -> Vec<Value> {
    let Some(text) = value.untyped_text() else { return Vec::new() };
    let empty = [Kind::Map(Map::new()), Kind::List(Vec::new())];
    let zero = [Kind::String("".into()), Kind::Integer(0), Kind::Bool(false)];
    let kinds: Vec<Kind> = if value.is_null() {
        empty.into_iter().chain(zero).collect()
    } else {
        let number = text.parse().ok().map(Kind::Integer).or(parse_number(text).map(Kind::Float));
        let words = split_list(text).filter(|words| value.is_from_outside() && !words.is_empty());
        let list = words.map(|words| words.into_iter().map(|word| item(word, value.origin())));
        let list = list.map(|items| Kind::List(items.collect()));
        let typed =
            [Some(Kind::String(text.into())), number, parse_bool(text).map(Kind::Bool), list];
        typed.into_iter().flatten().chain(empty.into_iter().filter(|_| text.is_empty())).collect()
    };
    kinds.into_iter().filter(|kind| *kind != value.kind).map(|kind| value.with_kind(kind)).collect()
}
