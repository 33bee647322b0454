//! The mistakes in an administrator's own files that rspamd keeps quiet about.

use super::{Installation, sections, stock};
use crate::Finding;
use crate::programs::rules::{OVERRIDE_DROPS_KEYS, REPEATED_SECTION};
use crate::rules::Level;
use confval::error::quoted;
use confval::expr::{Inclusion, Repeat};
use confval::misspelt_key;
use confval::{Error, ErrorKind, Map, Origin, Value};

/// The priority of `override.d`.
const OVERRIDING: u8 = 10;

/// How many of the keys that are lost a message names.
const MAX_NAMED: usize = 6;

pub fn check(installation: &Installation) -> Vec<Finding> {
    let mut found = Vec::new();
    for include in installation.own_includes() {
        let Some(map) = installation.document.value.at(include.map.steps()).and_then(Value::as_map)
        else {
            continue;
        };
        let (file, section) =
            (OwnFile { installation, include }, sections::keys(include.map.steps()));
        for (key, value) in map.iter().filter(|(_, value)| file.has(value.origin())) {
            let place = map.key_origin(key).filter(|at| file.has(Some(at))).or(value.origin());
            let mistake = repeated_section(&section, key, value)
                .or_else(|| dropped_keys(include, key, value));
            found.extend(mistake.map(|error| error.or_at(place)));
        }
        if !section.is_empty() {
            file.misspelt_keys(map, &stock::keys(&section).collect::<Vec<_>>(), 0, &mut found);
        }
    }
    found.into_iter().map(|error| Finding::new(Level::Warning, error)).collect()
}

fn repeated_section(section: &[&str], key: &str, value: &Value) -> Option<Error> {
    let is_block =
        value.as_map().is_some() || (value.is_repeated_key() && value[0].as_map().is_some());
    let is_real = stock::keys(section).any(|known| known == key) || !value.overrode().is_empty();
    (is_block && section.contains(&key) && !is_real).then(|| {
        let message = format!(
            "this file is included inside {} already, so these settings are one level too deep",
            quoted(&section.join("/"))
        );
        let hint = "take away this line and its closing brace";
        Error::new(ErrorKind::Mismatch, message).with_code(REPEATED_SECTION).with_hint(hint)
    })
}

fn dropped_keys(include: &Inclusion, key: &str, value: &Value) -> Option<Error> {
    // An empty map can only be meant to clear the old one.
    let new = value.as_map().filter(|new| {
        !new.is_empty() && include.priority >= OVERRIDING && include.repeat != Repeat::Merge
    })?;
    let mut lost = Vec::new();
    add_lost(value.overrode().last()?.as_map()?, new, "", &mut lost);
    lost.sort_by_key(|path| path.contains('/'));
    let mut named: Vec<String> = lost.iter().take(MAX_NAMED).map(|path| quoted(path)).collect();
    named.extend((lost.len() > MAX_NAMED).then(|| format!("and {} more", lost.len() - MAX_NAMED)));
    let message = format!("this replaces all of {}, which loses {}", quoted(key), named.join(", "));
    let error = Error::new(ErrorKind::Mismatch, message).with_code(OVERRIDE_DROPS_KEYS);
    (!lost.is_empty()).then(|| error.with_hint("a file in `local.d` is merged instead"))
}

fn add_lost(old: &Map, new: &Map, lead: &str, lost: &mut Vec<String>) {
    for (key, value) in old {
        match (value.as_map(), new.get(key).map(Value::as_map)) {
            (_, None) => lost.push(format!("{lead}{key}")),
            (Some(old), Some(Some(new))) => add_lost(old, new, &format!("{lead}{key}/"), lost),
            _ => {}
        }
    }
}

struct OwnFile<'t> {
    installation: &'t Installation,
    include: &'t Inclusion,
}

impl OwnFile<'_> {
    fn has(&self, origin: Option<&Origin>) -> bool {
        origin.and_then(Origin::path) == Some(&self.include.path)
    }

    /// `built_in` are the keys that the section at the top is known to take, at any `depth`.
    fn misspelt_keys(&self, map: &Map, built_in: &[&str], depth: usize, found: &mut Vec<Error>) {
        let is_stock = |value: &Value| {
            let places =
                value.overrode().iter().chain([value]).filter_map(|it| it.origin()?.path());
            places.into_iter().any(|file| self.installation.is_stock(file))
        };
        let own: Vec<(&str, &Value)> =
            map.iter().filter(|(_, value)| self.has(value.origin())).collect();
        if !own.is_empty() {
            let set_here = Map::from_iter(own.iter().map(|(key, _)| (*key, Value::default())));
            let stock = map.iter().filter(|(_, value)| is_stock(value)).map(|(key, _)| key);
            let known: Vec<&str> = stock
                .chain(built_in.iter().copied().filter(|_| depth == 0))
                .chain(["enabled"])
                .collect();
            for (key, value) in own {
                // People name their own rules and symbols, and a rule may take `symbol` or `symbols`.
                let is_name =
                    value.is_container() && (depth > 0 || key.contains(char::is_uppercase));
                let is_variant = depth > 0
                    && known.iter().any(|it| it.trim_end_matches('s') == key.trim_end_matches('s'));
                if !is_name
                    && !is_variant
                    && !built_in.contains(&key)
                    && !stock::common_keys().contains(&key)
                {
                    let warning = misspelt_key(key, known.iter().copied(), &set_here);
                    found.extend(warning.map(|warning| warning.or_at(map.key_origin(key))));
                }
            }
        }
        for inner in map.values().filter_map(Value::as_map) {
            self.misspelt_keys(inner, built_in, depth + 1, found);
        }
    }
}
