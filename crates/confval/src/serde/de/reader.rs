//! The deserializer: what each kind of value gives to each type that is asked for.

use super::compound::{Bytes, Entries, Items, Variant};
use super::fault::{Cause, Fault, NO_HINT, found_words};
use super::retry::Form;
use super::{Link, Pass, fields};
use crate::layers::overrides::{is_blank, parse_bool, parse_number};
use crate::serde::handover;
use crate::value::Spelling;
use crate::write::spell;
use crate::{Duration, Kind, Map, Origin, Value};
use base64::Engine;
use serde::de::value::MapDeserializer;
use serde::de::{self, DeserializeSeed, Error as _, Unexpected, Visitor};

/// How far `nil` is followed into a type, which may be recursive.
const DEEPEST_EMPTY: usize = 400;

/// How the toml crates ask for their date-time.
pub(crate) const TOML_DATETIME: &str = "$__toml_private_Datetime";

#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub value: &'a Value,
    pub key_origin: Option<&'a Origin>,
    pub link: &'a Link<'a>,
    pub pass: &'a Pass,
}

impl<'a> Reader<'a> {
    /// Fills `seed`, and gives this place to any error that has none, as from a `try_from`.
    pub fn read<'de, S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Fault> {
        seed.deserialize(self).map_err(|fault| self.place(fault))
    }

    pub fn place(self, fault: Fault) -> Fault {
        if fault.error.path().is_some() {
            return fault;
        }
        let at_key = self.key_origin.filter(|_| matches!(fault.cause, Cause::Missing(_)));
        let error =
            fault.error.or_at(at_key.or(self.value.origin())).with_path(self.link.to_path());
        Fault { error, ..fault }
    }

    pub fn with<'b>(self, value: &'b Value) -> Reader<'b>
    where
        'a: 'b,
    {
        Reader { value, ..self }
    }

    /// Whether this is untyped null, which fills any type with its empty value.
    pub fn is_nil(self) -> bool {
        self.value.is_null() && self.value.spelling == Spelling::Untyped
    }

    /// The scalar in `form`, if it has one.
    fn converted(self, form: Form) -> Option<Kind> {
        let text = self.value.untyped_text();
        match (form, &self.value.kind) {
            (Form::Text, _) if self.is_nil() => Some(Kind::String("".into())),
            (Form::Number, _) if self.is_nil() => Some(Kind::Integer(0)),
            (Form::Bool, _) if self.is_nil() => Some(Kind::Bool(false)),
            (Form::Duration, _) if self.is_nil() => Duration::from_nanos(0).map(Kind::Duration),
            (Form::Text, Kind::Duration(duration)) => {
                Some(Kind::String(duration.to_string().into()))
            }
            (Form::Text, Kind::String(_)) | (Form::Duration, Kind::Duration(_)) => {
                Some(self.value.kind.clone())
            }
            (Form::Text, _) => text.map(|text| Kind::String(text.into())),
            (Form::Number, Kind::Duration(duration)) => Some(match duration.to_plain(None) {
                Kind::Float(seconds) if seconds.fract() == 0.0 => Kind::Integer(seconds as i128),
                plain => plain,
            }),
            (Form::Number, _) => {
                text?.parse().ok().map(Kind::Integer).or(parse_number(text?).map(Kind::Float))
            }
            (Form::Bool, _) => parse_bool(text?).map(Kind::Bool),
            (Form::Duration, _) => {
                Duration::parse(text.or(self.value.as_str())?).map(Kind::Duration)
            }
        }
    }

    /// The value as it is offered when `form` is wanted, or nothing in particular.
    fn offered(self, form: Option<Form>) -> Option<Kind> {
        match (form, &self.value.kind) {
            (Some(form), _) => self.converted(form),
            (None, Kind::Duration(duration)) => Some(duration.to_plain(None)),
            (None, Kind::DateTime(_) | Kind::Complex(..)) => {
                Some(Kind::String(spell::plain(self.value).into()))
            }
            (None, Kind::List(_) | Kind::Map(_)) => None,
            (None, kind) => Some(kind.clone()),
        }
    }

    fn scalar<'de, V: Visitor<'de>>(
        self,
        form: Option<Form>,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        match self.offered(form).or_else(|| self.offered(None)) {
            Some(Kind::Bool(truth)) => visitor.visit_bool(truth),
            Some(Kind::Integer(number)) => match (u64::try_from(number), i64::try_from(number)) {
                (Ok(number), _) => visitor.visit_u64(number),
                (_, Ok(number)) => visitor.visit_i64(number),
                _ => visitor.visit_i128(number),
            },
            Some(Kind::Float(number)) => visitor.visit_f64(number),
            Some(Kind::String(text)) => visitor.visit_str(&text),
            Some(Kind::Duration(duration)) => {
                let nanos = u128::try_from(duration.as_nanos());
                let nanos = nanos.map_err(|_| Fault::custom("this duration cannot be negative"))?;
                let parts = [("secs", nanos / 1_000_000_000), ("nanos", nanos % 1_000_000_000)];
                visitor.visit_map(MapDeserializer::new(
                    parts.into_iter().map(|(key, part)| (key, part as u64)),
                ))
            }
            Some(_) => visitor.visit_unit(),
            None => Err(self.wrong_type(&visitor)),
        }
    }

    pub fn wrong_type(self, expected: &dyn de::Expected) -> Fault {
        let offered = self.offered(None);
        Fault::invalid_type(
            match &self.value.kind {
                Kind::List(_) if self.value.is_repeated_key() => {
                    Unexpected::Other("a key that is set several times")
                }
                kind => unexpected(offered.as_ref().unwrap_or(kind)),
            },
            expected,
        )
    }

    fn decoded_bytes(self) -> Option<Vec<u8>> {
        let Kind::String(text) = self.converted(Form::Text)? else { return None };
        base64::engine::general_purpose::STANDARD.decode(&*text).ok()
    }

    /// Fills a tuple or struct of `length` parts with empty values.
    fn empty_parts<'de, V: Visitor<'de>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.check_empty_depth()?;
        visitor.visit_seq(Items::new(self, std::iter::repeat_n(self.value, length)))
    }

    fn check_empty_depth(self) -> Result<(), Fault> {
        match self.link.crumbs().nth(DEEPEST_EMPTY) {
            Some(_) => Err(Fault::custom("this type has no empty value")),
            None => Ok(()),
        }
    }

    /// Runs `read` on the map that this value is, or that its repeated blocks make together.
    fn as_map<T>(self, read: impl FnOnce(Reader<'_>, &Map) -> T) -> Option<T> {
        match &self.value.kind {
            Kind::Map(map) => Some(read(self, map)),
            _ if is_blank(self.value) && self.value.spelling == Spelling::Untyped => {
                Some(read(self, &Map::new()))
            }
            _ => fields::join_blocks(self.value).map(|map| read(self, &map)),
        }
    }
}

fn unexpected(kind: &Kind) -> Unexpected<'_> {
    match kind {
        Kind::Null => Unexpected::Unit,
        Kind::Bool(truth) => Unexpected::Bool(*truth),
        Kind::Integer(number) => {
            i64::try_from(*number).map_or(Unexpected::Other("a large integer"), Unexpected::Signed)
        }
        Kind::Float(number) => Unexpected::Float(*number),
        Kind::String(text) => Unexpected::Str(text),
        Kind::List(_) => Unexpected::Seq,
        _ => Unexpected::Map,
    }
}

macro_rules! scalars {
    ($($form:ident: $($method:ident)*;)*) => {$($(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            self.scalar(Some(Form::$form), visitor)
        }
    )*)*};
}

impl<'de> de::Deserializer<'de> for Reader<'_> {
    type Error = Fault;

    scalars! {
        Bool: deserialize_bool;
        Number: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128;
        Number: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128;
        Number: deserialize_f64;
        Text: deserialize_char deserialize_str deserialize_string deserialize_identifier;
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match &self.value.kind {
            Kind::List(items) => Items::new(self, items.iter()).visit(visitor),
            Kind::Map(map) => visitor.visit_map(Entries::of(self, map)),
            _ => {
                let found = |form| self.offered(form).map(|kind| found_words(unexpected(&kind)));
                let form = self.pass.guesses.borrow_mut().next(self.link, found);
                self.scalar(form, visitor)
            }
        }
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self
            .converted(Form::Number)
            .unwrap_or_else(|| Kind::Float(self.value.as_float().unwrap_or(0.0)))
        {
            Kind::Float(number) if number.is_finite() && (number as f32).is_infinite() => {
                Err(Fault::new(format!("{number:e} does not fit in a 32-bit float"), NO_HINT))
            }
            _ => self.deserialize_f64(visitor),
        }
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.decoded_bytes() {
            Some(bytes) => visitor.visit_byte_buf(bytes),
            None if self.value.as_list().is_some() => self.deserialize_seq(visitor),
            None => Err(self.wrong_type(&"bytes in base64")),
        }
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_bytes(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.value.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let is_empty = is_blank(self.value) || self.value.as_map().is_some_and(Map::is_empty);
        if is_empty { visitor.visit_unit() } else { Err(self.wrong_type(&"nothing")) }
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if name == handover::NAME {
            return handover::offer(self.value.clone(), || visitor.visit_unit());
        }
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match (self.value.as_list(), self.value.spelling) {
            (Some(items), _) => Items::new(self, items.iter()).visit(visitor),
            (None, Spelling::Repeatable) if !self.value.is_null() => {
                let item = Value { spelling: Spelling::Plain, ..self.value.clone() };
                Items::alone(self, &item).visit(visitor)
            }
            (None, Spelling::Untyped) => match self.decoded_bytes() {
                Some(bytes) => visitor.visit_seq(Bytes { reader: self, bytes: bytes.into_iter() }),
                None => Err(self.wrong_type(&visitor)),
            },
            (None, _) => Err(self.wrong_type(&visitor)),
        }
    }

    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        match self.value.as_list() {
            Some(items) => Items::new(self, items.iter()).visit(visitor),
            None if self.is_nil() => self.empty_parts(length, visitor),
            None => Err(self.wrong_type(&visitor)),
        }
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.deserialize_tuple(length, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let wrong_type = || self.wrong_type(&"a map");
        self.as_map(|reader, map| visitor.visit_map(Entries::of(reader, map)))
            .ok_or_else(wrong_type)?
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        names: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        if name == "Duration" && names == ["secs", "nanos"] && self.value.as_map().is_none() {
            return self.scalar(Some(Form::Duration), visitor);
        }
        if name == TOML_DATETIME && !self.value.is_container() {
            let field = names.iter().map(|&name| (name, spell::plain(self.value)));
            return visitor.visit_map(MapDeserializer::new(field));
        }
        if self.is_nil() {
            return self.empty_parts(names.len(), visitor);
        }
        let wrong_type = || self.wrong_type(&"a map");
        self.as_map(|reader, map| fields::visit(reader, map, names, visitor))
            .ok_or_else(wrong_type)?
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        let mut entries = self.value.as_map().into_iter().flat_map(Map::entries);
        match (entries.next(), entries.next(), self.converted(Form::Text), variants.first()) {
            (.., Some(first)) if self.is_nil() => {
                self.check_empty_depth()?;
                visitor.visit_enum(Variant { reader: self, name: first, content: Some(self.value) })
            }
            (Some((name, key_origin, content)), None, ..) => visitor.visit_enum(Variant {
                reader: Reader { key_origin, ..self },
                name,
                content: Some(content),
            }),
            (None, _, Some(Kind::String(name)), _) => {
                visitor.visit_enum(Variant { reader: self, name: &name, content: None })
            }
            _ => Err(self.wrong_type(&format!("one of `{}`", variants.join("`, `")).as_str())),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_unit()
    }
}
