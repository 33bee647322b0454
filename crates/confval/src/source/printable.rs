//! A user's text, made safe to print.

use std::fmt::Write;

/// `text` with the characters that could steer a terminal written as escapes.
pub fn printable(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        push_printable(c, &mut out);
    }
    out
}

pub(crate) fn push_printable(c: char, out: &mut String) {
    let reorders = matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{FEFF}');
    if c.is_control() || reorders {
        let _ = write!(out, "{}", c.escape_default());
    } else {
        out.push(c);
    }
}

/// `text` made safe to print, and cut after `max_chars` characters.
pub fn shortened(text: &str, max_chars: usize) -> String {
    match text.char_indices().nth(max_chars) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}
