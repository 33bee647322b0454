//! The part of rspamd's template language that confx reads. rspamd runs it over the raw text of
//! each file, comments included, before it parses UCL.

use super::expression::{self, Scope, Value};
use crate::programs::rules::UNSUPPORTED_TEMPLATE;
use confval::error::quoted;
use confval::{
    Code, Error, ErrorKind, Limits, Notice, NoticeKind, Rendering, Result, Source, Span,
};
use std::sync::Arc;

/// An `if` whose `endif` is yet to come.
struct Block {
    opening: Span,
    /// Whether the text of its present branch is rendered.
    is_active: bool,
    /// Whether no later branch can be taken.
    is_settled: bool,
    has_else: bool,
}

struct Renderer<'a> {
    source: &'a Arc<Source>,
    scope: Scope<'a>,
    blocks: Vec<Block>,
    rendering: Rendering,
}

/// What `text` renders as, unless it has no template.
pub fn render(
    source: &Arc<Source>,
    text: &str,
    scope: Scope<'_>,
    limits: &Limits,
) -> Result<Option<Rendering>> {
    let mut renderer =
        Renderer { source, scope, blocks: Vec::new(), rendering: Rendering::default() };
    let (mut done, mut growth) = (0, 0_usize);
    while let Some((start, closer)) = next_tag(text, done) {
        let length = text[start + 2..].find(closer).ok_or_else(|| {
            let error = renderer
                .error(start..start + 2, format!("this template has no {}", quoted(closer)));
            error
                .with_code(Code::UNCLOSED_TEXT)
                .with_hint("rspamd reads templates in comments and strings too")
        })?;
        let (tag, inside) = (start..start + length + 4, &text[start + 2..start + 2 + length]);
        if inside.starts_with('-') || inside.ends_with('-') {
            return Err(renderer.unsupported(tag, "a `-` that strips white space"));
        }
        renderer.copy(text, done..start);
        let inside = inside.trim();
        done = tag.end;
        if closer == "%}" {
            renderer.statement(inside, tag)?;
            continue;
        }
        if closer == "=}" && renderer.is_active() {
            let value = renderer.evaluate(inside, &tag, false)?.to_string();
            growth = growth.saturating_add(value.len());
            limits.check_growth(growth).map_err(|error| error.at(source.origin(tag.clone())))?;
            renderer.rendering.substitute(&value, tag.clone());
        }
        if !renderer.blocks.is_empty() {
            continue;
        }
        if closer == "#}" {
            renderer.rendering.comment(tag);
        } else {
            renderer.rendering.template(tag);
        }
    }
    if let Some(block) = renderer.blocks.pop() {
        return Err(renderer
            .error(block.opening, "this `if` has no `endif`")
            .with_code(Code::UNCLOSED_BRACKET));
    }
    if done == 0 {
        return Ok(None);
    }
    renderer.copy(text, done..text.len());
    Ok(Some(renderer.rendering))
}

/// Where the next tag starts, and what ends it.
fn next_tag(text: &str, from: usize) -> Option<(usize, &'static str)> {
    text[from..].match_indices('{').find_map(|(at, _)| {
        match text.as_bytes().get(from + at + 1)? {
            b'=' => Some((from + at, "=}")),
            b'%' => Some((from + at, "%}")),
            b'#' => Some((from + at, "#}")),
            _ => None,
        }
    })
}

impl Renderer<'_> {
    fn is_active(&self) -> bool {
        self.blocks.last().is_none_or(|block| block.is_active)
    }

    fn copy(&mut self, text: &str, span: Span) {
        if self.is_active() {
            self.rendering.copy(&text[span.clone()], span.start);
        }
    }

    fn statement(&mut self, statement: &str, tag: Span) -> Result<()> {
        let (word, condition) =
            statement.split_once(char::is_whitespace).unwrap_or((statement, ""));
        if word == "if" {
            let is_settled = !self.is_active();
            self.blocks.push(Block {
                opening: tag.clone(),
                is_active: false,
                is_settled,
                has_else: false,
            });
        } else if !matches!(word, "elif" | "elseif" | "else" | "endif") {
            return Err(self.unsupported(tag, &format!("the statement {}", quoted(word))));
        }
        let is_bare = matches!(word, "else" | "endif");
        let fits =
            |block: &Block| (word == "endif" || !block.has_else) && is_bare == condition.is_empty();
        let Some(mut block) = self.blocks.pop().filter(fits) else {
            let error = self.error(tag, format!("this {} is out of place", quoted(word)));
            return Err(error
                .with_hint("write `if CONDITION`, any `elseif CONDITION`, `else`, and `endif`"));
        };
        if word == "elif" {
            let departure = self.error(tag.clone(), "rspamd's template engine rejects `elif`");
            let departure =
                departure.with_code(Code::UNPORTABLE_SYNTAX).with_hint("write `elseif`");
            self.rendering.notices.push(Notice::new(NoticeKind::Departure, departure));
        }
        if word != "endif" {
            block.is_active =
                !block.is_settled && (is_bare || self.evaluate(condition, &tag, true)?.is_true());
            (block.is_settled, block.has_else) = (block.is_settled || block.is_active, is_bare);
            self.blocks.push(block);
        } else if self.blocks.is_empty() {
            self.rendering.template(block.opening.start..tag.end);
        }
        Ok(())
    }

    fn evaluate(&mut self, text: &str, tag: &Span, is_condition: bool) -> Result<Value> {
        let outcome = expression::evaluate(text, self.scope)
            .map_err(|what| self.unsupported(tag.clone(), &what))?;
        let (at, has_default) =
            (self.source.origin(tag.clone()), is_condition || outcome.has_default);
        let look_up =
            |name: String| confval::LookUp { name: name.into(), at: at.clone(), has_default };
        self.rendering.look_ups.extend(outcome.look_ups.into_iter().map(look_up));
        Ok(outcome.value)
    }

    fn unsupported(&self, tag: Span, what: &str) -> Error {
        let error = self.error(tag, format!("confx does not read {what} in a template"));
        error.with_code(UNSUPPORTED_TEMPLATE).with_hint("pipe the file through `rspamadm template`")
    }

    fn error(&self, span: Span, message: impl AsRef<str>) -> Error {
        Error::new(ErrorKind::Syntax, message).at(self.source.origin(span))
    }
}
