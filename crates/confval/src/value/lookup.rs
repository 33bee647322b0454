//! Matching the text of a path against a value.

use super::{Kind, Value};
use crate::error::{did_you_mean, quoted};
use crate::{Error, ErrorKind, Path, Result, Step};

/// A path longer than this leads nowhere, and is not worth matching every which way.
const MOST_WORDS: usize = 1024;

impl Path {
    /// Reads `text` against `root`, because `a.b` is one step where a key is so named and two
    /// where none is. The path need not exist.
    #[doc(hidden)]
    pub fn resolve(root: &Value, text: &str) -> Self {
        if matches!(text, "" | "." | "/") && root.child(&Step::Key(text.into())).is_none() {
            return Self::default();
        }
        let mut segments = split_slashes(text);
        let slashed = segments.len() > 1;
        if slashed && segments[0].is_empty() && root.child(&Step::Key(String::new())).is_none() {
            segments.remove(0);
        }
        let (mut steps, mut here) = (Vec::new(), Some(root));
        for segment in segments {
            let dotted = split_dots(here, &segment);
            let reached = here.and_then(|value| value.at(&dotted));
            // Between slashes, a dot is part of a new key's name.
            if reached.is_some() || !slashed || segment.ends_with(']') {
                steps.extend(dotted);
            } else {
                steps.push(step(here, &segment));
            }
            here = reached;
        }
        Self(steps)
    }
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
        Step::Index(index) => index.to_string(),
    };
    let (message, hint) = match &parent.kind {
        Kind::Map(map) => {
            let listed = || {
                let keys: Vec<String> = map.keys().take(8).map(quoted).collect();
                let more = if map.len() > keys.len() { " and more" } else { "" };
                (!keys.is_empty()).then(|| format!("it has {}{more}", keys.join(", ")))
            };
            let hint = did_you_mean(&name, "", map.keys()).or_else(listed);
            (format!("{place} has no key {}", quoted(&name)), hint)
        }
        Kind::List(items) => (
            format!("{place} has no item {}", quoted(&name)),
            Some(format!("it is a list of {}, counted from 0", items.len())),
        ),
        other => (format!("{place} is {}, so it has no {}", other.describe(), quoted(&name)), None),
    };
    let origin = parent.origin().filter(|_| !steps.is_empty());
    Error::new(ErrorKind::NotFound, message).or_hint(hint).or_at(origin)
}

fn split_slashes(text: &str) -> Vec<String> {
    let (mut segments, mut segment) = (Vec::new(), String::new());
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '/' => segments.push(std::mem::take(&mut segment)),
            '\\' => segment.push(chars.next_if(|next| matches!(next, '/' | '\\')).unwrap_or(c)),
            _ => segment.push(c),
        }
    }
    segments.push(segment);
    segments
}

/// Splits `a.b[1].c`, taking at each level the longest key that exists.
fn split_dots(mut here: Option<&Value>, mut rest: &str) -> Vec<Step> {
    let mut steps = Vec::new();
    loop {
        let ends = || {
            let stops = rest.match_indices(['.', '[']).map(|(at, _)| at);
            let boundary =
                |&at: &usize| rest[at..].starts_with('.') || index(&rest[at..]).is_some();
            stops.take(MOST_WORDS).filter(|&at| at > 0).filter(boundary).chain([rest.len()])
        };
        let exists = |&end: &usize| here.and_then(|v| v.as_map()?.get(&rest[..end])).is_some();
        let (next, length) = match (ends().filter(exists).last(), index(rest)) {
            (None, Some((position, length))) => (Step::Index(position), length),
            (existing, _) => {
                let end = existing.or_else(|| ends().next()).unwrap_or(rest.len());
                (step(here, &rest[..end]), end)
            }
        };
        here = here.and_then(|value| value.child(&next));
        steps.push(next);
        rest = &rest[length..];
        if rest.is_empty() {
            return steps;
        }
        rest = rest.strip_prefix('.').unwrap_or(rest);
    }
}

/// The `[1]` at the start of `text`, and its length.
fn index(text: &str) -> Option<(usize, usize)> {
    let inside = text.strip_prefix('[')?;
    let digits = inside.bytes().take_while(u8::is_ascii_digit).count();
    inside[digits..].starts_with(']').then_some(())?;
    Some((inside[..digits].parse().ok()?, digits + 2))
}

fn step(parent: Option<&Value>, word: &str) -> Step {
    match (parent.and_then(Value::as_list), word.parse()) {
        (Some(_), Ok(index)) => Step::Index(index),
        _ => Step::Key(word.into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dots_and_brackets_yield_to_literal_keys() {
        let root = crate::formats::json::parse(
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
        ] {
            assert_eq!(root.get(text), Some(&wanted.into()), "{text}");
        }
        assert_eq!(root.get("."), Some(&root));
    }

    #[test]
    fn a_new_key_keeps_its_dots_only_between_slashes() {
        let root = crate::formats::json::parse(r#"{"a": {"mail": {}}}"#).unwrap();
        assert_eq!(Path::resolve(&root, "a/mail.example").to_string(), "a/mail.example");
        assert_eq!(Path::resolve(&root, "b.c[0]").to_string(), "b/c/0");
    }
}
