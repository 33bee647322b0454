//! What the syntax crates share: running a pest grammar, and lowering its tree to an [`Expr`].

mod builder;
mod collect;
mod comments;
pub mod escape;
pub mod number;
mod parse;
mod slips;
mod tree;

pub use builder::{Builder, Template};
pub use parse::{Role, Syntax};
pub use tree::{Children, Node};

use crate::expr::{Expr, Name, Op, Program};
use crate::language::Findings;
use crate::value::Spelling;
use crate::{
    Error, ErrorKind, Kind, Language, Limits, NoticeKind, Origin, ReadOptions, Result, Source,
    Text, Value,
};
use std::sync::Arc;

/// A byte range of the source being lowered.
pub type Span = std::ops::Range<usize>;

/// The state of lowering one source.
pub struct Lowering<'s> {
    language: &'s Language,
    source: &'s Arc<Source>,
    options: &'s ReadOptions,
    findings: &'s mut Findings,
    depth: usize,
    comments: Vec<Span>,
    /// Whether plain data becomes a value at once, rather than statements that keep its spans.
    folds: bool,
}

impl<'s> Lowering<'s> {
    /// Lowers `source`, whose root will stand inside `depth` lists and maps.
    pub(crate) fn run(
        language: &'s Language,
        source: &'s Arc<Source>,
        options: &'s ReadOptions,
        depth: usize,
        findings: &'s mut Findings,
    ) -> Result<Program> {
        let folds = !findings.outlining;
        let comments = Vec::new();
        let mut lowering = Self { language, source, options, findings, depth, comments, folds };
        let mut program = (language.lower)(&mut lowering).map_err(crate::invisible::point_out)?;
        if options.comments {
            comments::attach(&mut program.root, source.text(), &lowering.comments);
        }
        Ok(program)
    }

    /// Parses the source, and hands the root of the tree to `lower`.
    pub fn parse<P: pest::Parser<R>, R: pest::RuleType + Send + Sync, T>(
        &mut self,
        syntax: &Syntax<P, R>,
        lower: impl FnOnce(&mut Self, Node<'_, R>) -> Result<T>,
    ) -> Result<T> {
        let mut tree = syntax.parse(self)?;
        self.comments = std::mem::take(&mut tree.comments);
        self.folds &= self.comments.is_empty() || !self.options.comments;
        let root = tree.root().ok_or_else(|| self.error(0..0, "this text cannot be parsed"))?;
        lower(self, root).map_err(|error| self.look_for_cause(error, tree.nodes()))
    }

    /// The text being lowered.
    pub fn text(&self) -> &'s str {
        self.source.text()
    }

    fn wants_comments(&self) -> bool {
        self.options.comments || self.is_strict() || self.is_probing()
    }

    /// The comments, if the read is strict, is probing, or keeps them.
    pub fn comments(&self) -> &[Span] {
        &self.comments
    }

    /// The options of the read.
    pub fn options(&self) -> &'s ReadOptions {
        self.options
    }

    pub(crate) fn limits(&self) -> &'s Limits {
        &self.options.limits
    }

    /// `span` as a place that outlives the lowering.
    #[inline]
    pub fn origin(&self, span: Span) -> Origin {
        Origin::new(self.source, span)
    }

    /// A finished value.
    #[inline]
    pub fn value(&self, kind: Kind, span: Span) -> Expr {
        Expr::Value(Value::new(kind, Some(self.origin(span))))
    }

    /// A finished string.
    #[inline]
    pub fn string(&self, text: impl Into<Text>, span: Span) -> Expr {
        self.value(Kind::String(text.into()), span)
    }

    /// The text of `span` as a value whose type is only a guess.
    pub fn untyped(&self, guess: Kind, span: Span) -> Expr {
        let value = Value::new(guess, Some(self.origin(span)));
        Expr::Value(Value { spelling: Spelling::Untyped, ..value })
    }

    /// An operation for the evaluator.
    pub fn computed(&self, op: Op, span: Span) -> Expr {
        Expr::Computed(Box::new((op, self.origin(span))))
    }

    /// A key or a variable's name.
    #[inline]
    pub fn name(&self, text: impl Into<Text>, span: Span) -> Name {
        Name { text: text.into(), origin: self.origin(span) }
    }

    /// Runs `lower` `levels` deeper, unless that passes the limit. Every recursion of a
    /// lowering goes through here, which is what bounds its stack.
    #[inline]
    pub fn nested<T>(
        &mut self,
        levels: usize,
        at: usize,
        lower: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        if self.depth + levels > self.limits().deepest() {
            return Err(self.limits().too_deep().at(self.origin(at..at)));
        }
        self.depth += levels;
        let lowered = lower(self);
        self.depth -= levels;
        lowered
    }

    /// A syntax error.
    pub fn error(&self, span: Span, message: impl AsRef<str>) -> Error {
        Error::new(ErrorKind::Syntax, message).at(self.origin(span))
    }

    /// Whether departures and hints are wanted, so that looking for them is worth the time.
    #[inline]
    pub fn is_strict(&self) -> bool {
        self.options.strict
    }

    /// Notes that the reference parser `does` something else with `span`, and the spelling
    /// that both read alike.
    pub fn departs(&mut self, span: Span, does: impl AsRef<str>, instead: impl AsRef<str>) {
        let reference = self.language.reference;
        self.notice(
            NoticeKind::Departure,
            span,
            || format!("{reference} {}", does.as_ref()),
            instead.as_ref(),
        );
    }

    /// Notes something that is valid but may be a mistake.
    pub fn hint(&mut self, span: Span, message: impl AsRef<str>, advice: impl AsRef<str>) {
        self.notice(NoticeKind::Hint, span, || message.as_ref().into(), advice.as_ref());
    }

    fn notice(
        &mut self,
        kind: NoticeKind,
        span: Span,
        message: impl FnOnce() -> String,
        advice: &str,
    ) {
        if self.is_strict() {
            let remark =
                || Error::new(ErrorKind::Syntax, message()).at(Origin::new(self.source, span));
            self.findings.notices.push(kind, || remark().with_hint(advice));
        }
    }

    /// Whether the format is being detected, so that evidence is worth looking for.
    #[inline]
    pub fn is_probing(&self) -> bool {
        self.findings.probing
    }

    /// Evidence for this language: something that is typical of it and of no other.
    #[inline]
    pub fn sign(&mut self) {
        self.findings.sign = true;
    }

    /// Evidence against this language: a reading that the author is unlikely to have meant.
    #[inline]
    pub fn doubt(&mut self) {
        self.findings.doubt = true;
    }
}

/// Whether `text`, taken as one key or bare string, looks more like another language's syntax.
pub fn looks_like_syntax(text: &str) -> bool {
    text.contains(" = ") || text.contains(": ") || text.ends_with([':', ';', '{', '[', '='])
}

/// Whether `text` holds any of three bytes: the quick test for a string that needs no decoding.
#[inline]
pub fn has_any(text: &str, [a, b, c]: [u8; 3]) -> bool {
    if text.len() < 16 {
        text.bytes().any(|byte| byte == a || byte == b || byte == c)
    } else {
        memchr::memchr3(a, b, c, text.as_bytes()).is_some()
    }
}

/// How many spaces and tabs `line` starts with.
pub fn indent_of(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}
