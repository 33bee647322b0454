//! Where a file's lists, maps and entries are written.

use crate::expr::{Action, Expr, Statement};
use crate::syntax::Span;
use crate::{Text, Value};

#[derive(Default)]
pub(crate) struct Outline {
    pub containers: Vec<Container>,
}

/// A list or map as it is written.
pub(crate) struct Container {
    /// The same span as the origin of its value.
    pub span: Span,
    pub form: Form,
    pub is_list: bool,
    pub entries: Vec<Entry>,
    /// The blocks whose entries count as this one's.
    pub sections: Vec<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Bracketed,
    /// Lines with no brackets round them. If there are none, a first one goes here.
    Lines(usize),
    /// One entry with no brackets, as a named section makes.
    Implied,
}

/// An entry, an item, or any other statement.
pub(crate) struct Entry {
    pub span: Span,
    /// The keys of its chain; none for an item, a variable or a computed key.
    pub keys: Vec<(Text, Span)>,
    /// Where its key or name ends, if it has one.
    pub key_end: Option<usize>,
    /// Its value, if it is an entry or an item.
    pub value: Option<Span>,
}

impl Outline {
    /// The outline of a program that was lowered for it.
    pub(super) fn of(root: &Expr, text: &str) -> Self {
        let mut outline = Self::default();
        outline.add(root, text, true);
        outline
    }

    fn add(&mut self, expr: &Expr, text: &str, is_root: bool) {
        if let Some(block) = expr.block() {
            let span = expr.span();
            let own =
                || block.statements.iter().filter(|statement| statement.span.start >= span.start);
            let opens = text.get(span.start..).is_some_and(|rest| rest.starts_with(['{', '[']));
            let form = match own().next() {
                first if opens && first.is_none_or(|first| first.span.start > span.start) => {
                    Form::Bracketed
                }
                _ if is_root => Form::Lines(text.len()),
                _ => Form::Implied,
            };
            let sections = own().filter_map(|statement| match &statement.action {
                Action::Spread(inner) if inner.is_map() => Some(inner.span()),
                _ => None,
            });
            let (sections, entries) = (sections.collect(), own().map(Entry::of).collect());
            self.containers.push(Container {
                span,
                form,
                is_list: !block.is_map(),
                entries,
                sections,
            });
        }
        expr.operands().into_iter().for_each(|operand| self.add(operand, text, false));
    }

    /// The container written at `span`, then its sections.
    pub fn containers_at(&self, span: &Span) -> Vec<&Container> {
        let Some(main) = self.containers.iter().find(|container| container.span == *span) else {
            return Vec::new();
        };
        let is_section = |container: &&Container| {
            let found =
                main.sections.binary_search_by_key(&container.span.start, |section| section.start);
            container.form == Form::Bracketed && found.is_ok()
        };
        std::iter::once(main).chain(self.containers.iter().filter(is_section)).collect()
    }

    /// Every entry, with its container and its position there.
    pub fn places(&self) -> impl Iterator<Item = Place<'_>> {
        self.containers.iter().flat_map(Container::places)
    }
}

/// One entry in its container.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    pub container: &'a Container,
    pub index: usize,
    pub entry: &'a Entry,
}

impl Container {
    pub fn places(&self) -> impl Iterator<Item = Place<'_>> {
        self.entries.iter().enumerate().map(|(index, entry)| Place {
            container: self,
            index,
            entry,
        })
    }
}

impl Entry {
    fn of(statement: &Statement) -> Self {
        let (mut keys, mut key_end) = (Vec::new(), None);
        if let Action::Set { parents, key, .. } = &statement.action {
            key_end = Some(key.span().end);
            if let Some(last) = key.as_value().and_then(Value::as_str) {
                keys.extend(parents.iter().map(|name| (name.text.clone(), name.origin.range())));
                keys.push((last.into(), key.span()));
            }
        }
        let value = statement.value().filter(|_| statement.is_entry()).map(Expr::span);
        Self { span: statement.span.clone(), keys, key_end, value }
    }
}
