//! What confval needs to know of a format, and reading a source in one.

mod cascade;
pub mod idiom;
mod manner;
mod recover;
mod spelt;

pub use manner::{Manner, Nesting, Separator};
pub use recover::Survey;

use crate::error::Notices;
use crate::expr::Program;
use crate::syntax::repair::Repair;
use crate::syntax::{Findings, Lowering, Reader};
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
    pub manner: Manner,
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
        let program = Lowering::run(self.reader(), source, options, 0, &mut findings)?;
        self.evaluate(program, source, options, host, findings)
    }

    /// Whether `source` has no syntax error.
    pub fn accepts(&self, source: &Arc<Source>, options: &ReadOptions) -> bool {
        let options = &ReadOptions { limits: options.limits.clone(), ..ReadOptions::default() };
        Lowering::run(self.reader(), source, options, 0, &mut Findings::default()).is_ok()
    }

    /// The written tree of `source`, unless it has a mistake, and if the options are strict all
    /// that a review finds, however much. Nothing is evaluated.
    pub fn parse(
        &self,
        source: &Arc<Source>,
        options: &ReadOptions,
    ) -> Result<(Tree, Vec<Notice>)> {
        let (_, tree, findings) = self.lower_with_tree(source, options, true)?;
        Ok((tree, findings.notices.finish()))
    }

    /// As [`parse`](Self::parse), and then evaluated.
    pub fn read_with_tree(
        &self,
        source: &Arc<Source>,
        options: &ReadOptions,
        host: &dyn Host,
    ) -> Result<(Tree, Document)> {
        let (program, tree, findings) = self.lower_with_tree(source, options, false)?;
        Ok((tree, self.evaluate(program, source, options, host, findings)?))
    }

    fn lower_with_tree(
        &self,
        source: &Arc<Source>,
        options: &ReadOptions,
        discards: bool,
    ) -> Result<(Program, Tree, Findings)> {
        let options = &ReadOptions { comments: false, ..options.clone() };
        let mut findings =
            Findings { notices: Notices::unbounded(), discards, ..Findings::default() };
        let repair = Repair::none(source);
        let (program, tree) =
            Lowering::run_repaired(self.reader(), source, &repair, options, &mut findings)?;
        Ok((program, tree, findings))
    }

    /// The expression form of `source`, with nothing evaluated.
    pub fn program(&self, source: &Arc<Source>, options: &ReadOptions) -> Result<Program> {
        Lowering::run(self.reader(), source, options, 0, &mut Findings::default())
    }

    pub(crate) fn evaluate(
        &self,
        program: Program,
        source: &Arc<Source>,
        options: &ReadOptions,
        host: &dyn Host,
        mut findings: Findings,
    ) -> Result<Document> {
        let document =
            crate::eval::evaluate(self.reader(), program, source, options, host, &mut findings)?;
        if options.strict {
            crate::syntax::invisible::hint_at_keys(&document.value, &mut findings.notices);
        }
        Ok(Document { notices: findings.notices.finish(), ..document })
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

    pub(crate) fn reader(&self) -> Reader {
        Reader { reference: self.reference, lower: self.lower }
    }
}
