//! Including a file's entries where the include stands, and loading a file's text.

use super::super::entries::{first, first_mut, set_twice};
use super::super::files::{Found, Wanted};
use super::super::{Evaluator, invalid};
use super::Named;
use crate::error::quoted;
use crate::expr::{Include, Load, Repeat, Under};
use crate::limits::Size;
use crate::path::Crumb;
use crate::value::Provenance;
use crate::{Error, ErrorKind, Kind, Map, Origin, Result, Text, Value};
use std::path::{Path, PathBuf};
use std::rc::Rc;

impl Evaluator<'_> {
    pub(in crate::eval) fn include(&mut self, include: Include) -> Result<()> {
        let Include { path, optional, pattern, search, priority, repeat, .. } = include;
        let Some(named) = self.path(path)? else { return Ok(()) };
        let mut unset = None;
        if let Some(search) = search {
            let search = self.eval_path(search)?;
            unset = search.children().find_map(super::unset_variable);
            let folders = search.children().filter_map(Value::as_str);
            self.files.search_folders = folders.map(|folder| self.exact_path(folder)).collect();
        }
        let named = Named { unset: named.unset.or(unset), ..named };
        let search = Rc::clone(&self.files.search_folders);
        let folders = if search.is_empty() { &[PathBuf::new()] } else { &*search };
        let wanted = Wanted { optional, pattern, ..named.wanted(folders) };
        let found = self.find(&wanted);
        let Some(mut found) = self.unless_skipped(found)? else { return Ok(()) };
        self.record_include(&wanted, &found, priority, repeat);
        self.lint_search(&wanted, &found, !search.is_empty(), include.lenient.as_ref());
        if include.lenient.is_some() && wanted.has_wildcards() {
            found.retain(|file| self.file.real_path.as_ref() != Some(&file.real));
        }
        if let Some(Under::FileName(to_key)) = include.under {
            self.lint_keys(&found, to_key, &named.at);
        }
        for file in found {
            self.refuse_cycle(&file, &named.at)?;
            let run = |this: &mut Self| {
                this.within(&file, &named.at, |this, program| {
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
                Some(Under::FileName(to_key)) => to_key(&file.name()).into(),
            };
            self.enter_key(&key);
            let holder = Holder { key, at: &named.at, priority };
            self.admit((Size::default(), 1 + usize::from(include.as_list)), &named.at)?;
            match include.as_list {
                true => self.include_as_item(holder, run)?,
                false => self.include_in_map(holder, run)?,
            }
        }
        Ok(())
    }

    fn include_in_map(
        &mut self,
        holder: Holder<'_>,
        run: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let old = holder.in_map(&mut self.scope.map, Kind::Map(Map::new()));
        if first(old).as_map().is_none() {
            let (key, found) = (quoted(&holder.key), old.kind.describe());
            let error = invalid(format!("{key} is {found}, so no file can be included in it"));
            return Err(error.at(holder.at.clone()).or_also_at(old.origin(), "it is set here"));
        }
        self.reopen(&holder.key, run)
    }

    fn include_as_item(
        &mut self,
        holder: Holder<'_>,
        run: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let old = holder.in_map(&mut self.scope.map, Kind::List(Vec::new()));
        let loses_values = old.is_repeated_key() && first(old).as_list().is_none();
        if first(old).as_list().is_none() {
            make_list(old);
        }
        let index = first(old).children().size_hint().0;
        if loses_values {
            let does = format!("keeps only the first value of {} here", quoted(&holder.key));
            self.departs(holder.at, &does, "write its earlier values as a list");
        }
        self.enter(Crumb::Key(&holder.key), 0);
        self.enter(Crumb::Index(index), 0);
        self.depth += 1;
        let item = holder.value(Kind::Map(self.inside(Map::new(), run)?));
        self.depth -= 1;
        self.leave();
        self.leave();
        let list = self.scope.map.get_mut(&holder.key).and_then(first_mut);
        if let Some(Value { kind: Kind::List(items), .. }) = list {
            items.push(item);
        }
        Ok(())
    }

    pub(super) fn refuse_cycle(&self, file: &Found, at: &Origin) -> Result<()> {
        let open = self.files.waiting.iter().chain([&self.file]);
        let cycle = open.skip_while(|open| open.real_path.as_ref() != Some(&file.real));
        let names: Vec<String> = cycle.map(|open| short_name(open.source.name())).collect();
        let Some(start) = names.first() else { return Ok(()) };
        let message = format!("the includes form a cycle: {} -> {start}", names.join(" -> "));
        Err(Error::new(ErrorKind::Import, message).at(at.clone()))
    }

    pub(in crate::eval) fn load(&mut self, load: Load) -> Result<()> {
        let Some(named) = self.path(load.path)? else { return Ok(()) };
        let folders = &[PathBuf::new()];
        let wanted = Wanted { optional: load.optional, ..named.wanted(folders) };
        let Some(file) = self.find(&wanted)?.pop() else { return Ok(()) };
        if let Some(first) = self.scope.map.key_origin(&load.key.text) {
            return Err(set_twice(&load.key.text, Some(&load.key.origin), Some(first)));
        }
        let source = self.read(&file, &named.at)?;
        let origin = Origin::whole(&source);
        let kind = (load.convert)(source.text()).map_err(|why| invalid(why).at(origin.clone()))?;
        let value = Value { priority: load.priority, ..Value::new(kind, Some(origin)) };
        self.place(load.key.into(), value, Repeat::Collect)
    }
}

/// The key that an include puts a file's entries under.
struct Holder<'a> {
    key: Text,
    at: &'a Origin,
    priority: u8,
}

impl Holder<'_> {
    fn value(&self, kind: Kind) -> Value {
        Value { priority: self.priority, ..Value::new(kind, Some(self.at.clone())) }
    }

    /// The key's value, which is `empty` if it had none.
    fn in_map<'m>(&self, map: &'m mut Map, empty: Kind) -> &'m mut Value {
        map.get_or_put(self.key.clone(), Some(self.at.clone()), || self.value(empty))
    }
}

/// Makes the value or values of a key the items of a list, which starts with no priority.
fn make_list(value: &mut Value) {
    if value.is_repeated_key() {
        (value.provenance, value.priority, value.inherited) = (Provenance::Plain, 0, false);
    } else {
        *value = value.with_kind(Kind::List(vec![value.clone()]));
    }
}

/// A file's name without the `./`s that can make it very long.
fn short_name(name: &str) -> String {
    crate::error::shortened(
        &Path::new(name).components().collect::<PathBuf>().to_string_lossy(),
        200,
    )
}
