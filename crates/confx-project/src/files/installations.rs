//! Installations: folders whose files together are one program's configuration.

use super::{FileSettings, Project};
use crate::programs::Layout;
use crate::{Installation, InstallationEditor};
use confx_core::{FileOptions, Format, FormatFact, Layer, Location, Reader, Result};
use std::path::Path;
use std::sync::Arc;

/// The file of an installation that includes all the others.
pub(super) struct MainFile {
    layout: Layout,
    format: Format,
    pub settings: FileSettings,
}

impl MainFile {
    /// The layer that stands for the whole installation.
    pub fn layer(&self, reader: &Reader) -> Result<Layer> {
        let location = Location::Text(self.layout.main_input(reader)?.into());
        Ok(Layer { location, options: self.options(self.layout.clone().with_named_sections()) })
    }

    fn options(&self, conventions: Layout) -> FileOptions {
        FileOptions {
            format: Some(FormatFact::Stated(self.format)),
            conventions: Some(Arc::new(conventions)),
            ..self.settings.file_options()
        }
    }
}

impl Project {
    /// An editor of the whole configuration in `folder`, if that is an installation.
    pub fn installation_editor(&self, folder: &Path) -> Result<Option<InstallationEditor>> {
        let Some(main) = self.main_file_in(folder)? else { return Ok(None) };
        let schema = main.settings.schema.as_ref().map(|file| self.schema(file)).transpose()?;
        let options = main.options(main.layout.clone());
        Ok(Some(InstallationEditor::new(main.layout, self.reader.clone(), options, schema)))
    }

    /// The main file of `folder`, if that is the top of an installation.
    pub(super) fn main_file_in(&self, folder: &Path) -> Result<Option<MainFile>> {
        if !folder.is_dir() {
            return Ok(None);
        }
        let layout = Layout::of(folder);
        let path = layout.main_file();
        let settings = self.resolve(Some(&path))?;
        let is_top = settings.layout.as_ref().is_some_and(|own| own.main_file() == path);
        match settings.format.format() {
            Some(format) if is_top => Ok(Some(MainFile { layout, format, settings })),
            _ => Ok(None),
        }
    }

    /// The installation that a file with these `settings` is part of. It is read once for all its
    /// files.
    pub fn installation(&self, settings: &FileSettings) -> Option<Arc<Installation>> {
        let layout = settings.layout.clone()?;
        let format = settings.format.format()?;
        let path = layout.main_file();
        let mut known = self.known_installations();
        let installation = known.entry(path.clone()).or_insert_with(|| {
            let settings = self.resolve(Some(&path)).unwrap_or_else(|_| settings.clone());
            let main = MainFile { layout, format, settings };
            let options = main.options(main.layout.clone());
            Installation::read(main.layout, &self.reader, &options).ok().map(Arc::new)
        });
        installation.clone()
    }

    /// Has the installations read again, since a file has changed.
    pub fn forget_installations(&self) {
        self.known_installations().clear();
    }

    /// Whether `file` is one that a tool should leave alone unless it is named: a stock file, which
    /// an upgrade replaces, or a list of words.
    pub fn is_off_limits(&self, file: &Path) -> bool {
        let settings = self.resolve(Some(file)).ok();
        let Some(installation) = settings.and_then(|settings| self.installation(&settings)) else {
            return false;
        };
        installation.is_stock(file)
            || file.canonicalize().is_ok_and(|real| installation.is_map(&real))
    }
}
