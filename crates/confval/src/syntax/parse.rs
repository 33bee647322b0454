//! Running pest.
//!
//! pest keeps 80 bytes for every key and value until the whole text is parsed. So a large file's
//! top-level entries are parsed a batch at a time, and grafted into the tree of what is left
//! without them. In a very large file a second thread starts on the second half, from a line
//! that looks like an entry's; its work is used only if the first half ends exactly there.

use super::collect::Collector;
use super::parsed::ParseTree;
use super::{Lowering, Span};
use crate::Result;
use pest::RuleType;
use pest::Token;
use pest::error::InputLocation;
use pest::iterators::Pairs;
use std::marker::PhantomData;
use std::thread;

/// Below this size the whole text's tokens fit in the processor's cache.
const LARGE: usize = 64 * 1024;
/// From this size a second thread saves more than it costs.
const VERY_LARGE: usize = 512 * 1024;

/// A grammar's rules, as the parser needs to know them.
pub struct Syntax<P, R> {
    file: R,
    batches: Option<(R, R)>,
    role: fn(R) -> Role<R>,
    parser: PhantomData<fn() -> P>,
}

/// What a grammar rule is to the tree.
pub enum Role<R> {
    /// A node with this rule, which lets a variant's rules stand for the main grammar's.
    Node(R),
    /// A comment, which is set aside.
    Comment,
    /// Nothing that lowering needs; its children go to its parent.
    Skip,
}

impl<P: pest::Parser<R>, R: RuleType + Send + Sync> Syntax<P, R> {
    /// A grammar whose whole text is the rule `file`.
    pub const fn new(file: R, role: fn(R) -> Role<R>) -> Self {
        Self { file, batches: None, role, parser: PhantomData }
    }

    /// Adds the rules for a large file: what comes before its first entry, and a few entries, each
    /// of them one child.
    pub const fn in_batches(self, opening: R, batch: R) -> Self {
        Self { batches: Some((opening, batch)), ..self }
    }

    pub(super) fn parse<'s>(&self, cx: &Lowering<'s>) -> Result<ParseTree<'s, R>> {
        let text = cx.text();
        let mut whole = Collector::new(cx, self.role);
        match self.entries(cx)? {
            None => self
                .run(cx, self.file, text, 0)?
                .tokens()
                .try_for_each(|token| whole.add(token, 0))?,
            Some((span, entries)) => {
                let frame = [&text[..span.start], &text[span.end..]].concat();
                let mut entries = Some(entries);
                for token in self.run(cx, self.file, &frame, 0)?.tokens() {
                    let is_past = match &token {
                        Token::Start { pos, .. } => {
                            pos.pos() >= span.start && whole.is_inside_root()
                        }
                        Token::End { pos, .. } => pos.pos() > span.start,
                    };
                    entries
                        .take_if(|_| is_past)
                        .into_iter()
                        .for_each(|entries| whole.graft(entries));
                    whole.add(token, if entries.is_none() { span.len() } else { 0 })?;
                }
            }
        }
        Ok(ParseTree { text, nodes: whole.nodes, comments: whole.comments })
    }

    /// The top-level entries of a large text, if nothing but a closing brace follows them.
    fn entries<'a, 's>(
        &self,
        cx: &'a Lowering<'s>,
    ) -> Result<Option<(Span, Collector<'a, 's, R>)>> {
        let text = cx.text();
        let Some((opening, batch)) = self.batches.filter(|_| text.len() >= LARGE) else {
            return Ok(None);
        };
        let Some(start) = P::parse(opening, text).ok().and_then(|pairs| pairs.peek()) else {
            return Ok(None);
        };
        let start = start.as_span().end();
        let (end, entries) = thread::scope(|scope| {
            let helper = halfway(text, start).and_then(|middle| {
                let second_half = move || self.batches(cx, batch, middle, None);
                Some((middle, thread::Builder::new().spawn_scoped(scope, second_half).ok()?))
            });
            let (reached, mut entries) =
                self.batches(cx, batch, start, helper.as_ref().map(|helper| helper.0))?;
            let Some((_, helper)) = helper.filter(|(middle, _)| *middle == reached) else {
                return Ok((reached, entries));
            };
            // The helper's stack may be smaller than ours, so its failure decides nothing.
            let helped = helper.join().ok().and_then(Result::ok);
            let (end, second_half) =
                helped.map_or_else(|| self.batches(cx, batch, reached, None), Ok)?;
            entries.graft(second_half);
            Result::<_>::Ok((end, entries))
        })?;
        Ok(matches!(text[end..].trim_end(), "" | "}").then_some((start..end, entries)))
    }

    /// Parses entries from `end` on, until there are no more or one starts at `stop`.
    fn batches<'a, 's>(
        &self,
        cx: &'a Lowering<'s>,
        batch: R,
        mut end: usize,
        stop: Option<usize>,
    ) -> Result<(usize, Collector<'a, 's, R>)> {
        let mut entries = Collector::new(cx, self.role);
        entries.nodes.reserve((cx.text().len() - end) / 8);
        loop {
            let offset = end;
            for entry in self
                .run(cx, batch, &cx.text()[offset..], offset)?
                .flat_map(|batch| batch.into_inner())
            {
                if stop == Some(end) {
                    return Ok((end, entries));
                }
                end = offset + entry.as_span().end();
                entry.into_inner().tokens().try_for_each(|token| entries.add(token, offset))?;
            }
            if end == offset {
                return Ok((end, entries));
            }
        }
    }

    fn run<'t>(
        &self,
        cx: &Lowering<'_>,
        rule: R,
        text: &'t str,
        offset: usize,
    ) -> Result<Pairs<'t, R>> {
        // The grammars accept everything, so the one failure left is pest's guard on the stack.
        P::parse(rule, text).map_err(|error| {
            let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
            cx.limits().too_deep().at(cx.origin(offset + at..offset + at))
        })
    }
}

/// The comments and strings of `text`, by a grammar's `skim` rule.
pub fn opaque_spans<P: pest::Parser<R>, R: RuleType>(skim: R, text: &str) -> Vec<Span> {
    let tokens = P::parse(skim, text).into_iter().flatten().flat_map(|all| all.into_inner());
    tokens.map(|token| token.as_span().start()..token.as_span().end()).collect()
}

/// A guess at a top-level entry soon after the middle of a very large text whose entries start at
/// `first`: the least indented key there. A wrong guess costs only the second thread.
fn halfway(text: &str, first: usize) -> Option<usize> {
    if text.len() < VERY_LARGE || thread::available_parallelism().ok()?.get() < 2 {
        return None;
    }
    let middle = text.ceil_char_boundary(first.midpoint(text.len()));
    let stretch = &text[middle..text.floor_char_boundary(middle + text.len() / 16)];
    let keys = stretch.match_indices('\n').filter_map(|(at, _)| {
        let line = &stretch[at + 1..];
        let key = line.trim_start_matches([' ', '\t']);
        key.starts_with(|c: char| c.is_alphanumeric() || c == '"')
            .then_some((line.len() - key.len(), middle + stretch.len() - key.len()))
    });
    keys.min().map(|(_, at)| at)
}
