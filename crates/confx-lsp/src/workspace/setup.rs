//! How one buffer is read.

use confval::{Documents, Error, ErrorKind, Input, ReadOptions, Result};
use confx_core::{Format, Opened};
use confx_project::{Options, Program, Project, Settings};
use confx_text::File;
use std::path::PathBuf;

pub struct Setup {
    pub opened: Opened,
    pub project: Project,
    /// The file that holds its schema. The server reads that itself, so that it sees each change.
    pub schema: Option<PathBuf>,
    pub program: Option<&'static Program>,
    /// One level of indentation, if not the format's own.
    pub indent: Option<String>,
    /// Why the project file could not be read, and so was left out.
    pub error: Option<Error>,
}

impl Setup {
    /// `likely` names the format to take if neither a setting nor the file's name gives one.
    pub fn new(options: &Options, input: Input, likely: Option<&str>) -> Result<Self> {
        if let Some(file) = options.env_files.iter().find(|file| file.exists() && !file.is_file()) {
            let message = format!("cannot read {}: it is not a regular file", file.display());
            return Err(Error::new(ErrorKind::Io, message));
        }
        // The project file is read anew each time, since it may have changed.
        let (project, file) = (Project::new(options.clone()), input.path.as_deref());
        let (mut settings, error): (Settings, _) = match project.settings(file) {
            Ok(settings) => (settings, None),
            Err(error) => (project.settings(None)?, Some(error)),
        };
        let (schema, indent, program) =
            (settings.schema.take(), settings.indent.take(), settings.program);
        let likely = likely.filter(|_| Format::from_extension(&input.name).is_none());
        let format = settings.from.or_else(|| likely?.parse().ok());
        let loader = project.loader(&[(file, settings)])?.format(format);
        Ok(Self {
            opened: Opened::from_input(loader, input)?,
            project,
            schema,
            program,
            indent,
            error,
        })
    }

    /// Runs `work` on the file, which is read strictly and with its history.
    pub fn with_file<T>(&self, work: impl FnOnce(File<'_>) -> Result<T>) -> Result<T> {
        self.opened.with_file(|file| {
            let document = file.options.document.or(Some(Documents::Each));
            let options =
                &ReadOptions { strict: true, history: true, document, ..file.options.clone() };
            work(File { options, ..file })
        })
    }
}
