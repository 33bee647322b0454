//! Environment variables as overrides: which path each name stands for.

use super::names::{closest_name, folded};
use super::overrides::Overrides;
use crate::error::{Notices, quoted};
use crate::host::read_file;
use crate::value::Provenance;
use crate::{Error, ErrorKind, Host, Kind, Notice, NoticeKind, Path, Result, Source, Step, Value};

/// How the names and values of environment variables are read.
#[derive(Clone, Debug, Default)]
pub struct EnvOptions {
    /// What stands between the keys in a name, if not `__`.
    pub separator: Option<String>,
    /// Pass over a variable whose value is empty.
    pub ignore_empty: bool,
    /// Take `NAME` from the file that `NAME_FILE` names.
    pub secret_files: bool,
}

/// What a variable's name spells.
struct Keys {
    keys: Vec<String>,
    /// Whether the last key is a field of the type.
    is_field: bool,
}

impl EnvOptions {
    fn separator(&self) -> &str {
        self.separator.as_deref().filter(|own| !own.is_empty()).unwrap_or("__")
    }

    fn letters(&self, name: &str) -> String {
        name.split(self.separator()).flat_map(folded).collect()
    }

    /// What follows `prefix` in `name`.
    fn rest<'n>(&self, name: &'n str, prefix: &str) -> Option<&'n str> {
        let rest =
            name.strip_prefix(prefix).or_else(|| name.strip_prefix(&prefix.to_uppercase()))?;
        let is_parted =
            prefix.is_empty() || prefix.ends_with('_') || prefix.ends_with(self.separator());
        let rest = match rest.strip_prefix(self.separator()).or(rest.strip_prefix('_')) {
            Some(rest) if !is_parted => rest,
            // `APP` means `APP_`: it must not take `APPLE` for the key `le`.
            _ if !is_parted && prefix.ends_with(char::is_alphanumeric) => return None,
            _ => rest,
        };
        Some(rest).filter(|rest| !rest.is_empty())
    }
}

impl Overrides<'_> {
    /// Applies each variable that starts with `prefix`, in the order of their names, and returns
    /// the warnings.
    pub fn environment(
        &mut self,
        host: &dyn Host,
        prefix: &str,
        options: &EnvOptions,
    ) -> Result<Vec<Notice>> {
        let (all, mut notices) = (host.env_names(), Notices::default());
        let mut names: Vec<(&str, &str)> = all
            .iter()
            .filter_map(|name| Some((name.as_str(), options.rest(name, prefix)?)))
            .collect();
        // Item 10 of a list must come after item 9.
        names.sort_by_cached_key(|&(name, rest)| {
            let words = rest.split(options.separator());
            (words.map(|word| (word.parse::<usize>().ok(), word)).collect::<Vec<_>>(), name)
        });
        names.dedup();
        for (name, rest) in names {
            let Some((rest, text)) = self.text_of(host, name, rest, options)? else { continue };
            let existing = existing_path(self.root, &options.letters(rest));
            let path = match &existing {
                // Only the keys that are there can tell this separator from the `_` within one.
                Some(path) if options.separator() == "_" => self.path_of(words(path)),
                _ => self.path_of(self.keys_of(rest, options).keys.into_iter()),
            };
            let meant = existing.filter(|_| self.root.at(&path.0).is_none());
            let new = self.set(&path, &format!("${name}"), &text)?;
            if new.as_str().is_some_and(|own| own != text) {
                new.provenance = Provenance::QuotedVariable;
            }
            let origin = new.origin.clone();
            if let Some(meant) = meant {
                let lead = &name[..name.rfind(rest).unwrap_or(0)];
                let words = words(&meant).collect::<Vec<_>>().join(options.separator());
                let right = format!("{lead}{}", words.to_uppercase().replace('-', "_"));
                let message =
                    format!("this makes a new key, although {} exists", quoted(&meant.to_string()));
                let error = Error::new(ErrorKind::Mismatch, message).or_at(origin.as_ref());
                let error = error.with_path(path).with_hint(format!("to set that, write {right}"));
                notices.push(NoticeKind::Warning, || error);
            }
        }
        Ok(notices.finish())
    }

    /// The text that the variable `name` gives, if any, and the part of `rest` that is its path.
    fn text_of<'n>(
        &self,
        host: &dyn Host,
        name: &str,
        rest: &'n str,
        options: &EnvOptions,
    ) -> Result<Option<(&'n str, String)>> {
        let value = |name| host.env(name).filter(|text| !(options.ignore_empty && text.is_empty()));
        let Some(text) = value(name) else { return Ok(None) };
        // `APP_LOG_FILE` is no secret where `log_file` is a key or a field.
        let is_key = || {
            existing_path(self.root, &options.letters(rest)).is_some()
                || self.keys_of(rest, options).is_field
        };
        let secret =
            rest.strip_suffix("_FILE").filter(|key| !key.is_empty() && !key.ends_with('_'));
        let Some(key) = secret.filter(|_| options.secret_files && !is_key()) else {
            let message = format!("the environment variable {name} is not UTF-8");
            let text = text.into_string().map_err(|_| Error::new(ErrorKind::Encoding, message))?;
            return Ok(Some((rest, text)));
        };
        let plain = name.strip_suffix("_FILE").unwrap_or(name);
        if value(plain).is_some() {
            let message = format!("both {plain} and {name} are set");
            return Err(Error::new(ErrorKind::Ambiguous, message).with_hint("unset one of them"));
        }
        let input = read_file(host, text.as_ref(), self.limits)
            .map_err(|error| error.with_hint(format!("{name} names this file")))?;
        let source = Source::decode(input, self.limits)?;
        Ok(Some((key, source.text().trim_end_matches('\n').into())))
    }

    /// Where `_` is the separator, the words that make a field's name are one key.
    fn keys_of(&self, name: &str, options: &EnvOptions) -> Keys {
        let words: Vec<_> =
            name.split(options.separator()).take(self.limits.max_depth() + 1).collect();
        let joins = options.separator() == "_";
        let Some(fields_at) = self.target.filter(|_| joins || options.secret_files) else {
            return Keys { keys: words.into_iter().map(String::from).collect(), is_field: false };
        };
        let (mut keys, mut steps, mut rest, mut is_field) = (vec![], vec![], &words[..], false);
        while !rest.is_empty() {
            let fields = fields_at(&steps);
            let names_one = |count: &usize| {
                closest_name(&rest[..*count].join("_"), || fields.iter().copied()).is_some()
            };
            let count = (1..=if joins { rest.len() } else { 1 }).rfind(names_one);
            let (taken, later) = rest.split_at(count.unwrap_or(1));
            let key = taken.join("_");
            steps.push(key.parse().map_or_else(|_| Step::Key(key.to_lowercase()), Step::Index));
            keys.push(key);
            (rest, is_field) = (later, count.is_some());
        }
        Keys { keys, is_field }
    }

    /// The path of `words`, each matching a key whatever its case.
    fn path_of(&mut self, words: impl Iterator<Item = String>) -> Path {
        let mut steps = Vec::new();
        for word in words.take(self.limits.max_depth() + 1) {
            let lower = word.to_lowercase();
            let step = self.settle(&steps, Step::Key(lower.clone()));
            steps.push(
                match self.root.at(&steps).filter(|here| !here.is_null()).map(Value::kind) {
                    Some(Kind::Map(map)) if !map.contains_key(&lower) => {
                        Step::Key(closest_name(&word, || map.keys()).map_or(lower, String::from))
                    }
                    None if word == "0" => Step::Index(0),
                    _ => step,
                },
            );
        }
        Path(steps)
    }
}

fn words(path: &Path) -> impl Iterator<Item = String> {
    path.0.iter().map(|step| match step {
        Step::Key(key) => key.clone(),
        Step::Index(index) => index.to_string(),
    })
}

/// The path in `value` whose keys, run together and folded, are `letters`.
fn existing_path(value: &Value, letters: &str) -> Option<Path> {
    let under = |step: Step, child: &Value, rest: &str| {
        let mut path = if rest.is_empty() { Path::default() } else { existing_path(child, rest)? };
        path.0.insert(0, step);
        Some(path)
    };
    if let Some(items) = value.as_list() {
        let (digits, rest) =
            letters.split_at(letters.bytes().take_while(u8::is_ascii_digit).count());
        let index = digits.parse().ok()?;
        return under(Step::Index(index), items.get(index)?, rest);
    }
    value.as_map()?.iter().find_map(|(key, child)| {
        let rest = folded(key).try_fold(letters, |rest, letter| rest.strip_prefix(letter))?;
        under(Step::Key(key.into()), child, rest)
    })
}
