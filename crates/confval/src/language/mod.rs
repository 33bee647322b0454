//! What confval needs to know of a format, and reading a source in one.

pub mod capabilities;
mod cascade;
mod lone_value;
mod punctuation;
mod recover;

pub use punctuation::{Nesting, Punctuation, Separator};
pub use recover::RecoveredParse;

use crate::error::Notices;
use crate::expr::Program;
use crate::syntax::repair::Repair;
use crate::syntax::{Findings, Lowerer, Lowering, Purpose};
use crate::tree::Tree;
use crate::write::{Spill, Target, WriteOptions, Writer, Written};
use crate::{Document, Host, Notice, ReadOptions, Result, Source, Span, Value};
use std::sync::Arc;

/// One format: how it is read, written and edited.
pub struct Language {
    /// The name that messages use, such as `JSON`.
    pub title: &'static str,
    /// The parser that the format's own programs use, as a message names it.
    pub reference: &'static str,
    /// Parses the text and lowers it.
    pub lower: fn(&mut Lowering<'_>) -> Result<Program>,
    /// The comments and strings of any text, in order. A bracket inside one is no bracket.
    pub opaque_spans: fn(&str) -> Vec<Span>,
    /// Writes values.
    pub writer: &'static dyn Writer,
    /// How its text is put together.
    pub punctuation: Punctuation,
}

/// A text with no syntax error, before it is evaluated.
pub struct Parsed {
    /// Its expression form.
    pub program: Program,
    /// Its written tree.
    pub tree: Tree,
    findings: Findings,
}

impl Parsed {
    /// The tree, and if the options were strict all that the lints found, however much.
    pub fn with_notices(self) -> (Tree, Vec<Notice>) {
        (self.tree, self.findings.notices.finish())
    }

    /// The tree, and the value in `language`, which the text was parsed in.
    pub fn with_document(
        self,
        language: &Language,
        options: &ReadOptions,
        host: &dyn Host,
    ) -> Result<(Tree, Document)> {
        let Self { program, tree, findings } = self;
        let document = language.evaluate(program, tree.source(), options, host, findings)?;
        Ok((tree, document))
    }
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
        let program = self.lowerer().run(source, (options, host), 0, &mut findings)?;
        self.evaluate(program, source, options, host, findings)
    }

    /// Parses and lowers `source`, and builds its written tree, unless it has a syntax error.
    /// Nothing is evaluated, and only a template asks `host`.
    pub fn parse(
        &self,
        source: &Arc<Source>,
        options: &ReadOptions,
        host: &dyn Host,
        purpose: Purpose,
    ) -> Result<Parsed> {
        let options = &ReadOptions { comments: false, ..options.clone() };
        let findings = Findings { notices: Notices::unbounded(), purpose, ..Findings::default() };
        self.parse_repaired(source, &Repair::none(source), (options, host), findings)
    }

    fn parse_repaired(
        &self,
        source: &Arc<Source>,
        repair: &Repair<'_>,
        world: (&ReadOptions, &dyn Host),
        mut findings: Findings,
    ) -> Result<Parsed> {
        let (program, tree) = self.lowerer().run_repaired(source, repair, world, &mut findings)?;
        Ok(Parsed { program, tree, findings })
    }

    pub(crate) fn evaluate(
        &self,
        program: Program,
        source: &Arc<Source>,
        options: &ReadOptions,
        host: &dyn Host,
        mut findings: Findings,
    ) -> Result<Document> {
        // An imported file is read for its value, whatever this one was read for.
        findings.purpose = Purpose::Value;
        let mut document =
            crate::eval::evaluate(self.lowerer(), program, source, options, host, &mut findings)?;
        if options.strict {
            crate::syntax::invisible::hint_at_keys(&document.value, &mut findings.notices);
        }
        options.conventions.iter().for_each(|own| own.reshape(&mut document.value));
        let Findings { notices, look_ups, broken_includes, .. } = findings;
        Ok(Document { notices: notices.finish(), look_ups, broken_includes, ..document })
    }

    /// Writes `value`, or lists every part of it that this format cannot hold.
    pub fn write(&self, value: &Value, options: &WriteOptions) -> Result<Written> {
        self.write_in_pieces(value, options, None)
    }

    /// As [`write`](Self::write), where the text that is returned follows any that `spill` was given.
    /// It is given none unless the whole value can be written.
    pub fn write_in_pieces(
        &self,
        value: &Value,
        options: &WriteOptions,
        spill: Spill<'_>,
    ) -> Result<Written> {
        let Self { title, reference, writer, .. } = *self;
        Target { title, reference, writer }.write(value, options, spill)
    }

    pub(crate) fn lowerer(&self) -> Lowerer {
        Lowerer { reference: self.reference, lower: self.lower }
    }
}
