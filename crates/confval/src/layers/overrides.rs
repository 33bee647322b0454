//! Values given as text, from the environment or a command line, laid over a configuration.

use crate::error::{is_command_line, quoted};
use crate::syntax::number::{guess_type, parse_float};
use crate::value::Spelling;
use crate::value::missing;
use crate::{
    DateTime, Duration, Error, ErrorKind, Host, Kind, Limits, Map, Origin, Path, Result, Source,
    Step, Value,
};

/// Applies overrides to one root.
pub struct Overrides<'a> {
    /// The value to change.
    pub root: &'a mut Value,
    /// The bounds on its depth.
    pub limits: &'a Limits,
    /// Keep the values that are overridden.
    pub history: bool,
    /// Reads text as JSON if it is that, and otherwise as a string.
    pub json_or_string: fn(&str) -> Value,
}

impl Overrides<'_> {
    /// Applies `PATH=VALUE`.
    pub fn assign(&mut self, assignment: &str) -> Result<()> {
        let Some((path, text)) = assignment.split_once('=') else {
            let message = format!("{} is not of the form PATH=VALUE", quoted(assignment));
            return Err(Error::new(ErrorKind::Usage, message));
        };
        let name =
            if is_command_line() { format!("--set {path}") } else { format!("<set {path}>") };
        self.set(Path::resolve(self.root, path), &name, text)
    }

    /// Applies each environment variable that starts with `prefix`, in the order of their names.
    pub fn environment(&mut self, host: &dyn Host, prefix: &str) -> Result<()> {
        let mut names = host.env_names();
        names.sort();
        names.dedup();
        for name in &names {
            let Some(rest) = name.strip_prefix(prefix) else { continue };
            // `APP` means `APP_`: it must not take `APPLE` for the key `le`.
            let parted = prefix.is_empty() || prefix.ends_with('_');
            let rest = if parted {
                Some(rest)
            } else {
                rest.strip_prefix("__").or(rest.strip_prefix('_'))
            };
            let Some(rest) = rest.filter(|rest| !rest.is_empty()) else { continue };
            let text = host.env(name).unwrap_or_default().into_string().map_err(|_| {
                Error::new(
                    ErrorKind::Encoding,
                    format!("the environment variable {name} is not UTF-8"),
                )
            })?;
            self.set(self.match_words(rest.split("__")), &format!("${name}"), &text)?;
        }
        Ok(())
    }

    fn match_words<'w>(&self, words: impl Iterator<Item = &'w str>) -> Path {
        let mut here = Some(&*self.root);
        let steps = words.map(|word| {
            let step = match (here.map(Value::kind), word.parse()) {
                (Some(Kind::List(_)), Ok(index)) => Step::Index(index),
                (Some(Kind::Map(map)), _) => {
                    let lower = word.to_lowercase();
                    let existing =
                        map.get(&lower).is_none().then(|| closest_name(word, || map.keys()));
                    Step::Key(existing.flatten().map_or(lower, str::to_owned))
                }
                _ => Step::Key(word.to_lowercase()),
            };
            here = here.and_then(|value| value.child(&step));
            step
        });
        Path(steps.collect())
    }

    fn set(&mut self, path: Path, name: &str, text: &str) -> Result<()> {
        let origin = Origin::whole(&Source::verbatim(name, text));
        let placed = |error: Error| {
            let message = format!("{name}: {}", error.message());
            let error = Error::new(error.kind(), message).or_hint(error.hint());
            error.at(origin.clone())
        };
        let old = self.root.at(&path.0);
        let mut value = typed_like(old, text, self.json_or_string).map_err(|error| {
            let error = placed(error).with_path(path.clone());
            error.or_also_at(old.and_then(Value::origin), "it replaces this")
        })?;
        value.walk_mut(&mut |inner| (inner.origin, inner.layer) = (Some(origin.clone()), u16::MAX));
        if path.0.len() + value.depth() > self.limits.deepest() {
            return Err(placed(self.limits.too_deep()));
        }
        let existed = old.is_some();
        let slot = make_way(self.root, &path.0, Some(&origin)).map_err(placed)?;
        crate::layers::merge::replace(slot, value, self.history && existed);
        Ok(())
    }
}

/// The name that `wanted` is, else is but for case, else is but for `_` and `-` too.
pub(crate) fn closest_name<'n, I: Iterator<Item = &'n str>>(
    wanted: &str,
    names: impl Fn() -> I,
) -> Option<&'n str> {
    fn folded(name: &str, loosely: bool) -> impl Iterator<Item = char> {
        name.chars()
            .filter(move |c| !(loosely && matches!(c, '_' | '-')))
            .flat_map(char::to_lowercase)
    }
    let alike = |loosely| names().find(|name| folded(name, loosely).eq(folded(wanted, loosely)));
    names().find(|name| *name == wanted).or_else(|| alike(false)).or_else(|| alike(true))
}

fn typed_like(old: Option<&Value>, text: &str, json_or_string: fn(&str) -> Value) -> Result<Value> {
    let untyped = |kind| Value { spelling: Spelling::Untyped, ..Value::from(kind) };
    let Some(old) = old.filter(|old| !old.is_null()) else {
        let value = json_or_string(text);
        return Ok(if value.is_container() || value.is_null() {
            value
        } else {
            untyped(value.kind)
        });
    };
    if old.untyped_text().is_some() {
        let guess = guess_type(text).filter(|_| old.as_str().is_none());
        return Ok(untyped(guess.unwrap_or_else(|| Kind::String(text.into()))));
    }
    let kind = match &old.kind {
        Kind::Bool(_) => parse_bool(text).map(Kind::Bool),
        Kind::Integer(_) => text.parse().ok().map(Kind::Integer),
        Kind::Float(_) => parse_number(text).map(Kind::Float),
        Kind::Duration(like) => {
            Duration::parse(text).map(|new| Kind::Duration(new.with_style(like.style())))
        }
        Kind::DateTime(_) => text.parse().ok().map(|new| Kind::DateTime(DateTime::from_toml(&new))),
        Kind::String(_) => Some(Kind::String(text.into())),
        _ => Some(json_or_string(text).kind).filter(|new| new.describe() == old.kind.describe()),
    };
    kind.map(Value::from).ok_or_else(|| {
        let hint = match old.kind {
            Kind::Bool(_) => Some("write `true` or `false`"),
            Kind::Duration(_) => Some("write a number and a unit, such as `90s` or `1h30m`"),
            Kind::List(_) | Kind::Map(_) => Some("write it as JSON"),
            _ => None,
        };
        let message = format!("expected {}, found {}", old.kind.describe(), quoted(text));
        Error::new(ErrorKind::Mismatch, message).or_hint(hint)
    })
}

/// The boolean that untyped text spells.
pub(crate) fn parse_bool(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" | "1" => Some(true),
        "false" | "no" | "off" | "0" => Some(false),
        _ => None,
    }
}

/// The float that untyped text spells.
pub(crate) fn parse_number(text: &str) -> Option<f64> {
    parse_float(text).filter(|_| !text.contains('_'))
}

/// The value at `steps`, made as null if need be, with maps for any missing parents.
/// An index one past the end of a list adds an item.
pub fn make_way<'v>(
    root: &'v mut Value,
    steps: &[Step],
    origin: Option<&Origin>,
) -> Result<&'v mut Value> {
    let mut here = root;
    for (depth, step) in steps.iter().enumerate() {
        here.hand_down_references();
        if is_blank(here) {
            let kind = if let Step::Index(_) = step {
                Kind::List(Vec::new())
            } else {
                Kind::Map(Map::new())
            };
            *here = Value::new(kind, origin.cloned());
        }
        match (&mut here.kind, step) {
            (Kind::Map(map), Step::Key(key)) => {
                _ = map.get_or_put(key.as_str().into(), origin.cloned(), Value::default)
            }
            (Kind::List(items), Step::Index(index)) if *index == items.len() => {
                items.push(Value::default())
            }
            _ => {}
        }
        let error = here.child(step).is_none().then(|| missing(here, &steps[..depth], step));
        let fallback = || Error::new(ErrorKind::NotFound, "there is no such path");
        here = here
            .at_mut(std::slice::from_ref(step))
            .ok_or_else(|| error.unwrap_or_else(fallback))?;
    }
    Ok(here)
}

/// Whether `value` stands for nothing, so that a map or a list may take its place.
pub fn is_blank(value: &Value) -> bool {
    value.is_null() || value.untyped_text() == Some("")
}

/// The value at `path`, for a schema to give its type.
pub fn value_mut<'v>(root: &'v mut Value, path: &Path) -> Option<&'v mut Value> {
    root.at_mut(path.steps())
}

/// The other readings of untyped text, likeliest first, for a schema to choose from.
pub fn readings(value: &Value) -> Vec<Value> {
    let Some(text) = value.untyped_text() else { return Vec::new() };
    let empty = [Kind::Map(Map::new()), Kind::List(Vec::new())];
    let zero = [Kind::String("".into()), Kind::Integer(0), Kind::Bool(false)];
    let kinds: Vec<Kind> = if value.is_null() {
        empty.into_iter().chain(zero).collect()
    } else {
        let number = text.parse().ok().map(Kind::Integer).or(parse_number(text).map(Kind::Float));
        let typed = [Some(Kind::String(text.into())), number, parse_bool(text).map(Kind::Bool)];
        typed.into_iter().flatten().chain(empty.into_iter().filter(|_| text.is_empty())).collect()
    };
    kinds.into_iter().filter(|kind| *kind != value.kind).map(|kind| value.with_kind(kind)).collect()
}
