use crate::grammar::{Grammar, Rule};
use crate::{Node, slips};
use confval::expr::{Expr, Program, Repeat, Rules};
use confval::syntax::number::guess_type;
use confval::syntax::{Children, Lowering, Role, Syntax, looks_like_syntax};
use confval::{Kind, Result};

const SYNTAX: Syntax<Grammar, Rule> =
    Syntax::new(Rule::file, role).in_batches(Rule::opening, Rule::batch);

fn role(rule: Rule) -> Role<Rule> {
    match rule {
        Rule::comment => Role::Comment,
        Rule::EOI => Role::Skip,
        _ => Role::Node(rule),
    }
}

pub(crate) fn file(cx: &mut Lowering<'_>) -> Result<Program> {
    cx.parse(&SYNTAX, |cx, file| {
        let mut lines =
            Lines { nodes: file.children(), next: None, indent_with: None, step: 0, end: 0 };
        lines.advance(cx)?;
        let root = cx.nested(1, 0, |cx| lines.block(cx, None))?;
        if let Some(line) = lines.next {
            return Err(slips::uneven(cx, line.head));
        }
        if cx.is_strict() {
            note_blank_lines(cx);
        }
        Ok(Program { root, rules: &Rules::PLAIN })
    })
}

/// An entry or an item.
#[derive(Clone, Copy)]
struct Line<'t> {
    indent: usize,
    /// The key or the dash.
    head: Node<'t>,
    text: Node<'t>,
}

struct Lines<'t> {
    nodes: Children<'t, Rule>,
    next: Option<Line<'t>>,
    /// The tab or space that the file is indented with.
    indent_with: Option<u8>,
    /// How many of them make a level.
    step: usize,
    /// Where the last line taken ends.
    end: usize,
}

impl<'t> Lines<'t> {
    fn advance(&mut self, cx: &mut Lowering<'_>) -> Result<()> {
        self.end = self.next.take().map_or(0, |line| line.text.end());
        let Some(head) = self.nodes.next() else { return Ok(()) };
        let text = self.nodes.after(head);
        if text.rule() != Rule::text || head.text().is_empty() {
            return Err(slips::bad_line(cx, head, text));
        }
        let indent = indentation(cx, head);
        if let Some(&first) = indent.first() {
            let span = head.start() - indent.len()..head.start();
            if self.indent_with.is_none() && first == b' ' {
                cx.departs(
                    span.clone(),
                    "takes only tabs for indentation",
                    "indent with one tab a level",
                );
            }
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
                return Err(slips::uneven(cx, line.head));
            }
            if is_list != (line.head.rule() == Rule::dash) {
                return Err(slips::out_of_place(cx, line.head));
            }
            if cx.is_probing() {
                weigh(cx, line, outer.is_none());
            }
            let value = self.value(cx, line)?;
            if is_list {
                block.item_from(line.head.start(), value);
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
                return Err(slips::under_value(cx, line.head, line.text, inner.head));
            }
            if !text.is_empty() {
                cx.departs(
                    span,
                    "takes these blanks for a value, and then finds no block",
                    "remove them",
                );
            }
            return cx.nested(1, inner.head.start(), |cx| self.block(cx, Some(line.indent)));
        }
        if cx.is_strict() {
            note_text(cx, line.text);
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

    fn check_step(
        &mut self,
        cx: &mut Lowering<'_>,
        first: Line<'_>,
        outer: Option<usize>,
    ) -> Result<()> {
        let step = first.indent - outer.unwrap_or(0);
        let span = first.head.start() - first.indent..first.head.start();
        if self.indent_with == Some(b'\t') {
            if outer.is_some() {
                cx.sign();
            }
            if step > usize::from(outer.is_some()) {
                cx.departs(
                    span,
                    "makes the extra tab part of the key, or rejects it",
                    "indent the block by one tab more than its parent",
                );
            }
        } else if self.step == 0 && outer.is_some() {
            self.step = step;
        } else if outer.is_some() && !step.is_multiple_of(self.step) {
            let message =
                format!("this block is indented by {step} spaces, but the first by {}", self.step);
            return Err(cx
                .error(span, message)
                .with_hint("indent in equal steps, best with one tab a level"));
        }
        Ok(())
    }
}

fn indentation<'s>(cx: &Lowering<'s>, head: Node<'_>) -> &'s [u8] {
    let before = &cx.text().as_bytes()[..head.start()];
    &before[before.iter().rposition(|&byte| byte == b'\n').map_or(0, |newline| newline + 1)..]
}

/// sconf takes nearly any `key: text`, so other languages' files must be told from its own.
fn weigh(cx: &mut Lowering<'_>, line: Line<'_>, at_top: bool) {
    let (key, text) = (line.head.text(), line.text.text());
    let is_bracketed = text.ends_with(['{', '[']) || (text.starts_with('{') && text.ends_with('}'));
    // A real file fills a Go struct, whose fields start with a capital.
    let is_field =
        key.starts_with(char::is_uppercase) && key.chars().all(|c| c.is_alphanumeric() || c == '_');
    let has_syntax = text.starts_with(['"', '\'', '[', '@', '$', '&', '*'])
        || text.contains('#')
        || text.ends_with(',')
        || looks_like_syntax(text);
    if at_top && (is_bracketed || (!is_field && (has_syntax || key.contains([' ', '=', '"', '{']))))
    {
        cx.doubt();
    }
}

fn note_text(cx: &mut Lowering<'_>, node: Node<'_>) {
    let text = node.text();
    if let Some(offset) = text.find(" #") {
        cx.hint(
            node.start() + offset + 1..node.end(),
            "this `#` and what follows are part of the value",
            "a comment takes a line of its own",
        );
    } else if text.ends_with([' ', '\t']) {
        cx.hint(
            node.span(),
            "the blanks at the end are part of the value",
            "remove them unless they are meant",
        );
    }
}

fn note_blank_lines(cx: &mut Lowering<'_>) {
    let mut start = 0;
    for line in cx.text().split('\n') {
        if !line.is_empty() && line.bytes().all(|byte| byte == b' ' || byte == b'\t') {
            cx.departs(
                start..start + line.len(),
                "rejects a line that holds only blanks",
                "make the line empty",
            );
        }
        start += line.len() + 1;
    }
}
