//! Matching the text of a path against a value.

use super::selector::Selector;
use super::{Kind, Map, Provenance, Value};
use crate::error::{Code, Flag, Phrase, did_you_mean, is_misspelling, quoted};
use crate::{Error, ErrorKind, Path, Result, Step, phrase};

/// A path longer than this leads nowhere, and is not worth matching every which way.
const MAX_WORDS: usize = 1024;

const QUOTES: [char; 2] = ['\'', '"'];

impl Path {
    /// Reads `text` against `root`, because `a.b` is one step where a key is so named and two
    /// where none is. The path need not exist.
    #[doc(hidden)]
    pub fn resolve(root: &Value, text: &str) -> Self {
        if matches!(text, "" | "." | "/") && root.child(&Step::Key(text.into())).is_none() {
            return Self::default();
        }
        let literal = steps(root, split_slashes(text, false));
        if root.at(&literal).is_some() {
            return Self(literal);
        }
        let usual = steps(root, split_slashes(text, true));
        let other =
            || existing(root, text.trim_start_matches(['.', '/']).replace("\\.", ".").as_str());
        Self(root.at(&usual).is_none().then(other).flatten().unwrap_or(usual))
    }
}

/// Any reading of `text` that leads to a value, where a key may hold dots and slashes.
fn existing(here: &Value, text: &str) -> Option<Vec<Step>> {
    let stops = text.match_indices(['.', '/', '[']).map(|(at, _)| at).take(MAX_WORDS);
    let words = stops.chain([text.len()]).map(|end| (Some(step(Some(here), &text[..end])), end));
    bracketed(Some(here), text).into_iter().chain(words).find_map(|(first, length)| {
        let (first, rest) = (first?, &text[length..]);
        let child = here.child(&first)?;
        let later = match rest {
            "" => Vec::new(),
            _ => existing(child, rest.strip_prefix(['.', '/']).unwrap_or(rest))?,
        };
        Some([vec![first], later].concat())
    })
}

/// Refuses `path`, which is how `text` reads, if it would make a key of what looks like the syntax
/// of a path.
pub fn check_new_keys(root: &Value, text: &str, path: &Path) -> Result<()> {
    let (mut here, is_slashed) = (Some(root), split_slashes(text, true).len() > 1);
    for (depth, step) in path.0.iter().enumerate() {
        let parent = here;
        here = here.and_then(|value| value.child(step));
        let (None, Step::Key(key)) = (here, step) else { continue };
        if let Some(list) = parent.filter(|parent| parent.as_list().is_some()) {
            return Err(missing(list, &path.0[..depth], step));
        }
        let names_key =
            |(first, _)| parent.and_then(Value::as_map).is_some_and(|map| map.contains_key(first));
        let is_syntax = key.contains(['[', '(', '*', '=', '\\'])
            || (is_slashed && key.split_once('.').is_some_and(names_key));
        if is_syntax && !QUOTES.iter().any(|quote| text.contains(&format!("{quote}{key}{quote}"))) {
            let message =
                format!("there is no key {}, and it looks like part of a path", quoted(key));
            let hint = format!(
                "to make a key of that name, write {}; `list[key=value]` picks an item",
                quoted(&format!("'{key}'"))
            );
            return Err(Error::new(ErrorKind::NotFound, message).with_hint(hint));
        }
    }
    Ok(())
}

fn steps(root: &Value, mut segments: Vec<String>) -> Vec<Step> {
    let slashed = segments.len() > 1;
    if slashed && segments[0].is_empty() && root.child(&Step::Key(String::new())).is_none() {
        segments.remove(0);
    }
    let (mut steps, mut here) = (Vec::new(), Some(root));
    for segment in segments {
        let dotted = split_dots(here, &segment);
        let reached = here.and_then(|value| value.at(&dotted));
        let is_quoted = quoted_key(&segment).is_some_and(|(_, length)| length == segment.len());
        // Between slashes, a dot is part of a new key's name.
        if reached.is_some()
            || !slashed
            || segment.ends_with(']')
            || segment.contains("].")
            || is_quoted
        {
            steps.extend(dotted);
        } else {
            steps.push(step(here, &segment));
        }
        here = reached;
    }
    steps
}

/// The value that `text` names, or an error that says how far the path leads.
pub fn find<'a>(root: &'a Value, text: &str) -> Result<(Path, &'a Value)> {
    let path = Path::resolve(root, text);
    let mut here = root;
    for (depth, step) in path.0.iter().enumerate() {
        here = here.child(step).ok_or_else(|| missing(here, &path.0[..depth], step))?;
    }
    Ok((path, here))
}

/// Why `step` leads nowhere from `parent`, which is at `steps`.
pub(crate) fn missing(parent: &Value, steps: &[Step], step: &Step) -> Error {
    let place = match steps {
        [] => "the top level".into(),
        _ => quoted(&Path(steps.to_vec()).to_string()),
    };
    let name = match step {
        Step::Key(key) => key.clone(),
        Step::Index(index) => index.cast_signed().to_string(),
    };
    let (message, hint) = match &parent.kind {
        Kind::Map(map) => {
            let listed = || {
                let keys: Vec<String> = map.keys().take(8).map(quoted).collect();
                let more = if map.len() > keys.len() { " and more" } else { "" };
                (!keys.is_empty()).then(|| format!("it has {}{more}", keys.join(", ")).into())
            };
            let hint = did_you_mean(&name, "", map.keys()).or_else(listed);
            (format!("{place} has no key {}", quoted(&name)), hint)
        }
        Kind::List(items) if let Some((selector, _)) = Selector::at_start_of(&name) => {
            let (message, hint) = selector.explain(items, &place);
            (message, Some(hint.into()))
        }
        Kind::List(items) if has_section(parent, &name) => (
            format!(
                "{place} is a list of {} sections, so it has no key {}",
                items.len(),
                quoted(&name)
            ),
            Some(phrase![Flag::new("merge-sections"), " joins them into one map, by their names"]),
        ),
        Kind::List(items) => (
            format!("{place} has no item {}", quoted(&name)),
            Some(format!("it is a list of {}, counted from 0", items.len()).into()),
        ),
        other => (format!("{place} is {}, so it has no {}", other.describe(), quoted(&name)), None),
    };
    let origin = parent.origin().filter(|_| !steps.is_empty());
    Error::new(ErrorKind::NotFound, message).or_hint(hint).or_at(origin)
}

/// Whether `name` could be the name of a section, were those of `list` joined.
fn has_section(list: &Value, name: &str) -> bool {
    let is_named =
        |item: &Value| item.as_map().is_some() && item.children().all(Value::is_container);
    list.is_repeated_key() && name.parse::<isize>().is_err() && list.children().any(is_named)
}

/// Splits `text` at each slash that is not escaped, nor in quotes or a selector if `spares_quoted`.
fn split_slashes(text: &str, spares_quoted: bool) -> Vec<String> {
    let (mut segments, mut segment) = (Vec::new(), String::new());
    let mut rest = text;
    while let Some(c) = rest.chars().next() {
        let starts_word = segment.is_empty() || segment.ends_with(['.', '[']);
        let in_quotes = (spares_quoted && starts_word).then(|| quoted_key(rest)).flatten();
        let selector =
            || Selector::at_start_of(rest).filter(|_| spares_quoted).map(|(_, length)| length);
        let mut length =
            in_quotes.map(|(_, length)| length).or_else(selector).unwrap_or(c.len_utf8());
        match c {
            '/' => segments.push(std::mem::take(&mut segment)),
            '\\' if rest[1..].starts_with(['/', '\\']) => {
                segment.push_str(&rest[1..2]);
                length = 2;
            }
            _ => segment.push_str(&rest[..length]),
        }
        rest = &rest[length..];
    }
    segments.push(segment);
    segments
}

/// Splits `a.b[1].'c.d'`, taking at each level the longest key that exists.
fn split_dots(mut here: Option<&Value>, mut rest: &str) -> Vec<Step> {
    let mut steps = Vec::new();
    loop {
        let ends = || {
            let stops = rest.match_indices(['.', '[']).map(|(at, _)| at);
            let boundary =
                |&at: &usize| rest[at..].starts_with('.') || bracketed(None, &rest[at..]).is_some();
            stops.take(MAX_WORDS).filter(|&at| at > 0).filter(boundary).chain([rest.len()])
        };
        let exists = |&end: &usize| here.and_then(|v| v.as_map()?.get(&rest[..end])).is_some();
        let existing = ends().filter(exists).last();
        if existing.is_none() && steps.is_empty() && rest.len() > 1 && rest.starts_with('.') {
            rest = &rest[1..];
            continue;
        }
        let marked = || {
            bracketed(here, rest)
                .or(quoted_key(rest).map(|(key, length)| (Some(Step::Key(key.into())), length)))
        };
        let (next, length) = match existing {
            Some(end) => (Some(Step::Key(rest[..end].into())), end),
            None => marked().unwrap_or_else(|| {
                let end = ends().next().unwrap_or(rest.len());
                (Some(step(here, &rest[..end])), end)
            }),
        };
        if let Some(next) = next {
            here = here.and_then(|value| value.child(&next));
            steps.push(next);
        }
        rest = &rest[length..];
        if rest.is_empty() {
            return steps;
        }
        rest = rest.strip_prefix('.').unwrap_or(rest);
    }
}

/// The `'a.b'` at the start of `text` without its quotes, and its length with them.
pub(super) fn quoted_key(text: &str) -> Option<(&str, usize)> {
    let (inside, quote) = (text.strip_prefix(QUOTES)?, &text[..1]);
    let ends_word =
        |&end: &usize| inside[end + 1..].chars().next().is_none_or(|c| "./[]".contains(c));
    let end = inside.match_indices(quote).take(MAX_WORDS).map(|(at, _)| at).find(ends_word)?;
    Some((&inside[..end], end + 2))
}

/// The step that the `[1]`, `[-1]`, `[]`, `[+]`, `["key"]` or `[key=value]` at the start of `text`
/// takes, and its length. A selector that does not pick one item is kept as a key, for the error.
fn bracketed(parent: Option<&Value>, text: &str) -> Option<(Option<Step>, usize)> {
    let inside = text.strip_prefix('[')?;
    if let Some((selector, length)) = Selector::at_start_of(text) {
        // A key that may be repeated is a list of one, so it stands for its own item.
        if parent
            .is_some_and(|only| only.provenance == Provenance::Repeatable && selector.picks(only))
        {
            return Some((None, length));
        }
        let step = match selector.positions(parent.and_then(Value::as_list).unwrap_or_default())[..]
        {
            [only] => Step::Index(only),
            _ => Step::Key(text[..length].into()),
        };
        return Some((Some(step), length));
    }
    let (step, length) = match quoted_key(inside) {
        Some((key, length)) => (Step::Key(key.into()), length),
        None => {
            let length = inside.find(|c: char| !c.is_ascii_digit() && c != '-' && c != '+')?;
            (Step::Index(position(parent, &inside[..length])?), length)
        }
    };
    inside[length..].starts_with(']').then_some((Some(step), length + 2))
}

/// The index that `word` names. One that counts back past the start wraps, and leads nowhere.
fn position(list: Option<&Value>, word: &str) -> Option<usize> {
    let length = list.and_then(Value::as_list).map_or(0, <[_]>::len);
    if matches!(word, "" | "+") {
        return Some(length);
    }
    let number: isize = word.parse().ok()?;
    let from_end = length.checked_add_signed(number).filter(|_| number < 0);
    Some(from_end.unwrap_or(number.cast_unsigned()))
}

fn step(parent: Option<&Value>, word: &str) -> Step {
    let is_missing =
        parent.is_none_or(|parent| parent.is_null() || parent.untyped_text() == Some(""));
    match position(parent, word).filter(|_| !word.is_empty()) {
        Some(index) if parent.and_then(Value::as_list).is_some() => Step::Index(index),
        Some(_) if is_missing && word == "0" => Step::Index(0),
        _ => Step::Key(word.into()),
    }
}

/// The warning that `key` of `map` is a misspelling of one of the `known` keys, which `map` lacks.
pub fn misspelt_key<'a>(
    key: &str,
    known: impl IntoIterator<Item = &'a str>,
    map: &Map,
) -> Option<Error> {
    let known: Vec<&str> = known.into_iter().collect();
    // People put a mark before a key to switch it off.
    let is_own = known.contains(&key) || !key.starts_with(char::is_alphanumeric);
    let meant =
        known.into_iter().find(|it| !is_own && is_misspelling(key, it) && !map.contains_key(it))?;
    let hint = Phrase::from(format!("did you mean {}?", quoted(meant))).suggesting(meant.into());
    let error = Error::new(ErrorKind::Mismatch, format!("{} is not a known key", quoted(key)));
    Some(error.with_code(Code::MISSPELT_KEY).advise(hint).or_at(map.key_origin(key)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dots_and_brackets_yield_to_literal_keys() {
        let root: Value = serde_json::from_str(
            r#"{"p": [{"n": 1}], "a.b": 2, "a": {"b": 3, "x.y": {"z": 4}}, "u/v": 5, "q[0]": 6}"#,
        )
        .unwrap();
        for (text, wanted) in [
            ("p/0/n", 1),
            ("p.0.n", 1),
            ("p[0].n", 1),
            ("/p[0]/n", 1),
            ("a.b", 2),
            ("a/b", 3),
            ("a.x.y.z", 4),
            ("u\\/v", 5),
            ("q[0]", 6),
            (".p[-1].n", 1),
            ("p/-1/n", 1),
            ("a.'x.y'.z", 4),
            ("a[\"x.y\"].z", 4),
            ("'u/v'", 5),
        ] {
            assert_eq!(root.get(text), Some(&wanted.into()), "{text}");
        }
        assert_eq!(root.get("."), Some(&root));
    }

    #[test]
    fn a_new_key_keeps_its_dots_only_between_slashes() {
        let root: Value = serde_json::from_str(r#"{"a": {"mail": {}}}"#).unwrap();
        assert_eq!(Path::resolve(&root, "a/mail.example").to_string(), "a/mail.example");
        assert_eq!(Path::resolve(&root, "b.c[0]").to_string(), "b/c/0");
    }
}
