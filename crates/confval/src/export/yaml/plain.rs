//! What a YAML scalar without quotes means. The writer and the reader must agree on this.

use crate::Kind;
use crate::syntax::number::{float_tail, leading_digits, parse_float, parse_integer};

/// What plain text is, by version 1.2. As for serde_yaml, `0644` is text and `0b11` a number.
pub enum Plain {
    /// A string.
    Text,
    /// Null.
    Null,
    /// A boolean.
    Bool(bool),
    /// An integer, or `None` if it is out of range.
    Integer(Option<i128>),
    /// A float, or `None` if it is out of range.
    Float(Option<f64>),
}

impl Plain {
    /// Classifies `text`, a scalar that has no quotes and no tag.
    #[inline]
    pub fn of(text: &str) -> Self {
        match text.as_bytes() {
            [b'0'..=b'9' | b'-' | b'+' | b'.', ..] => Self::number(text),
            b"" | b"~" | b"null" | b"Null" | b"NULL" => Self::Null,
            b"true" | b"True" | b"TRUE" => Self::Bool(true),
            b"false" | b"False" | b"FALSE" => Self::Bool(false),
            _ => Self::Text,
        }
    }

    fn number(text: &str) -> Self {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (whole, tail) = unsigned.split_at(leading_digits(unsigned));
        let radix = match (whole, tail.as_bytes()) {
            ("", []) => return Self::Text,
            (_, []) if whole.len() > 1 && whole.starts_with('0') => return Self::Text,
            (_, []) => return Self::Integer(parse_integer(text)),
            ("0", [b'x', ..]) => 16,
            ("0", [b'o', ..]) => 8,
            ("0", [b'b', ..]) => 2,
            _ => return Self::float(text),
        };
        // What is longer than any integer, such as a hash or an address, is text.
        match u128::from_str_radix(&tail[1..], radix) {
            Ok(_) if !tail[1..].starts_with('+') => Self::Integer(parse_integer(text)),
            _ => Self::Text,
        }
    }

    /// Reads `text` as a float, as the tag `!!float` asks. Any other text is [`Plain::Text`].
    pub fn float(text: &str) -> Self {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (whole, tail) = unsigned.split_at(leading_digits(unsigned));
        let has_digits = !whole.is_empty()
            || tail.strip_prefix('.').is_some_and(|rest| leading_digits(rest) > 0);
        match unsigned {
            _ if has_digits && float_tail(tail) == tail.len() => Self::Float(parse_float(text)),
            ".inf" | ".Inf" | ".INF" if text.starts_with('-') => Self::Float(Some(-f64::INFINITY)),
            ".inf" | ".Inf" | ".INF" => Self::Float(Some(f64::INFINITY)),
            ".nan" | ".NaN" | ".NAN" if text == unsigned => Self::Float(Some(f64::NAN)),
            _ => Self::Text,
        }
    }

    /// The content of `text`, which is this, unless it is out of range.
    pub fn kind(self, text: &str) -> Option<Kind> {
        match self {
            Self::Text => Some(Kind::String(text.into())),
            Self::Null => Some(Kind::Null),
            Self::Bool(truth) => Some(Kind::Bool(truth)),
            Self::Integer(number) => number.map(Kind::Integer),
            Self::Float(number) => number.map(Kind::Float),
        }
    }
}

/// Whether every version of YAML takes `text` for a string when it is plain. This errs towards
/// no: it passes only what starts like a word or a path, and is no word with a meaning.
#[inline]
pub fn is_surely_text(text: &str) -> bool {
    const RESERVED: [&str; 12] =
        ["y", "n", "yes", "no", "on", "off", "true", "false", "null", "nan", "inf", "infinity"];
    let is_reserved = || RESERVED.iter().any(|word| text.eq_ignore_ascii_case(word));
    match text.as_bytes().first().map(u8::to_ascii_lowercase) {
        Some(b'y' | b'n' | b't' | b'o' | b'f' | b'i') if text.len() <= 8 => !is_reserved(),
        Some(b'a'..=b'z' | b'/') => true,
        _ => text.starts_with(char::is_alphabetic),
    }
}

/// Whether the writer is sure to spell `kind` as `text`, from which it was read.
#[inline]
pub fn is_usual(kind: &Kind, text: &str) -> bool {
    let starts_plainly = matches!(text.as_bytes(), [b'0'] | [b'1'..=b'9', ..]);
    match kind {
        Kind::String(_) => is_surely_text(text),
        Kind::Integer(_) => starts_plainly,
        // A float holds 15 digits exactly.
        Kind::Float(_) => {
            starts_plainly
                && text.len() <= 15
                && !text.ends_with(['0', '.'])
                && text.bytes().all(|byte| byte <= b'9')
        }
        _ => matches!(text, "true" | "false" | "null"),
    }
}
