//! The folders that are one configuration, as rspamd's is.

use super::{Project, Settings};
use crate::programs::rspamd::Layout;
use crate::{Checked, Tree, TreeEditor};
use confx_core::{Format, Host, Loader, Opened, Result};
use std::path::Path;
use std::sync::{Arc, PoisonError};

impl Project {
    /// A loader of the whole configuration in `folder`, if that is a tree.
    pub fn tree_loader(&self, folder: &Path) -> Result<Option<Loader>> {
        let Some((mut layout, mut loader, format)) = self.tree_at(folder)? else { return Ok(None) };
        layout.names_sections = true;
        confx_core::read_options(&mut loader).conventions = Some(Arc::new(layout.clone()));
        layout.open(loader, format).map(Some)
    }

    /// An editor of the whole configuration in `folder`, if that is a tree.
    pub fn tree_editor(&self, folder: &Path) -> Result<Option<TreeEditor>> {
        Ok(self
            .tree_at(folder)?
            .map(|(layout, loader, format)| TreeEditor::new(layout, loader, format)))
    }

    fn tree_at(&self, folder: &Path) -> Result<Option<(Layout, Loader, Format)>> {
        if !folder.is_dir() {
            return Ok(None);
        }
        let layout = Layout::of(folder);
        let main = layout.main_file();
        let settings = self.settings(Some(&main))?;
        let is_top = settings.layout.as_ref().is_some_and(|own| own.main_file() == main);
        let Some(format) = settings.from.filter(|_| is_top) else { return Ok(None) };
        Ok(Some((layout, self.loader(&[(Some(&main), settings)])?, format)))
    }

    /// Reads the tree that `file` is in. `with_host` runs the reading with the host to use in place
    /// of the one that it is given.
    pub fn read_tree(
        &self,
        file: &Path,
        with_host: impl FnOnce(&dyn Host, &dyn Fn(&dyn Host) -> Tree) -> Tree,
    ) -> Option<Tree> {
        let settings = self.settings(Some(file)).ok()?;
        let (layout, format) = (settings.layout.clone()?, settings.from?);
        let main = layout.main_file();
        let settings = Settings { schema: None, ..self.settings(Some(&main)).unwrap_or(settings) };
        let opened =
            Opened::new(layout.open(self.loader(&[(Some(&main), settings)]).ok()?, format).ok()?)
                .ok()?;
        let read = opened.with_file(|main| {
            Ok(with_host(main.host, &|host| {
                Tree::read(layout.clone(), &opened, main.options, host)
            }))
        });
        read.ok()
    }

    /// The tree that `file` is in, which is read once for all its files.
    pub(super) fn tree(&self, file: &Path, settings: &Settings) -> Option<Arc<Tree>> {
        let main = settings.layout.as_ref()?.main_file();
        let mut known = self.trees.lock().unwrap_or_else(PoisonError::into_inner);
        known
            .entry(main)
            .or_insert_with(|| self.read_tree(file, |host, read| read(host)).map(Arc::new))
            .clone()
    }

    /// Has the trees read again, since a file has changed.
    pub fn forget_trees(&self) {
        self.trees.lock().unwrap_or_else(PoisonError::into_inner).clear();
    }

    /// Whether `file` is one that a tool should leave alone unless it is named: a stock file, which
    /// an upgrade replaces, or a list of words.
    pub fn is_off_limits(&self, file: &Path) -> bool {
        let tree = self.settings(Some(file)).ok().and_then(|settings| self.tree(file, &settings));
        tree.is_some_and(|tree| {
            tree.is_stock(file) || file.canonicalize().is_ok_and(|real| tree.is_map(&real))
        })
    }

    /// Checks `file` as part of its tree. `alone` checks it by itself, if the tree does not read it.
    pub(super) fn check_in_tree(
        &self,
        file: &Path,
        tree: &Tree,
        is_strict: bool,
        alone: impl FnOnce() -> Checked,
    ) -> Checked {
        let (Ok(real), Ok(Settings { from: Some(format), .. })) =
            (file.canonicalize(), self.settings(Some(file)))
        else {
            return alone();
        };
        let mut checked =
            if tree.reads(&real) || tree.is_map(&real) { Checked::default() } else { alone() };
        let found = tree.findings_in(&real);
        checked.findings.extend(
            self.with_policy(Some(file), is_strict, |policy| policy.apply(found, format, None)),
        );
        checked
    }
}
