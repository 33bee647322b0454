//! Making values of the parser's events.

use super::parse::{self, opens_header, span};
use super::tables::{Header, KeyPart, Tables};
use confval::syntax::{Lowering, Span};
use confval::{Kind, Map, Result, Value};
use std::slice::Iter;
use toml_parser::parser::{Event, EventKind};

pub(super) fn root(cx: &mut Lowering<'_>, events: &[Event]) -> Result<Value> {
    let mut reader = TomlReader { events: events.iter(), tables: Tables::default() };
    let mut root = Map::new();
    cx.nested(1, 0, |cx| {
        let mut next = reader.entries(cx, &mut root)?;
        while let Some(open) = next {
            next = reader.section(cx, &mut root, open)?;
        }
        Ok(())
    })?;
    Ok(Value::placed(Kind::Map(root), cx.origin(0..cx.text().len())))
}

struct TomlReader<'e> {
    events: Iter<'e, Event>,
    tables: Tables,
}

impl<'e> TomlReader<'e> {
    #[inline]
    fn next(&mut self) -> Option<&'e Event> {
        self.events.find(|event| event.kind() != EventKind::Comment)
    }

    /// Reads a header and the entries under it, and returns the bracket that opens the next.
    fn section(
        &mut self,
        cx: &mut Lowering<'_>,
        root: &mut Map,
        open: &Event,
    ) -> Result<Option<&'e Event>> {
        let Some(first) = self.next() else { return Ok(None) };
        let (parents, key, end) = self.keys(cx, first)?;
        let at = open.span().start();
        let ahead = self.events.clone().take(256).take_while(|event| !opens_header(event));
        let entries = ahead.filter(|event| event.kind() == EventKind::KeyValSep).count();
        let header = Header { key, span: at..end, entries };
        let (parent, levels) = self.tables.descend(cx, root, parents, false)?;
        let (table, own_levels) = match open.kind() {
            EventKind::ArrayTableOpen => (self.tables.append(cx, parent, header)?, 2),
            _ => (self.tables.declare(cx, parent, header)?, 1),
        };
        cx.nested(levels + own_levels, at, |cx| self.entries(cx, table))
    }

    /// Reads entries into `table`, and returns the bracket that follows them.
    fn entries(&mut self, cx: &mut Lowering<'_>, table: &mut Map) -> Result<Option<&'e Event>> {
        loop {
            match self.next() {
                Some(first) if first.kind() == EventKind::SimpleKey => {
                    self.entry(cx, table, first)?;
                }
                other => return Ok(other),
            }
        }
    }

    fn entry(&mut self, cx: &mut Lowering<'_>, table: &mut Map, first: &Event) -> Result<()> {
        let (parents, key, end) = self.keys(cx, first)?;
        let (table, levels) = self.tables.descend(cx, table, parents, true)?;
        let start = self.next().ok_or_else(|| cx.expected(end, "a value"))?;
        let value = cx.nested(levels, key.span.start, |cx| self.value(cx, start))?;
        Tables::set(cx, table, key, value)
    }

    /// Reads a dotted key and the `=` or `]` after it: all its parts but the last, the last, and
    /// where that mark ends.
    fn keys<'s>(
        &mut self,
        cx: &Lowering<'s>,
        first: &Event,
    ) -> Result<(Vec<KeyPart<'s>>, KeyPart<'s>, usize)> {
        let decode = |event| parse::key(cx, event).map(|name| KeyPart { name, span: span(event) });
        let (mut parents, mut key) = (Vec::new(), decode(first)?);
        loop {
            match self.next() {
                Some(_) if parents.len() > cx.limits().max_depth() => {
                    return Err(cx.limits().too_deep().at(cx.origin(key.span)));
                }
                Some(next) if next.kind() == EventKind::SimpleKey => {
                    parents.push(std::mem::replace(&mut key, decode(next)?));
                }
                mark => {
                    let end = mark.map_or(key.span.end, |mark| mark.span().end());
                    return Ok((parents, key, end));
                }
            }
        }
    }

    fn value(&mut self, cx: &mut Lowering<'_>, first: &Event) -> Result<Value> {
        let Span { start, end } = span(first);
        let (kind, close) = match first.kind() {
            EventKind::ArrayOpen => cx.nested(1, start, |cx| self.array(cx))?,
            EventKind::InlineTableOpen => cx.nested(1, start, |cx| self.inline_table(cx))?,
            _ => (parse::scalar(cx, first)?, None),
        };
        let end = close.map_or(end, |close| close.span().end());
        Ok(Value::placed(kind, cx.origin(start..end)))
    }

    fn array(&mut self, cx: &mut Lowering<'_>) -> Result<(Kind, Option<&'e Event>)> {
        let mut items = Vec::new();
        loop {
            match self.next() {
                Some(first) if first.kind() != EventKind::ArrayClose => {
                    items.push(self.value(cx, first)?);
                }
                close => return Ok((Kind::List(items), close)),
            }
        }
    }

    fn inline_table(&mut self, cx: &mut Lowering<'_>) -> Result<(Kind, Option<&'e Event>)> {
        let mut table = Map::new();
        let close = self.entries(cx, &mut table)?;
        Ok((Kind::Map(table), close))
    }
}
