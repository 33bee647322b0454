//! Integers, floats, complex numbers and durations, as Go spells them.

use confval::syntax::number::{Width, parse_float, parse_integer};
use confval::syntax::{Lowering, Span};
use confval::{Duration, DurationStyle, Kind, Result};

pub(crate) fn number(cx: &Lowering<'_>, text: &str, span: Span) -> Result<Kind> {
    let unsigned = text.trim_start_matches(['+', '-']);
    if unsigned.bytes().all(|byte| byte.is_ascii_digit())
        || unsigned.starts_with("0x")
        || unsigned.starts_with("0X")
    {
        let is_octal = unsigned.starts_with('0') && !unsigned.contains(['x', 'X']);
        let number =
            if is_octal { i128::from_str_radix(text, 8).ok() } else { parse_integer(text) };
        return cx.integer(number, Width::Bits64, span);
    }
    if let Some(parts) = text.strip_suffix('i') {
        let is_sign = |&(at, _): &(usize, &str)| at > 0 && !parts[..at].ends_with(['e', 'E']);
        let (real, imaginary) = parts
            .match_indices(['+', '-'])
            .find(is_sign)
            .map_or(("0", parts), |(at, _)| parts.split_at(at));
        let both = parse_float(real.trim_end()).zip(parse_float(imaginary));
        return both.map_or_else(
            || cx.float(None, span),
            |(real, imaginary)| Ok(Kind::Complex(real, imaginary)),
        );
    }
    if !text.ends_with(['s', 'm', 'h']) {
        return cx.float(parse_float(text), span);
    }
    // What Go cannot hold as a duration, it keeps as text.
    let duration =
        Duration::parse(text).filter(|duration| Width::Bits64.holds(duration.as_nanos()));
    Ok(duration.map_or_else(
        || Kind::String(text.into()),
        |duration| Kind::Duration(duration.with_style(DurationStyle::Nanos)),
    ))
}
