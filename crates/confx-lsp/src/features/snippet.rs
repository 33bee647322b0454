//! A new entry with the keys that its value must have, and a tab stop at each of their values.

use super::written;
use confval::{Language, Map, Nesting, Value};

/// What is written where a string is to be typed, and where any other value is.
const TEXT_STOP: &str = "confxstop";
const OTHER_STOP: u32 = 1_902_837_465;

/// The snippet for the entry `key`, whose value `needs` these keys. `lead` is the key as it is
/// written, with the mark after it.
pub fn entry(
    language: &Language,
    (key, lead): (&str, &str),
    needs: &[(String, Value)],
    starts_line: bool,
) -> Option<String> {
    needs.first()?;
    let stop = |blank: &Value| match blank.as_str() {
        Some("") => TEXT_STOP.into(),
        _ if blank.is_null() => OTHER_STOP.into(),
        _ => blank.clone(),
    };
    let value =
        Value::from(Map::from_iter(needs.iter().map(|(key, blank)| (key.as_str(), stop(blank)))));
    // An editor indents the later lines as it does the first, which is right only at a line's start.
    let text = match language.punctuation.nesting {
        Nesting::Indentation | Nesting::IndentationOrBrackets if starts_line => {
            written(language, &Map::from_iter([(key, value)]).into(), false)?
        }
        _ => {
            lead.to_owned()
                + &written(language, &value, true).filter(|text| !text.contains('\n'))?
        }
    };
    let text =
        text.replace('\\', r"\\").replace('$', r"\$").replace(&OTHER_STOP.to_string(), TEXT_STOP);
    let mut pieces = text.split(TEXT_STOP);
    let first = pieces.next()?.to_owned();
    Some(
        pieces
            .zip(1..)
            .fold(first, |snippet, (piece, number)| format!("{snippet}${number}{piece}")),
    )
}
