//! From the options and the project file to a loader.

use crate::discovery::{self, ProjectFiles};
use crate::host::ProjectHost;
use crate::settings::Settings;
use confval::host::folder_of;
use confx_core::{Documents, Format, Loader, Result, Schema};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

/// What the user asks of every file. It wins over the project file.
#[derive(Clone, Default)]
pub struct Options {
    /// The format.
    pub from: Option<Format>,
    /// The variables to supply.
    pub vars: Vec<(String, String)>,
    /// The env files.
    pub env_files: Vec<PathBuf>,
    /// Whether to hide the environment, confine imports, and ignore the project file.
    pub sandbox: bool,
    /// Whether to join repeated named sections.
    pub merge_sections: bool,
    /// Which document to read.
    pub document: Option<Documents>,
    /// The schema's file.
    pub schema: Option<PathBuf>,
    /// Whether to ignore the project file.
    pub no_project: bool,
}

/// The options, and the project files and schemas that have been read under them.
#[derive(Default)]
pub struct Project {
    pub(crate) options: Options,
    files: ProjectFiles,
    /// Many files share one schema, and it may be a pipe.
    schemas: Mutex<HashMap<PathBuf, Result<Schema>>>,
}

impl Project {
    /// A project of which nothing has been read yet.
    pub fn new(options: Options) -> Self {
        Self { options, ..Self::default() }
    }

    /// What the options and the project file say of `file`, or the options alone of a text.
    pub fn settings(&self, file: Option<&Path>) -> Result<Settings> {
        let own = self.governed(file).map(|file| self.files.settings(file));
        let (own, options) = (own.transpose()?.unwrap_or_default(), &self.options);
        let schema = options.schema.clone().or(own.schema);
        Ok(Settings { from: options.from.or(own.from), schema, ..own })
    }

    /// The files that may hold settings for `file`, whether or not they exist.
    pub fn settings_files(&self, file: Option<&Path>) -> Vec<PathBuf> {
        let folder = self.governed(file).and_then(|file| folder_of(file).canonicalize().ok());
        let above = folder.iter().flat_map(|folder| folder.ancestors());
        let own = above.map(|folder| folder.join(discovery::NAME));
        own.chain(self.options.env_files.iter().cloned()).collect()
    }

    /// `file`, unless the project file has no say in it.
    fn governed<'f>(&self, file: Option<&'f Path>) -> Option<&'f Path> {
        file.filter(|_| !self.options.no_project && !self.options.sandbox)
    }

    /// A loader with no layers, and with the settings of `files`. The first schema applies.
    pub fn loader(&self, files: &[(Option<&Path>, Settings)]) -> Result<Loader> {
        let (options, mut host) = (&self.options, ProjectHost::default());
        files.iter().for_each(|(file, settings)| host.add(*file, settings));
        let loader = Loader::new().sandbox(options.sandbox).merge_sections(options.merge_sections);
        let vars = files.iter().flat_map(|(_, settings)| &settings.vars).chain(&options.vars);
        let loader = vars.fold(loader, |loader, (name, value)| loader.var(name, value));
        let mut loader = options.env_files.iter().fold(loader, Loader::env_file);
        if let Some(path) = files.iter().find_map(|(_, settings)| settings.schema.as_ref()) {
            let mut known = self.schemas.lock().unwrap_or_else(PoisonError::into_inner);
            let read = || Schema::new(loader.clone().file(path).read()?.into_value());
            let schema = known.entry(path.into()).or_insert_with(read).clone()?;
            loader = loader.schema(schema);
        }
        Ok(loader.host(host).document(options.document).format(options.from))
    }
}
