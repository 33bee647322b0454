//! Giving each comment to the entry it belongs to, by position alone.

use super::Span;
use crate::Comments;
use crate::expr::{Action, Block, Expr, Op, Statement};

/// Hands out `comments`, which are in order, among the statements under `root`.
pub(super) fn attach(root: &mut Expr, text: &str, comments: &[Span]) {
    let span = root.span();
    let Some(block) = block_mut(root).filter(|_| !comments.is_empty()) else { return };
    let mut pending = Pending { text, comments };
    let heading = pending.heading(block, &span);
    let mut opening = pending.statements(&mut block.statements, span.start, span.end);
    let mut closing = pending.lines_before(text.len());
    if let Some(first) = block.statements.iter_mut().find(|statement| statement.is_entry()) {
        first.comments.get_or_insert_default().above.splice(0..0, opening.take());
    }
    closing.splice(0..0, opening);
    block.comments = boxed(Comments { above: heading, after: None, closing });
}

struct Pending<'a> {
    text: &'a str,
    comments: &'a [Span],
}

impl Pending<'_> {
    /// The comments before the root opens, or those that a blank line parts from its first entry.
    fn heading(&mut self, root: &Block, span: &Span) -> Vec<String> {
        let Some(first) = root.statements.first() else {
            return self.lines_before(if span.start == 0 { span.end } else { span.start });
        };
        if span.start > 0 || self.text.starts_with(['{', '[']) {
            let skip_white =
                |at: usize| self.text.len() - self.between(at, self.text.len()).trim_start().len();
            let leading = self.comments.iter().try_fold(skip_white(0), |at, comment| {
                if comment.start == at { Ok(skip_white(comment.end)) } else { Err(at) }
            });
            return self.lines_before(leading.unwrap_or_else(|at| at));
        }
        if !first.is_entry() {
            return self.lines_before(first.span.start);
        }
        let mut end = first.span.start;
        for comment in self.comments.iter().rev().filter(|comment| comment.end <= first.span.start)
        {
            if self.between(comment.end, end).matches('\n').count() > 1 {
                break;
            }
            end = comment.start;
        }
        self.lines_before(end)
    }

    /// Hands out the comments among `statements`, which lie between `start` and `end`.
    /// Returns the comment on the line where they open, which is their owner's.
    fn statements(&mut self, all: &mut [Statement], start: usize, end: usize) -> Option<String> {
        let mut starts = all.iter().map(|statement| statement.span.start).collect::<Vec<_>>();
        starts.push(end.max(starts.last().copied().unwrap_or(0)));
        let opening = self.trailing(start, starts[0]);
        for (statement, &next) in all.iter_mut().zip(&starts[1..]) {
            if self.comments.is_empty() {
                break;
            }
            self.statement(statement, next);
        }
        opening
    }

    fn statement(&mut self, statement: &mut Statement, next: usize) {
        let is_section =
            matches!(&statement.action, Action::Spread(inner) if inner.block().is_some());
        let (mut own, Span { start, end }) = (Comments::default(), statement.span.clone());
        if let Some(value) = statement.value_mut() {
            let span = value.span();
            if !is_section {
                // A block with no brackets starts at its first entry, whose comments those are.
                let first = value.block().and_then(|block| block.statements.first());
                let is_unbracketed = first.is_some_and(|first| first.span.start == span.start);
                own.above = self.lines_before(if is_unbracketed { start } else { span.start });
            }
            if let Some(block) = block_mut(value) {
                own.after = self.statements(&mut block.statements, span.start, span.end);
                let closing = self.lines_before(span.end);
                block.comments = boxed(Comments { closing, ..Comments::default() });
            }
        }
        own.above.extend(self.lines_before(end));
        if let Some(after) = self.trailing(end, next) {
            own.above.extend(own.after.replace(after));
        }
        statement.comments = boxed(own);
    }

    /// The comments that start before `limit` and on the line of `at`, as one line.
    fn trailing(&mut self, mut at: usize, limit: usize) -> Option<String> {
        let mut lines = Vec::new();
        while let Some((comment, rest)) = self.comments.split_first() {
            let before = self.between(0, comment.start).trim_end_matches([' ', '\t']);
            let alone = before.is_empty() || before.ends_with('\n');
            if comment.start >= limit || alone || self.between(at, comment.start).contains('\n') {
                break;
            }
            lines.extend(self.lines(comment));
            (at, self.comments) = (comment.end, rest);
        }
        (!lines.is_empty()).then(|| lines.join(" "))
    }

    fn lines_before(&mut self, limit: usize) -> Vec<String> {
        let count = self.comments.iter().take_while(|comment| comment.start < limit).count();
        let (taken, rest) = self.comments.split_at(count);
        self.comments = rest;
        taken.iter().flat_map(|comment| self.lines(comment)).collect()
    }

    /// A comment's text without its markers.
    fn lines(&self, comment: &Span) -> Vec<String> {
        let text = self.between(comment.start, comment.end);
        let tidy = |line: &str| line.strip_prefix(' ').unwrap_or(line).trim_end().to_owned();
        match text.strip_prefix("/*") {
            None => vec![tidy(text.strip_prefix("//").or(text.strip_prefix('#')).unwrap_or(text))],
            Some(block) => {
                let inside = block.strip_suffix("*/").unwrap_or(block).trim_start_matches('*');
                let unstarred = |line: &str| tidy(line.trim().trim_start_matches('*'));
                inside.trim().lines().map(unstarred).collect()
            }
        }
    }

    fn between(&self, start: usize, end: usize) -> &str {
        self.text.get(start..end).unwrap_or_default()
    }
}

fn boxed(comments: Comments) -> Option<Box<Comments>> {
    (!comments.is_empty()).then(|| Box::new(comments))
}

fn block_mut(expr: &mut Expr) -> Option<&mut Block> {
    match expr {
        Expr::Computed(computed) => match &mut computed.0 {
            Op::Block(block) => Some(block),
            _ => None,
        },
        Expr::Value(_) => None,
    }
}
