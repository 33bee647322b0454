//! Checking one file of a project. The command line and the language server differ only in how
//! they read the file: see [`Reading`].

use super::discovery;
use super::project_file::ProjectFile;
use super::schemas::{self, ReadSchema};
use super::{FileSettings, Project};
use crate::{Checked, Choices, Finding, Installation, Policy, Reading};
use confval::tree::Tree;
use confval::{Input, Source};
use confx_core::{Error, Format, FormatFact, Result, Schema};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A file that has been read, with its settings and its schema.
pub struct Inspection {
    /// The file's settings.
    pub settings: FileSettings,
    /// What reading the file has given.
    pub reading: Reading,
    /// The schema that the settings or the file itself name.
    pub schema: Option<Schema>,
    /// What is wrong with the project file or with the schema itself.
    setup_findings: Vec<Finding>,
}

/// The installation that a file is in, and the file's real path.
struct Membership {
    installation: Arc<Installation>,
    real: PathBuf,
}

impl Membership {
    /// Whether checking the installation has checked the file too.
    fn is_covered(&self) -> bool {
        self.installation.reads(&self.real) || self.installation.is_map(&self.real)
    }
}

impl Project {
    /// Checks `input`, which is a saved file or standard input.
    pub fn check(&self, input: Input, is_strict: bool) -> Checked {
        self.try_check(input, is_strict).unwrap_or_else(|error| Checked::failed(&error))
    }

    fn try_check(&self, input: Input, is_strict: bool) -> Result<Checked> {
        let settings = self.resolve(input.path.as_deref())?;
        let membership = self.membership(input.path.as_deref(), &settings);
        let needs_own_value = settings.schema.is_some() || schemas::may_name_schema(&input);
        if let Some(membership) = membership
            && membership.is_covered()
            && !needs_own_value
        {
            let findings = membership.installation.findings_in(&membership.real);
            let source = Source::decode(input, &self.reader.options.limits).ok();
            let format = membership.installation.format();
            let all = Checked { findings, ..Checked::default() };
            return Ok(self.select(all, &settings, is_strict, format, source.as_ref()));
        }

        let is_strict_read = policy(&settings, is_strict).needs_strict_read();
        let reading =
            Reading::of_saved(&self.reader, input, &settings.file_options(), is_strict_read)?;
        let inspection = Inspection::new(settings, reading, &|file| self.schema(file));
        Ok(self.check_inspected(&inspection, is_strict))
    }

    /// Reads the text of an editor's buffer past its errors, and returns its syntax tree too.
    ///
    /// `likely_format` takes the place of detection, since a half-typed text may look like another
    /// format. `read_schema` lets the caller keep schemas from one keystroke to the next.
    pub fn inspect_buffer(
        &self,
        input: Input,
        likely_format: Option<Format>,
        read_schema: ReadSchema<'_>,
    ) -> Result<(Inspection, Tree)> {
        let path = input.path.clone();
        let (settings, mut project_error) = match self.resolve(path.as_deref()) {
            Ok(settings) => (settings, None),
            Err(error) => (self.resolve_without_project_file(path.as_deref()), Some(error)),
        };
        let mut options = settings.file_options();
        if let Some(format) = likely_format
            && settings.leaves_format_to_content()
        {
            options.format = Some(FormatFact::Stated(format));
        }
        let (reading, tree) = Reading::of_buffer(&self.reader, input, &options)?;

        // The buffer of a project file is newer than what was read from the disk.
        if let Some(path) = &path
            && path.ends_with(discovery::NAME)
        {
            project_error = error_of_project_file(path, &reading);
        }
        let mut inspection = Inspection::new(settings, reading, read_schema);
        inspection.setup_findings.extend(project_error.iter().flat_map(Finding::of_errors));
        Ok((inspection, tree))
    }

    /// All that is found in an inspected file, as far as the user wants to hear of it.
    pub fn check_inspected(&self, inspection: &Inspection, is_strict: bool) -> Checked {
        let Inspection { settings, reading, schema, setup_findings } = inspection;
        let source = &reading.file.source;
        let format = reading.file.format();
        let membership = self.membership(source.path(), settings);

        let is_covered = membership.as_ref().is_some_and(Membership::is_covered);
        let mut all = if is_covered { Checked::default() } else { reading.check() };
        all.findings.extend_from_slice(setup_findings);
        if let Some(schema) = schema {
            schemas::check(schema, reading, self.reader.secrets.as_deref(), &mut all);
        }
        // After an error, what a program's file lacks may be the very entry that is broken.
        if let Some(program) = settings.program
            && let Some(value) = reading.value()
            && reading.errors.is_empty()
        {
            all.findings.extend(program.lints(source.path(), format, value));
        }
        if let Some(Membership { installation, real }) = membership {
            all.findings.extend(installation.findings_in(&real));
        }
        // A schema is for the file's own value. If the file has none by itself, that must be said.
        if is_covered && schema.is_some() {
            add_missing_errors(&mut all, reading);
        }
        self.select(all, settings, is_strict, format, Some(source))
    }

    fn membership(&self, path: Option<&Path>, settings: &FileSettings) -> Option<Membership> {
        let path = path?;
        let installation = self.installation(settings)?;
        Some(Membership { installation, real: self.reader.host.locate(path).ok()? })
    }

    /// Keeps the findings that are shown. A finding in an imported file follows that file's rules too.
    fn select(
        &self,
        all: Checked,
        settings: &FileSettings,
        is_strict: bool,
        format: Format,
        source: Option<&Arc<Source>>,
    ) -> Checked {
        let rules_of = |imported: &Path| -> Choices {
            self.resolve(Some(imported)).map(|settings| settings.rules).unwrap_or_default()
        };
        Policy { choices_in: Some(&rules_of), ..policy(settings, is_strict) }
            .select(all, format, source)
    }
}

impl Inspection {
    fn new(settings: FileSettings, reading: Reading, read_schema: ReadSchema<'_>) -> Self {
        let (schema, setup_findings) = match schemas::schema_of(&settings, &reading, read_schema) {
            Ok(schema) => (schema, Vec::new()),
            Err(findings) => (None, findings),
        };
        Self { settings, reading, schema, setup_findings }
    }
}

/// Adds the errors of `reading` that are not in `checked` yet.
fn add_missing_errors(checked: &mut Checked, reading: &Reading) {
    let place =
        |finding: &Finding| finding.error.origin().map(|origin| (origin.line(), origin.column()));
    for error in reading.errors.iter().flat_map(Finding::of_errors) {
        let is_same = |known: &Finding| {
            known.error.code() == error.error.code() && place(known) == place(&error)
        };
        if !checked.findings.iter().any(is_same) {
            checked.findings.push(error);
        }
    }
}

fn policy<'a>(settings: &FileSettings, is_strict: bool) -> Policy<'a> {
    Policy {
        is_strict,
        knows_program: settings.program.is_some(),
        choices: settings.rules.clone(),
        choices_in: None,
    }
}

fn error_of_project_file(path: &Path, reading: &Reading) -> Option<Error> {
    if !reading.errors.is_empty() {
        return None;
    }
    ProjectFile::of(path, reading.value()?).err()
}
