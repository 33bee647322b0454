//! Checking a value against the outline of a program's keys.
//!
//! Each line of an outline is `KEY TYPE`, then `required` if it is, indented by two spaces for each
//! level. The key `*` stands for any key or item. A type is `boolean`, `integer`, `number`,
//! `duration`, `string`, `list`, `map`, `any`, `removed`, or the allowed words joined by `|`.

use crate::Finding;
use crate::programs::rules::{MISSING_KEY, QUOTED_BOOLEAN, UNEXPECTED_VALUE};
use crate::rules::Level;
use confval::Code;
use confval::error::{did_you_mean, is_misspelling, quoted};
use confval::misspelt_key;
use confx_core::{Error, ErrorKind, Kind, Map, Value};

/// How one program matches its keys.
pub(super) struct Keys {
    pub program: &'static str,
    pub ignores_case: bool,
}

struct Key<'o> {
    name: &'o str,
    kind: &'o str,
    is_required: bool,
    inside: Vec<Key<'o>>,
}

fn parse<'o>(
    lines: &mut std::iter::Peekable<impl Iterator<Item = &'o str>>,
    indent: usize,
) -> Vec<Key<'o>> {
    let mut keys = Vec::new();
    while let Some(line) = lines.next_if(|line| line.len() - line.trim_start().len() == indent) {
        let mut words = line.split_whitespace();
        let (name, kind) = words.next().zip(words.next()).unwrap_or_default();
        keys.push(Key {
            name,
            kind,
            is_required: words.next().is_some(),
            inside: parse(lines, indent + 2),
        });
    }
    keys
}

impl Keys {
    pub fn check(&self, outline: &str, root: &Value) -> Vec<Finding> {
        let (mut lines, mut found) =
            (outline.lines().filter(|line| !line.starts_with('#')).peekable(), Vec::new());
        self.children(&parse(&mut lines, 0), root, &mut found);
        found.into_iter().map(|error| Finding::new(Level::Warning, error)).collect()
    }

    fn children(&self, known: &[Key<'_>], value: &Value, found: &mut Vec<Error>) {
        match (known, value.as_map()) {
            ([any @ Key { name: "*", .. }], map) => {
                // sconf's `nil` fills the value of a map whose keys the user chooses.
                let filled = value
                    .children()
                    .filter(|child| !(child.untyped_text() == Some("nil") && map.is_some()));
                filled.for_each(|child| self.value(any, child, found));
            }
            ([_, ..], Some(map)) => self.fields(known, map, value, found),
            _ => {}
        }
    }

    fn fields(&self, known: &[Key<'_>], map: &Map, whole: &Value, found: &mut Vec<Error>) {
        let is_it = |key: &Key<'_>, name: &str| {
            key.name == name || (self.ignores_case && key.name.eq_ignore_ascii_case(name))
        };
        for (name, value) in map {
            match known.iter().find(|key| is_it(key, name)) {
                Some(key) => self.value(key, value, found),
                None => found.extend(misspelt_key(name, known.iter().map(|key| key.name), map)),
            }
        }
        let is_there = |key: &&Key<'_>| {
            map.keys().any(|name| is_it(key, name) || is_misspelling(name, key.name))
        };
        for key in known.iter().filter(|key| key.is_required && !is_there(key)) {
            let first = map.keys().next().and_then(|first| map.key_origin(first));
            let message = format!("{} needs the key {} here", self.program, quoted(key.name));
            found.push(mistake(MISSING_KEY, message).or_at(first.or(whole.origin())));
        }
    }

    fn value(&self, key: &Key<'_>, value: &Value, found: &mut Vec<Error>) {
        if value.is_repeated_key() {
            return value.children().for_each(|one| self.value(key, one, found));
        }
        let text = value.untyped_text();
        let fits = match (key.kind, value.kind(), text) {
            ("any", ..)
            | ("map", Kind::Map(_), _)
            | ("list", Kind::List(_), _)
            | ("boolean", Kind::Bool(_), _) => true,
            ("string", _, Some(_))
            | ("string", Kind::String(_), _)
            | ("integer" | "number", Kind::Integer(_), _) => true,
            ("integer", _, Some(text)) => text.parse::<i64>().is_ok(),
            ("number", _, Some(text)) => text.parse::<f64>().is_ok(),
            ("duration", _, Some(text)) => confx_core::Duration::parse(text).is_some(),
            (words, Kind::String(text), _) if words.contains('|') => {
                words.split('|').any(|word| word.eq_ignore_ascii_case(text))
            }
            _ => false,
        };
        match fits {
            true => self.children(&key.inside, value, found),
            false => found.push(self.misfit(key, value).or_at(value.origin())),
        }
    }

    fn misfit(&self, key: &Key<'_>, value: &Value) -> Error {
        let (program, name) =
            (self.program, if key.name == "*" { "this".into() } else { quoted(key.name) });
        let (text, is_untyped) =
            (value.as_str().unwrap_or_default(), value.untyped_text().is_some());
        let is_truth =
            ["yes", "no", "true", "false", "on", "off"].contains(&text.to_lowercase().as_str());
        let (wanted, hint) = match key.kind {
            "removed" => {
                return mistake(
                    UNEXPECTED_VALUE,
                    format!("{program} no longer takes {name} here, and stops"),
                );
            }
            "boolean" if is_truth && !is_untyped => {
                let error = mistake(
                    QUOTED_BOOLEAN,
                    format!("this is text, which {program} does not read as a boolean"),
                );
                let fix = value.origin().map(|place| (place.clone(), text.to_owned()));
                return error
                    .with_hint(format!("write {} without quotes", quoted(text)))
                    .with_fix(fix);
            }
            "boolean" => ("`true` or `false`".into(), None),
            "map" | "list" if is_untyped && key.name == "*" => {
                (format!("a {}", key.kind), Some("write `nil` for one with nothing in it".into()))
            }
            "map" | "list" if is_untyped => {
                (format!("a {}", key.kind), Some("put something under it, or leave it out".into()))
            }
            "integer" => ("an integer".into(), None),
            words if words.contains('|') => (
                format!("one of {}", words.replace('|', ", ")),
                did_you_mean(text, "", words.split('|')),
            ),
            kind => (format!("a {kind}"), None),
        };
        mistake(UNEXPECTED_VALUE, format!("{program} needs {wanted} for {name}")).or_hint(hint)
    }
}

fn mistake(code: Code, message: String) -> Error {
    Error::new(ErrorKind::Mismatch, message).with_code(code)
}
