//! The one place that decides what a file is. Every command and the language server start here.

use super::project_file::ProjectEntry;
use super::{Declarations, Project, SchemaFile};
use crate::programs::Layout;
use crate::{Choices, Program};
use confx_core::{FileOptions, Format, FormatFact, Result};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Everything that confx decides about one file, before it reads the file's value.
#[derive(Clone, Default)]
pub struct FileSettings {
    /// What is known of the format. The content decides the rest when the file is opened.
    pub format: FormatFact,
    /// The program that reads the file.
    pub program: Option<&'static Program>,
    /// The variables to supply.
    pub variables: Vec<(String, String)>,
    /// The schema that a flag or the project file gives it.
    pub schema: Option<SchemaFile>,
    /// One level of indentation.
    pub indent: Option<String>,
    /// The rules that are denied or ignored.
    pub rules: Choices,
    /// The installation that the file is part of, which gives it its program's conventions.
    pub(super) layout: Option<Layout>,
    /// The format that the file's name says, whatever the user has declared.
    pub(super) format_by_name: Option<Format>,
    /// Whether its name and place show it to be a program's file.
    pub(super) is_recognised: bool,
    /// What the project file says of it.
    pub(super) entry: ProjectEntry,
}

impl Project {
    /// The settings of the file at `path`, or of standard input.
    ///
    /// The flags come first, then the project file, the file's program, and its name.
    pub fn resolve(&self, path: Option<&Path>) -> Result<FileSettings> {
        let key = path.map(PathBuf::from);
        if let Some(settings) = self.known_settings().get(&key) {
            return Ok(settings.clone());
        }
        let settings = self.resolve_with(path, &self.flags)?;
        self.known_settings().insert(key, settings.clone());
        Ok(settings)
    }

    /// The settings of a file that a command writes. The flags are about the input, so they do not
    /// count. A broken project file is no reason to fail a command that has done its work.
    pub(super) fn resolve_output(&self, path: &Path) -> FileSettings {
        let no_flags = Declarations::default();
        self.resolve_with(Some(path), &no_flags)
            .unwrap_or_else(|_| self.settings_from(Some(path), ProjectEntry::default(), &no_flags))
    }

    fn resolve_with(&self, path: Option<&Path>, flags: &Declarations) -> Result<FileSettings> {
        let entry = match path {
            Some(path) if self.reads_project_files => self.project_files.entry(path)?,
            _ => ProjectEntry::default(),
        };
        Ok(self.settings_from(path, entry, flags))
    }

    /// The settings of `path` if its project file cannot be read.
    pub(super) fn resolve_without_project_file(&self, path: Option<&Path>) -> FileSettings {
        self.settings_from(path, ProjectEntry::default(), &self.flags)
    }

    fn settings_from(
        &self,
        path: Option<&Path>,
        entry: ProjectEntry,
        flags: &Declarations,
    ) -> FileSettings {
        let declared = entry.declarations.clone().then(flags);
        let by_name = path.map(|path| fact_of_name(path, &declared)).unwrap_or_default();
        let format_by_name = path.and_then(|path| self.format_by_name(path, by_name));
        let recognised = path.and_then(|path| Program::of(path, format_by_name));

        let program =
            declared.program.or(recognised).filter(|program| program.reads(declared.format));
        let layout = program.and_then(|program| program.layout(path.unwrap_or(Path::new(""))));
        let stated = declared.format.or(declared.program.and_then(Program::format));
        let format = match (stated, program.and_then(Program::format)) {
            (Some(format), _) => FormatFact::Stated(format),
            // The installation around a file is better evidence than the file's name alone.
            (None, Some(format)) if layout.is_some() || format_by_name != Some(format) => {
                FormatFact::Located(format)
            }
            (None, _) => by_name,
        };

        let schema = declared.schema.map(|path| SchemaFile {
            path,
            variables: declared.variables.clone(),
            reads_env_files: true,
        });
        FileSettings {
            format,
            program,
            variables: declared.variables,
            schema,
            indent: declared.indent,
            rules: declared.rules,
            layout,
            format_by_name,
            is_recognised: recognised.is_some(),
            entry,
        }
    }

    /// The format that `fact`, the name of `path`, says. A name that only suggests a format needs the
    /// content to agree.
    fn format_by_name(&self, path: &Path, fact: FormatFact) -> Option<Format> {
        match fact {
            FormatFact::Suggested(format) if !self.reader.content_agrees(path, format) => None,
            fact => fact.format(),
        }
    }
}

fn fact_of_name(path: &Path, declared: &Declarations) -> FormatFact {
    match FormatFact::of_name(path) {
        // The user says that this is not the file of the program that it is named like.
        FormatFact::Named(format) if declared.program.is_some_and(Program::is_none) => {
            FormatFact::Preferred(format)
        }
        fact => fact,
    }
}

impl FileSettings {
    /// Whether no fact gives the format, so that the content has to.
    pub(super) fn leaves_format_to_content(&self) -> bool {
        match self.format {
            FormatFact::Unknown | FormatFact::Preferred(_) => true,
            FormatFact::Suggested(_) => self.format_by_name.is_none(),
            _ => false,
        }
    }

    /// The part of the settings that reading the file needs.
    pub(super) fn file_options(&self) -> FileOptions {
        FileOptions {
            format: Some(self.format),
            variables: self.variables.clone(),
            rooted_folders: self.rooted_folders(),
            warns_of_encoding: self.program.is_some(),
            conventions: self.layout.clone().map(|layout| Arc::new(layout) as _),
        }
    }

    /// A variable of the project file that names one of the project's folders finds that folder
    /// from any working folder.
    fn rooted_folders(&self) -> Vec<(PathBuf, PathBuf)> {
        let root = &self.entry.root;
        let mut folders = Vec::new();
        for (_, value) in &self.entry.declarations.variables {
            let folder = Path::new(value);
            if !value.is_empty() && folder.is_relative() && root.join(folder).exists() {
                folders.push((folder.into(), root.clone()));
            }
        }
        folders
    }
}
