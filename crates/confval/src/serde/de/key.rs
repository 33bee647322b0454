//! The deserializer of a map's key.

use super::Location;
use super::coercion::key_value;
use super::entries::Entry;
use super::error::DeError;
use super::reader::{ValueReader, forward_to_reader};
use super::trace::key_slot;
use crate::path::Crumb;
use serde::de::{DeserializeSeed, Deserializer, Visitor};

/// Hands over a key's text as it is, and makes a value of it only where more is asked.
#[derive(Clone, Copy)]
pub(super) struct KeyReader<'a> {
    pub entry: &'a Entry<'a>,
    pub map: &'a Location<'a>,
}

impl KeyReader<'_> {
    #[inline]
    pub fn read<'de, S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, DeError> {
        seed.deserialize(self).map_err(|failure| self.as_value(|reader| reader.place(failure)))
    }

    fn as_value<T>(self, read: impl FnOnce(ValueReader<'_>) -> T) -> T {
        let Entry { position, name, key, key_origin, .. } = *self.entry;
        let value = &key_value(name, key_origin);
        let place = &self.map.child(key_slot(position), Some(Crumb::Key(key)), key_origin, value);
        read(ValueReader { value, place })
    }
}

impl<'de> Deserializer<'de> for KeyReader<'_> {
    type Error = DeError;

    #[inline]
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        let (map, slot) = (self.map.node, key_slot(self.entry.position));
        match &self.map.session.trace {
            Some(trace) if !trace.borrow_mut().enter_if_plain(map, slot) => {
                self.as_value(|reader| reader.buffered_scalar(visitor))
            }
            _ => visitor.visit_str(self.entry.name),
        }
    }

    /// Beside `flatten`, an identifier is copied for a type that may want a number.
    #[inline]
    fn deserialize_identifier<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        self.deserialize_any(visitor)
    }

    #[inline]
    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        visitor.visit_str(self.entry.name)
    }

    #[inline]
    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, DeError> {
        visitor.visit_str(self.entry.name)
    }

    forward_to_reader!(as_value);
}
