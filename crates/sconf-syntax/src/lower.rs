//! What sconf means: lines, nested by their indentation.

use crate::grammar::Rule;
use crate::line::{Line, indentation};
use crate::{ParseNode, errors};
use confval::expr::{Expr, Program, Repeat, Rules};
use confval::syntax::number::guess_type;
use confval::syntax::{Children, Lowering};
use confval::{Kind, Result};

pub(crate) fn file(cx: &mut Lowering<'_>, file: ParseNode<'_>) -> Result<Program> {
    let mut lines =
        LineReader { nodes: file.children(), next: None, indent_with: None, step: 0, end: 0 };
    lines.advance(cx)?;
    let root = cx.nested(1, 0, |cx| lines.block(cx, None))?;
    match lines.next {
        Some(line) => Err(errors::uneven(cx, line.head)),
        None => Ok(Program { root, rules: &Rules::PLAIN }),
    }
}

struct LineReader<'t> {
    nodes: Children<'t, Rule>,
    next: Option<Line<'t>>,
    /// The tab or space that the file is indented with.
    indent_with: Option<u8>,
    /// How many of them make a level.
    step: usize,
    /// Where the last line taken ends.
    end: usize,
}

impl<'t> LineReader<'t> {
    fn advance(&mut self, cx: &Lowering<'_>) -> Result<()> {
        self.end = self.next.take().map_or(0, |line| line.text.end());
        let Some(head) = self.nodes.next() else { return Ok(()) };
        let text = self.nodes.after(head);
        if text.rule() != Rule::text || head.text().is_empty() {
            return Err(errors::bad_line(cx, head, text));
        }
        let indent = indentation(cx, head);
        if let Some(&first) = indent.first() {
            let span = head.start() - indent.len()..head.start();
            let usual = *self.indent_with.get_or_insert(first);
            if indent.iter().any(|&byte| byte != usual) {
                return Err(cx
                    .error(span, "this file is indented with both tabs and spaces")
                    .with_hint("indent with one tab a level"));
            }
        }
        self.next = Some(Line { indent: indent.len(), head, text });
        Ok(())
    }

    /// The lines that are level with the next one, under a line at `outer`.
    fn block(&mut self, cx: &mut Lowering<'_>, outer: Option<usize>) -> Result<Expr> {
        let Some(first) = self.next else {
            return Ok(cx.map(Repeat::Error, 0).finish(cx, 0..cx.text().len()));
        };
        self.check_step(cx, first, outer)?;
        let is_list = first.head.rule() == Rule::dash && outer.is_some();
        let length = self.block_length(cx, first);
        let mut block = if is_list { cx.list(length) } else { cx.map(Repeat::Error, length) };
        while let Some(line) = self.next.filter(|line| line.indent >= first.indent) {
            if line.indent > first.indent {
                return Err(errors::uneven(cx, line.head));
            }
            if is_list != (line.head.rule() == Rule::dash) {
                return Err(errors::out_of_place(cx, line.head));
            }
            let value = self.value(cx, line)?;
            if is_list {
                block.item(value);
            } else {
                block.set(cx.name(line.head.text(), line.head.span()), value);
            }
        }
        Ok(block.finish(
            cx,
            if outer.is_some() { first.head.start()..self.end } else { 0..cx.text().len() },
        ))
    }

    fn value(&mut self, cx: &mut Lowering<'_>, line: Line<'t>) -> Result<Expr> {
        self.advance(cx)?;
        let (text, span) = (line.text.text(), line.text.span());
        if let Some(inner) = self.next.filter(|inner| inner.indent > line.indent) {
            if !text.trim_matches([' ', '\t']).is_empty() {
                return Err(errors::under_value(cx, line.head, line.text, inner.head));
            }
            return cx.nested(1, inner.head.start(), |cx| self.block(cx, Some(line.indent)));
        }
        let guess = match text {
            "nil" if line.head.rule() == Rule::key => Kind::Null,
            _ => guess_type(text).unwrap_or_else(|| Kind::String(text.into())),
        };
        Ok(cx.untyped(guess, span))
    }

    /// How many lines the block that starts with `first` has, as far as a short look ahead tells.
    /// A map that is made at its right size takes half the memory.
    fn block_length(&self, cx: &Lowering<'_>, first: Line<'_>) -> usize {
        let indents =
            self.nodes.clone().step_by(2).take(24).map(|head| indentation(cx, head).len());
        1 + indents
            .take_while(|&indent| indent >= first.indent)
            .filter(|&indent| indent == first.indent)
            .count()
    }

    /// Spaces stand for tabs only if they come in equal steps.
    fn check_step(
        &mut self,
        cx: &Lowering<'_>,
        first: Line<'_>,
        outer: Option<usize>,
    ) -> Result<()> {
        let Some(outer) = outer.filter(|_| self.indent_with != Some(b'\t')) else { return Ok(()) };
        let step = first.indent - outer;
        if self.step == 0 {
            self.step = step;
        }
        if step.is_multiple_of(self.step) {
            return Ok(());
        }
        let message =
            format!("this block is indented by {step} spaces, but the first by {}", self.step);
        Err(cx
            .error(first.head.start() - first.indent..first.head.start(), message)
            .with_hint("indent in equal steps, best with one tab a level"))
    }
}
