//! What the user says about a file.

use crate::{Choices, Program};
use confx_core::Format;
use std::path::PathBuf;

/// What the flags, or one `[[files]]` table of a project file, declare about the files that they
/// apply to. [`Project::resolve`](crate::Project::resolve) works out the rest.
#[derive(Clone, Default)]
pub struct Declarations {
    /// The format.
    pub format: Option<Format>,
    /// The program that reads the files.
    pub program: Option<&'static Program>,
    /// The variables to supply. Of two with one name, the later wins.
    pub variables: Vec<(String, String)>,
    /// The schema's file.
    pub schema: Option<PathBuf>,
    /// One level of indentation.
    pub indent: Option<String>,
    /// The rules that are denied or ignored.
    pub rules: Choices,
}

impl Declarations {
    /// These declarations, overridden by `later`.
    pub(super) fn then(self, later: &Self) -> Self {
        Self {
            format: later.format.or(self.format),
            program: later.program.or(self.program),
            variables: [self.variables, later.variables.clone()].concat(),
            schema: later.schema.clone().or(self.schema),
            indent: later.indent.clone().or(self.indent),
            rules: self.rules.then(&later.rules),
        }
    }
}

/// One level of indentation, from a number of spaces or `tab`.
pub fn indent(text: &str) -> Result<String, &'static str> {
    match text.parse() {
        Ok(spaces @ 1..=16) => Ok(" ".repeat(spaces)),
        _ if text == "tab" => Ok("\t".into()),
        _ => Err("a number of spaces from 1 to 16, or `tab`"),
    }
}
