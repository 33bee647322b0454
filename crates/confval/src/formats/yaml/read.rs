//! Reading YAML. This is the only module that uses serde_yaml, which is no longer maintained.

use super::survey::{Form, Mark, survey};
use crate::error::quoted;
use crate::expr::{Expr, Program, Rules};
use crate::syntax::number::{Width, float_tail, leading_digits, parse_float};
use crate::syntax::{Lowering, looks_like_syntax};
use crate::write::spell;
use crate::{Error, ErrorKind, Kind, Map, Origin, Result, Text, Value};
use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};
use std::{borrow::Cow, fmt};

pub(super) fn lower(cx: &mut Lowering<'_>) -> Result<Program> {
    // With its last line ended, a block scalar reads the same however the file was saved.
    let text = if cx.text().ends_with('\n') {
        Cow::from(cx.text())
    } else {
        format!("{}\n", cx.text()).into()
    };
    let marks = survey(cx, &text)?;
    if marks.first().is_none_or(|root| root.span.is_empty()) {
        return Ok(Program { root: cx.value(Kind::Map(Map::new()), 0..0), rules: &Rules::PLAIN });
    }
    let deserializer = serde_yaml::Deserializer::from_str(&text);
    let mut reader = Reader { cx, marks: &marks, next: 0, error: None };
    let (value, _) = (&mut reader).deserialize(deserializer).map_err(|error| {
        let at = error
            .location()
            .map_or(0, |location| reader.cx.text().floor_char_boundary(location.index()));
        let message = error.to_string();
        let message = message.split(" at line ").next().unwrap_or_default();
        if message.starts_with("repetition limit") {
            let message = "aliases are used past the limit of 100 times for each node in the file";
            return Error::new(ErrorKind::Limit, message).at(reader.cx.origin(at..at));
        }
        reader.error.take().unwrap_or_else(|| reader.cx.error(at..at, message))
    })?;
    let mut is_lone_scalar = false;
    cx.weigh(|_, _| is_lone_scalar = !value.is_container());
    if is_lone_scalar {
        return Err(cx.error(0..0, "expected a map or a list"));
    }
    Ok(Program { root: Expr::Value(value), rules: &Rules::PLAIN })
}

/// Builds values from serde_yaml's calls, which come in the order of the survey's marks.
struct Reader<'a, 's> {
    cx: &'a mut Lowering<'s>,
    marks: &'a [Mark],
    next: usize,
    /// The placed error behind a failure, which serde_yaml could carry only as text.
    error: Option<Error>,
}

impl<'de> DeserializeSeed<'de> for &mut Reader<'_, '_> {
    type Value = (Value, Form);

    fn deserialize<D: de::Deserializer<'de>>(self, node: D) -> Result<Self::Value, D::Error> {
        let resume = self.next + 1;
        let alias = self.marks.get(self.next).and_then(|mark| match mark.form {
            Form::Alias(target) => Some(target),
            _ => None,
        });
        let index = alias.unwrap_or(self.next);
        let Mark { span, form } =
            self.marks.get(index).cloned().unwrap_or(Mark { span: 0..0, form: Form::Other });
        self.next = index + 1;
        let kind = node.deserialize_any(&mut *self)?;
        if alias.is_some() {
            self.next = resume;
        }
        let value = Value::new(kind, Some(self.cx.origin(span)));
        if form == Form::Plain {
            self.check_plain(&value).map_err(|error| self.fail(error))?;
        }
        Ok((value, form))
    }
}

impl Reader<'_, '_> {
    fn fail<E: de::Error>(&mut self, error: Error) -> E {
        self.error = Some(error);
        E::custom("")
    }

    /// serde_yaml makes a float of an integer that is too large, and text of such a float.
    fn check_plain(&mut self, value: &Value) -> Result<()> {
        let Some(origin) = value.origin() else { return Ok(()) };
        let text = origin.text();
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let tail = &unsigned[leading_digits(unsigned)..];
        let numeric = tail.len() < unsigned.len() && float_tail(tail) == tail.len();
        match value.kind {
            Kind::Float(_) if tail.is_empty() => {
                self.cx.integer(None, Width::Bits128, origin.range()).map(drop)
            }
            Kind::Float(_) | Kind::String(_) if numeric && !tail.is_empty() => {
                self.cx.float(parse_float(text), origin.range()).map(drop)
            }
            _ => {
                let old_boolean =
                    ["yes", "no", "on", "off"].iter().any(|word| text.eq_ignore_ascii_case(word));
                if old_boolean || looks_like_syntax(text) || text.contains("; ") {
                    self.cx.weigh(|_, evidence| evidence.doubt = true);
                }
                Ok(())
            }
        }
    }

    fn key(&self, key: &Value, form: Form) -> Result<Text> {
        match (&key.kind, key.origin()) {
            (Kind::String(text), _) => Ok(text.clone()),
            (Kind::List(_) | Kind::Map(_), origin) => {
                Err(self.at(origin, "a key must be a scalar"))
            }
            (_, Some(origin)) if form == Form::Plain => Ok(origin.text().into()),
            _ => Ok(spell::plain(key).into()),
        }
    }

    fn add(&mut self, map: &mut Map, (key, form): (Value, Form), value: Value) -> Result<()> {
        let name = self.key(&key, form)?;
        if &*name == "<<" && form == Form::Plain {
            return self.merge(map, value);
        }
        if value.origin().is_some_and(|origin| origin.range().is_empty())
            && name.contains([' ', '='])
        {
            self.cx.weigh(|_, evidence| evidence.doubt = true);
        }
        if let Some(first) =
            map.key_origin(&name).filter(|_| map.get(&name).is_some_and(|old| !old.inherited))
        {
            let error = self.at(key.origin(), &format!("{} is set twice", quoted(&name)));
            return Err(error.also_at(first.clone(), "it is first set here"));
        }
        map.put(name, key.origin, Value { inherited: false, ..value });
        Ok(())
    }

    /// Applies a merge key: the map's own keys win, then those of the earlier merged map.
    fn merge(&self, map: &mut Map, value: Value) -> Result<()> {
        let sources = match value.kind {
            Kind::List(items) => items,
            _ => vec![value],
        };
        for source in sources {
            let Kind::Map(entries) = source.kind else {
                return Err(self.at(source.origin(), "`<<` takes a map, or a list of maps"));
            };
            for (key, origin, value) in entries.into_entries() {
                map.put_new(key, origin, Value { inherited: true, ..value });
            }
        }
        Ok(())
    }

    fn at(&self, origin: Option<&Origin>, message: &str) -> Error {
        self.cx.error(origin.map(Origin::range).unwrap_or_default(), message)
    }
}

impl<'de> Visitor<'de> for &mut Reader<'_, '_> {
    type Value = Kind;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a YAML value")
    }

    fn visit_unit<E>(self) -> Result<Kind, E> {
        Ok(Kind::Null)
    }

    fn visit_bool<E>(self, truth: bool) -> Result<Kind, E> {
        Ok(Kind::Bool(truth))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Kind, E> {
        Ok(Kind::Integer(number.into()))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Kind, E> {
        Ok(Kind::Integer(number.into()))
    }

    fn visit_i128<E>(self, number: i128) -> Result<Kind, E> {
        Ok(Kind::Integer(number))
    }

    fn visit_u128<E: de::Error>(self, number: u128) -> Result<Kind, E> {
        let span = self.marks.get(self.next - 1).map(|mark| mark.span.clone()).unwrap_or_default();
        self.cx
            .integer(number.try_into().ok(), Width::Bits128, span)
            .map_err(|error| self.fail(error))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Kind, E> {
        Ok(Kind::Float(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Kind, E> {
        Ok(Kind::String(text.into()))
    }

    fn visit_enum<A: de::EnumAccess<'de>>(self, _: A) -> Result<Kind, A::Error> {
        Err(de::Error::custom("this tag is unknown"))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Kind, A::Error> {
        let mut items = Vec::new();
        while let Some((item, _)) = access.next_element_seed(&mut *self)? {
            items.push(item);
        }
        Ok(Kind::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Kind, A::Error> {
        let mut map = Map::new();
        while let Some(key) = access.next_key_seed(&mut *self)? {
            let (value, _) = access.next_value_seed(&mut *self)?;
            self.add(&mut map, key, value).map_err(|error| self.fail(error))?;
        }
        Ok(Kind::Map(map))
    }
}
