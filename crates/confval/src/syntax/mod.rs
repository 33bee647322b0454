//! What the syntax crates share: running a pest grammar, and lowering its tree to an [`Expr`].

mod assemble;
mod builder;
mod collect;
mod comments;
mod conventions;
pub mod encodings;
mod errors;
pub mod escape;
pub mod invisible;
mod lint;
pub mod number;
mod options;
mod parse;
mod parsed;
mod rendering;

pub use crate::source::{Span, indent_of};
pub use assemble::{Shapes, interpolated};
pub use builder::{Builder, Template};
pub use conventions::Conventions;
pub use lint::Linter;
pub(crate) use options::Findings;
pub use options::{Contest, Documents, JsonValues, Purpose, ReadOptions, Score};
pub use parse::{Role, Syntax, opaque_spans};
pub use parsed::{Children, ParseNode};
pub use rendering::{LookUp, Rendering};

use crate::expr::{Expr, Name, Op, Program};
use crate::tree::{Tree, TreeBuilder};
use crate::value::Provenance;
use crate::{
    Error, ErrorKind, Host, Kind, Limits, NoticeKind, Origin, Result, Source, Text, Value,
};
use encodings::Encodings;
use std::sync::Arc;

/// The text of a source in which error recovery has replaced some ranges by blanks. Every offset
/// is the same as in the source.
#[derive(Clone, Copy)]
pub struct BlankedText<'a> {
    /// The text to parse.
    pub text: &'a str,
    /// The ranges that were replaced. Each becomes an error node in the syntax tree.
    pub holes: &'a [Span],
}

impl<'a> BlankedText<'a> {
    pub(crate) fn whole(source: &'a Source) -> Self {
        Self { text: source.text(), holes: &[] }
    }
}

/// How a format's text is lowered.
#[derive(Clone, Copy)]
pub(crate) struct Lowerer {
    /// The parser that the format's own programs use, as a message names it.
    pub reference: &'static str,
    pub lower: fn(&mut Lowering<'_>) -> Result<Program>,
    pub encodings: &'static Encodings,
}

/// One of the languages that pest parses. Each of the four passes over its parse tree has one job,
/// and only the first runs in a plain read.
pub trait Frontend: Copy {
    /// The parser that pest derives.
    type Parser: pest::Parser<Self::Rule>;
    /// Its rules.
    type Rule: pest::RuleType + Send + Sync;

    /// The rules to parse with.
    fn syntax(self) -> Syntax<Self::Parser, Self::Rule>;

    /// What the text means, or its first error.
    fn lower(self, cx: &mut Lowering<'_>, file: ParseNode<'_, Self::Rule>) -> Result<Program>;

    /// Builds the written tree of a text that has no error.
    fn cst(self, cx: &Lowering<'_>, file: ParseNode<'_, Self::Rule>, tree: &mut TreeBuilder);

    /// Notes what the reference parser reads differently, in a text that has no error.
    fn lint(self, cx: &mut Linter<'_, '_>, file: ParseNode<'_, Self::Rule>);

    /// Notes what speaks for and against this language, in any text.
    fn score(self, cx: &Lowering<'_>, file: ParseNode<'_, Self::Rule>, score: &mut Score);
}

/// The state of lowering one source.
pub struct Lowering<'s> {
    lowerer: Lowerer,
    source: &'s Arc<Source>,
    /// The source's text, or that text with its errors blanked out.
    text: &'s str,
    options: &'s ReadOptions,
    findings: &'s mut Findings,
    depth: usize,
    comments: Vec<Span>,
    /// The written tree, if it is wanted.
    tree: Option<TreeBuilder>,
}

impl Lowerer {
    /// Lowers `source`, whose root will stand inside `depth` lists and maps.
    pub fn run(
        self,
        source: &Arc<Source>,
        (options, host): (&ReadOptions, &dyn Host),
        depth: usize,
        findings: &mut Findings,
    ) -> Result<Program> {
        let (program, _) = self.render_and_lower(source, None, (options, host), depth, findings)?;
        if lints_encoding(source, options) {
            // Few files get here, so they can afford a second parse for the syntax tree.
            let lenient = ReadOptions {
                strict: false,
                warns_of_encoding: false,
                comments: false,
                ..options.clone()
            };
            let mut unused = Findings { purpose: Purpose::Tree, ..Findings::default() };
            let whole = BlankedText::whole(source);
            let (_, tree) = self.run_with_tree(source, whole, (&lenient, host), &mut unused)?;
            self.lint_encoding(&tree, options, findings);
        }
        Ok(program)
    }

    /// Lowers `blanked`, which stands for `source`, and builds the syntax tree.
    pub fn run_with_tree(
        self,
        source: &Arc<Source>,
        blanked: BlankedText<'_>,
        world: (&ReadOptions, &dyn Host),
        findings: &mut Findings,
    ) -> Result<(Program, Tree)> {
        let (program, tree) = self.render_and_lower(source, Some(blanked), world, 0, findings)?;
        let tree = tree.unwrap_or_else(|| TreeBuilder::new(source, &[]).finish());
        let (options, _) = world;
        if lints_encoding(source, options) {
            self.lint_encoding(&tree, options, findings);
        }
        Ok((program, tree))
    }

    fn lint_encoding(self, tree: &Tree, options: &ReadOptions, findings: &mut Findings) {
        let kind = if options.strict { NoticeKind::Departure } else { NoticeKind::Warning };
        for difference in self.encodings.differences(tree, options) {
            findings.notices.push(kind, || difference.to_error(self.reference));
        }
    }

    fn render_and_lower(
        self,
        source: &Arc<Source>,
        blanked: Option<BlankedText<'_>>,
        (options, host): (&ReadOptions, &dyn Host),
        depth: usize,
        findings: &mut Findings,
    ) -> Result<(Program, Option<Tree>)> {
        let BlankedText { text, holes } = blanked.unwrap_or(BlankedText::whole(source));
        let lower = |source: &Arc<Source>, text: &str, holes: &[Span], findings: &mut Findings| {
            let tree =
                (blanked.is_some() || options.comments).then(|| TreeBuilder::new(source, holes));
            Lowering {
                lowerer: self,
                source,
                text,
                options,
                findings,
                depth,
                comments: Vec::new(),
                tree,
            }
            .lower()
        };
        let rendering =
            options.conventions.as_ref().map(|own| own.render(source, text, host, &options.limits));
        let Some(rendering) = rendering.transpose()?.flatten() else {
            return lower(source, text, holes, findings);
        };
        findings.look_ups.extend(rendering.look_ups);
        for notice in rendering.notices.into_iter().filter(|_| options.strict) {
            findings.notices.push(notice.kind(), || notice.as_error().clone());
        }
        let rendered = Source::verbatim(source.name(), &rendering.text);
        let lowered = lower(&rendered, rendered.text(), &[], findings);
        let as_written = |tree: Tree| tree.as_written(source, &rendering.map, holes);
        let lowered = lowered.map(|(program, tree)| (program, tree.map(as_written)));
        rendered.map_to(source, rendering.map);
        lowered
    }
}

fn lints_encoding(source: &Source, options: &ReadOptions) -> bool {
    (options.strict || options.warns_of_encoding) && !source.is_stored_plainly()
}

impl<'s> Lowering<'s> {
    fn lower(mut self) -> Result<(Program, Option<Tree>)> {
        let mut program = (self.lowerer.lower)(&mut self).map_err(invisible::point_out)?;
        let tree = self.tree.map(TreeBuilder::finish);
        if let Some(tree) = tree.as_ref().filter(|_| self.options.comments) {
            comments::attach(&mut program.root, tree);
        }
        Ok((program, tree))
    }

    /// Parses the text once, and runs each pass of `frontend` that is wanted.
    pub fn read(&mut self, frontend: impl Frontend) -> Result<Program> {
        self.parse(&frontend.syntax(), |cx, file| {
            cx.score(|cx, score| frontend.score(cx, file, score));
            let program = frontend.lower(cx, file)?;
            cx.lint(|cx| frontend.lint(cx, file));
            cx.cst(!cx.comments.is_empty(), |cx, tree| {
                tree.comments(cx.comments().iter().cloned());
                frontend.cst(cx, file, tree);
            });
            Ok(program)
        })
    }

    /// Parses the text, and hands the root of the parse tree to `look`.
    pub fn parse<P: pest::Parser<R>, R: pest::RuleType + Send + Sync, T>(
        &mut self,
        syntax: &Syntax<P, R>,
        look: impl FnOnce(&mut Self, ParseNode<'_, R>) -> Result<T>,
    ) -> Result<T> {
        let mut tree = syntax.parse(self)?;
        self.comments = std::mem::take(&mut tree.comments);
        let root = tree.root().ok_or_else(|| self.error(0..0, "this text cannot be parsed"))?;
        look(self, root).map_err(|error| self.look_for_cause(error, tree.nodes()))
    }

    /// Runs `build` if the written tree is wanted: for itself, or for comments that the text may have.
    pub fn cst(&mut self, may_have_comments: bool, build: impl FnOnce(&Self, &mut TreeBuilder)) {
        let is_kept = matches!(self.findings.purpose, Purpose::Tree | Purpose::ValueAndTree);
        if let Some(mut tree) = self.tree.take().filter(|_| is_kept || may_have_comments) {
            build(self, &mut tree);
            self.tree = Some(tree);
        }
    }

    /// Runs `lint` if the read is strict.
    pub fn lint(&mut self, lint: impl FnOnce(&mut Linter<'_, 's>)) {
        if self.options.strict {
            let mut notices = std::mem::take(&mut self.findings.notices);
            let code = crate::Code::UNPORTABLE_SYNTAX;
            notices.in_order(|notices| lint(&mut Linter { cx: self, notices, code }));
            self.findings.notices = notices;
        }
    }

    /// Runs `add` on the text's score, if its format is being detected.
    pub fn score(&mut self, add: impl FnOnce(&Self, &mut Score)) {
        if self.findings.purpose == Purpose::Detection {
            let mut score = self.findings.score;
            add(self, &mut score);
            self.findings.score = score;
        }
    }

    /// The text being lowered.
    #[inline]
    pub fn text(&self) -> &'s str {
        self.text
    }

    fn wants_comments(&self) -> bool {
        self.tree.is_some() || self.options.strict || self.findings.purpose == Purpose::Detection
    }

    /// Where the comments are, for any pass but lowering.
    pub fn comments(&self) -> &[Span] {
        &self.comments
    }

    /// The options of the read.
    pub fn options(&self) -> &'s ReadOptions {
        self.options
    }

    /// The limits of the read.
    pub fn limits(&self) -> &'s Limits {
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
        Expr::Value(Value { provenance: Provenance::Untyped, ..value })
    }

    /// A YAML number, boolean or empty value, whose text can also fill a string.
    #[inline]
    pub fn plain_scalar(&self, kind: Kind, span: Span) -> Expr {
        let value = Value::new(kind, Some(self.origin(span)));
        Expr::Value(Value { provenance: Provenance::YamlPlain, ..value })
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
        if self.depth + levels > self.limits().max_depth() {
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
