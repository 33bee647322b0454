//! The three ways to use another file: import its result, include its entries, load its text.

use super::entries::{Key, first, first_mut, set_twice};
use super::files::{Found, Wanted};
use super::variables::Variable;
use super::{Evaluator, Scope, invalid, measure};
use crate::error::{did_you_mean, quoted};
use crate::expr::{Expr, Import, Include, Load, Name, Repeat, Selection, Under};
use crate::limits::Size;
use crate::value::Spelling;
use crate::{Error, ErrorKind, Kind, Map, NoticeKind, Origin, Result, Text, Value};
use std::path::PathBuf;

impl Evaluator<'_> {
    /// The path that `expr` names and its place, unless imports are off.
    fn path(&mut self, expr: Expr) -> Result<Option<(Text, Origin)>> {
        let Some(at) = expr.origin().cloned().filter(|_| !self.findings.probing) else {
            return Ok(None);
        };
        let name = self.text_of(expr)?;
        if name.contains("://") {
            let error = Error::new(ErrorKind::Import, "confx does not fetch a URL").at(at);
            return Err(error.with_hint("download the file, and name the local copy"));
        }
        Ok(Some((name, at)))
    }

    pub(super) fn import(&mut self, import: Import) -> Result<()> {
        let Some((name, at)) = self.path(import.path)? else { return Ok(()) };
        let folders = &[self.first_folder()];
        let wanted = Wanted { name: &name, at: &at, folders, optional: false, pattern: false };
        let Some(file) = self.find(&wanted)?.pop() else { return Ok(()) };
        if self.file.real_path.as_ref() == Some(&file.real) {
            return Err(Error::new(ErrorKind::Import, "a file cannot import itself").at(at));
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

    /// Evaluates `file` in a new scope. The current one is put by, where a cycle can see it.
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
            self.copy_entry(Key { text: text.clone(), origin: origin.cloned() }, value, at)?;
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
                    let message = format!("{file} does not define {}", self.spelt(&name.text));
                    self.notice(NoticeKind::Hint, || invalid(message).at(name.origin));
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
                    self.copy_entry(Key { text, origin: Some(origin.clone()) }, value, &origin)
                })
            }
        }
    }

    fn copy_entry(&mut self, key: Key, value: &Value, at: &Origin) -> Result<()> {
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

    pub(super) fn include(&mut self, include: Include) -> Result<()> {
        let Some((name, at)) = self.path(include.path)? else { return Ok(()) };
        if let Some(search) = include.search {
            let search = self.eval(search)?;
            self.files.search_folders =
                search.children().filter_map(Value::as_str).map(PathBuf::from).collect();
        }
        let mut folders = self.files.search_folders.clone();
        if folders.is_empty() {
            folders.push(PathBuf::new());
        }
        let Include { optional, pattern, priority, repeat, .. } = include;
        let found =
            self.find(&Wanted { name: &name, at: &at, folders: &folders, optional, pattern })?;
        self.record_include((&name, &at), &found, (optional, priority, repeat));
        for file in found {
            self.refuse_cycle(&file, &at)?;
            let run = |this: &mut Self| {
                this.within(&file, &at, |this, program| {
                    (this.file.priority, this.file.repeat) = (priority, Some(repeat));
                    this.fill(program.root).map(drop)
                })
            };
            let key = match &include.under {
                None => {
                    run(self)?;
                    continue;
                }
                Some(Under::Key(key)) => key.clone(),
                Some(Under::FileName(to_key)) => {
                    to_key(&file.real.file_name().unwrap_or_default().to_string_lossy()).into()
                }
            };
            let holder = |kind| Value { priority, ..Value::new(kind, Some(at.clone())) };
            self.admit((Size::default(), 1 + usize::from(include.as_list)), &at)?;
            if include.as_list {
                self.depth += 1;
                let map = holder(Kind::Map(self.inside(Map::new(), run)?));
                self.depth -= 1;
                let list =
                    self.scope.map.get_or_put(key, Some(at.clone()), || holder(Kind::List(vec![])));
                append(list, map);
            } else {
                let old = self
                    .scope
                    .map
                    .get_or_put(key.clone(), Some(at.clone()), || holder(Kind::Map(Map::new())));
                if first(old).as_map().is_none() {
                    let (key, found) = (quoted(&key), old.kind.describe());
                    let error =
                        invalid(format!("{key} is {found}, so no file can be included in it"));
                    return Err(error.at(at).or_also_at(old.origin(), "it is set here"));
                }
                self.reopen(&key, run)?;
            }
        }
        Ok(())
    }

    fn refuse_cycle(&self, file: &Found, at: &Origin) -> Result<()> {
        let open = self.files.waiting.iter().chain([&self.file]);
        let cycle = open.skip_while(|open| open.real_path.as_ref() != Some(&file.real));
        let names: Vec<&str> = cycle.map(|open| open.source.name()).collect();
        let Some(start) = names.first() else { return Ok(()) };
        let message = format!("the includes form a cycle: {} -> {start}", names.join(" -> "));
        Err(Error::new(ErrorKind::Import, message).at(at.clone()))
    }

    pub(super) fn load(&mut self, load: Load) -> Result<()> {
        let Some((name, at)) = self.path(load.path)? else { return Ok(()) };
        let folders = &[PathBuf::new()];
        let wanted =
            Wanted { name: &name, at: &at, folders, optional: load.optional, pattern: false };
        let Some(file) = self.find(&wanted)?.pop() else { return Ok(()) };
        if let Some(first) = self.scope.map.key_origin(&load.key.text) {
            return Err(set_twice(&load.key.text, Some(&load.key.origin), Some(first)));
        }
        let source = self.read(&file, &at)?;
        let origin = Origin::whole(&source);
        let kind = (load.convert)(source.text()).map_err(|why| invalid(why).at(origin.clone()))?;
        let value = Value { priority: load.priority, ..Value::new(kind, Some(origin)) };
        self.place(load.key.into(), value, Repeat::Collect)
    }
}

/// Adds `item` to the list that `holder` is, first making it one if it is not.
fn append(holder: &mut Value, item: Value) {
    if first(holder).as_list().is_none() && !holder.is_repeated_key() {
        *holder = holder.with_kind(Kind::List(vec![holder.clone()]));
    }
    if first(holder).as_list().is_none() {
        holder.spelling = Spelling::Plain;
    }
    if let Some(Value { kind: Kind::List(items), .. }) = first_mut(holder) {
        items.push(item);
    }
}
