//! Adding entries to a map: chains, spreads, inheritance, and what a repeated key does.

mod inherit;

use super::{Evaluator, commented, invalid};
use crate::error::quoted;
use crate::expr::{Action, Expr, Known, Name, Op, Repeat, Statement};
use crate::path::Crumb;
use crate::value::Provenance;
use crate::{Code, Comments, Error, Kind, Map, Origin, Result, Text, Value};

/// A key on its way into the current map.
pub(super) struct PendingKey {
    pub text: Text,
    pub origin: Option<Origin>,
}

impl From<Name> for PendingKey {
    fn from(name: Name) -> Self {
        Self { text: name.text, origin: Some(name.origin) }
    }
}

type Attached = Option<Box<Comments>>;

impl Evaluator<'_> {
    /// Runs the map `expr` as if its entries stood in the current map, and returns its comments.
    pub(super) fn fill(&mut self, expr: Expr) -> Result<Attached> {
        match expr {
            Expr::Value(Value { kind: Kind::Map(known), .. }) => {
                self.run(known, Vec::new(), Repeat::Replace)?;
            }
            Expr::Computed(computed) => {
                if let Op::Block(block) = computed.0
                    && let Known::Map(known, repeat) = block.known
                {
                    self.run(known, block.statements, repeat)?;
                    return Ok(block.comments);
                }
            }
            Expr::Value(_) => {}
        }
        Ok(None)
    }

    pub(super) fn run(
        &mut self,
        known: Map,
        statements: Vec<Statement>,
        repeat: Repeat,
    ) -> Result<()> {
        let repeat = self.file.repeat.unwrap_or(repeat);
        if self.scope.map.is_empty() {
            if let Kind::Map(map) = self.literal(known.into())?.kind {
                self.scope.map = map;
            }
        } else {
            for (text, origin, value) in known.into_entries() {
                self.assign(PendingKey { text, origin }, Expr::Value(value), None, repeat)?;
            }
        }
        statements.into_iter().try_for_each(|statement| self.statement(statement, repeat))
    }

    fn statement(&mut self, statement: Statement, repeat: Repeat) -> Result<()> {
        match statement.action {
            Action::Set { parents, key, value } => {
                let origin = key.origin().cloned();
                let key = PendingKey { text: self.text_of(key)?, origin };
                self.chain(&mut parents.into_iter(), key, value, statement.comments, repeat)
            }
            Action::Define { name, value, unless_set } => self.define(name, value, unless_set),
            Action::Spread(other) => self.spread_entries(other, repeat),
            Action::Inherit { name, repeat: again } => self.inherit(name, again),
            Action::Priority(priority) => {
                self.file.priority = priority;
                Ok(())
            }
            Action::Import(import) => self.import(*import),
            Action::Include(include) => self.include(*include),
            Action::Load(load) => self.load(*load),
            Action::Item(_) => Ok(()),
        }
    }

    pub(super) fn text_of(&mut self, expr: Expr) -> Result<Text> {
        let value = match expr {
            Expr::Value(value) => value,
            computed => self.eval(computed)?,
        };
        match value.kind {
            Kind::String(text) => Ok(text),
            other => Err(invalid(format!("expected a string, but this is {}", other.describe()))
                .or_at(value.origin.as_ref())),
        }
    }

    fn chain(
        &mut self,
        parents: &mut dyn Iterator<Item = Name>,
        key: PendingKey,
        value: Expr,
        comments: Attached,
        repeat: Repeat,
    ) -> Result<()> {
        let Some(parent) = parents.next() else { return self.assign(key, value, comments, repeat) };
        self.enter_key(&parent.text);
        let rest = |this: &mut Self| this.chain(parents, key, value, comments, repeat);
        match self.scope.map.get(&parent.text) {
            Some(old) if old.as_map().is_some() => self.reopen(&parent.text, rest),
            Some(old) if repeat == Repeat::Replace => {
                let (name, found) = (quoted(&parent.text), old.kind.describe());
                let error = invalid(format!("{name} is {found}, so no key can be set inside it"));
                Err(error.at(parent.origin).or_also_at(old.origin(), "it is set here"))
            }
            _ => {
                self.enter_next_value(&parent.text);
                let map = self.inside(Map::new(), rest)?;
                self.leave();
                let mut value = Value::new(Kind::Map(map), Some(parent.origin.clone()));
                value.priority = self.file.priority;
                self.place(parent.into(), value, repeat)
            }
        }
    }

    /// Runs `build` inside the map that `key` already holds.
    pub(super) fn reopen(
        &mut self,
        key: &str,
        build: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        fn held<'m>(map: &'m mut Map, key: &str) -> Option<&'m mut Map> {
            if let Kind::Map(inner) = &mut first_mut(map.get_mut(key)?)?.kind {
                Some(inner)
            } else {
                None
            }
        }
        let taken = held(&mut self.scope.map, key).map(std::mem::take).unwrap_or_default();
        self.enter(Crumb::Key(key), 0);
        let built = self.inside(taken, build)?;
        self.leave();
        if let Some(map) = held(&mut self.scope.map, key) {
            *map = built;
        }
        Ok(())
    }

    fn assign(
        &mut self,
        key: PendingKey,
        expr: Expr,
        comments: Attached,
        repeat: Repeat,
    ) -> Result<()> {
        self.enter_key(&key.text);
        let holds_map =
            |map: &Map| map.get(&key.text).and_then(|old| first(old).as_map()).is_some();
        if repeat == Repeat::Merge && expr.is_map() && holds_map(&self.scope.map) {
            return self.reopen(&key.text, |this| this.fill(expr).map(drop));
        }
        let priority = self.file.priority;
        self.enter_next_value(&key.text);
        let value = commented(self.eval(expr)?, comments);
        self.leave();
        self.place(key, Value { priority, inherited: false, ..value }, repeat)
    }

    fn enter_next_value(&mut self, key: &str) {
        let old = self.options.history.then(|| self.scope.map.get(key)).flatten();
        let repeated = old.filter(|old| old.is_repeated_key()).and_then(Value::as_list);
        self.enter(Crumb::Key(key), repeated.map_or(usize::from(old.is_some()), <[_]>::len));
    }

    pub(super) fn enter_key(&mut self, key: &Text) {
        if self.scope.outer.is_empty() {
            self.scope.top_key = Some(key.clone());
        }
    }

    /// Puts `value` in the current map, deciding between it and any value the key has.
    pub(super) fn place(
        &mut self,
        key: PendingKey,
        mut value: Value,
        repeat: Repeat,
    ) -> Result<()> {
        if self.scope.outer.is_empty() && self.rules.keys_are_variables {
            self.check_unused_name(&key.text, key.origin.as_ref())?;
        }
        let collects = matches!(repeat, Repeat::Collect | Repeat::Merge);
        if (collects || self.file.repeat.is_some()) && value.provenance == Provenance::Plain {
            value.provenance = Provenance::Repeatable;
        }
        let Some(old) = self.scope.map.get_mut(&key.text) else {
            self.scope.map.put(key.text, key.origin, value);
            return Ok(());
        };
        if repeat == Repeat::Error {
            return Err(set_twice(
                &key.text,
                key.origin.as_ref(),
                self.scope.map.key_origin(&key.text),
            ));
        }
        if repeat == Repeat::Merge && first(old).is_container() {
            let history = self.options.history;
            return first_mut(old).map_or(Ok(()), |old| merge(&key, old, value, history));
        }
        // Where repeated keys collect, an inherited value is a default, which a later one replaces.
        let yields = old.inherited && repeat == Repeat::Collect;
        if collects && !yields && value.priority <= old.priority {
            if value.priority == old.priority {
                let follows_list = old.as_list().is_some() && !old.is_repeated_key();
                collect(old, value);
                if follows_list {
                    self.hint_at_hidden_value(&key);
                }
            } else if self.options.history {
                old.notes_mut().overrode.push(value);
            }
            return Ok(());
        }
        self.replace(key, value);
        Ok(())
    }

    fn hint_at_hidden_value(&mut self, key: &PendingKey) {
        let reference = self.lowerer.reference;
        self.hint(Code::OVERRIDDEN_KEY, || {
            let name = quoted(&key.text);
            invalid(format!(
                "{name} is a list already, and {reference}'s JSON shows only that list"
            ))
            .or_at(key.origin.as_ref())
            .with_hint("put this value in the list")
        });
    }

    fn replace(&mut self, key: PendingKey, value: Value) {
        let (first, deliberate) = (self.scope.map.key_origin(&key.text).cloned(), value.inherited);
        let Some(old) = self.scope.map.put(key.text.clone(), key.origin.clone(), value) else {
            return;
        };
        if let (Some(first), Some(second)) = (first, key.origin)
            && first.is_in(second.source())
            && !(old.inherited || deliberate)
        {
            self.hint(Code::OVERRIDDEN_KEY, || {
                invalid(format!("{} is set again later, so this has no effect", quoted(&key.text)))
                    .at(first)
                    .also_at(second, "this one wins")
            });
        }
        if let Some(new) = self.scope.map.get_mut(&key.text).filter(|_| self.options.history) {
            new.record_override(old);
        }
    }

    fn spread_entries(&mut self, other: Expr, repeat: Repeat) -> Result<()> {
        if other.is_map() {
            return self.fill(other).map(drop);
        }
        // The entries take the place of the map that holds them, so they are no deeper.
        self.depth -= 1;
        let other = self.spread(other, super::Container::Map)?;
        self.depth += 1;
        let Kind::Map(map) = other.kind else { return Ok(()) };
        map.into_entries().try_for_each(|(text, origin, value)| {
            self.place(PendingKey { text, origin }, value, repeat)
        })
    }
}

/// Merges `value`, which is not a map unless `old` is a list, into the list or map `old`.
fn merge(key: &PendingKey, old: &mut Value, mut value: Value, history: bool) -> Result<()> {
    match (&mut old.kind, &mut value.kind) {
        (Kind::List(items), Kind::List(more)) => items.append(more),
        (Kind::Map(_), Kind::List(_)) | (Kind::List(_), Kind::Map(_)) => {
            let error = invalid(format!("{} cannot merge a map with a list", quoted(&key.text)));
            let error = error.or_at(key.origin.as_ref());
            return Err(error.or_also_at(old.origin(), "the earlier value is here"));
        }
        // A scalar takes the container's place, and keeps its priority.
        _ => {
            let value = Value { priority: old.priority, inherited: old.inherited, ..value };
            let beaten = std::mem::replace(old, value);
            if history {
                old.record_override(beaten);
            }
        }
    }
    Ok(())
}

/// Adds `value` to the values of a repeated key.
pub(crate) fn collect(old: &mut Value, value: Value) {
    if !old.is_repeated_key() {
        let (origin, priority, inherited) = (old.origin.clone(), old.priority, old.inherited);
        let list = Value::new(Kind::List(vec![std::mem::take(old)]), origin);
        *old = Value { provenance: Provenance::Repeated, priority, inherited, ..list };
    }
    if let Kind::List(items) = &mut old.kind {
        match value {
            Value { provenance: Provenance::Repeated, kind: Kind::List(more), .. } => {
                items.extend(more)
            }
            value => items.push(value),
        }
    }
}

/// The first value of a key that may have been repeated.
pub(super) fn first(value: &Value) -> &Value {
    value.as_list().and_then(<[_]>::first).filter(|_| value.is_repeated_key()).unwrap_or(value)
}

pub(super) fn first_mut(value: &mut Value) -> Option<&mut Value> {
    if !value.is_repeated_key() || value.children().next().is_none() {
        return Some(value);
    }
    value.children_mut().next()
}

pub(super) fn set_twice(name: &str, second: Option<&Origin>, first: Option<&Origin>) -> Error {
    let error = invalid(format!("{} is set twice", quoted(name))).with_code(Code::DUPLICATE_KEY);
    let error = error.or_at(second).with_hint("remove or rename one of them");
    error.or_also_at(first, "it is first set here")
}
