//! Characters that look like a space or like nothing, as text pasted from a web page has.

use crate::error::{Notices, quoted};
use crate::{Code, Error, ErrorKind, NoticeKind, Value, phrase};

/// Whether `c` shows as nothing, or as a space without being one.
pub fn is_invisible(c: char) -> bool {
    let has_no_width = matches!(c, '\u{AD}' | '\u{200B}' | '\u{2060}' | '\u{FEFF}');
    (c.is_whitespace() || c.is_control() || has_no_width) && !matches!(c, ' ' | '\t' | '\n')
}

/// What a message calls the invisible character `c`.
pub fn name(c: char) -> String {
    format!("the invisible character U+{:04X}", u32::from(c))
}

/// What to do about the invisible character `c`.
pub fn remedy(c: char) -> &'static str {
    if c.is_whitespace() { "replace it with an ordinary space" } else { "remove it" }
}

/// Points out such a character on the line of a syntax error, since the reader cannot see it.
pub(crate) fn point_out(error: Error) -> Error {
    let Some(place) = error.origin().filter(|_| error.kind() == ErrorKind::Syntax) else {
        return error;
    };
    let source = place.source();
    let start = source.line_of(place.range().start).1;
    let line = source.text()[start..].lines().next().unwrap_or_default();
    let Some((at, c)) = line.char_indices().find(|&(_, c)| is_invisible(c)) else { return error };
    if error.code() == Code::INVISIBLE_CHARACTER && place.text().starts_with(c) {
        return error.with_hint(remedy(c));
    }
    let origin = source.origin(start + at..start + at + c.len_utf8());
    let mut hint = phrase!["this line holds ", name(c), ": ", remedy(c)];
    if let Some(own) = error.advice() {
        hint = phrase![hint, "; or else ", own.clone()];
    }
    error.advise(hint).also_at(origin, &name(c))
}

/// Gives a hint for each key that starts or ends with one: it is valid, but no program asks for it.
pub(crate) fn hint_at_keys(value: &Value, notices: &mut Notices) {
    for (key, origin, _) in value.as_map().into_iter().flat_map(|map| map.entries()) {
        let mut ends = key.chars().next().into_iter().chain(key.chars().next_back());
        if let Some(c) = ends.find(|&c| is_invisible(c)) {
            notices.push(NoticeKind::Hint, || {
                let message = format!("the key {} includes {}", quoted(key), name(c));
                Error::new(ErrorKind::Syntax, message)
                    .with_code(Code::STRAY_CHARACTERS)
                    .or_at(origin)
                    .with_hint(remedy(c))
            });
        }
    }
    value.children().for_each(|child| hint_at_keys(child, notices));
}
