//! The deserializer of a map's key.

use super::Place;
use super::entries::Entry;
use super::fault::Fault;
use super::reader::{Reader, forward_to_reader};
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

impl<'de> Deserializer<'de> for Key<'_> {
    type Error = Fault;

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let (map, slot) = (self.map.node, key_slot(self.entry.position));
        match &self.map.session.trace {
            Some(trace) if !trace.borrow_mut().enter_if_plain(map, slot) => {
                self.as_value(|reader| reader.blind_scalar(visitor))
            }
            _ => visitor.visit_str(self.entry.name),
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

    forward_to_reader!(as_value);
}
