//! The deserializer: what each kind of value gives to each type that is asked for.

use super::coercion::{self, Coercion, Pieces, is_empty_section, is_nil};
use super::compound::{Items, TextItems, Variant};
use super::error::{DeError, NO_HINT, last_missing, poison};
use super::{Location, Role, entries};
use crate::layers::merge;
use crate::layers::names::closest_name;
use crate::layers::shapes::{self, is_blank};
use crate::serde::{located, side_channel};
use crate::value::{OVERRIDES, Provenance, emit};
use crate::{Kind, Map, Value};
use serde::de::value::MapDeserializer;
use serde::de::{self, DeserializeSeed, Error as _, Expected, Unexpected, Visitor};
use std::borrow::Cow;

/// How far `nil` is followed into a type, which may be recursive.
const MAX_DEPTH_OF_EMPTY: usize = 400;

/// How the toml crates ask for their date-time.
pub(crate) const TOML_DATETIME: &str = "$__toml_private_Datetime";

#[derive(Clone, Copy)]
pub(super) struct ValueReader<'a> {
    pub value: &'a Value,
    pub place: &'a Location<'a>,
}

/// Whether `V` is the visitor with which serde copies a value, for `flatten` or an enum.
fn copies<V>() -> bool {
    let name = std::any::type_name::<V>();
    // serde has no other visitor for any value, so its own is known under whatever name.
    name.starts_with("serde::")
        || name.starts_with("serde_core::")
        || (name.starts_with("serde") && name.contains("Content"))
}

impl<'a> ValueReader<'a> {
    /// Fills `seed`, and gives this place to any error that has none, as from a `try_from`.
    #[inline]
    pub fn read<'de, S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, DeError> {
        seed.deserialize(self).map_err(|failure| self.place(failure))
    }

    #[cold]
    pub fn place(self, failure: DeError) -> DeError {
        if failure.0.path().is_some() {
            return failure;
        }
        if let Some(trace) = &self.place.session.trace {
            trace.borrow_mut().failed_at = self.place.node;
        }
        let at_key = self.place.key_origin.filter(|_| last_missing().is_some());
        DeError(failure.0.or_at(at_key.or(self.value.origin())).with_path(self.place.to_path()))
    }

    #[inline]
    fn is_poison(self) -> bool {
        matches!(self.place.role, Role::Poison | Role::OtherPoison)
    }

    /// Refuses what no type may take.
    #[inline]
    fn check(self, expected: &dyn Expected) -> Result<(), DeError> {
        match self.value.notes.is_some() || self.is_poison() {
            true => self.check_closely(expected),
            false => Ok(()),
        }
    }

    #[cold]
    fn check_closely(self, expected: &dyn Expected) -> Result<(), DeError> {
        if self.is_poison() {
            return Err(DeError::invalid_type(
                Unexpected::Bytes(&poison(self.place.node)),
                expected,
            ));
        }
        let Some(tag) = self.value.tag() else { return Ok(()) };
        Err(DeError::new(
            side_channel::tag_refusal(tag),
            Some("write the value that it stands for"),
        ))
    }

    /// The coercion under which this value is offered to `V`, which came by `deserialize_any`.
    fn buffered_coercion<V>(self) -> Coercion {
        let trace = self.place.session.trace.as_ref();
        trace.map_or(Coercion::Natural, |trace| {
            trace.borrow_mut().form(self.place, self.value, copies::<V>())
        })
    }

    pub fn buffered_scalar<'de, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        match self.place.role {
            Role::Poison => visitor.visit_byte_buf(poison(self.place.node)),
            Role::OtherPoison => visitor.visit_char('\0'),
            _ => self.scalar(self.buffered_coercion::<V>(), visitor),
        }
    }

    /// What `deserialize_any` does with all but plain data in a first pass.
    #[inline(never)]
    fn buffered<'de, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        if self.is_poison() {
            return self.buffered_scalar(visitor);
        }
        self.check(&visitor)?;
        let session = self.place.session;
        if (session.options.unused || shapes::is_blocks(self.value)) && copies::<V>() {
            session.may_hide_keys.set(session.options.unused);
            session.has_blocks.set(session.has_blocks.get() || shapes::is_blocks(self.value));
        }
        let map = match (self.buffered_coercion::<V>(), &self.value.kind) {
            (Coercion::Natural, Kind::List(items)) => {
                return Items::new(self.place, items).visit(visitor);
            }
            (Coercion::Natural, Kind::Map(map)) if !copies::<V>() => Cow::Borrowed(map),
            (Coercion::Natural, Kind::Map(_)) | (Coercion::Map, _) => self.as_map()?,
            (Coercion::Latest, Kind::Map(map)) => Cow::Owned(shapes::only_latest(map)),
            (Coercion::List, _) => return self.list(true, visitor),
            (Coercion::Located, _) => return self.located(visitor),
            (form, _) => return self.scalar(form, visitor),
        };
        entries::visit(self.place, &map, None, visitor)
    }

    fn scalar<'de, V: Visitor<'de>>(self, form: Coercion, visitor: V) -> Result<V::Value, DeError> {
        self.check(&visitor)?;
        let kind = match (form, &self.value.kind) {
            (Coercion::Text, Kind::String(_)) => coercion::natural(self.value),
            _ => coercion::converted(self.value, form)
                .map_or_else(|| coercion::natural(self.value), Cow::Owned),
        };
        match &*kind {
            Kind::Bool(truth) => visitor.visit_bool(*truth),
            Kind::Integer(number) => integer(*number, visitor),
            Kind::Float(number) => visitor.visit_f64(*number),
            Kind::String(text) => visitor.visit_str(text),
            Kind::Duration(duration) => {
                let nanos = u128::try_from(duration.as_nanos());
                let nanos =
                    nanos.map_err(|_| DeError::custom("this duration cannot be negative"))?;
                let parts = [("secs", nanos / 1_000_000_000), ("nanos", nanos % 1_000_000_000)];
                visitor.visit_map(MapDeserializer::new(
                    parts.into_iter().map(|(key, part)| (key, part as u64)),
                ))
            }
            Kind::Null => visitor.visit_unit(),
            _ => Err(self.wrong_type(&visitor)),
        }
    }

    fn located<'de, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        let text = coercion::text(self.value).ok_or_else(|| self.wrong_type(&"a path"))?;
        let parts = located::parts(&text, self.value.origin());
        visitor.visit_map(MapDeserializer::new(parts.into_iter()))
    }

    fn list<'de, V: Visitor<'de>>(
        self,
        is_buffered: bool,
        visitor: V,
    ) -> Result<V::Value, DeError> {
        let is_lone = self.place.role == Role::Lone;
        let layered = self.place.session.options.merge.filter(|_| !is_lone);
        let layered = layered.and_then(|options| merge::layered_list(self.value, options));
        let items = match layered.as_deref().or(self.value.as_list()) {
            Some(items) => Items::new(self.place, items),
            None if shapes::is_one_item(self.value) && !is_lone => Items::lone(self),
            None if is_empty_section(self.value) => Items::new(self.place, &[]),
            None => {
                let pieces =
                    Pieces::of(self.value).ok_or_else(|| self.wrong_type(&"a sequence"))?;
                return TextItems::new(self, pieces, is_buffered).visit(visitor);
            }
        };
        items.visit(visitor)
    }

    fn as_map(self) -> Result<Cow<'a, Map>, DeError> {
        merge::as_map(self.value, self.place.session.options.merge)
            .or_else(|| is_empty_section(self.value).then(Cow::default))
            .ok_or_else(|| self.wrong_type(&"a map"))
    }

    #[cold]
    pub fn wrong_type(self, expected: &dyn Expected) -> DeError {
        let natural = coercion::natural(self.value);
        let found = match self.value.is_repeated_key() {
            true => Unexpected::Other("a key that is set several times"),
            false => coercion::unexpected(&natural),
        };
        DeError::invalid_type(found, expected)
    }

    /// Fills a tuple or struct of `length` parts with empty values.
    fn empty_parts<'de, V: Visitor<'de>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, DeError> {
        self.check_empty_depth()?;
        visitor.visit_seq(&mut Items::new(self.place, &vec![self.value.clone(); length]))
    }

    fn check_empty_depth(self) -> Result<(), DeError> {
        match self.place.ancestors().nth(MAX_DEPTH_OF_EMPTY) {
            Some(_) => Err(DeError::custom("this type has no empty value")),
            None => Ok(()),
        }
    }
}

#[inline]
fn integer<'de, V: Visitor<'de>>(number: i128, visitor: V) -> Result<V::Value, DeError> {
    // From its copy, serde takes a `u64` for the index of a variant or a field, and refuses a `u32`.
    if let Ok(number) = u32::try_from(number) {
        return visitor.visit_u32(number);
    }
    match (u64::try_from(number), i64::try_from(number)) {
        (Ok(number), _) => visitor.visit_u64(number),
        (_, Ok(number)) => visitor.visit_i64(number),
        _ => visitor.visit_i128(number),
    }
}

macro_rules! scalars {
    ($($form:ident: $($method:ident)*;)*) => {$($(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
            self.scalar(Coercion::$form, visitor)
        }
    )*)*};
}

impl<'de> de::Deserializer<'de> for ValueReader<'_> {
    type Error = DeError;

    scalars! {
        Bool: deserialize_bool;
        Number: deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128;
        Number: deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128;
        Text: deserialize_char deserialize_str deserialize_string;
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        let (value, session) = (self.value, self.place.session);
        session.buffered.set(true);
        if session.trace.is_some() || session.options.unused || value.notes.is_some() {
            return self.buffered(visitor);
        }
        match &value.kind {
            Kind::String(text) if value.provenance != Provenance::QuotedVariable => {
                visitor.visit_str(text)
            }
            Kind::Integer(number) => integer(*number, visitor),
            Kind::Bool(truth) => visitor.visit_bool(*truth),
            Kind::Float(number) => visitor.visit_f64(*number),
            Kind::Map(map) => entries::visit(self.place, map, None, visitor),
            Kind::List(items) if !value.is_repeated_key() => {
                Items::new(self.place, items).visit(visitor)
            }
            _ => self.buffered(visitor),
        }
    }

    /// A number is a name here, and never the index that serde would take it for.
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        match self.value.kind {
            Kind::Integer(number) if coercion::text(self.value).is_none() => {
                self.check(&visitor).and_then(|()| visitor.visit_string(number.to_string()))
            }
            _ => self.deserialize_str(visitor),
        }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        match self.value.kind {
            // serde's floats take no wider integer.
            Kind::Integer(number) if i64::try_from(number).is_err() => {
                self.check(&visitor).and_then(|()| visitor.visit_f64(number as f64))
            }
            _ => self.scalar(Coercion::Number, visitor),
        }
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        let kind = coercion::converted(self.value, Coercion::Number);
        match *kind.as_ref().unwrap_or(&self.value.kind) {
            Kind::Float(number) if number.is_finite() && (number as f32).is_infinite() => {
                Err(DeError::new(format!("{number:e} does not fit in a 32-bit float"), NO_HINT))
            }
            _ => self.deserialize_f64(visitor),
        }
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        self.check(&visitor)?;
        match coercion::decoded_bytes(self.value) {
            Some(bytes) => visitor.visit_byte_buf(bytes),
            None if self.value.as_list().is_some() => self.deserialize_seq(visitor),
            None => Err(self.wrong_type(&"bytes in base64")),
        }
    }

    fn deserialize_byte_buf<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        self.deserialize_bytes(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        if !self.value.is_null() || self.value.tag().is_some() {
            return visitor.visit_some(self);
        }
        self.check(&visitor)?;
        visitor.visit_none()
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        self.check(&visitor)?;
        let is_empty = is_blank(self.value) || self.value.as_map().is_some_and(Map::is_empty);
        if is_empty { visitor.visit_unit() } else { Err(self.wrong_type(&"nothing")) }
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, DeError> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, DeError> {
        match name {
            side_channel::NAME if !self.is_poison() => {
                side_channel::offer(self.value.clone(), || visitor.visit_unit())
            }
            located::NAME => self.check(&visitor).and_then(|()| self.located(visitor)),
            _ => visitor.visit_newtype_struct(self),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        self.check(&visitor)?;
        self.list(false, visitor)
    }

    fn deserialize_tuple<V: Visitor<'de>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, DeError> {
        self.check(&visitor)?;
        match self.value.as_list() {
            Some(items) => Items::new(self.place, items).visit(visitor),
            None if is_nil(self.value) => self.empty_parts(length, visitor),
            None if Pieces::of(self.value).is_some() => self.list(false, visitor),
            None => Err(self.wrong_type(&visitor)),
        }
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, DeError> {
        self.deserialize_tuple(length, visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        self.check(&visitor)?;
        entries::visit(self.place, &*self.as_map()?, None, visitor)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, DeError> {
        self.check(&visitor).inspect_err(|_| self.place.session.refused_fields.set(fields))?;
        if name == "Duration" && fields == ["secs", "nanos"] && self.value.as_map().is_none() {
            return self.scalar(Coercion::Duration, visitor);
        }
        if name == TOML_DATETIME && !self.value.is_container() {
            let field = fields.iter().map(|&name| (name, emit::plain(self.value)));
            return visitor.visit_map(MapDeserializer::new(field));
        }
        if is_nil(self.value) {
            return self.empty_parts(fields.len(), visitor);
        }
        let map = self.as_map()?;
        entries::visit(self.place, &map, Some(fields), visitor)
            .map_err(|failure| entries::explain_missing(self, &map, fields, failure))
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, DeError> {
        let tag = self.value.tag().and_then(|tag| tag.strip_prefix('!'));
        if let Some(name) = tag.filter(|tag| variants.contains(tag) && !self.is_poison()) {
            let content = Some((self.place.key_origin, &self.value.clone().without_tag()));
            return visitor.visit_enum(Variant { place: self.place, name, content });
        }
        self.check(&visitor)?;
        let (Self { value, place }, text) = (self, coercion::text(self.value));
        let map = value.as_map().and_then(|_| merge::as_map(value, place.session.options.merge));
        let (name, content) = match (map.as_deref().and_then(shapes::latest_entry), &text) {
            _ if is_nil(value) && !variants.is_empty() => {
                self.check_empty_depth()?;
                (variants[0], Some((place.key_origin, value)))
            }
            (Some((name, key_origin, content)), _) => {
                // The name of an environment variable says nothing of a variant's case.
                let variant = closest_name(name, || variants.iter().copied());
                let variant = variant.filter(|_| content.layer == OVERRIDES);
                (variant.unwrap_or(name), Some((key_origin, content)))
            }
            (None, Some(name)) => (&**name, None),
            _ => {
                let choices = format!("one of `{}`", variants.join("`, `"));
                return Err(self.wrong_type(&choices.as_str()));
            }
        };
        visitor.visit_enum(Variant { place, name, content })
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        visitor.visit_unit()
    }
}

/// Implements a deserializer's methods by its method `$with`, which lends a [`ValueReader`]: those that
/// are listed, or else all but the ones that take any value or text.
macro_rules! forward_to_reader {
    ($with:ident) => {
        forward_to_reader! {
            $with: deserialize_bool() deserialize_char() deserialize_f32() deserialize_f64()
            deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
            deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
            deserialize_bytes() deserialize_byte_buf() deserialize_option() deserialize_unit()
            deserialize_seq() deserialize_map() deserialize_ignored_any()
            deserialize_unit_struct(name: &'static str)
            deserialize_newtype_struct(name: &'static str)
            deserialize_tuple(length: usize)
            deserialize_tuple_struct(name: &'static str, length: usize)
            deserialize_struct(name: &'static str, fields: &'static [&'static str])
            deserialize_enum(name: &'static str, variants: &'static [&'static str])
        }
    };
    ($with:ident: $($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value, Self::Error> {
            self.$with(|reader| reader.$method($($argument,)* visitor))
        }
    )*};
}

pub(super) use forward_to_reader;
