//! TOML's rules on which tables a header or a dotted key may add to.

use crate::set_twice;
use confval::error::quoted;
use confval::syntax::{Lowering, Span};
use confval::{Error, Kind, Map, Origin, Result, Value, build};
use foldhash::HashMap;
use std::borrow::Cow;

/// One part of a dotted key.
pub(super) struct KeyPart<'s> {
    pub name: Cow<'s, str>,
    pub span: Span,
}

/// A `[header]` or a `[[header]]`.
pub(super) struct Header<'s> {
    /// The last of its keys.
    pub key: KeyPart<'s>,
    pub span: Span,
    /// About how many entries follow it.
    pub entries: usize,
}

/// How each table and list of tables came to be, by where it starts. What is written in brackets
/// after `=` is not here, and can never be added to.
#[derive(Default)]
pub(super) struct Tables(HashMap<usize, Made>);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Made {
    /// As `a` by `[a.b]`, so it may yet have a header of its own.
    OnTheWay,
    /// As `a` by `a.b = 1`.
    ByDots,
    ByHeader,
}

impl Tables {
    /// The table that `keys` lead to, made as needed, and how many levels down it is.
    #[inline]
    pub fn descend<'m>(
        &mut self,
        cx: &Lowering<'_>,
        mut table: &'m mut Map,
        keys: Vec<KeyPart<'_>>,
        is_entry: bool,
    ) -> Result<(&'m mut Map, usize)> {
        let mut levels = 0;
        for key in keys {
            let value = self.get_or_make(cx, table, &key, || {
                (Kind::Map(Map::new()), key.span.clone(), Made::OnTheWay)
            });
            let is_list = value.as_list().is_some();
            match self.0.get_mut(&place(value).start) {
                Some(made @ Made::OnTheWay) if is_entry => *made = Made::ByDots,
                Some(Made::ByHeader) if is_entry => return Err(closed(cx, &key, value, true)),
                Some(_) => {}
                None => return Err(closed(cx, &key, value, false)),
            }
            levels += 1 + usize::from(is_list);
            table = last_table(cx, value)?;
        }
        Ok((table, levels))
    }

    /// The table of the header `[key]`.
    pub fn declare<'m>(
        &mut self,
        cx: &Lowering<'_>,
        parent: &'m mut Map,
        Header { key, span, entries }: Header<'_>,
    ) -> Result<&'m mut Map> {
        if let Some(old) = parent.get(&key.name) {
            if self.0.get(&place(old).start) != Some(&Made::OnTheWay) {
                return Err(taken(cx, parent, key));
            }
            self.0.insert(span.start, Made::ByHeader);
            let key_origin = cx.origin(key.span.clone());
            build::move_entry(parent, &key.name, key_origin, cx.origin(span.clone()));
        }
        let new = || (Kind::Map(build::map_with_capacity(entries)), span, Made::ByHeader);
        last_table(cx, self.get_or_make(cx, parent, &key, new))
    }

    /// The table that the header `[[key]]` adds.
    pub fn append<'m>(
        &mut self,
        cx: &Lowering<'_>,
        parent: &'m mut Map,
        Header { key, span, entries }: Header<'_>,
    ) -> Result<&'m mut Map> {
        let is_open =
            |old: &Value| old.as_list().is_some() && self.0.contains_key(&place(old).start);
        if parent.get(&key.name).is_some_and(|old| !is_open(old)) {
            return Err(taken(cx, parent, key));
        }
        let new = || (Kind::List(Vec::new()), span.clone(), Made::ByHeader);
        let list = self.get_or_make(cx, parent, &key, new);
        if let Some(tables) = list.as_list_mut() {
            let table = Kind::Map(build::map_with_capacity(entries));
            tables.push(Value::placed(table, cx.origin(span)));
        }
        last_table(cx, list)
    }

    #[inline]
    pub fn set(cx: &Lowering<'_>, table: &mut Map, key: KeyPart<'_>, value: Value) -> Result<()> {
        if build::insert_new(table, (*key.name).into(), cx.origin(key.span.clone()), value) {
            Ok(())
        } else {
            Err(taken(cx, table, key))
        }
    }

    fn get_or_make<'m>(
        &mut self,
        cx: &Lowering<'_>,
        table: &'m mut Map,
        key: &KeyPart<'_>,
        make: impl FnOnce() -> (Kind, Span, Made),
    ) -> &'m mut Value {
        build::get_or_insert(table, (*key.name).into(), cx.origin(key.span.clone()), || {
            let (kind, span, made) = make();
            self.0.insert(span.start, made);
            Value::placed(kind, cx.origin(span))
        })
    }
}

fn place(value: &Value) -> Span {
    value.origin().map(Origin::range).unwrap_or_default()
}

/// `value` as a table, or the last of a list of them.
fn last_table<'m>(cx: &Lowering<'_>, value: &'m mut Value) -> Result<&'m mut Map> {
    let span = place(value);
    let kind = match value.kind_mut() {
        Kind::List(tables) => tables.last_mut().map(Value::kind_mut),
        other => Some(other),
    };
    match kind {
        Some(Kind::Map(table)) => Ok(table),
        _ => Err(cx.error(span, "expected a table")),
    }
}

#[cold]
fn taken(cx: &Lowering<'_>, table: &Map, key: KeyPart<'_>) -> Error {
    let first = table.key_origin(&key.name).map(Origin::range).unwrap_or_default();
    set_twice(cx, &key.name, key.span, first)
}

#[cold]
fn closed(cx: &Lowering<'_>, key: &KeyPart<'_>, value: &Value, has_header: bool) -> Error {
    let (what, hint) = match value.kind() {
        _ if has_header => ("has a header of its own", Some("move this entry under that header")),
        Kind::Map(_) => ("is an inline table", Some("move the key inside its braces")),
        _ => ("is not a table", None),
    };
    let message = format!("{} {what}, so no key can be added to it here", quoted(&key.name));
    cx.error(key.span.clone(), message).or_hint(hint).or_also_at(value.origin(), "it is set here")
}
