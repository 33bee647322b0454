//! Defining variables, finding them, and putting them into text.

use super::entries::set_twice;
use super::{Evaluator, invalid, measure};
use crate::error::{did_you_mean, quoted};
use crate::expr::{Environment, Expr, Name, Op, Part};
use crate::host::folder_of;
use crate::limits::Size;
use crate::value::Spelling;
use crate::value::live::name_after;
use crate::{Error, Kind, Map, NoticeKind, Origin, Result, Text, Value};
use indexmap::IndexMap;
use std::path::Path;

pub(super) type Variables = IndexMap<Text, Variable, foldhash::fast::RandomState>;

#[derive(Clone)]
pub(super) struct Variable {
    pub value: Value,
    pub origin: Origin,
    pub used: bool,
}

/// What a [`Part`] of a template comes to.
enum Piece {
    Text(String),
    Expanded(String),
    /// A variable with no value, as it is written.
    Unset(String),
    Escape(&'static str, &'static str),
}

impl Evaluator<'_> {
    pub(super) fn define(&mut self, name: Name, value: Expr, unless_set: bool) -> Result<()> {
        if self.rules.keys_are_variables {
            self.check_unused_name(&name.text, Some(&name.origin))?;
            if let Some(first) = self.scope.root().key_origin(&name.text) {
                return Err(set_twice(&name.text, Some(&name.origin), Some(first)));
            }
        }
        if unless_set && self.lookup(&name)?.is_some() {
            self.pass_over(&value);
            return Ok(());
        }
        let mut value = self.eval(value)?;
        if self.options.history {
            value.walk_mut(&mut forget_deep_history);
        }
        let variable = Variable { value, origin: name.origin, used: false };
        if let Some(old) = self.scope.variables.insert(name.text.clone(), variable) {
            self.hint_if_unused(&name.text, &old);
        }
        Ok(())
    }

    pub(super) fn check_unused_name(&self, name: &str, at: Option<&Origin>) -> Result<()> {
        match self.scope.variables.get(name) {
            Some(first) => Err(set_twice(name, at, Some(&first.origin))),
            None => Ok(()),
        }
    }

    pub(super) fn reference(&mut self, name: &Name) -> Result<Value> {
        let mut value = self.lookup(name)?.ok_or_else(|| self.undefined(name))?;
        self.note_reference(&mut value, &name.origin);
        Ok(value)
    }

    /// A copy of the variable's value, if it has one.
    pub(super) fn lookup(&mut self, name: &Name) -> Result<Option<Value>> {
        self.mark_used(&name.text);
        let environment = self.rules.environment;
        if let Environment::Prefixed(prefix) = environment
            && let Some(rest) = name.text.strip_prefix(prefix)
            && let Some(value) = self.outside(rest, true, &name.origin)?
        {
            return Ok(Some(value));
        }
        let Some(cost) = self.defined(&name.text).map(measure) else {
            return self.outside(
                &name.text,
                matches!(environment, Environment::Fallback),
                &name.origin,
            );
        };
        self.admit(cost, &name.origin)?;
        Ok(self.defined(&name.text).cloned().map(|mut value| {
            // A key's comments and history are its own, not those of each reference to it.
            if let Some(notes) = &mut value.notes {
                (notes.comments.above, notes.comments.after) = (Vec::new(), None);
            }
            value
        }))
    }

    fn defined(&self, name: &str) -> Option<&Value> {
        let key = || self.scope.root().get(name).filter(|_| self.rules.keys_are_variables);
        self.scope.variables.get(name).map(|variable| &variable.value).or_else(key)
    }

    /// A value from the host: a supplied variable, or else one from the environment.
    fn outside(&mut self, name: &str, or_environment: bool, at: &Origin) -> Result<Option<Value>> {
        let from_environment = || self.host.env(name).filter(|_| or_environment);
        let text = match self.supplied(name) {
            Some(text) => text,
            None => match from_environment().map(std::ffi::OsString::into_string) {
                None => return Ok(None),
                Some(Ok(text)) => text,
                Some(Err(_)) => {
                    let message = format!("the environment variable {} is not UTF-8", quoted(name));
                    return Err(invalid(message).at(at.clone()));
                }
            },
        };
        self.grow(Size { values: 0, bytes: text.len() }, Some(at))?;
        let value = Value::new(Kind::String(text.into()), Some(at.clone()));
        Ok(Some(Value { spelling: Spelling::Untyped, ..value }))
    }

    fn supplied(&mut self, name: &str) -> Option<String> {
        let text = self.supplied.get(name).cloned().or_else(|| {
            let (folder, file) = self.rules.file_variables?;
            let path = self.file.real_path.as_deref();
            let working_folder = || self.host.locate(Path::new(".")).unwrap_or_else(|_| ".".into());
            let path = match name {
                _ if name == file => path.unwrap_or(Path::new(self.file.source.name())).into(),
                _ if name == folder => {
                    path.map_or_else(working_folder, |path| folder_of(path).into())
                }
                _ => return None,
            };
            Some(path.to_string_lossy().into_owned())
        })?;
        self.findings.evidence.sign = true;
        Some(text)
    }

    pub(super) fn template(&mut self, parts: Vec<Part>, origin: Origin) -> Result<Value> {
        let (mut pieces, mut has_lines) = (Vec::with_capacity(parts.len()), false);
        for part in parts {
            let piece = self.piece(part, &origin)?;
            if let Piece::Expanded(text) | Piece::Unset(text) = &piece {
                has_lines |= self.options.strict && text.contains('\n');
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
            let error = invalid(format!("{} {does}", self.reader.reference)).at(origin.clone());
            self.notice(NoticeKind::Departure, || error.with_hint("write the text out in full"));
        }
        let mut value = Value::new(Kind::String(text.into()), Some(origin));
        if self.rules.leaves_variables {
            value.make_live(plain);
        }
        self.literal(value)
    }

    fn piece(&mut self, part: Part, at: &Origin) -> Result<Piece> {
        Ok(match part {
            Part::Text(text) => Piece::Text(text),
            Part::Escape(expanded, written) => Piece::Escape(expanded, written),
            Part::Variable(name) => {
                Piece::Expanded(self.interpolated(&name)?.ok_or_else(|| {
                    let escape = format!("write `\\{0}` for a plain `{0}`", self.rules.sigil);
                    self.undefined_or(&name, &escape)
                })?)
            }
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
            let (written, found) = (self.spelt(&name.text), value.kind.describe());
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
        let names = self.supplied.keys().map(String::as_str).chain(of_file);
        let length = names.filter(|name| text.starts_with(name)).map(str::len).max().unwrap_or(0);
        let (name, rest) = text.split_at(length);
        Ok(match self.outside(name, false, at)?.as_ref().and_then(Value::as_str) {
            Some(value) => Piece::Expanded(format!("{value}{rest}")),
            None => Piece::Unset(format!("{}{text}", self.rules.sigil)),
        })
    }

    fn undefined(&self, name: &Name) -> Error {
        self.undefined_or(name, "a name must be defined before it is used")
    }

    fn undefined_or(&self, name: &Name, advice: &str) -> Error {
        let keys = self.scope.root().keys().filter(|_| self.rules.keys_are_variables);
        let names = self.scope.variables.keys().map(|name| &**name).chain(keys);
        let names = names.chain(self.supplied.keys().map(String::as_str));
        let from_environment = match self.rules.environment {
            Environment::Prefixed(prefix) => name.text.strip_prefix(prefix),
            Environment::Fallback => Some(&*name.text),
            Environment::Hidden => None,
        };
        let set_it = from_environment.map(|variable| {
            format!("define it earlier in the file, or set {} in the environment", quoted(variable))
        });
        invalid(format!("the {} {} is not defined", self.rules.noun, self.spelt(&name.text)))
            .at(name.origin.clone())
            .or_hint(did_you_mean(&name.text, self.rules.sigil, names))
            .or_hint(set_it)
            .or_hint(Some(advice))
    }

    pub(super) fn spelt(&self, name: &str) -> String {
        quoted(&format!("{}{name}", self.rules.sigil))
    }

    /// Counts the variables in a branch that is not taken as used.
    pub(super) fn pass_over(&mut self, expr: &Expr) {
        if !self.options.strict {
            return;
        }
        match expr.op() {
            Some(Op::Reference(name) | Op::Default(name, _)) => self.mark_used(&name.text),
            Some(Op::Template(parts)) => parts.iter().for_each(|part| {
                if let Part::Variable(name) | Part::Optional(name, _) = part {
                    self.mark_used(&name.text);
                }
            }),
            _ => {}
        }
        expr.operands().into_iter().for_each(|operand| self.pass_over(operand));
    }

    fn mark_used(&mut self, name: &str) {
        if self.options.strict
            && let Some(variable) = self.scope.variables.get_mut(name)
        {
            variable.used = true;
        }
    }

    fn hint_if_unused(&mut self, name: &str, variable: &Variable) {
        // An imported file's variables may be there for another importer.
        if self.options.strict && !variable.used && variable.origin.imported_at().is_none() {
            let message = format!("the {} {} is never used", self.rules.noun, self.spelt(name));
            self.notice(NoticeKind::Hint, || invalid(message).at(variable.origin.clone()));
        }
    }

    pub(super) fn finish_variables(&mut self) -> Map {
        let mut map = Map::with_capacity(self.scope.variables.len());
        for (name, variable) in std::mem::take(&mut self.scope.variables) {
            self.hint_if_unused(&name, &variable);
            map.put(name, Some(variable.origin), variable.value);
        }
        map
    }
}

/// Drops the history inside overridden values, which could otherwise nest without bound.
fn forget_deep_history(value: &mut Value) {
    for old in value.notes.iter_mut().flat_map(|notes| &mut notes.overrode) {
        old.walk_mut(&mut |inner| inner.notes.iter_mut().for_each(|notes| notes.overrode.clear()));
    }
}
