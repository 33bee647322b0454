//! What a bare value is: a number with its suffix, a boolean, null, a date-time, or text.

use crate::{Dialect, ParseNode, nats};
use confval::expr::Expr;
use confval::syntax::number::{
    Decimal, Width, float_tail, leading_digits, parse_float, parse_integer,
};
use confval::syntax::{Lowering, Span};
use confval::{DateTime, Duration, DurationStyle, Kind, Result};

const SECOND: i128 = 1_000_000_000;

/// The suffixes of durations and their lengths in nanoseconds, the longest first.
pub(crate) const TIME_UNITS: [(&str, i128); 7] = [
    ("y", 365 * 86_400 * SECOND),
    ("w", 7 * 86_400 * SECOND),
    ("d", 86_400 * SECOND),
    ("h", 3_600 * SECOND),
    ("min", 60 * SECOND),
    ("s", SECOND),
    ("ms", SECOND / 1000),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Suffix {
    None,
    Times(i128),
    Bytes(i128),
    Nanos(i128),
}

/// A number as it is written.
#[derive(Clone, Copy)]
pub(crate) struct Numeral<'t> {
    pub digits: &'t str,
    pub is_float: bool,
    pub is_hex: bool,
    pub suffix: Suffix,
}

impl Dialect {
    #[inline]
    pub(crate) fn atom(self, cx: &Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
        match self.typed(cx, node)? {
            Some(kind) => Ok(cx.value(kind, node.span())),
            None if self == Dialect::Nats
                && let Some(reference) = nats::reference(cx, node) =>
            {
                Ok(reference)
            }
            None => self.string(cx, node),
        }
    }

    /// What a bare value is, unless it is text.
    #[inline]
    pub(crate) fn typed(self, cx: &Lowering<'_>, node: ParseNode<'_>) -> Result<Option<Kind>> {
        let text = node.text();
        let kind = match (Numeral::of(text), self) {
            (_, Dialect::Nats) => nats::typed(cx, node)?,
            (Some(numeral), Dialect::Ucl)
            | (Some(numeral @ Numeral { suffix: Suffix::None, .. }), _) => {
                Some(numeral.value(cx, node.span())?)
            }
            (_, Dialect::Ucl) => keyword(text),
            (_, Dialect::Confl) => text.parse().ok().map(Kind::Bool),
        };
        Ok(kind.or_else(|| DateTime::parse(text).map(Kind::DateTime)))
    }
}

pub(crate) fn keyword(text: &str) -> Option<Kind> {
    let is_any = |words: [&str; 3]| words.iter().any(|word| text.eq_ignore_ascii_case(word));
    match text {
        "null" => Some(Kind::Null),
        "nan" => Some(Kind::Float(f64::NAN)),
        "inf" => Some(Kind::Float(f64::INFINITY)),
        _ if is_any(["true", "yes", "on"]) => Some(Kind::Bool(true)),
        _ if is_any(["false", "no", "off"]) => Some(Kind::Bool(false)),
        _ => None,
    }
}

impl<'t> Numeral<'t> {
    /// The number that all of `text` is.
    #[inline]
    pub fn of(text: &'t str) -> Option<Self> {
        let unsigned = text.strip_prefix('-').unwrap_or(text);
        let whole = Some(leading_digits(unsigned)).filter(|&digits| digits > 0)?;
        let hex = match unsigned.as_bytes() {
            [b'0', b'x' | b'X', digits @ ..] => {
                digits.iter().take_while(|byte| byte.is_ascii_hexdigit()).count()
            }
            _ => 0,
        };
        let tail = if hex > 0 { 1 + hex } else { float_tail(&unsigned[whole..]) };
        let (digits, suffix) = text.split_at(text.len() - unsigned.len() + whole + tail);
        Some(Self {
            digits,
            is_float: hex == 0 && tail > 0,
            is_hex: hex > 0,
            suffix: Suffix::of(suffix)?,
        })
    }

    #[inline]
    fn value(self, cx: &Lowering<'_>, span: Span) -> Result<Kind> {
        let exact = |factor| match self.is_float {
            true => Decimal::parse(self.digits)?.times(factor),
            false => Decimal::new(parse_integer(self.digits)?, 0).times(factor),
        };
        let nearest = |factor: i128, divisor: f64| {
            let rough = || Some(parse_float(self.digits)? * factor as f64);
            let number =
                exact(factor).map(Decimal::to_float).or_else(rough).map(|number| number / divisor);
            number.filter(|number| number.is_finite() && parse_float(self.digits).is_some())
        };
        match self.suffix {
            Suffix::None if self.is_float => cx.float(parse_float(self.digits), span),
            Suffix::None => cx.integer(parse_integer(self.digits), Width::Bits64, span),
            Suffix::Times(factor) if self.is_float => cx.float(nearest(factor, 1.0), span),
            Suffix::Times(factor) | Suffix::Bytes(factor) => {
                match exact(factor).and_then(Decimal::whole) {
                    None if self.is_float => cx.float(nearest(factor, 1.0), span),
                    whole => cx.integer(whole, Width::Bits64, span),
                }
            }
            // Finer than a nanosecond, or longer than the universe, it stays a count of seconds.
            Suffix::Nanos(factor) => match exact(factor)
                .and_then(Decimal::whole)
                .and_then(Duration::from_nanos)
            {
                Some(duration) => Ok(Kind::Duration(duration.with_style(DurationStyle::Seconds))),
                None => cx.float(nearest(factor, 1e9), span),
            },
        }
    }
}

impl Suffix {
    #[inline]
    fn of(text: &str) -> Option<Self> {
        if text.is_empty() || text.len() > 3 {
            return text.is_empty().then_some(Self::None);
        }
        let text = text.to_ascii_lowercase();
        if let Some((_, nanos)) = TIME_UNITS.iter().find(|(unit, _)| *unit == text) {
            return Some(Self::Nanos(*nanos));
        }
        let (scale, unit) = text.split_at_checked(1)?;
        let power = ["k", "m", "g"].iter().position(|letter| *letter == scale)? as u32 + 1;
        match unit {
            "" => Some(Self::Times(1000_i128.pow(power))),
            "b" => Some(Self::Bytes(1024_i128.pow(power))),
            "s" => Some(Self::Nanos(1000_i128.pow(power) * SECOND)),
            _ => None,
        }
    }
}
