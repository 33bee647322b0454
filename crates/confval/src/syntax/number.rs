//! Reading numbers exactly, or not at all.

use super::{Lowering, Span};
use crate::error::quoted;
use crate::{Kind, Result};

pub use crate::value::Decimal;

/// How wide a language's integers are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Width {
    /// Signed, 64 bits.
    Bits64,
    /// Signed, 128 bits.
    Bits128,
}

impl Width {
    /// Whether `number` is within this width.
    #[inline]
    pub fn holds(self, number: i128) -> bool {
        self == Self::Bits128 || i64::try_from(number).is_ok()
    }
}

/// The integer in `text`: a sign, a prefix such as `0x`, then digits with any `_` among them.
/// The caller's grammar decides which of those it allows.
pub fn parse_integer(text: &str) -> Option<i128> {
    if let Ok(small) = text.parse::<i64>() {
        return Some(small.into());
    }
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (radix, digits) = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &unsigned[2..]),
        [b'0', b'o', ..] => (8, &unsigned[2..]),
        [b'0', b'b', ..] => (2, &unsigned[2..]),
        _ => (10, unsigned),
    };
    let sign = if text.starts_with('-') { "-" } else { "" };
    i128::from_str_radix(&format!("{sign}{}", digits.replace('_', "")), radix).ok()
}

/// The float in `text`, unless it would become infinite or vanish to zero.
pub fn parse_float(text: &str) -> Option<f64> {
    let number: f64 = text.parse().or_else(|_| text.replace('_', "").parse()).ok()?;
    let mantissa = || text.split(['e', 'E']).next().unwrap_or_default();
    let vanished = number == 0.0 && mantissa().contains(|c| matches!(c, '1'..='9'));
    (number.is_finite() && !vanished).then_some(number)
}

impl Lowering<'_> {
    /// `number` as a value, or the error that the integer at `span` is too large.
    #[inline]
    pub fn integer(&self, number: Option<i128>, width: Width, span: Span) -> Result<Kind> {
        number.filter(|&number| width.holds(number)).map(Kind::Integer).ok_or_else(|| {
            let bits = if width == Width::Bits64 { 64 } else { 128 };
            self.out_of_range(span, &format!("a {bits}-bit integer"))
        })
    }

    /// `number` as a value, or the error that the float at `span` is out of range.
    #[inline]
    pub fn float(&self, number: Option<f64>, span: Span) -> Result<Kind> {
        number.map(Kind::Float).ok_or_else(|| self.out_of_range(span, "a float"))
    }

    #[cold]
    fn out_of_range(&self, span: Span, target: &str) -> crate::Error {
        let written = quoted(self.text().get(span.clone()).unwrap_or_default());
        self.error(span, format!("{written} does not fit in {target}"))
            .with_hint("put it in quotes to keep it as text")
    }
}

/// The type that untyped text is taken to have when nothing asks for one: `true`, `false`, or a
/// decimal number with no exponent, no `+` and no leading zero.
pub fn guess_type(text: &str) -> Option<Kind> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let digits = unsigned.bytes().take_while(u8::is_ascii_digit).count();
    if digits == 0 || (digits > 1 && unsigned.starts_with('0')) {
        return text.parse().ok().map(Kind::Bool);
    }
    match &unsigned.as_bytes()[digits..] {
        [] => parse_integer(text).map(Kind::Integer),
        [b'.', fraction @ ..]
            if !fraction.is_empty() && fraction.iter().all(u8::is_ascii_digit) =>
        {
            parse_float(text).map(Kind::Float)
        }
        _ => None,
    }
}

/// How many ASCII digits `text` starts with.
#[inline]
pub fn leading_digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// The length of the fraction and exponent that `text` starts with, as in `.5e-3`.
#[inline]
pub fn float_tail(text: &str) -> usize {
    let fraction = text.strip_prefix('.').map_or(0, |rest| 1 + leading_digits(rest));
    let exponent = text[fraction..].strip_prefix(['e', 'E']).map_or(0, |rest| {
        let sign = usize::from(rest.starts_with(['+', '-']));
        match leading_digits(&rest[sign..]) {
            0 => 0,
            digits => 1 + sign + digits,
        }
    });
    fraction + exponent
}
