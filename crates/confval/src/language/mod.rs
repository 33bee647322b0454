//! What confval needs to know of a format, and reading a source in one.

pub mod capabilities;
mod lone_value;
mod lowered;
mod punctuation;

pub use lowered::{Lowered, Parsed};
pub use punctuation::{Nesting, Punctuation, Separator};

use crate::error::Notices;
use crate::expr::{Program, Rules};
use crate::host::Nothing;
use crate::syntax::encodings::Encodings;
use crate::syntax::{BlankedText, Findings, Lowerer, Lowering, Purpose, Score};
use crate::write::{Spill, Target, WriteOptions, Writer, Written};
use crate::{Document, Host, ReadOptions, Result, Source, Span, Value};
use std::sync::Arc;

/// One format: how it is read, written and edited.
pub struct Language {
    /// The name that messages use, such as `JSON`.
    pub title: &'static str,
    /// The parser that the format's own programs use, as a message names it.
    pub reference: &'static str,
    /// Which encodings and line ends that parser reads.
    pub encodings: &'static Encodings,
    /// Parses the text and lowers it.
    pub lower: fn(&mut Lowering<'_>) -> Result<Program>,
    /// The comments and strings of any text, in order. A bracket inside one is no bracket.
    pub opaque_spans: fn(&str) -> Vec<Span>,
    /// How its variables behave. A lowered program has the rules of its own edition.
    pub rules: &'static Rules,
    /// Writes values.
    pub writer: &'static dyn Writer,
    /// How its text is put together.
    pub punctuation: Punctuation,
}

impl Language {
    /// Parses and evaluates `source`.
    pub fn read(
        &self,
        source: &Arc<Source>,
        options: &ReadOptions,
        host: &dyn Host,
    ) -> Result<Document> {
        self.lower_source(source, options, host)?.evaluate(options, host)
    }

    /// Parses and lowers `source`. Nothing is evaluated, and only a template asks `host`.
    pub fn lower_source(
        &self,
        source: &Arc<Source>,
        options: &ReadOptions,
        host: &dyn Host,
    ) -> Result<Lowered> {
        let mut findings = Findings::default();
        let program = self.lowerer().run(source, (options, host), 0, &mut findings)?;
        Ok(self.lowered(program, source, findings))
    }

    /// Parses and lowers `source` for detection, and scores how much it looks like this language.
    /// A text with a syntax error has a score too.
    pub fn probe(&self, source: &Arc<Source>, options: &ReadOptions) -> (Score, Result<Lowered>) {
        let mut findings = Findings { purpose: Purpose::Detection, ..Findings::default() };
        let program = self.lowerer().run(source, (options, &Nothing), 0, &mut findings);
        let score = findings.score;
        (score, program.map(|program| self.lowered(program, source, findings)))
    }

    /// As [`lower_source`](Self::lower_source), and builds the syntax tree too.
    pub fn parse(
        &self,
        source: &Arc<Source>,
        options: &ReadOptions,
        host: &dyn Host,
        purpose: Purpose,
    ) -> Result<Parsed> {
        let options = &ReadOptions { comments: false, ..options.clone() };
        let findings = Findings { notices: Notices::unbounded(), purpose, ..Findings::default() };
        self.parse_with(source, BlankedText::whole(source), (options, host), findings)
    }

    /// Parses `blanked` in place of the text of `source`, for error recovery.
    pub fn parse_blanked(
        &self,
        source: &Arc<Source>,
        blanked: BlankedText<'_>,
        options: &ReadOptions,
        host: &dyn Host,
    ) -> Result<Parsed> {
        let findings = Findings { purpose: Purpose::ValueAndTree, ..Findings::default() };
        self.parse_with(source, blanked, (options, host), findings)
    }

    fn parse_with(
        &self,
        source: &Arc<Source>,
        blanked: BlankedText<'_>,
        world: (&ReadOptions, &dyn Host),
        mut findings: Findings,
    ) -> Result<Parsed> {
        let (program, tree) =
            self.lowerer().run_with_tree(source, blanked, world, &mut findings)?;
        Ok(Parsed { lowered: self.lowered(program, source, findings), tree })
    }

    fn lowered(&self, program: Program, source: &Arc<Source>, findings: Findings) -> Lowered {
        Lowered { program, source: source.clone(), lowerer: self.lowerer(), findings }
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

    fn lowerer(&self) -> Lowerer {
        Lowerer { reference: self.reference, lower: self.lower, encodings: self.encodings }
    }
}
