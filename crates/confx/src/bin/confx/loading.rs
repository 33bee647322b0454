//! From the command line's files and flags to a loader.

use crate::args::{Layers, ReadArgs, RuleArgs};
use crate::streams::{is_stdin, once_at_most, or_stdin, read_stdin};
use confx::{Loader, Result};
use confx_project::{Choices, Options, Project};
use std::path::{Path, PathBuf};

impl ReadArgs {
    pub fn options(&self) -> Options {
        let dotenv = self.dotenv.then(|| PathBuf::from(".env"));
        Options {
            from: self.from,
            program: self.program,
            vars: self.var.clone(),
            env_files: dotenv.into_iter().chain(self.envfile.clone()).collect(),
            sandbox: self.sandbox,
            merge_sections: self.merge_sections,
            document: self.document,
            schema: self.schema.clone(),
            no_project: self.no_project,
            choices: Choices::default(),
        }
    }

    pub fn project(&self) -> &Project {
        self.project.get_or_init(|| Project::new(self.options()))
    }

    /// A loader of one file, of a folder that is one configuration, or of standard input.
    pub fn loader_of(&self, file: Option<&Path>) -> Result<Loader> {
        let tree = file.map(|folder| self.project().tree_loader(folder)).transpose()?;
        tree.flatten().map_or_else(|| self.loader_of_all([file]), Ok)
    }

    fn loader_of_all<'f>(
        &self,
        files: impl IntoIterator<Item = Option<&'f Path>>,
    ) -> Result<Loader> {
        let files = files.into_iter().map(|file| file.filter(|_| !is_stdin(file)));
        let files = files.map(|file| Ok((file, self.project().settings(file)?)));
        let files = files.collect::<Result<Vec<_>>>()?;
        files.iter().try_fold(self.project().loader(&files)?, |loader, (file, settings)| {
            Ok(match (file, settings.from) {
                (None, format) => loader.format(format).text("<stdin>", read_stdin()?),
                (Some(file), Some(format)) => loader.file_as(file, format),
                (Some(file), None) => loader.file(file),
            })
        })
    }

    /// Whether `file` is not among those `named`, and is no file for a tool to rewrite.
    pub fn is_off_limits(&self, file: Option<&Path>, named: &[PathBuf]) -> bool {
        file.is_some_and(|file| {
            self.project().is_off_limits(file) && !named.iter().any(|it| it == file)
        })
    }

    /// A loader of a file that need not exist.
    pub fn loader_of_new(&self, file: &Path) -> Result<Loader> {
        let settings = self.project().settings(Some(file))?;
        let format = settings.from;
        Ok(self.project().loader(&[(Some(file), settings)])?.format(format).optional_file(file))
    }
}

impl RuleArgs {
    /// The options of `reading`, with these choices.
    pub fn options(&self, reading: &ReadArgs) -> Result<Options> {
        let mut choices = Choices::default();
        self.ignore.iter().try_for_each(|name| choices.ignore(name))?;
        self.deny.iter().try_for_each(|name| choices.deny(name))?;
        Ok(Options { choices, ..reading.options() })
    }
}

impl Layers {
    pub fn loader(&self, reading: &ReadArgs) -> Result<Loader> {
        once_at_most(&self.files)?;
        let loader = match &self.files[..] {
            [only] => reading.loader_of(Some(only))?,
            files => reading.loader_of_all(or_stdin(files))?,
        };
        let loader = loader.arrays(self.arrays.clone()).nulls(self.nulls);
        let loader =
            self.env_prefix.iter().fold(loader, |loader, prefix| loader.env_prefix(prefix));
        Ok(self.set.iter().map(String::as_str).fold(loader, confx_core::with_set_flag))
    }
}
