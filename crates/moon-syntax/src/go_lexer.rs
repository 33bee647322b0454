//! How much of a text the reference parser's lexer takes as one token.

use confval::Duration;
use confval::syntax::escape::unescaped;

/// Whether the Go lexer takes all of `raw` as one bare string or key.
pub(crate) fn reads_as_text(raw: &str) -> bool {
    let is_hidden = |c: char| {
        let invisible = matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{206F}' | '\u{FEFF}');
        !matches!(c, ' '..='~')
            && (c.is_control()
                || c.is_whitespace()
                || invisible
                || matches!(c, '\u{E000}'..='\u{F8FF}' | '\u{FFFE}' | '\u{FFFF}' | '\u{F0000}'..))
    };
    let is_escaped = |at: usize| (at - raw[..at].trim_end_matches('\\').len()) % 2 == 1;
    if raw.char_indices().any(|(at, c)| is_hidden(c) && !is_escaped(at)) {
        return false;
    }
    let numeric = |c: char| c.is_ascii_digit() || c == '+' || c == '-';
    match raw.strip_prefix('.') {
        Some(rest) if !rest.starts_with(numeric) => rest.starts_with(char::is_lowercase),
        None if !raw.starts_with(numeric) => !raw.starts_with(['\\', '<']),
        _ => {
            let first_word = &raw[..unescaped(raw, b' ').next().unwrap_or(raw.len())];
            let is_duration = Duration::parse(first_word)
                .is_some_and(|duration| i64::try_from(duration.as_nanos()).is_ok());
            raw[number_length(raw)..].starts_with(|c: char| c.is_alphanumeric() || c == '_')
                && !is_duration
        }
    }
}

/// How much of `text` the Go lexer takes as a number. After a leading 0 it accepts only octal
/// digits, even in the fraction, which is why it does not read 0.9.
pub(crate) fn number_length(text: &str) -> usize {
    fn one<'a>(text: &'a str, of: &str) -> Option<&'a str> {
        text.strip_prefix(|c| of.contains(c))
    }
    let rest = one(text, ".").unwrap_or(text);
    let rest = one(rest, "+-").unwrap_or(rest);
    let (radix, rest) = match one(rest, "0") {
        Some(after_zero) => one(after_zero, "xX").map_or((8, after_zero), |digits| (16, digits)),
        None => (10, rest),
    };
    let mut rest = rest.trim_start_matches(|c: char| c.is_digit(radix));
    if let Some(fraction) = one(rest, ".") {
        rest = fraction.trim_start_matches(|c: char| c.is_digit(radix));
    }
    if let Some(power) = one(rest, "eE") {
        rest = one(power, "+-").unwrap_or(power).trim_start_matches(|c: char| c.is_ascii_digit());
    }
    text.len() - one(rest, "i").unwrap_or(rest).len()
}
