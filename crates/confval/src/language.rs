//! What confval needs to know of a format, and reading a source in one.

use crate::edit::Editing;
use crate::error::Notices;
use crate::expr::Program;
use crate::syntax::Lowering;
use crate::write::Writer;
use crate::{Host, Limits, Map, Notice, Result, Source, Value};
use std::{path::PathBuf, sync::Arc};

/// One format: how it is read, written and edited.
pub struct Language {
    /// The name that messages use, such as `JSON`.
    pub title: &'static str,
    /// The parser that the format's own programs use, as a message names it.
    pub reference: &'static str,
    /// Parses the text and lowers it.
    pub lower: fn(&mut Lowering<'_>) -> Result<Program>,
    /// Writes values.
    pub writer: &'static dyn Writer,
    /// How a file is edited in place.
    pub editing: Editing,
}

/// How much a read keeps and checks. Each extra costs time, so all are off by default.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// The bounds on the input.
    pub limits: Limits,
    /// Keep comments with their entries.
    pub comments: bool,
    /// Keep the values that were overridden and the references that were followed.
    pub history: bool,
    /// Gather departures from the reference parser, and hints.
    pub strict: bool,
    /// Join repeated named sections into one map.
    pub merge_sections: bool,
}

/// An evaluated source.
#[derive(Clone, Debug, Default)]
pub struct Document {
    /// Its value.
    pub value: Value,
    /// The variables it defined.
    pub variables: Map,
    /// The files it imported, in the order they were first read.
    pub imports: Vec<PathBuf>,
    /// What a strict read found.
    pub notices: Vec<Notice>,
}

/// What a read learns beside the value.
#[derive(Default)]
pub(crate) struct Findings {
    pub notices: Notices,
    /// Only finding out whether the text is in this language, so no file is imported.
    pub probing: bool,
    /// Only finding where the entries are written, so each must stay a statement.
    pub outlining: bool,
    /// The text has something typical of this language and of no other.
    pub sign: bool,
    /// The text is accepted, but in a reading that its author is unlikely to have meant.
    pub doubt: bool,
}

impl Language {
    /// Parses and evaluates `source`.
    pub fn read(
        &self,
        source: &Arc<Source>,
        options: &ReadOptions,
        host: &dyn Host,
    ) -> Result<Document> {
        let mut findings = Findings::default();
        let program = Lowering::run(self, source, options, 0, &mut findings)?;
        let document = crate::eval::evaluate(self, program, source, options, host, &mut findings)?;
        if options.strict {
            crate::invisible::hint_at_keys(&document.value, &mut findings.notices);
        }
        Ok(Document { notices: findings.notices.finish(), ..document })
    }
}
