//! Reading one file for a check.

use super::{Checked, Finding, lints};
use confval::{Document, Input};
use confx_core::{Access, Error, ErrorKind, FileOptions, OpenFile, Reader, Result, Value};

/// A file, and what reading it has given.
pub struct Reading {
    /// The file.
    pub file: OpenFile,
    /// Its value. After an error, an editor's buffer still has the value of its other entries.
    pub document: Option<Document>,
    /// Its errors.
    pub errors: Vec<Error>,
}

impl Reading {
    /// Reads a saved file. Its syntax tree is built only if there is an error.
    pub(crate) fn of_saved(
        reader: &Reader,
        input: Input,
        options: &FileOptions,
        is_strict: bool,
    ) -> Result<Self> {
        let mut reader = reader.clone();
        reader.options.strict = is_strict;
        reader.options.history = true;
        let (mut file, mut outcome) = reader.read(input, options, Access::Check)?;

        // Lints ask what a value overrode. That counts as growth, which must not fail a valid file.
        if outcome.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit) {
            reader.options.history = false;
            (file, outcome) = reader.read(file.source.to_input(), options, Access::Check)?;
        }
        Ok(match outcome {
            Ok(document) => Self { file, document: Some(document), errors: Vec::new() },
            Err(first) => {
                Self { errors: vec![file.with_later_errors(first)], file, document: None }
            }
        })
    }

    /// Reads an editor's buffer past its errors, and returns its syntax tree too.
    #[cfg(feature = "files")]
    pub(crate) fn of_buffer(
        reader: &Reader,
        input: Input,
        options: &FileOptions,
    ) -> Result<(Self, confval::tree::Tree)> {
        let mut reader = reader.clone();
        reader.options.strict = true;
        reader.options.history = true;
        let file = reader.open(input, options, Access::Check)?;
        let parse = file.recover();
        Ok((Self { file, document: parse.document, errors: parse.errors }, parse.tree))
    }

    /// The value, if there is one.
    pub fn value(&self) -> Option<&Value> {
        self.document.as_ref().map(|document| &document.value)
    }

    /// The errors, the notices, and what the rules for every file find.
    pub(crate) fn check(&self) -> Checked {
        let mut checked = Checked::default();
        for error in &self.errors {
            checked.add_errors(error);
        }
        checked.findings.extend(self.file.notices().iter().map(Finding::of_notice));
        if let Some(document) = &self.document {
            checked.findings.extend(document.notices.iter().map(Finding::of_notice));
            checked.findings.extend(lints(self.file.format(), &document.value));
            checked.imports.clone_from(&document.imports);
        }
        checked
    }
}
