//! A source between parsing and evaluation.

use crate::expr::Program;
use crate::syntax::{Findings, Lowerer, Purpose, Score};
use crate::tree::Tree;
use crate::{Document, Host, Notice, ReadOptions, Result, Source, Value};
use std::sync::Arc;

/// A source that has no syntax error, before it is evaluated.
pub struct Lowered {
    /// The source in expression form.
    pub program: Program,
    pub(super) source: Arc<Source>,
    pub(super) lowerer: Lowerer,
    pub(super) findings: Findings,
}

/// A source that has no syntax error, with its syntax tree.
pub struct Parsed {
    /// The source, ready to be evaluated.
    pub lowered: Lowered,
    /// The syntax tree.
    pub tree: Tree,
}

impl Lowered {
    /// Works out the value, and reads the files that the source imports.
    pub fn evaluate(self, options: &ReadOptions, host: &dyn Host) -> Result<Document> {
        let Self { program, source, lowerer, mut findings } = self;
        // An imported file is read for its value, whatever this file was read for.
        findings.purpose = Purpose::Value;
        let mut document =
            crate::eval::evaluate(lowerer, program, &source, options, host, &mut findings)?;

        if options.strict {
            crate::syntax::invisible::hint_at_keys(&document.value, &mut findings.notices);
        }
        if let Some(conventions) = &options.conventions {
            conventions.reshape(&mut document.value);
        }
        let Findings { notices, look_ups, broken_includes, .. } = findings;
        Ok(Document { notices: notices.finish(), look_ups, broken_includes, ..document })
    }

    /// Works out the value of a [probed](super::Language::probe) source, without reading any other
    /// file. Evaluation can find further signs of the language, so this returns the score too.
    pub fn evaluate_probe(self, options: &ReadOptions, host: &dyn Host) -> (Score, Result<Value>) {
        let Self { program, source, lowerer, mut findings } = self;
        let document =
            crate::eval::evaluate(lowerer, program, &source, options, host, &mut findings);
        (findings.score, document.map(|document| document.value))
    }
}

impl Parsed {
    /// The syntax tree, and all that the lints found if the options were strict.
    pub fn with_notices(self) -> (Tree, Vec<Notice>) {
        (self.tree, self.lowered.findings.notices.finish())
    }
}
