//! Reading numbers exactly, or not at all.

use super::{Lowering, Span};
use crate::error::quoted;
use crate::{Kind, Result};
use std::fmt;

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

/// A decimal number held exactly, so that `1.1` hours is 3960 seconds and no more.
#[derive(Clone, Copy, Debug)]
pub struct Decimal {
    digits: i128,
    exponent: i32,
}

impl Decimal {
    /// `digits` times ten to the `exponent`.
    pub fn new(digits: i128, exponent: i32) -> Self {
        Self { digits, exponent }
    }

    /// Reads digits with an optional sign, point and exponent, if they fit in 128 bits.
    pub fn parse(text: &str) -> Option<Self> {
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent =
            exponent.parse::<i32>().ok()?.checked_sub(fraction.len().try_into().ok()?)?;
        Some(Self::new(format!("{whole}{fraction}").parse().ok()?, exponent))
    }

    /// The product with `factor`.
    pub fn times(self, factor: i128) -> Option<Self> {
        Some(Self::new(self.digits.checked_mul(factor)?, self.exponent))
    }

    /// The number, if it is whole.
    pub fn whole(self) -> Option<i128> {
        let divisor = 10_i128.checked_pow(self.exponent.min(0).unsigned_abs());
        let exact = divisor.map_or(self.digits == 0, |divisor| self.digits % divisor == 0);
        self.truncated().filter(|_| exact)
    }

    /// The nearest float.
    pub fn to_float(self) -> f64 {
        format!("{}e{}", self.digits, self.exponent).parse().unwrap_or(f64::NAN)
    }

    pub(crate) fn truncated(self) -> Option<i128> {
        match (self.exponent >= 0, 10_i128.checked_pow(self.exponent.unsigned_abs())) {
            (true, scale) => self.digits.checked_mul(scale?),
            (false, scale) => Some(scale.map_or(0, |scale| self.digits / scale)),
        }
    }
}

/// Plain digits, with no exponent and no trailing zeros after the point.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let zeros = self.exponent.unsigned_abs() as usize;
        if self.exponent >= 0 {
            return write!(f, "{}{}", self.digits, "0".repeat(zeros));
        }
        let digits = "0".repeat(zeros) + &self.digits.unsigned_abs().to_string();
        let (whole, fraction) = digits.split_at(digits.len() - zeros);
        let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
        let sign = if self.digits < 0 { "-" } else { "" };
        let point = if fraction.is_empty() { "" } else { "." };
        write!(f, "{sign}{whole:0>1}{point}{fraction}")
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
