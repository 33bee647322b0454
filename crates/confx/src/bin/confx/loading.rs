//! From the command line's files and flags to a project and its loaders.

use crate::args::{Layers, ReadArgs, RuleArgs};
use crate::streams::{is_stdin, once_at_most, or_stdin, read_stdin};
use confval::Input;
use confx::{Format, Loader, Result};
use confx_core::{Location, Reader};
use confx_project::{Choices, Declarations, Project};
use std::path::{Path, PathBuf};

impl ReadArgs {
    /// The project that these flags describe.
    pub fn project(&self) -> Project {
        self.project_with(Declarations::default())
    }

    /// As [`ReadArgs::project`], with the indentation and the rules of `more`, which only some
    /// commands have flags for.
    pub fn project_with(&self, more: Declarations) -> Project {
        let mut reader =
            Reader { sandbox: self.sandbox, override_flag: Some("--set"), ..Reader::default() };
        if self.dotenv {
            reader.env_files.push(".env".into());
        }
        reader.env_files.extend_from_slice(&self.envfile);
        reader.options.merge_sections = self.merge_sections;
        reader.options.document = self.document;

        let flags = Declarations {
            format: self.from,
            program: self.program,
            variables: self.var.clone(),
            schema: self.schema.clone(),
            ..more
        };
        Project::new(reader, flags, !self.no_project)
    }
}

impl RuleArgs {
    /// The project of `reading`, with these rules denied and ignored.
    pub fn project(&self, reading: &ReadArgs) -> Result<Project> {
        let mut rules = Choices::default();
        for name in &self.ignore {
            rules.ignore(name)?;
        }
        for name in &self.deny {
            rules.deny(name)?;
        }
        Ok(reading.project_with(Declarations { rules, ..Declarations::default() }))
    }
}

impl Layers {
    pub fn loader(&self, project: &Project) -> Result<Loader> {
        once_at_most(&self.files)?;
        let locations = or_stdin(&self.files).map(location).collect::<Result<_>>()?;
        let mut loader = project.loader(locations)?.arrays(self.arrays.clone()).nulls(self.nulls);
        for prefix in &self.env_prefix {
            loader = loader.env_prefix(prefix);
        }
        for assignment in &self.set {
            loader = loader.set(assignment);
        }
        Ok(loader)
    }
}

/// A loader of one file, of a folder that is one configuration, or of standard input.
pub fn loader_of(project: &Project, file: Option<&Path>) -> Result<Loader> {
    project.loader(vec![location(file)?])
}

/// The content of one file, or of standard input.
pub fn input_of(project: &Project, file: Option<&Path>) -> Result<Input> {
    match file {
        Some(path) if !is_stdin(file) => project.reader().input(path),
        _ => standard_input(),
    }
}

/// Whether a tool should leave `file` alone. A file among those `named` is never left alone.
pub fn is_off_limits(project: &Project, file: Option<&Path>, named: &[PathBuf]) -> bool {
    file.is_some_and(|file| project.is_off_limits(file) && !named.iter().any(|path| path == file))
}

/// Warns if `output`, which now holds the format `written`, would be taken for another format.
pub fn warn_of_other_format(project: &Project, output: Option<&Path>, written: Format) {
    if let Some(warning) = output.and_then(|path| project.check_output(path, written)) {
        crate::report::notices(&[warning]);
    }
}

fn location(file: Option<&Path>) -> Result<Location> {
    match file {
        Some(path) if !is_stdin(file) => Ok(Location::File(path.into())),
        _ => Ok(Location::Text(standard_input()?.into())),
    }
}

fn standard_input() -> Result<Input> {
    Ok(Input::named("<stdin>", read_stdin()?))
}
