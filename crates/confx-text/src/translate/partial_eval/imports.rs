//! Writing out what an import copies from another file.

use super::blocks::Open;
use super::{Binding, PartialEvaluator, Scope, untranslatable};
use crate::translate::look_ups::LookUps;
use crate::translate::term::{Entries, Entry, Site};
use confval::expr::{Expr, Import, Known, Op, Selection};
use confval::host::read_file;
use confval::{Kind, Origin, Result, Source, Text};
use std::mem::{replace, take};
use std::path::{Path, PathBuf};
use std::rc::Rc;

impl PartialEvaluator<'_> {
    pub(super) fn import(&mut self, map: &mut Open, import: Import) -> Result<()> {
        let at = import.path.origin().cloned().ok_or_else(|| untranslatable(None))?;
        let name = self.decide(import.path, "which file is imported", &mut map.lost)?;
        let found = name.as_str().and_then(|name| self.find(name));
        let (path, real) = found.ok_or_else(|| untranslatable(Some(&at)))?;
        if !self.modules.contains_key(&real) {
            let module = self.module(map, &path, &at)?;
            self.modules.insert(real.clone(), module);
        }
        let Some((scope, entries)) = self.modules.remove(&real) else { return Ok(()) };
        match import.only {
            None => {
                entries.all.iter().for_each(|(key, entry)| self.copy_entry(map, key, entry));
                scope.iter().for_each(|(name, new)| self.copy_variable(name, *new, &mut map.lost));
            }
            Some(only) => only.iter().for_each(|one| self.copy_one(map, one, &scope, &entries)),
        }
        self.modules.insert(real, (scope, entries));
        Ok(())
    }

    /// The file's path and its real path: beside the first file, or else beside the current one.
    fn find(&self, name: &str) -> Option<(PathBuf, PathBuf)> {
        let [first, current] = [&self.residual.source, &self.current]
            .map(|source| source.path().and_then(Path::parent).unwrap_or(Path::new("")));
        let first = self.file.options.import_folder(first, name.as_ref());
        [first.join(name), current.join(name)]
            .into_iter()
            .find_map(|path| self.file.host.locate(&path).ok().map(|real| (path, real)))
    }

    /// Evaluates a file in a new scope. The current scope is saved among the modules, so that a
    /// file in a cycle can import what it has so far.
    fn module(&mut self, map: &mut Open, path: &Path, at: &Origin) -> Result<(Scope, Entries)> {
        let (file, limits) = (self.file, &self.file.options.limits);
        let source = Source::decode(read_file(file.host, path, limits)?, limits)?;
        let parsed = file.language.parse(
            &source,
            file.options,
            file.host,
            confval::Purpose::ValueAndTree,
        )?;
        let (known, statements) = match parsed.lowered.program.root {
            Expr::Value(value) => match value.into_kind() {
                Kind::Map(known) => (known, Vec::new()),
                _ => return Err(untranslatable(Some(at))),
            },
            Expr::Computed(computed) => match computed.0 {
                Op::Block(confval::expr::Block {
                    known: Known::Map(known, _), statements, ..
                }) => (known, statements),
                _ => return Err(untranslatable(Some(at))),
            },
        };
        self.residual.imported.push((source.clone(), at.clone()));
        let own =
            self.current.path().and_then(|own| file.host.locate(own).ok()).unwrap_or_default();
        self.modules.insert(own.clone(), (take(&mut self.scope), take(&mut map.entries)));
        let importer = replace(&mut self.current, source);
        let module = self.map(known, statements)?;
        self.current = importer;
        let (scope, entries) = self.modules.remove(&own).unwrap_or_default();
        map.entries = entries;
        map.lost.add_all(&module.lost);
        Ok((replace(&mut self.scope, scope), module.entries))
    }

    fn copy_one(&mut self, map: &mut Open, one: &Selection, scope: &Scope, entries: &Entries) {
        let (first, rest) = match one {
            Selection::Keys(keys) => keys.split_first().unzip(),
            Selection::Variable(name) => {
                let new = scope.get(&name.text);
                return new
                    .into_iter()
                    .for_each(|new| self.copy_variable(&name.text, *new, &mut map.lost));
            }
        };
        let Some(mut key) = first else { return };
        let mut chosen = entries.all.get(&key.text).cloned();
        for inner in rest.unwrap_or_default() {
            let Some(outer) = chosen else { return };
            let (content, passed) = self.content(&Rc::new(outer.term));
            map.lost.add_deciding(&passed, "what is imported");
            (key, chosen) =
                (inner, content.entries().and_then(|map| map.all.get(&inner.text)).cloned());
        }
        chosen.iter().for_each(|entry| self.copy_entry(map, &key.text, entry));
    }

    fn copy_entry(&mut self, map: &mut Open, key: &Text, entry: &Entry) {
        let site = Site::at(entry.site.own.as_ref());
        self.set(&mut map.entries, key.clone(), site, entry.term.clone());
    }

    fn copy_variable(&mut self, name: &Text, new: Binding, lost: &mut LookUps) {
        let old = self.scope.insert(name.clone(), new);
        // Where the environment has the name, the other file defines nothing and `old` stays.
        if new.is_fallback && old.is_some_and(|old| !old.is_fallback) {
            let look_ups = &self.residual.definitions[new.id].content.1;
            lost.add_deciding(look_ups, "whether the import replaces a constant");
        }
    }
}
