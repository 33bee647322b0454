//! The translation as it will be written: each member once, in its order, and each variable named
//! and defined where the target wants it.

mod annotate;
mod maps;
mod names;
mod numbers;
mod usage;
mod write;

use super::Target;
use super::look_ups::Lost;
use super::partial_eval::Residual;
use super::term::{Definition, Id, Site, Term, TermKind};
use confval::capabilities::{Capabilities, DefinedAt, LookUps, Spreads};
use confval::{Kind, Map, Text, Value};
use names::Names;
use usage::Usage;

pub(super) struct Layout<'d> {
    residual: &'d Residual,
    target: Target<'d>,
    usage: Usage,
    names: Names,
    lines: Vec<Line<'d>>,
    root: usize,
    /// The map of the definitions, if they stand apart from the root.
    definitions: Option<usize>,
    /// Which variables are defined so far.
    is_defined: Vec<bool>,
    /// One past the last variable that is used so far.
    used: Id,
    /// How many lists and maps are open.
    depth: usize,
    spreads_written_out: usize,
}

/// An entry, an item, a spread or a definition; or a root.
struct Line<'d> {
    /// The key, if it is an entry's.
    key: Option<&'d Text>,
    site: Site,
    /// The value with its shape, and without the members of a list or a map.
    value: Value,
    /// Those members.
    inner: Vec<usize>,
    /// The parts of a text with variables in it.
    parts: &'d [Term],
    /// Whether it may be the start of a chain of keys.
    may_chain: bool,
}

impl<'d> Layout<'d> {
    /// Lays out `residual`, whose own language has the capabilities `source`.
    pub fn arrange(residual: &'d Residual, target: Target<'d>, source: &Capabilities) -> Self {
        let usage = Usage::take(residual, target);
        let mut layout = Self {
            residual,
            target,
            names: Names::choose(residual, target, &usage),
            usage,
            lines: Vec::new(),
            root: 0,
            definitions: None,
            is_defined: vec![false; residual.definitions.len()],
            used: 0,
            depth: 0,
            spreads_written_out: 0,
        };
        let is_block = |place| matches!(place, DefinedAt::Block(_));
        let was_apart = source.variables.is_some_and(|variables| is_block(variables.place));
        match (layout.place(), residual.root.entries()) {
            (None | Some(DefinedAt::FirstUse(_)), _) => layout.root = layout.line(&residual.root),
            (Some(place), Some(entries)) if !is_block(place) && !target.options.compact => {
                let inner = layout.among_definitions(entries, was_apart);
                layout.root = layout.add(residual.root.value.clone(), inner);
            }
            _ => {
                let definitions = layout.all_definitions();
                layout.definitions =
                    (!definitions.is_empty()).then(|| layout.add(Map::new().into(), definitions));
                layout.root = layout.line(&residual.root);
            }
        }
        layout
    }

    pub fn lost(&self) -> &Lost {
        &self.usage.lost
    }

    /// The source's variables that the translation does not have.
    pub fn gone(&self) -> impl Iterator<Item = &'d Definition> {
        let definitions = self.residual.definitions.iter().zip(&self.is_defined);
        definitions.filter(|(_, is_defined)| !**is_defined).map(|(definition, _)| definition)
    }

    pub fn spreads_written_out(&self) -> usize {
        self.spreads_written_out
    }

    fn place(&self) -> Option<DefinedAt> {
        self.target.capabilities().variables.map(|variables| variables.place)
    }

    fn add(&mut self, value: Value, inner: Vec<usize>) -> usize {
        let site = Site::default();
        self.lines.push(Line { key: None, site, value, inner, parts: &[], may_chain: false });
        self.lines.len() - 1
    }

    /// Adds a line that is just `text`, in the place of `value`.
    fn verbatim(&mut self, value: &Value, text: String) -> usize {
        let mut value = value.with_kind(Kind::String(Text::default()));
        value.shape_mut().text = Some(text);
        self.add(value, Vec::new())
    }

    fn line(&mut self, term: &'d Term) -> usize {
        self.depth += 1;
        let line = match &term.form {
            TermKind::Scalar => self.add(term.value.clone(), Vec::new()),
            TermKind::Variable(id) => self.variable(*id, &term.value),
            TermKind::LookUp(look_up, default) => self.look_up(&look_up.name, default.as_deref()),
            TermKind::Text(parts) => {
                let ids = parts.iter().filter_map(Term::variable);
                self.used = ids.fold(self.used, |used, id| used.max(id + 1));
                let line = self.add(term.value.clone(), Vec::new());
                self.lines[line].parts = parts;
                line
            }
            TermKind::List(items) => {
                let inner = items.iter().map(|item| {
                    let line = match item.term.variable().filter(|_| item.is_spread) {
                        Some(id) => self.spread(id),
                        None => self.line(&item.term),
                    };
                    self.lines[line].site = item.site.clone();
                    line
                });
                let inner = inner.collect();
                self.add(term.value.clone(), inner)
            }
            TermKind::Map(entries) => {
                let members = self.members(entries);
                let inner = members.into_iter().map(|member| self.member(member)).collect();
                self.add(term.value.clone(), inner)
            }
        };
        self.depth -= 1;
        line
    }

    /// A use of a variable, in the place of `value`.
    fn variable(&mut self, id: Id, value: &Value) -> usize {
        let term = &*self.residual.definitions[id].term;
        if !self.usage.is_kept(id) {
            return self.line(term);
        }
        self.used = self.used.max(id + 1);
        match self.place() {
            Some(DefinedAt::FirstUse(sigil)) if !self.is_defined[id] => {
                self.is_defined[id] = true;
                let line = self.line(term);
                self.lines[line].value.shape_mut().prefix =
                    Some(format!("{sigil}{}", self.names.of(id)));
                line
            }
            _ => self.verbatim(value, self.spelt(self.names.of(id))),
        }
    }

    /// A spread that overrides.
    fn spread(&mut self, id: Id) -> usize {
        let Some(Spreads::Overriding(mark)) = self.target.capabilities().spreads else {
            return self.variable(id, &Value::default());
        };
        self.verbatim(&Value::default(), format!("{mark}{}", self.spelt(self.names.of(id))))
    }

    /// A look-up that can stand wherever a value can.
    fn look_up(&mut self, name: &str, default: Option<&'d Term>) -> usize {
        let (Some(LookUps::Undefined(mark)), Some(default)) =
            (self.target.capabilities().look_ups, default)
        else {
            return self.verbatim(&Value::default(), self.spelt(name));
        };
        let (line, own) = (self.default(default), format!("{} {mark}", self.spelt(name)));
        let prefix = &mut self.lines[line].value.shape_mut().prefix;
        *prefix = Some(prefix.take().map_or(own.clone(), |next| format!("{own} {next}")));
        line
    }

    /// A look-up's default, which stays even if it is null and nulls are dropped.
    fn default(&mut self, default: &'d Term) -> usize {
        match default.value.is_null() {
            true => self.verbatim(&default.value, confval::write::emit::plain(&default.value)),
            false => self.line(default),
        }
    }

    /// A name as it is used.
    fn spelt(&self, name: &str) -> String {
        format!(
            "{}{name}",
            self.target.capabilities().variables.map_or("", |variables| variables.sigil)
        )
    }

    fn all_definitions(&mut self) -> Vec<usize> {
        let mut ids: Vec<Id> = (0..self.residual.definitions.len()).collect();
        // A look-up with no default must come before any default is declared for its name.
        let is_bare =
            |id: &Id| self.residual.definitions[*id].look_up().is_some_and(|one| !one.has_default);
        if matches!(self.target.capabilities().look_ups, Some(LookUps::Prefixed(_))) {
            ids.sort_by_key(|id| !is_bare(id));
        }
        ids.into_iter().flat_map(|id| self.definition(id)).collect()
    }

    /// The lines that define a variable, if it is kept and not defined yet.
    fn definition(&mut self, id: Id) -> Vec<usize> {
        if !self.usage.is_kept(id) || std::mem::replace(&mut self.is_defined[id], true) {
            return Vec::new();
        }
        let (definition, name) = (&self.residual.definitions[id], self.names.of(id).to_owned());
        let mut lines = Vec::new();
        match (&definition.term.form, self.target.capabilities().look_ups) {
            (TermKind::LookUp(look_up, default), Some(LookUps::Prefixed(prefix))) => {
                let declared = format!("{prefix}{}", look_up.name);
                lines.extend(default.as_deref().map(|it| (self.default(it), declared.clone())));
                // The same environment variable has another default elsewhere, so this look-up's
                // result is saved in a variable of its own.
                if name != declared {
                    lines.push((self.verbatim(&Value::default(), self.spelt(&declared)), name));
                }
            }
            _ => lines.push((self.line(&definition.term), name)),
        }
        for (position, (line, name)) in lines.iter().enumerate() {
            self.lines[*line].site = Site::at(definition.at.as_ref().filter(|_| position == 0));
            self.lines[*line].value.shape_mut().key = Some(self.spelt(name));
        }
        lines.into_iter().map(|(line, _)| line).collect()
    }
}
