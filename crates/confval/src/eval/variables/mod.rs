//! Defining variables and finding them.

mod template;

use super::entries::set_twice;
use super::{Evaluator, invalid, measure};
use crate::error::{did_you_mean, quoted};
use crate::expr::{Environment, Expr, Name, Op, Part};
use crate::host::folder_of;
use crate::limits::Size;
use crate::value::Provenance;
use crate::{Code, Error, Kind, LookUp, Map, Origin, Result, Text, Value};
use indexmap::IndexMap;
use std::path::Path;

pub(super) type Variables = IndexMap<Text, Variable, foldhash::fast::RandomState>;

#[derive(Clone)]
pub(super) struct Variable {
    pub value: Value,
    pub origin: Origin,
    pub used: bool,
}

impl Evaluator<'_> {
    pub(super) fn define(&mut self, name: Name, value: Expr, unless_set: bool) -> Result<()> {
        if self.rules.keys_are_variables {
            self.check_unused_name(&name.text, Some(&name.origin))?;
            if let Some(first) = self.scope.root().key_origin(&name.text) {
                return Err(set_twice(&name.text, Some(&name.origin), Some(first)));
            }
        }
        if unless_set && self.lookup(&name)?.is_some() {
            self.pass_over(&value);
            return Ok(());
        }
        let mut value = self.eval(value)?;
        if self.options.history {
            value.walk_mut(&mut forget_deep_history);
        }
        let variable = Variable { value, origin: name.origin, used: false };
        if let Some(old) = self.scope.variables.insert(name.text.clone(), variable) {
            self.hint_if_unused(&name.text, &old);
        }
        Ok(())
    }

    pub(super) fn check_unused_name(&self, name: &str, at: Option<&Origin>) -> Result<()> {
        match self.scope.variables.get(name) {
            Some(first) => Err(set_twice(name, at, Some(&first.origin))),
            None => Ok(()),
        }
    }

    pub(super) fn reference(&mut self, name: &Name) -> Result<Value> {
        let mut value = match self.lookup(name)? {
            Some(value) => value,
            None => {
                let text = self.stand_in(name)?.ok_or_else(|| self.undefined(name))?;
                let look_up =
                    LookUp { name: name.text.clone(), at: name.origin.clone(), has_default: false };
                self.findings.look_ups.extend(self.rules.keys_are_in_scope.then_some(look_up));
                Value::new(Kind::String(text.into()), Some(name.origin.clone()))
            }
        };
        self.note_reference(&mut value, &name.origin);
        Ok(value)
    }

    /// A copy of the variable's value, if it has one.
    pub(super) fn lookup(&mut self, name: &Name) -> Result<Option<Value>> {
        self.mark_used(&name.text);
        let environment = self.rules.environment;
        if let Environment::Prefixed(prefix) = environment
            && let Some(rest) = name.text.strip_prefix(prefix)
            && let Some(value) = self.outside(rest, true, &name.origin)?
        {
            return Ok(Some(value));
        }
        let Some(cost) = self.defined(&name.text).map(measure) else {
            return self.outside(
                &name.text,
                matches!(environment, Environment::Fallback),
                &name.origin,
            );
        };
        self.admit(cost, &name.origin)?;
        Ok(self.defined(&name.text).cloned().map(|mut value| {
            // A key's comments and history are its own, not those of each reference to it.
            if let Some(notes) = &mut value.notes {
                (notes.comments.above, notes.comments.after) = (Vec::new(), None);
            }
            value
        }))
    }

    /// What the host offers for a variable that must have a value and has none.
    fn stand_in(&mut self, name: &Name) -> Result<Option<String>> {
        let text = self.environment_name(name).and_then(|name| self.host.stand_in(name));
        let bytes = text.as_ref().map_or(0, String::len);
        self.grow(Size { values: 0, bytes }, Some(&name.origin))?;
        Ok(text)
    }

    /// The environment variable that `name` reaches, if any.
    fn environment_name<'n>(&self, name: &'n Name) -> Option<&'n str> {
        match self.rules.environment {
            Environment::Prefixed(prefix) => name.text.strip_prefix(prefix),
            Environment::Fallback => Some(&name.text),
            Environment::Hidden => None,
        }
    }

    fn defined(&self, name: &str) -> Option<&Value> {
        let key = || self.scope.root().get(name).filter(|_| self.rules.keys_are_variables);
        let in_scope = || self.maps_in_scope().find_map(|map| map.get(name));
        self.scope
            .variables
            .get(name)
            .map(|variable| &variable.value)
            .or_else(key)
            .or_else(in_scope)
    }

    /// The unfinished maps whose keys are variables, the innermost first.
    fn maps_in_scope(&self) -> impl Iterator<Item = &Map> {
        let maps = std::iter::once(&self.scope.map).chain(self.scope.outer.iter().rev());
        maps.take_while(|_| self.rules.keys_are_in_scope)
    }

    /// A value from the host: a supplied variable, or else one from the environment.
    fn outside(&mut self, name: &str, or_environment: bool, at: &Origin) -> Result<Option<Value>> {
        let from_environment = || self.host.env(name).filter(|_| or_environment);
        let text = match self.supplied(name) {
            Some(text) => text,
            None => match from_environment().map(std::ffi::OsString::into_string) {
                None => return Ok(None),
                Some(Ok(text)) => text,
                Some(Err(_)) => {
                    let message = format!("the environment variable {} is not UTF-8", quoted(name));
                    return Err(invalid(message).at(at.clone()));
                }
            },
        };
        self.grow(Size { values: 0, bytes: text.len() }, Some(at))?;
        if let Some(read) = self.rules.read_environment {
            let mut value = read(&text).ok_or_else(|| {
                let error =
                    invalid(format!("the text of {} cannot be read as a value", quoted(name)));
                error.at(at.clone()).with_hint("put double quotes round it, inside the variable")
            })?;
            value.walk_mut(&mut |inner| inner.place_at(at));
            return self.admit(measure(&value), at).map(|()| Some(value));
        }
        let value = Value::new(Kind::String(text.into()), Some(at.clone()));
        Ok(Some(Value { provenance: Provenance::Untyped, ..value }))
    }

    fn supplied(&mut self, name: &str) -> Option<String> {
        let for_path = || {
            self.path_variables()
                .iter()
                .find(|(own, _)| *own == name && self.files.in_path)?
                .1
                .clone()
        };
        let text = self.supplied.get(name).cloned().or_else(for_path).or_else(|| {
            let (folder, file) = self.rules.file_variables?;
            let path = self.file.real_path.as_deref();
            let working_folder = || self.host.locate(Path::new(".")).unwrap_or_else(|_| ".".into());
            let path = match name {
                _ if name == file => path.unwrap_or(Path::new(self.file.source.name())).into(),
                _ if name == folder => {
                    path.map_or_else(working_folder, |path| folder_of(path).into())
                }
                _ => return None,
            };
            Some(path.to_string_lossy().into_owned())
        })?;
        self.findings.score.sign = true;
        Some(text)
    }

    fn undefined(&self, name: &Name) -> Error {
        self.undefined_or(name, "a name must be defined before it is used")
    }

    fn undefined_or(&self, name: &Name, advice: &str) -> Error {
        let keys = self.scope.root().keys().filter(|_| self.rules.keys_are_variables);
        let names = self.scope.variables.keys().map(|name| &**name).chain(keys);
        let names = names.chain(self.maps_in_scope().flat_map(Map::keys));
        let names = names.chain(self.supplied.keys().map(String::as_str));
        let set_it = self.environment_name(name).map(|variable| {
            format!("define it earlier in the file, or set {} in the environment", quoted(variable))
        });
        invalid(format!("the {} {} is not defined", self.rules.noun, self.quoted_name(&name.text)))
            .with_code(Code::UNDEFINED_VARIABLE)
            .at(name.origin.clone())
            .or_hint(did_you_mean(&name.text, self.rules.sigil, names))
            .or_hint(set_it)
            .or_hint(Some(advice))
    }

    pub(super) fn quoted_name(&self, name: &str) -> String {
        quoted(&format!("{}{name}", self.rules.sigil))
    }

    /// Counts the variables in a branch that is not taken as used.
    pub(super) fn pass_over(&mut self, expr: &Expr) {
        if !self.options.strict {
            return;
        }
        match expr.op() {
            Some(Op::Reference(name) | Op::Default(name, _)) => self.mark_used(&name.text),
            Some(Op::Template(parts)) => parts.iter().for_each(|part| {
                if let Part::Variable(name) | Part::Optional(name, _) = part {
                    self.mark_used(&name.text);
                }
            }),
            _ => {}
        }
        expr.operands().into_iter().for_each(|operand| self.pass_over(operand));
    }

    fn mark_used(&mut self, name: &str) {
        if self.options.strict
            && let Some(variable) = self.scope.variables.get_mut(name)
        {
            variable.used = true;
        }
    }

    fn hint_if_unused(&mut self, name: &str, variable: &Variable) {
        // An imported file's variables may be there for another importer.
        if self.options.strict && !variable.used && variable.origin.imported_at().is_none() {
            let message =
                format!("the {} {} is never used", self.rules.noun, self.quoted_name(name));
            self.hint(Code::UNUSED_VARIABLE, || invalid(message).at(variable.origin.clone()));
        }
    }

    pub(super) fn finish_variables(&mut self) -> Map {
        let mut map = Map::with_capacity(self.scope.variables.len());
        for (name, variable) in std::mem::take(&mut self.scope.variables) {
            self.hint_if_unused(&name, &variable);
            map.put(name, Some(variable.origin), variable.value);
        }
        map
    }
}

/// Drops the history inside overridden values, which could otherwise nest without bound.
fn forget_deep_history(value: &mut Value) {
    for old in value.notes.iter_mut().flat_map(|notes| &mut notes.overrode) {
        old.walk_mut(&mut |inner| inner.notes.iter_mut().for_each(|notes| notes.overrode.clear()));
    }
}
