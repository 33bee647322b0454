//! The deserializer of a map's key.

use super::Place;
use super::entries::Entry;
use super::fault::Fault;
use super::reader::Reader;
use super::trace::key_slot;
use crate::path::Crumb;
use crate::value::Spelling;
use crate::{Kind, Value};
use serde::de::{DeserializeSeed, Deserializer, Visitor};

/// Hands over a key's text as it is, and makes a value of it only where more is asked.
#[derive(Clone, Copy)]
pub(super) struct Key<'a> {
    pub entry: &'a Entry<'a>,
    pub map: &'a Place<'a>,
}

impl Key<'_> {
    #[inline]
    pub fn read<'de, S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Fault> {
        seed.deserialize(self).map_err(|fault| self.as_value(|reader| reader.place(fault)))
    }

    /// A key is untyped text, so that it can fill an integer.
    fn as_value<T>(self, read: impl FnOnce(Reader<'_>) -> T) -> T {
        let Entry { position, name, key, key_origin, .. } = *self.entry;
        let text = Value::new(Kind::String(name.into()), key_origin.cloned());
        let value = &Value { spelling: Spelling::Untyped, ..text };
        let place = &self.map.child(key_slot(position), Some(Crumb::Key(key)), key_origin, value);
        read(Reader { value, place })
    }
}

macro_rules! through_a_value {
    ($($method:ident($($argument:ident: $type:ty),*))*) => {$(
        fn $method<V: Visitor<'de>>(self, $($argument: $type,)* visitor: V) -> Result<V::Value, Fault> {
            self.as_value(|reader| reader.$method($($argument,)* visitor))
        }
    )*};
}

type Names = &'static [&'static str];

impl<'de> Deserializer<'de> for Key<'_> {
    type Error = Fault;

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.map.session.trace {
            None => visitor.visit_str(self.entry.name),
            Some(_) => self.as_value(|reader| reader.blind_scalar(visitor)),
        }
    }

    /// Beside `flatten`, an identifier is copied for a type that may want a number.
    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_any(visitor)
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_str(self.entry.name)
    }

    #[inline]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_str(self.entry.name)
    }

    through_a_value! {
        deserialize_bool() deserialize_char() deserialize_f32() deserialize_f64()
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64() deserialize_i128()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() deserialize_u128()
        deserialize_bytes() deserialize_byte_buf() deserialize_option() deserialize_unit()
        deserialize_seq() deserialize_map() deserialize_ignored_any()
        deserialize_unit_struct(name: &'static str)
        deserialize_newtype_struct(name: &'static str)
        deserialize_tuple(length: usize)
        deserialize_tuple_struct(name: &'static str, length: usize)
        deserialize_struct(name: &'static str, fields: Names)
        deserialize_enum(name: &'static str, variants: Names)
    }
}
