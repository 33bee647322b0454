//! Copying in the entries of a top-level map.

use super::super::{Evaluator, invalid, measure};
use super::{collect, first};
use crate::error::{did_you_mean, quoted};
use crate::expr::{Expr, Repeat};
use crate::{Kind, Map, Origin, Result, Value};

impl Evaluator<'_> {
    pub(super) fn inherit(&mut self, name: Expr, again: bool) -> Result<()> {
        let Some(place) = name.origin().cloned() else { return Ok(()) };
        let name = self.text_of(name)?;
        let scope = &self.scope;
        let finished = scope.root().get(&name).and_then(|value| first(value).as_map());
        let unfinished = (scope.top_key.as_ref() == Some(&name) && !scope.outer.is_empty())
            .then(|| scope.outer.get(1).unwrap_or(&scope.map));
        let Some(parent) = finished.filter(|map| !map.is_empty()).or(unfinished).or(finished)
        else {
            let message = format!("there is no top-level map {} to inherit from", quoted(&name));
            let maps = scope.root().iter().filter(|(_, value)| first(value).as_map().is_some());
            let hint = did_you_mean(&name, "", maps.map(|(key, _)| key));
            return Err(invalid(message)
                .at(place)
                .or_hint(hint)
                .or_hint(Some("define it above this line")));
        };
        // The whole parent counts as growth, since even the keys that are passed over take time.
        let copy = Value::from(parent.clone());
        let (size, depth) = measure(&copy);
        self.admit((size, depth - 1), &place)?;
        let Kind::Map(copy) = copy.kind else { return Ok(()) };
        if self.options.strict {
            self.lint_inheritance((&name, &copy), again, &place);
        }
        for (text, origin, mut value) in copy.into_entries() {
            self.note_reference(&mut value, &place);
            match self.scope.map.get_mut(&text) {
                Some(old) if again => collect(old, value),
                Some(_) => {}
                None => {
                    value.inherited |= !again;
                    self.scope.map.put(text, origin, value);
                }
            }
        }
        Ok(())
    }

    /// Notes where the reference parser copies something other than `parent`, the map at `name`.
    fn lint_inheritance(&mut self, (name, parent): (&str, &Map), again: bool, at: &Origin) {
        let is_around = self.scope.top_key.as_deref() == Some(name) && !self.scope.outer.is_empty();
        // The reference parser gives a key its place before it reads the key's value.
        let stays_first = |earlier: &Value| {
            let collects = matches!(self.file.repeat, None | Some(Repeat::Collect));
            let has_entries = first(earlier).as_map().is_some_and(|map| !map.is_empty());
            has_entries && collects && earlier.priority >= self.file.priority
        };
        let copies_nothing = self.scope.outer.len() == 1 && !again;
        if is_around && !self.scope.root().get(name).map_or(copies_nothing, stays_first) {
            let does = format!("does not copy {} this way from inside it", quoted(name));
            self.departs(at, &does, "move the shared entries to a map of their own");
        } else if let Some(key) = parent.iter().find_map(repeated_container) {
            let does = format!("copies only the first value of {}", quoted(key));
            self.departs(at, &does, "write its values as one list");
        }
    }
}

/// A key, this one or one inside it, that is repeated and whose first value is a list or a map.
fn repeated_container<'v>((key, value): (&'v str, &'v Value)) -> Option<&'v str> {
    if value.is_repeated_key() && first(value).is_container() {
        return Some(key);
    }
    match &value.kind {
        Kind::Map(map) => map.iter().find_map(repeated_container),
        _ => value.children().find_map(|item| repeated_container((key, item))),
    }
}
