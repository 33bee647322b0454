//! Putting variables into text.

use super::super::{Evaluator, invalid};
use crate::expr::{Name, Part};
use crate::limits::Size;
use crate::value::live::name_after;
use crate::{Code, Kind, NoticeKind, Origin, Result, Value};

/// What a [`Part`] of a template comes to.
enum Piece {
    Text(String),
    Expanded(String),
    /// A variable with no value, as it is written.
    Unset(String),
    Escape(&'static str, &'static str),
}

impl Evaluator<'_> {
    pub(in crate::eval) fn template(&mut self, parts: Vec<Part>, origin: Origin) -> Result<Value> {
        let (mut pieces, mut has_lines) = (Vec::with_capacity(parts.len()), false);
        for part in parts {
            let piece = self.piece(part, &origin)?;
            if let Piece::Expanded(text) | Piece::Unset(text) = &piece {
                has_lines |= self.options.strict && text.contains('\n');
            }
            if let Piece::Expanded(text) = &piece {
                self.warn_if_mangled(text, &origin);
            }
            pieces.push(piece);
        }
        let found = pieces.iter().any(|piece| matches!(piece, Piece::Expanded(_)));
        // Once a variable is expanded, a `$` may be plain where it looks like a variable's.
        let (mut text, mut plain) = (String::new(), Vec::new());
        for piece in &pieces {
            let (more, is_live) = match piece {
                Piece::Text(text) | Piece::Expanded(text) => (text.as_str(), false),
                Piece::Unset(text) => (text.as_str(), text.get(1..).and_then(name_after).is_some()),
                Piece::Escape(expanded, written) => {
                    (if found { *expanded } else { written }, false)
                }
            };
            if found && !is_live && self.rules.leaves_variables {
                plain.extend(more.match_indices('$').map(|(at, _)| text.len() + at));
            }
            text.push_str(more);
        }
        if let Some(does) = has_lines.then(|| (self.rules.multi_line_departure)(&text)).flatten() {
            let error = invalid(format!("{} {does}", self.lowerer.reference)).at(origin.clone());
            let error = error.with_hint("write the text out in full");
            self.notice(NoticeKind::Departure, Code::UNPORTABLE_VALUE, || error);
        }
        let mut value = Value::new(Kind::String(text.into()), Some(origin));
        if self.rules.leaves_variables {
            value.make_live(plain);
        }
        self.literal(value)
    }

    /// Warns if `text` is the file's own path, which text cannot hold.
    fn warn_if_mangled(&mut self, text: &str, at: &Origin) {
        if text.contains('\u{FFFD}')
            && !self.files.in_path
            && self.exact_path(text).to_str().is_none()
        {
            self.findings.notices.push(NoticeKind::Warning, || {
                let message =
                    "this file's path is not UTF-8, so this text has `\u{FFFD}` for part of it";
                invalid(message).at(at.clone()).with_hint("rename the folder or the file")
            });
        }
    }

    fn piece(&mut self, part: Part, at: &Origin) -> Result<Piece> {
        Ok(match part {
            Part::Text(text) => Piece::Text(text),
            Part::Escape(expanded, written) => Piece::Escape(expanded, written),
            Part::Variable(name) => Piece::Expanded(match self.interpolated(&name)? {
                Some(text) => text,
                None => self.stand_in(&name)?.ok_or_else(|| {
                    let escape = format!("write `\\{0}` for a plain `{0}`", self.rules.sigil);
                    self.undefined_or(&name, &escape)
                })?,
            }),
            Part::Optional(name, written) => {
                self.interpolated(&name)?.map_or(Piece::Unset(written), Piece::Expanded)
            }
            Part::Prefix(text) => self.expand_prefix(&text, at)?,
        })
    }

    fn interpolated(&mut self, name: &Name) -> Result<Option<String>> {
        // The value becomes text, so how deep the string stands does not matter.
        let depth = std::mem::take(&mut self.depth);
        let found = self.lookup(name);
        self.depth = depth;
        let Some(value) = found? else { return Ok(None) };
        if let Some(text) = value.as_str() {
            return Ok(Some(text.into()));
        }
        let text = (self.rules.interpolate)(&value).ok_or_else(|| {
            let (written, found) = (self.quoted_name(&name.text), value.kind.describe());
            let error =
                invalid(format!("{written} is {found}, and only strings go inside strings"));
            let error = error.at(name.origin.clone()).with_hint("put its value in quotes");
            error.or_also_at(value.origin(), "its value is here")
        })?;
        self.grow(Size { values: 0, bytes: text.len() }, Some(&name.origin))?;
        Ok(Some(text))
    }

    /// Replaces the longest supplied name that `text` starts with, if there is one.
    fn expand_prefix(&mut self, text: &str, at: &Origin) -> Result<Piece> {
        let of_file = self.rules.file_variables.into_iter().flat_map(<[_; 2]>::from);
        let for_paths =
            self.path_variables().iter().map(|(name, _)| *name).filter(|_| self.files.in_path);
        let names = self.supplied.keys().map(String::as_str).chain(of_file).chain(for_paths);
        let length = names.filter(|name| text.starts_with(name)).map(str::len).max().unwrap_or(0);
        let (name, rest) = text.split_at(length);
        Ok(match self.outside(name, false, at)?.as_ref().and_then(Value::as_str) {
            Some(value) => Piece::Expanded(format!("{value}{rest}")),
            None => Piece::Unset(format!("{}{text}", self.rules.sigil)),
        })
    }
}
