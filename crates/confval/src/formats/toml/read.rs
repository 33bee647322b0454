use crate::expr::{Expr, Program, Rules};
use crate::syntax::number::parse_float;
use crate::syntax::{Lowering, Span};
use crate::{DateTime, Error, Kind, Map, Result, Value};
use toml_edit::{Document, Item, TableLike, TomlError};

pub(super) fn lower(cx: &mut Lowering<'_>) -> Result<Program> {
    let document = Document::parse(cx.text()).map_err(|error| syntax_error(cx, &error))?;
    let root = table(cx, document.as_table(), 0..cx.text().len())?;
    Ok(Program { root: Expr::Value(root), rules: &Rules::PLAIN })
}

fn syntax_error(cx: &Lowering<'_>, error: &TomlError) -> Error {
    let span = error.span().unwrap_or_default();
    if !error.message().contains("recurs") {
        return cx.error(span, error.message().replace('\n', "; "));
    }
    let mut limits = cx.limits().clone();
    limits.depth = limits.depth.min(super::DEEPEST);
    limits.too_deep().at(cx.origin(span)).with_hint("TOML's limit is lower than the usual 128")
}

fn table(cx: &mut Lowering<'_>, table: &dyn TableLike, span: Span) -> Result<Value> {
    cx.nested(1, span.start, |cx| {
        let mut map = Map::with_capacity(table.len());
        for (name, entry) in table.iter() {
            let key_span = table.key(name).and_then(toml_edit::Key::span).unwrap_or(span.clone());
            let value = item(cx, entry, entry.span().unwrap_or(key_span.clone()))?;
            map.put(name.into(), Some(cx.origin(key_span)), value);
        }
        Ok(Value::new(Kind::Map(map), Some(cx.origin(span.clone()))))
    })
}

fn item(cx: &mut Lowering<'_>, item: &Item, span: Span) -> Result<Value> {
    match item {
        Item::None => Ok(Value::default()),
        Item::Value(inline) => value(cx, inline, span),
        Item::Table(entries) => {
            if !entries.is_dotted() {
                cx.weigh(|_, evidence| evidence.sign = true);
            }
            table(cx, entries, span)
        }
        Item::ArrayOfTables(tables) => list(cx, tables.iter(), span.clone(), |cx, entries| {
            table(cx, entries, entries.span().unwrap_or(span.clone()))
        }),
    }
}

fn value(cx: &mut Lowering<'_>, inline: &toml_edit::Value, span: Span) -> Result<Value> {
    use toml_edit::Value as Toml;
    let kind = match inline {
        Toml::String(text) => Kind::String(text.value().as_str().into()),
        Toml::Integer(number) => Kind::Integer((*number.value()).into()),
        Toml::Float(number) if *number.value() == 0.0 => {
            cx.float(cx.text().get(span.clone()).and_then(parse_float), span.clone())?
        }
        Toml::Float(number) => Kind::Float(*number.value()),
        Toml::Boolean(truth) => Kind::Bool(*truth.value()),
        Toml::Datetime(datetime) => Kind::DateTime(DateTime::from_toml(datetime.value())),
        Toml::InlineTable(entries) => return table(cx, entries, span),
        Toml::Array(items) => {
            let lower = |cx: &mut Lowering<'_>, item| {
                value(cx, item, Toml::span(item).unwrap_or(span.clone()))
            };
            return list(cx, items.iter(), span.clone(), lower);
        }
    };
    Ok(Value::new(kind, Some(cx.origin(span))))
}

fn list<T>(
    cx: &mut Lowering<'_>,
    items: impl Iterator<Item = T>,
    span: Span,
    lower: impl Fn(&mut Lowering<'_>, T) -> Result<Value>,
) -> Result<Value> {
    let items = cx.nested(1, span.start, |cx| items.map(|item| lower(cx, item)).collect())?;
    Ok(Value::new(Kind::List(items), Some(cx.origin(span))))
}
