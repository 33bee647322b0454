//! Changing a value of a whole installation, in the administrator's own file for it.
//!
//! Each file that could decide the value is tried in turn. An edit is kept only if the whole installation
//! then has the wanted value there, and no other change.

use super::{Layout, sections};
use confval::Document;
use confval::error::{did_you_mean, quoted};
use confval::expr::Inclusion;
use confval::host::Overlay;
use confx_core::{
    Access, Editor, Error, ErrorKind, FileOptions, Layer, Location, Path, Reader, Result, Schema,
    Step, Value, diff,
};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

/// One edit of a file, at the path that it is given.
type Change<'a> = &'a dyn for<'e> Fn(&'e mut Editor, &str) -> Result<&'e mut Editor>;

/// The edits of one installation. Nothing reaches the disk before the caller saves each editor.
pub struct InstallationEditor {
    layout: Layout,
    reader: Reader,
    /// How each file is read by itself.
    options: FileOptions,
    /// The schema of the whole configuration.
    schema: Option<Schema>,
    /// The files that have been changed.
    pub editors: BTreeMap<PathBuf, Editor>,
}

impl InstallationEditor {
    pub(crate) fn new(
        layout: Layout,
        reader: Reader,
        options: FileOptions,
        schema: Option<Schema>,
    ) -> Self {
        Self { layout, reader, options, schema, editors: BTreeMap::new() }
    }

    /// Sets `path` by `change`.
    pub fn set(&mut self, path: &str, change: Change<'_>) -> Result<()> {
        let old = self.read(&self.editors)?;
        let target = Path::resolve(&old.value, path);
        confval::check_new_keys(&old.value, path, &target)?;
        let mut first_error = None;
        for include in self.candidates(&old, target.steps()) {
            match self.try_set(&old, include, target.steps(), change) {
                Ok(Some(editor)) => {
                    self.editors.insert(include.path.clone(), editor);
                    return Ok(());
                }
                Ok(None) => {}
                Err(error) => first_error = first_error.or(Some(error)),
            }
        }
        Err(first_error.unwrap_or_else(|| {
            let sections = old
                .includes
                .iter()
                .filter_map(|it| sections::keys(it.map.steps()).first().copied());
            let first = sections::keys(target.steps()).first().copied().unwrap_or_default();
            let hint = did_you_mean(first, "", sections).filter(|hint| hint.meant() != Some(first));
            refusal("set", &target, "no file of your own would change just that")
                .or_at(old.value.at(target.steps()).and_then(Value::origin))
                .or_hint(hint)
                .or_hint(Some("set the whole list or map round it, or name the file to change"))
        }))
    }

    /// Removes `path` from each of the administrator's files, and returns what then holds there.
    pub fn unset(&mut self, path: &str) -> Result<Option<Value>> {
        let old = self.read(&self.editors)?;
        let (target, value) = confval::find(&old.value, path)?;
        let (steps, mut editors, mut is_removed) = (target.steps(), self.editors.clone(), false);
        for include in self.candidates(&old, steps).into_iter().filter(|include| include.exists) {
            let mut editor = self.editor(&include.path)?;
            let own = editor.loader().read()?.into_value();
            let inner = inner_steps(&old.value, include, steps);
            if let Some(inner) = inner.filter(|inner| own.at(inner).is_some()) {
                editor.unset(&spelt(&inner))?;
                is_removed = true;
                editors.insert(include.path.clone(), editor);
            }
        }
        if !is_removed {
            let error =
                refusal("remove", &target, "only a stock file sets it").or_at(value.origin());
            return Err(error.with_hint("give it another value instead"));
        }
        let new = self.read(&editors)?.value;
        // The items after one that is removed move up.
        let scope =
            steps.iter().position(|step| matches!(step, Step::Index(_))).unwrap_or(steps.len());
        if !changes_only(&old.value, &new, &steps[..scope]) {
            return Err(refusal("remove", &target, "that would change other values too"));
        }
        self.editors = editors;
        Ok(new.at(steps).filter(|_| scope == steps.len()).cloned())
    }

    /// Checks the result against the schema, if there is one.
    pub fn validate(&self) -> Result<()> {
        let Some(schema) = &self.schema else { return Ok(()) };
        schema.validate(&mut self.read(&self.editors)?.value)
    }

    /// The administrator's files that are included above `steps`: the one that sets the value now,
    /// and then the nearest and weakest.
    fn candidates<'d>(&self, document: &'d Document, steps: &[Step]) -> Vec<&'d Inclusion> {
        let deciding = document.value.at(steps).and_then(Value::origin).and_then(|at| at.path());
        let is_above = |include: &&Inclusion| {
            let (section, keys) = (sections::keys(include.map.steps()), sections::keys(steps));
            // At the top level any file would do, but each has its subject.
            let is_subject = deciding == Some(&include.path)
                || (keys.first() == Some(&"group") && include.path.ends_with("groups.conf"));
            self.layout.is_own(&include.path)
                && keys.len() > section.len()
                && keys.starts_with(&section)
                && (is_subject || !section.is_empty())
        };
        let mut all: Vec<&Inclusion> = document.includes.iter().filter(is_above).collect();
        all.sort_by_key(|it| {
            let depth = std::cmp::Reverse(sections::keys(it.map.steps()).len());
            // A section may have a file under an old name too, and may include files of one's own.
            let is_usual = sections::keys(it.map.steps())
                .last()
                .is_some_and(|name| it.path.file_stem().is_some_and(|stem| stem == *name));
            let is_nested = it.origin.path().is_some_and(|file| self.layout.is_own(file));
            (deciding != Some(&it.path), depth, it.priority, is_nested, !is_usual)
        });
        all
    }

    /// The editor of the file of `include` after `change`, if that has just the wanted effect.
    fn try_set(
        &self,
        old: &Document,
        include: &Inclusion,
        steps: &[Step],
        change: Change<'_>,
    ) -> Result<Option<Editor>> {
        let mut editor = self.editor(&include.path)?;
        let own = editor.loader().read()?.into_value();
        let Some(inner) = inner_steps(&old.value, include, steps) else { return Ok(None) };
        // The old value decides how the new one is typed.
        if let Some(stock) =
            old.value.at(steps).filter(|it| !it.is_container() && own.at(&inner).is_none())
        {
            editor.set(&spelt(&inner), stock.kind().clone())?;
        }
        change(&mut editor, &spelt(&inner))?;
        let mut editors = self.editors.clone();
        editors.insert(include.path.clone(), editor.clone());
        let (own, new) = (editor.loader().read()?.into_value(), self.read(&editors)?.value);
        let is_right =
            own.at(&inner).is_some_and(|wanted| has_just(&old.value, &new, steps, wanted));
        Ok(is_right.then_some(editor))
    }

    fn editor(&self, file: &std::path::Path) -> Result<Editor> {
        if let Some(editor) = self.editors.get(file) {
            return Ok(editor.clone());
        }
        let layer =
            Layer { location: Location::OptionalFile(file.into()), options: self.options.clone() };
        self.reader.clone().loader(vec![layer]).edit()
    }

    /// The installation as it would be if `editors` were saved.
    fn read(&self, editors: &BTreeMap<PathBuf, Editor>) -> Result<Document> {
        let mut host = Overlay::new(self.reader.host.clone());
        for (path, editor) in editors {
            host = host.with_file(path, editor.bytes().into());
        }
        let mut reader = Reader { host: Arc::new(host), ..self.reader.clone() };
        reader.options.history = true;

        let conventions = Arc::new(self.layout.clone().with_named_sections());
        let options = FileOptions { conventions: Some(conventions), ..self.options.clone() };
        let (_, document) =
            reader.read(self.layout.main_input(&reader)?, &options, Access::Read)?;
        document
    }
}

/// `steps` within the file of `include`. A list may have items from several files.
fn inner_steps(root: &Value, include: &Inclusion, steps: &[Step]) -> Option<Vec<Step>> {
    let is_own = |item: &&Value| item.origin().and_then(|at| at.path()) == Some(&include.path);
    let inner =
        |(at, step): (usize, &Step)| match (step, root.at(&steps[..at]).and_then(Value::as_list)) {
            (Step::Index(index), Some(items)) => {
                let before = items
                    .get(..*index)
                    .filter(|_| items.get(*index).is_none_or(|it| is_own(&it)))?;
                Some(Step::Index(before.iter().filter(is_own).count()))
            }
            _ => Some(step.clone()),
        };
    steps.iter().enumerate().skip(sections::keys(include.map.steps()).len()).map(inner).collect()
}

/// Whether `new` is `old` with `wanted` at `steps`. A later file may add items after a new one.
fn has_just(old: &Value, new: &Value, steps: &[Step], wanted: &Value) -> bool {
    let parent = &steps[..steps.len().saturating_sub(1)];
    let items = |root: &Value| Some(root.at(parent)?.as_list()?.to_vec());
    let Some((before, mut after)) = items(old).zip(items(new)).filter(|_| old.at(steps).is_none())
    else {
        return new.at(steps) == Some(wanted) && changes_only(old, new, steps);
    };
    let at = before.iter().zip(&after).take_while(|(old, new)| old == new).count();
    at < after.len()
        && after.remove(at) == *wanted
        && after == before
        && changes_only(old, new, parent)
}

fn spelt(steps: &[Step]) -> String {
    let one = |step: &Step| match step {
        Step::Key(key) if key.contains(|c: char| !c.is_alphabetic() && c != '_') => {
            format!("'{key}'")
        }
        other => Path::from(vec![other.clone()]).to_string(),
    };
    steps.iter().map(one).collect::<Vec<_>>().join("/")
}

/// Whether all that differs is at `steps`, or is a map that was made or emptied on the way there.
fn changes_only(old: &Value, new: &Value, steps: &[Step]) -> bool {
    diff(old, new).iter().all(|change| {
        let on_the_way = steps.strip_prefix(change.path.steps());
        let holds_no_more = |rest: &[Step]| {
            let only = change.old.xor(change.new);
            only.is_some_and(|only| {
                (0..rest.len())
                    .all(|at| only.at(&rest[..at]).is_none_or(|map| map.children().count() <= 1))
            })
        };
        change.path.steps().starts_with(steps) || on_the_way.is_some_and(holds_no_more)
    })
}

fn refusal(verb: &str, path: &Path, why: &str) -> Error {
    Error::new(ErrorKind::Edit, format!("cannot {verb} {}: {why}", quoted(&path.to_string())))
}
