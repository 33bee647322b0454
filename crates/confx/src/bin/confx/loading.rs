//! From the command line's files and flags, and the project file, to a loader.

use crate::args::{Layers, Reading};
use crate::project::{ProjectHost, Settings};
use crate::streams::{is_stdin, once_at_most, or_stdin, read_stdin};
use confx::{Loader, Result};
use std::path::{Path, PathBuf};

impl Reading {
    /// A loader of one file, or of standard input.
    pub fn loader_of(&self, file: Option<&Path>) -> Result<Loader> {
        self.loader_of_all([file])
    }

    fn loader_of_all<'f>(
        &self,
        files: impl IntoIterator<Item = Option<&'f Path>>,
    ) -> Result<Loader> {
        let with_settings = |file: Option<&'f Path>| {
            let file = file.filter(|_| !is_stdin(file));
            file.map(|file| Ok((file, self.settings(file)?))).transpose()
        };
        let files = files.into_iter().map(with_settings).collect::<Result<Vec<_>>>()?;
        files.iter().try_fold(self.loader(files.iter().flatten())?, |loader, file| {
            Ok(match file {
                None => loader.text("<stdin>", read_stdin()?),
                Some((file, Settings { from: Some(format), .. })) => loader.file_as(file, *format),
                Some((file, _)) => loader.file(file),
            })
        })
    }

    /// A loader of a file that need not exist.
    pub fn loader_of_new(&self, file: &Path) -> Result<Loader> {
        let settings = self.settings(file)?;
        let format = settings.from;
        Ok(self.loader(&[(file, settings)])?.format(format).optional_file(file))
    }

    /// What the project file says of `file`, but for the format if a flag gives that.
    pub fn settings(&self, file: &Path) -> Result<Settings> {
        let is_ignored = self.no_project || self.sandbox;
        let settings =
            if is_ignored { Settings::default() } else { self.projects.settings(file)? };
        Ok(Settings { from: self.from.or(settings.from), ..settings })
    }

    /// A loader with no layers, and with the options for `files`. Flags win over their settings.
    pub fn loader<'f>(
        &self,
        files: impl IntoIterator<Item = &'f (&'f Path, Settings)>,
    ) -> Result<Loader> {
        let (mut host, mut vars, mut schema) =
            (ProjectHost::default(), Vec::new(), self.schema.as_ref());
        for (file, settings) in files {
            host.add(file, settings);
            vars.extend(&settings.vars);
            schema = schema.or(settings.schema.as_ref());
        }
        let loader = Loader::new().sandbox(self.sandbox).merge_sections(self.merge_sections);
        let vars = vars.into_iter().chain(&self.var);
        let loader = vars.fold(loader, |loader, (name, value)| loader.var(name, value));
        let dotenv = self.dotenv.then(|| PathBuf::from(".env"));
        let loader = dotenv.iter().chain(&self.envfile).fold(loader, Loader::env_file);
        let loader = match schema {
            Some(path) => self.schemas.add(loader, path)?,
            None => loader,
        };
        Ok(loader.host(host).document(self.document).format(self.from))
    }
}

impl Layers {
    pub fn loader(&self, reading: &Reading) -> Result<Loader> {
        once_at_most(&self.files)?;
        let loader = reading.loader_of_all(or_stdin(&self.files))?;
        let loader = loader.arrays(self.arrays.clone()).nulls(self.nulls);
        let loader =
            self.env_prefix.iter().fold(loader, |loader, prefix| loader.env_prefix(prefix));
        Ok(self.set.iter().fold(loader, |loader, assignment| loader.set(assignment)))
    }
}

/// The schemas that have been read, since many files share one and it may be a pipe.
#[derive(Default)]
pub struct Schemas(
    #[cfg(feature = "schema")]
    std::sync::Mutex<std::collections::HashMap<PathBuf, Result<confx::Schema>>>,
);

impl Schemas {
    #[cfg(feature = "schema")]
    fn add(&self, loader: Loader, path: &Path) -> Result<Loader> {
        let mut known = self.0.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        let read = || confx::Schema::new(loader.clone().file(path).read()?.into_value());
        let schema = known.entry(path.into()).or_insert_with(read).clone()?;
        Ok(loader.schema(schema))
    }

    #[cfg(not(feature = "schema"))]
    fn add(&self, _: Loader, _: &Path) -> Result<Loader> {
        Err(no_schemas())
    }
}

#[cfg(not(feature = "schema"))]
pub fn no_schemas() -> confx::Error {
    confx::Error::new(confx::ErrorKind::Usage, "this confx was built without the `schema` feature")
}
