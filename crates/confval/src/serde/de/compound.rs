//! Handing serde the parts of a list or an enum.

use super::coercion::Pieces;
use super::error::DeError;
use super::reader::ValueReader;
use super::trace::{Mutation, value_slot};
use super::{Location, Role};
use crate::Value;
use crate::layers::given;
use crate::path::Crumb;
use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeSeed, Deserializer, Error as _, Visitor};
use std::any::type_name;

pub(super) struct Items<'a> {
    list: &'a Location<'a>,
    items: &'a [Value],
    next: usize,
    /// Whether the one item is not written in a list, and so has no index in its path.
    is_lone: bool,
    /// Whether a poisoned copy of the last item comes next; see `Mutation::Echo`.
    echoes: bool,
}

impl<'a> Items<'a> {
    #[inline]
    pub fn new(list: &'a Location<'a>, items: &'a [Value]) -> Self {
        Self { list, items, next: 0, is_lone: false, echoes: false }
    }

    pub fn lone(ValueReader { value, place }: ValueReader<'a>) -> Self {
        Self { is_lone: true, ..Self::new(place, std::slice::from_ref(value)) }
    }

    /// Fills a type that must take every item.
    #[inline]
    pub fn visit<'de, V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, DeError> {
        let filled = visitor.visit_seq(&mut self)?;
        match self.next == self.items.len() && !self.echoes {
            true => Ok(filled),
            false => Err(too_long(self.items.len(), self.next)),
        }
    }

    #[inline]
    fn advance(&mut self) -> Option<(&'a Value, Location<'a>)> {
        let position = self.next - usize::from(self.echoes);
        let value = self.items.get(position)?;
        let crumb = (!self.is_lone).then_some(Crumb::Index(position));
        let key_origin = self.list.key_origin.filter(|_| self.is_lone);
        let mut place = self.list.child(value_slot(position), crumb, key_origin, value);
        if self.is_lone && place.role == Role::Plain {
            place.role = Role::Lone;
        }
        self.next = position + 1;
        if let Some(trace) = &place.session.trace {
            if self.echoes {
                place.role = Role::Poison;
            }
            let mutation = trace.borrow().mutation(self.list.node, position);
            self.echoes = !self.echoes && mutation == Some(Mutation::Echo);
        }
        Some((value, place))
    }
}

impl<'de> de::SeqAccess<'de> for Items<'_> {
    type Error = DeError;

    #[inline]
    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, DeError> {
        let Some((value, place)) = self.advance() else { return Ok(None) };
        ValueReader { value, place: &place }.read(seed).map(Some)
    }

    #[inline]
    fn size_hint(&self) -> Option<usize> {
        Some(self.items.len() - self.next)
    }
}

/// The items of text. Base64 fills a list of `u8` only: `1234` is no list of larger integers.
pub(super) struct TextItems<'a> {
    text: ValueReader<'a>,
    pieces: Pieces<'a>,
    next: usize,
    /// How many items there are, once the type has chosen between the readings.
    count: usize,
    /// Whether the type of the items is not known yet.
    is_buffered: bool,
}

impl<'a> TextItems<'a> {
    pub fn new(text: ValueReader<'a>, pieces: Pieces<'a>, is_buffered: bool) -> Self {
        Self { text, pieces, next: 0, count: 0, is_buffered }
    }

    /// Fills a type that must take every item.
    pub fn visit<'de, V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, DeError> {
        let filled = visitor.visit_seq(&mut self)?;
        if self.next == self.count { Ok(filled) } else { Err(too_long(self.count, self.next)) }
    }
}

#[cold]
fn too_long(count: usize, taken: usize) -> DeError {
    DeError::invalid_length(count, &format!("{taken} items").as_str())
}

impl<'de> de::SeqAccess<'de> for TextItems<'_> {
    type Error = DeError;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, DeError> {
        let Pieces { bytes, words } = &self.pieces;
        let wants_bytes =
            type_name::<S::Value>() == type_name::<u8>() || (self.is_buffered && words.is_none());
        let (position, origin) = (self.next, self.text.value.origin());
        let (count, item) = match (bytes, words) {
            (Some(bytes), _) if wants_bytes => {
                (bytes.len(), bytes.get(position).map(|byte| Value::from(*byte)))
            }
            (_, Some(words)) => {
                (words.len(), words.get(position).map(|word| given::item(word, origin)))
            }
            _ => return Err(self.text.wrong_type(&"a sequence")),
        };
        self.count = count;
        let Some(value) = &item else { return Ok(None) };
        self.next += 1;
        let crumb = Some(Crumb::Index(position));
        let place = &self.text.place.child(value_slot(position), crumb, None, value);
        ValueReader { value, place }.read(seed).map(Some)
    }
}

pub(super) struct Variant<'a> {
    pub place: &'a Location<'a>,
    pub name: &'a str,
    pub content: Option<(Option<&'a crate::Origin>, &'a Value)>,
}

impl Variant<'_> {
    fn content<T>(
        self,
        read: impl FnOnce(ValueReader<'_>) -> Result<T, DeError>,
    ) -> Result<T, DeError> {
        let Some((key_origin, value)) = self.content else {
            let hint = format!("write a map with the one key `{}`", self.name);
            return Err(DeError::new(format!("`{}` needs a value", self.name), Some(hint)));
        };
        let place =
            &self.place.child(value_slot(0), Some(Crumb::Key(self.name)), key_origin, value);
        let reader = ValueReader { value, place };
        read(reader).map_err(|failure| reader.place(failure))
    }
}

impl<'de> de::EnumAccess<'de> for Variant<'_> {
    type Error = DeError;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), DeError> {
        Ok((seed.deserialize(StrDeserializer::<DeError>::new(self.name))?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_> {
    type Error = DeError;

    fn unit_variant(self) -> Result<(), DeError> {
        if self.content.is_none() {
            Ok(())
        } else {
            self.content(|reader| de::Deserialize::deserialize(reader))
        }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, DeError> {
        self.content(|reader| seed.deserialize(reader))
    }

    fn tuple_variant<V: Visitor<'de>>(
        self,
        length: usize,
        visitor: V,
    ) -> Result<V::Value, DeError> {
        self.content(|reader| reader.deserialize_tuple(length, visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, DeError> {
        self.content(|reader| reader.deserialize_struct("", fields, visitor))
    }
}
