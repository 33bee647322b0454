//! Values given as text, from the environment or a command line, laid over a configuration.

use super::given::{TextParsers, stamp};
use super::merge::{self, MergeOptions, replace};
use super::shapes::{self, is_blank};
use crate::error::quoted;
use crate::value::{OVERRIDES, Provenance, missing};
use crate::{Error, ErrorKind, Kind, Limits, Map, Origin, Path, Result, Source, Step, Value};

/// Applies overrides to one root.
pub struct Overrides<'a> {
    /// The value to change.
    pub root: &'a mut Value,
    /// The bounds on its depth.
    pub limits: &'a Limits,
    /// How its layers were merged.
    pub merge: &'a MergeOptions,
    /// How text is read.
    pub parsers: TextParsers<'a>,
    /// The type that the result fills, if any. It then decides what text is, and not the old value.
    pub target: Option<FieldsAt>,
}

/// Gives the fields of the struct that a type has at a path.
pub type FieldsAt = fn(&[Step]) -> &'static [&'static str];

impl Overrides<'_> {
    /// Applies `PATH=VALUE`. `name` gives what messages call the override of a path.
    pub fn assign(&mut self, assignment: &str, name: &dyn Fn(&str) -> String) -> Result<()> {
        // The `=` of `list[key=value]` is part of the path.
        let is_in_brackets = |at: usize| assignment[..at].rfind('[') > assignment[..at].rfind(']');
        let marks =
            || assignment.match_indices('=').map(|(at, _)| at).take(self.limits.max_depth());
        let mark = marks().find(|&at| !is_in_brackets(at)).or(marks().next());
        let Some((path, text)) = mark.map(|at| (&assignment[..at], &assignment[at + 1..])) else {
            let message = format!("{} is not of the form PATH=VALUE", quoted(assignment));
            return Err(Error::new(ErrorKind::Usage, message));
        };
        let name = name(path);
        let mut path = Path::resolve(self.root, path);
        for depth in 0..path.0.len().min(self.limits.max_depth()) {
            path.0[depth] = self.settle(&path.0[..depth], path.0[depth].clone());
        }
        let old = self.root.at(&path.0).and_then(Value::origin);
        let is_live =
            self.parsers.has_live_variables && !old.is_some_and(|old| old.text().starts_with('\''));
        let new = self.set(&path, &name, text)?;
        if is_live {
            new.make_live(Vec::new());
        }
        Ok(())
    }

    /// Lays a value of the program's own over the root. Its nulls set nothing.
    pub fn lay_over(&mut self, mut value: Value) {
        if sets_anything(&mut value) {
            self.merge.merge(self.root, value, OVERRIDES.into());
        }
    }

    /// Gives the value at `steps`, if it has more than one shape, the one that `next` leads into.
    /// Returns `next` as a step of that shape.
    pub(super) fn settle(&mut self, steps: &[Step], next: Step) -> Step {
        let Some(here) = self.root.at(steps) else { return next };
        let word = match &next {
            Step::Key(key) => key.clone(),
            Step::Index(index) => index.to_string(),
        };
        let index = word.parse::<usize>().ok().filter(|index| index.to_string() == word);
        let is_in_order = |items: &[Value]| index.is_some_and(|index| index <= items.len());
        let kind = match (&here.kind, here.provenance) {
            (Kind::List(items), Provenance::Indexed) if !is_in_order(items) => self.map_of(here),
            (Kind::List(_), _) if index.is_some() => None,
            (Kind::Map(_), _) if here.parts().iter().all(|part| part.as_map().is_some()) => {
                self.map_of(here).filter(|_| !here.parts().is_empty())
            }
            _ if self.target.is_none() => None,
            (Kind::Map(_) | Kind::List(_), _) => self.map_of(here),
            _ if index.is_some() && shapes::is_one_item(here) => {
                let items = merge::layered_list(here, self.merge);
                Some(Kind::List(items.unwrap_or_else(|| vec![here.clone()])))
            }
            _ => None,
        };
        let Some(here) = self.root.at_mut(steps) else { return next };
        if let Some(kind) = kind {
            let was_map = here.as_map().is_some();
            here.provenance = if was_map { here.provenance } else { Provenance::Plain };
            here.kind = kind;
        }
        match (&here.kind, index) {
            (Kind::List(_), Some(index)) => Step::Index(index),
            (Kind::Map(_), _) => Step::Key(word),
            _ => next,
        }
    }

    fn map_of(&self, value: &Value) -> Option<Kind> {
        merge::as_map(value, Some(self.merge)).map(|map| Kind::Map(map.into_owned()))
    }

    /// Sets `path` from `text`, which messages call `name`.
    pub(super) fn set(&mut self, path: &Path, name: &str, text: &str) -> Result<&mut Value> {
        let origin = Origin::whole(&Source::verbatim(name, text));
        let old = self.root.at(&path.0);
        let typed = old.filter(|old| !old.is_null()).map(|old| self.parsers.typed_like(old, text));
        let mut value = match typed {
            Some(Ok(value)) => value,
            Some(Err(error)) if self.target.is_none() => {
                let error = error.at(origin).with_path(path.clone());
                return Err(error.or_also_at(old.and_then(Value::origin), "it replaces this"));
            }
            _ => self.parsers.new_value(text),
        };
        stamp(&mut value, &origin);
        if path.0.len() + value.depth() > self.limits.max_depth() {
            return Err(self.limits.too_deep().at(origin));
        }
        let history = self.merge.history && old.is_some();
        if let Some((Step::Key(key), parents)) = path.0.split_last()
            && let Some(map) = self.root.at_mut(parents).and_then(Value::as_map_mut)
        {
            shapes::forget_other_variant(map, key, &value);
        }
        let slot = make_way(self.root, &path.0, Some(&origin));
        let slot = slot.map_err(|error| error.at(origin.clone()))?;
        replace(slot, value, history);
        Ok(slot)
    }
}

/// Drops the nulls in `value`, and the maps that held nothing else.
fn sets_anything(value: &mut Value) -> bool {
    match &mut value.kind {
        // A variant is chosen even if it has nothing in it.
        Kind::Map(map) if value.provenance == Provenance::Variant => {
            map.values_mut().for_each(|content| _ = sets_anything(content));
            true
        }
        Kind::Map(map) => {
            map.retain(|_, inner| sets_anything(inner));
            !map.is_empty()
        }
        kind => *kind != Kind::Null,
    }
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
            // Digits may yet turn out to be the keys of a map.
            let is_list = matches!(kind, Kind::List(_));
            let provenance = if is_list { Provenance::Indexed } else { Provenance::Plain };
            *here = Value { provenance, layer: OVERRIDES, ..Value::new(kind, origin.cloned()) };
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
