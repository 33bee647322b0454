//! UCL's `5m` where a time is due.

use super::{Level, Rule, example};
use crate::Finding;
use confval::Code;
use confval::error::quoted;
use confx_core::{Error, ErrorKind, Format, Kind, Value};

pub(super) const RULE: Rule = Rule {
    code: Code("million-for-minutes"),
    level: Level::Warning,
    summary: "A time is written with the suffix `m`, which in UCL is a million.",
    why: "`5m` is five million seconds, or 58 days. Five minutes is `5min`. A value counts as a time\n\
          if its key ends in a word such as `timeout`, or if it overrides a duration.",
    example: example("a.ucl", "timeout = 5m;\n", "timeout = 5min;\n"),
};

/// The last words of keys that hold a time, whatever the program.
const TIME_WORDS: &str = "age backoff delay duration expiration expire expires expiry interval \
                          keepalive lifetime period retention time timeout timeouts ttl wait";

pub(crate) fn check(format: Format, root: &Value) -> Vec<Finding> {
    let mut found = Vec::new();
    if format.name() == "ucl" {
        visit("", root, &mut found);
    }
    found
}

fn visit(key: &str, value: &Value, found: &mut Vec<Finding>) {
    match value.kind() {
        Kind::Map(map) => map.iter().for_each(|(key, inner)| visit(key, inner, found)),
        Kind::List(items) => items.iter().for_each(|item| visit(key, item, found)),
        Kind::Integer(_) | Kind::Float(_) => found.extend(finding(key, value)),
        _ => {}
    }
}

fn finding(key: &str, value: &Value) -> Option<Finding> {
    let place = value.origin()?;
    let digits = place.text().strip_suffix(['m', 'M'])?;
    let was_duration = value.overrode().iter().any(|old| old.as_duration().is_some());
    (was_duration || is_time(key)).then(|| {
        let minutes = format!("{digits}min");
        let message = format!("{} is {digits} million, not {digits} minutes", quoted(place.text()));
        let error = Error::new(ErrorKind::Mismatch, message).with_code(RULE.code).at(place.clone());
        let error = error.with_hint(format!("write {}", quoted(&minutes)));
        Finding::new(RULE.level, error.with_fix(Some((place.clone(), minutes))))
    })
}

/// Whether `key` is as `timeout`, `cache_ttl`, `retryDelay` or `interval_max`.
fn is_time(key: &str) -> bool {
    let mut spaced = String::new();
    for c in key.chars() {
        spaced.extend((c.is_uppercase() && spaced.ends_with(char::is_lowercase)).then_some(' '));
        spaced.push(c);
    }
    let spaced = spaced.to_lowercase();
    let mut words = spaced.split(|c: char| !c.is_alphabetic());
    let last = words.rfind(|word| !matches!(*word, "" | "min" | "max")).unwrap_or_default();
    last.ends_with("timeout") || TIME_WORDS.split_whitespace().any(|word| word == last)
}
