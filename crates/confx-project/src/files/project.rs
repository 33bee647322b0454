//! The flags of one run, and the loaders that they give.

use super::discovery::{self, ProjectFiles};
use super::{Declarations, FileSettings, SchemaFile};
use crate::Installation;
use confval::host::folder_of;
use confx_core::{Access, FileOptions, Layer, Loader, Location, OpenFile, Reader, Result, Schema};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The flags of one run, and the project files, schemas and installations that it has read.
pub struct Project {
    pub(super) reader: Reader,
    pub(super) flags: Declarations,
    pub(super) reads_project_files: bool,
    pub(super) project_files: ProjectFiles,
    /// Recognising a program takes many looks at the disk.
    settings: Mutex<HashMap<Option<PathBuf>, FileSettings>>,
    /// Many files share one schema, and it may be a pipe.
    schemas: Mutex<HashMap<SchemaFile, Result<Schema>>>,
    /// By the path of the main file. `None` if that file cannot be opened.
    installations: Mutex<HashMap<PathBuf, Option<Arc<Installation>>>>,
}

impl Project {
    /// A project of which nothing has been read yet. `flags` win over every project file. A sandbox
    /// ignores project files, whatever `reads_project_files` says.
    pub fn new(reader: Reader, flags: Declarations, reads_project_files: bool) -> Self {
        Self {
            reads_project_files: reads_project_files && !reader.sandbox,
            reader,
            flags,
            project_files: ProjectFiles::default(),
            settings: Mutex::default(),
            schemas: Mutex::default(),
            installations: Mutex::default(),
        }
    }

    /// A new project with the same flags, which reads its files with `reader`.
    pub fn with_reader(&self, reader: Reader) -> Self {
        Self::new(reader, self.flags.clone(), self.reads_project_files)
    }

    /// The options that hold for every file.
    pub fn reader(&self) -> &Reader {
        &self.reader
    }

    /// A loader that merges the files at `locations`, each with its own settings. A folder stands
    /// for the installation in it. The first schema applies to the merged value.
    pub fn loader(&self, locations: Vec<Location>) -> Result<Loader> {
        let mut layers = Vec::new();
        let mut schema = None;
        for location in locations {
            let (layer, settings) = self.layer(location)?;
            layers.push(layer);
            schema = schema.or(settings.schema);
        }
        let loader = self.reader.clone().loader(layers);
        match schema {
            Some(file) => Ok(loader.schema(self.schema(&file)?)),
            None => Ok(loader),
        }
    }

    /// Opens the file at `path` with its settings.
    pub fn open(&self, path: &Path, access: Access) -> Result<OpenFile> {
        let options = self.resolve(Some(path))?.file_options();
        self.reader.open(self.reader.input(path)?, &options, access)
    }

    fn layer(&self, location: Location) -> Result<(Layer, FileSettings)> {
        if let Location::File(folder) = &location
            && let Some(main) = self.main_file_in(folder)?
        {
            return Ok((main.layer(&self.reader)?, main.settings));
        }
        let settings = self.resolve(location.path())?;
        Ok((Layer { location, options: settings.file_options() }, settings))
    }

    /// The schema in `file`, which is read only once.
    pub(super) fn schema(&self, file: &SchemaFile) -> Result<Schema> {
        let mut key = file.clone();
        // A pipe cannot be read again for a file with other variables.
        if !file.path.is_file() {
            key.variables.clear();
        }
        lock(&self.schemas).entry(key).or_insert_with(|| self.read_schema(file)).clone()
    }

    /// Reads the schema in `file`. The format that the user declares is never the schema's.
    pub fn read_schema(&self, file: &SchemaFile) -> Result<Schema> {
        let mut reader = self.reader.clone();
        reader.options.document = None;
        if !file.reads_env_files {
            reader.env_files.clear();
        }
        let options = FileOptions { variables: file.variables.clone(), ..FileOptions::default() };
        reader
            .loader(vec![Layer { location: Location::File(file.path.clone()), options }])
            .read_schema()
    }

    /// The project files that could apply to `file`, whether or not they exist.
    pub fn possible_project_files(&self, file: &Path) -> Vec<PathBuf> {
        match folder_of(file).canonicalize() {
            Ok(folder) if self.reads_project_files => {
                folder.ancestors().map(|above| above.join(discovery::NAME)).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn known_settings(&self) -> MutexGuard<'_, HashMap<Option<PathBuf>, FileSettings>> {
        lock(&self.settings)
    }

    pub(super) fn known_installations(
        &self,
    ) -> MutexGuard<'_, HashMap<PathBuf, Option<Arc<Installation>>>> {
        lock(&self.installations)
    }
}

fn lock<T>(cache: &Mutex<T>) -> MutexGuard<'_, T> {
    cache.lock().unwrap_or_else(PoisonError::into_inner)
}
