//! The three ways to use another file: import its result, include its entries, load its text.

mod include;

use super::entries::PendingKey;
use super::files::{Found, Wanted};
use super::variables::Variable;
use super::{Evaluator, Scope, invalid, measure};
use crate::error::{did_you_mean, quoted};
use crate::expr::{Expr, Import, Name, Repeat, Selection};
use crate::{Code, Error, ErrorKind, Map, Origin, Result, Text, Value};
use std::path::PathBuf;

/// A path as a source gives it.
struct Named {
    name: Text,
    at: Origin,
    /// The first of its variables that has no value.
    unset: Option<Text>,
}

impl Named {
    fn wanted<'a>(&'a self, folders: &'a [PathBuf]) -> Wanted<'a> {
        let (name, unset) = (&self.name, self.unset.as_deref());
        Wanted { name, at: &self.at, unset, folders, optional: false, pattern: false }
    }
}

fn unset_variable(path: &Value) -> Option<Text> {
    path.live()?.names().next().map(Text::from)
}

impl Evaluator<'_> {
    /// The path that `expr` names, unless imports are off.
    fn path(&mut self, expr: Expr) -> Result<Option<Named>> {
        let Some(at) =
            expr.origin().cloned().filter(|_| self.findings.purpose != crate::Purpose::Detection)
        else {
            return Ok(None);
        };
        let path = self.eval_path(expr)?;
        let unset = unset_variable(&path);
        let name = self.text_of(Expr::Value(path))?;
        if name.contains("://") {
            let error = Error::new(ErrorKind::Import, "confx does not fetch a URL").at(at);
            return Err(error.with_hint("download the file, and name the local copy"));
        }
        let elsewhere = self.options.conventions.as_ref().and_then(|own| own.relocated(&name));
        Ok(Some(Named { name: elsewhere.map_or(name, Text::from), at, unset }))
    }

    fn eval_path(&mut self, expr: Expr) -> Result<Value> {
        self.files.in_path = true;
        let path = self.eval(expr);
        self.files.in_path = false;
        path
    }

    pub(super) fn import(&mut self, import: Import) -> Result<()> {
        let Some(named) = self.path(import.path)? else { return Ok(()) };
        let folders = &[if import.is_strict { self.file.folder() } else { self.first_folder() }];
        let Some(file) = self.find(&named.wanted(folders))?.pop() else { return Ok(()) };
        let Named { name, at, .. } = named;
        if self.file.real_path.as_ref() == Some(&file.real) {
            return Err(Error::new(ErrorKind::Import, "a file cannot import itself").at(at));
        }
        if import.is_strict {
            self.refuse_cycle(&file, &at)?;
        }
        if !self.files.modules.contains_key(&file.real) {
            self.run_module(&file, &at)?;
        }
        let Some((module, copied)) = self.files.modules.remove(&file.real) else { return Ok(()) };
        if !copied {
            let variables = module.variables.values().map(|variable| &variable.value);
            module
                .map
                .values()
                .chain(variables)
                .for_each(|value| self.growth.allow(measure(value).0));
        }
        match import.only {
            None => self.copy_all(&module, &at)?,
            Some(only) => {
                only.into_iter().try_for_each(|one| self.copy_one(&module, one, &name))?
            }
        }
        self.files.modules.insert(file.real, (module, true));
        Ok(())
    }

    /// Evaluates `file` in a new scope. The current scope is saved among the modules, so that a
    /// file in a cycle can import what it has so far.
    fn run_module(&mut self, file: &Found, at: &Origin) -> Result<()> {
        let own_path = self.file.real_path.clone().unwrap_or_default();
        self.files.modules.insert(own_path.clone(), (std::mem::take(&mut self.scope), true));
        self.within(file, at, |this, program| this.fill(program.root).map(drop))?;
        let (own, _) = self.files.modules.remove(&own_path).unwrap_or_default();
        let module = std::mem::replace(&mut self.scope, own);
        self.files.modules.insert(file.real.clone(), (module, false));
        Ok(())
    }

    fn copy_all(&mut self, module: &Scope, at: &Origin) -> Result<()> {
        for (text, origin, value) in module.map.entries() {
            self.copy_entry(PendingKey { text: text.clone(), origin: origin.cloned() }, value, at)?;
        }
        module
            .variables
            .iter()
            .try_for_each(|(name, variable)| self.copy_variable(name, variable, at))
    }

    fn copy_one(&mut self, module: &Scope, selection: Selection, file: &str) -> Result<()> {
        let file = quoted(file);
        match selection {
            Selection::Variable(name) => match module.variables.get(&name.text) {
                Some(variable) => self.copy_variable(&name.text, variable, &name.origin),
                None => {
                    let message =
                        format!("{file} does not define {}", self.quoted_name(&name.text));
                    self.hint(Code::NO_EFFECT, || invalid(message).at(name.origin));
                    Ok(())
                }
            },
            Selection::Keys(keys) => {
                let (mut map, mut chosen) = (Some(&module.map), None);
                for Name { text, origin } in keys {
                    let Some(value) = map.and_then(|map| map.get(&text)) else {
                        let hint = did_you_mean(&text, "", map.into_iter().flat_map(Map::keys));
                        let message = format!("{file} has no key {} here", quoted(&text));
                        return Err(invalid(message).at(origin).or_hint(hint));
                    };
                    (map, chosen) = (value.as_map(), Some((text, origin, value)));
                }
                chosen.map_or(Ok(()), |(text, origin, value)| {
                    self.copy_entry(
                        PendingKey { text, origin: Some(origin.clone()) },
                        value,
                        &origin,
                    )
                })
            }
        }
    }

    fn copy_entry(&mut self, key: PendingKey, value: &Value, at: &Origin) -> Result<()> {
        self.admit(measure(value), at)?;
        let mut copy = Value { inherited: true, ..value.clone() };
        self.note_reference(&mut copy, at);
        self.place(key, copy, Repeat::Replace)
    }

    fn copy_variable(&mut self, name: &Text, variable: &Variable, at: &Origin) -> Result<()> {
        self.admit(measure(&variable.value), at)?;
        self.scope.variables.insert(name.clone(), Variable { used: true, ..variable.clone() });
        Ok(())
    }
}
