//! What the text that a user typed for a value means.

use super::plan::Planner;
use super::tables::is_table;
use crate::File;
use confval::error::{Flag, quoted};
use confval::write::WriteOptions;
use confval::{
    Error, ErrorKind, Kind, Map, Nesting, Notice, NoticeKind, Path, Result, Value, phrase,
};
use confx_formats::json;

/// How typed text is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypedAs {
    /// As the old value's type, else as JSON, else if it is new as the file's language has it, else
    /// as a string.
    Guessed,
    /// As a string.
    String,
    /// As JSON.
    Json,
}

/// The value to set.
pub(super) struct New {
    value: Value,
    /// The value once its live variables are expanded.
    pub read: Value,
    /// The text as typed, if the file's language reads that as the value.
    spelling: Option<String>,
    /// Whether `$NAME` in it is for the program to expand.
    pub is_live: bool,
    /// Whether it is a scalar in a format with no types, which is written just as it was typed.
    pub is_verbatim: bool,
    pub notices: Vec<Notice>,
}

impl New {
    pub fn exactly(value: Value) -> Self {
        Self {
            read: value.clone(),
            value,
            spelling: None,
            is_live: false,
            is_verbatim: false,
            notices: Vec::new(),
        }
    }

    /// The values to write, the best first: the text as typed, and then the writer's own spelling.
    pub fn renderings(&self) -> impl Iterator<Item = Value> {
        let as_typed = self.spelling.as_deref().map(verbatim);
        as_typed.into_iter().chain([self.value.clone()])
    }
}

/// A scalar that every writer writes as `text`. Its content is never looked at.
fn verbatim(text: &str) -> Value {
    let mut value = Value::from(0);
    value.shape_mut().text = Some(text.into());
    value
}

impl File<'_> {
    pub(super) fn typed(
        &self,
        text: &str,
        reading: TypedAs,
        path: &Path,
        planner: &Planner<'_>,
    ) -> Result<New> {
        let old = planner.root.at(path.steps()).filter(|old| !old.is_null());
        let own = self.language.lone_value(text);
        let is_untyped = self.language.writer.type_support().untyped;
        let value = match reading {
            TypedAs::String => text.into(),
            TypedAs::Json => json::parse(text).map(|_| json::parse_or_string(text))?,
            TypedAs::Guessed if is_untyped => untyped(text, own.as_ref(), old),
            TypedAs::Guessed => guessed(text, own.as_ref(), old),
        };
        let mut new = New::exactly(value);
        new.is_verbatim = is_untyped && reading != TypedAs::Json && !new.value.is_container();
        // A new list or map is laid out like the file, unless that would lose spellings of its own.
        let has_header = self.language.punctuation.nesting == Nesting::Headers
            && (is_table(&new.value) || new.value.as_map().is_some());
        let is_own_syntax = json::parse(text).is_err() && !has_header;
        let is_same_sort =
            !new.value.is_container() || old.is_some_and(Value::is_container) || is_own_syntax;
        // Text that is bare stays so only in place of bare text, which the planner sees to.
        let is_bare_text = new.value.as_str() == Some(text);
        let is_spelt =
            own.as_ref() == Some(&new.value) && is_same_sort && (is_untyped || !is_bare_text);
        new.spelling = is_spelt.then(|| text.into());

        let was_literal = old
            .and_then(|old| planner.written(old))
            .is_some_and(|old| old.text().starts_with('\''));
        if self.language.punctuation.has_live_variables && text.contains('$') {
            let is_typed_literal = is_spelt && text.starts_with('\'');
            new.is_live = !was_literal && !is_typed_literal;
            new.spelling.take_if(|_| was_literal && !is_typed_literal);
        }
        if old.is_none() && new.spelling.is_none() && !new.is_live {
            new.spelling = planner.in_style_of_items(path.steps(), &new.value);
        }
        if new.is_live {
            new.read = self.expanded(&new.value).unwrap_or(new.read);
        }
        if reading == TypedAs::Guessed && !is_untyped {
            let diagnostic = surprise(text, own.as_ref(), old, &new.value);
            let diagnostic = diagnostic.map(|diagnostic| diagnostic.with_path(path.clone()));
            new.notices
                .extend(diagnostic.map(|diagnostic| Notice::new(NoticeKind::Warning, diagnostic)));
        }
        Ok(new)
    }

    /// What `value` reads as in this file, once it is written with its variables live.
    fn expanded(&self, value: &Value) -> Option<Value> {
        let options = WriteOptions { live_variables: true, ..WriteOptions::default() };
        let holder = Map::from_iter([("v", value.clone())]).into();
        let text = self.language.write(&holder, &options).ok()?.text;
        self.read_as(self.language, text.as_bytes()).ok()?.value.get("v").cloned()
    }
}

/// In a format with no types every scalar is what was typed.
fn untyped(text: &str, own: Option<&Value>, old: Option<&Value>) -> Value {
    let parsed = json::parse_or_string(text);
    let was_text = old.and_then(Value::as_str).is_some_and(|old| !old.is_empty());
    match own {
        _ if parsed.children().next().is_some() && !was_text => parsed,
        Some(own) => own.clone(),
        None => text.into(),
    }
}

fn guessed(text: &str, own: Option<&Value>, old: Option<&Value>) -> Value {
    let parsed = json::parse_or_string(text);
    let is_like_old = |own: &&Value| old.is_some_and(|old| are_interchangeable(old, own));
    // A bare word is a string in many languages, but not yet a reason to stay one.
    let is_bare_text = |own: &&Value| own.as_str() == Some(text);
    let differs_from_json = |own: &&Value| parsed.is_container() && **own != parsed;
    if let Some(own) =
        own.filter(|own| is_like_old(own) && !is_bare_text(own) && !differs_from_json(own))
    {
        return own.clone();
    }
    if let Some(own) =
        own.filter(|own| old.is_none() && parsed.as_str().is_some() && is_setting(text, own))
    {
        return own.clone();
    }
    let Some(old) = old.and_then(Value::as_str) else { return parsed };
    let is_number = matches!(parsed.kind(), Kind::Integer(_) | Kind::Float(_));
    let is_like_version = old.starts_with(|c: char| c.is_ascii_digit());
    let is_typed_scalar = parsed.as_str().is_none() && !parsed.is_container();
    let stays_text =
        (is_like_version && is_typed_scalar) || (is_number && parsed.to_string() != text);
    if stays_text { text.into() } else { parsed }
}

/// Whether `own`, which is how the file's language reads `text`, is a boolean, a size, a duration,
/// a list or a map. Other numbers, such as `0x1f` and `007`, are too often meant as text.
fn is_setting(text: &str, own: &Value) -> bool {
    let has_unit = text.ends_with(char::is_alphabetic)
        && text.contains(|c: char| c.is_ascii_digit())
        && !text.contains(['x', 'X']);
    match own.kind() {
        Kind::Bool(_) | Kind::Duration(_) | Kind::List(_) | Kind::Map(_) => true,
        Kind::Integer(_) | Kind::Float(_) => has_unit,
        _ => false,
    }
}

fn is_number(value: &Value) -> bool {
    matches!(
        value.kind(),
        Kind::Integer(_) | Kind::Float(_) | Kind::Duration(_) | Kind::Complex(..)
    )
}

fn has_same_type(first: &Value, second: &Value) -> bool {
    std::mem::discriminant(first.kind()) == std::mem::discriminant(second.kind())
}

/// Whether two values can serve the same key. Any two numbers can, as `30` and `45s` do.
fn are_interchangeable(first: &Value, second: &Value) -> bool {
    has_same_type(first, second) || (is_number(first) && is_number(second))
}

/// What the user should hear about the type that `text` was given.
fn surprise(text: &str, own: Option<&Value>, old: Option<&Value>, new: &Value) -> Option<Error> {
    let now = new.kind().describe();
    match old {
        Some(old) if !has_same_type(old, new) => {
            let was = old.kind().describe();
            let diagnostic =
                Error::new(ErrorKind::Mismatch, format!("this was {was}, and is now {now}"));
            let was_text = old.as_str().is_some();
            Some(
                diagnostic
                    .or_hint(was_text.then(|| phrase![Flag::new("string"), " keeps it a string"])),
            )
        }
        Some(_) => None,
        None if new.as_str().is_none() && json::parse(text).is_err() => {
            let number = if is_number(new) && new.as_duration().is_none() {
                format!(", {new}")
            } else {
                String::new()
            };
            let message = format!("{} is written as {now}{number}", quoted(text));
            Some(
                Error::new(ErrorKind::Mismatch, message)
                    .advise(phrase![Flag::new("string"), " makes it text"]),
            )
        }
        None => {
            let own = own.filter(|own| new.as_str().is_some() && is_number(own))?;
            let is_padded =
                text.starts_with('0') && own.as_integer().is_some() && !text.contains('x');
            let message = format!(
                "{} is written as a string, not as {}",
                quoted(text),
                own.kind().describe()
            );
            let hint = "it takes the type of the value it replaces, so set a plain number first";
            (!is_padded).then(|| Error::new(ErrorKind::Mismatch, message).with_hint(hint))
        }
    }
}
