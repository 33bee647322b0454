//! Handing serde the parts of a list, a map or an enum.

use super::Link;
use super::fault::Fault;
use super::reader::Reader;
use crate::path::Crumb;
use crate::value::Spelling;
use crate::{Kind, Map, Origin, Value};
use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeSeed, Deserializer, Error as _, Visitor};

pub(super) struct Items<'a, I> {
    parent: Reader<'a>,
    items: std::iter::Enumerate<I>,
    /// Whether the items are a list's, and so have an index in their path.
    indexed: bool,
}

impl<'a, I: ExactSizeIterator<Item = &'a Value>> Items<'a, I> {
    pub fn new(parent: Reader<'a>, items: I) -> Self {
        Self { parent, items: items.enumerate(), indexed: true }
    }

    /// Fills a type that must take every item.
    pub fn visit<'de, V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Fault> {
        let length = self.items.len();
        let filled = visitor.visit_seq(&mut self)?;
        match self.items.len() {
            0 => Ok(filled),
            left => {
                Err(Fault::invalid_length(length, &format!("{} items", length - left).as_str()))
            }
        }
    }
}

impl<'a> Items<'a, std::iter::Once<&'a Value>> {
    /// A list of one, made from a value that is not written as a list.
    pub fn alone(parent: Reader<'a>, item: &'a Value) -> Self {
        Self { indexed: false, ..Self::new(parent, std::iter::once(item)) }
    }
}

impl<'de, 'a, I: ExactSizeIterator<Item = &'a Value>> de::SeqAccess<'de> for Items<'a, I> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        let Some((index, value)) = self.items.next() else { return Ok(None) };
        let link = &Link::Child(self.parent.link, Crumb::Index(index));
        let item = match self.indexed {
            true => Reader { value, link, key_origin: None, ..self.parent },
            false => self.parent.with(value),
        };
        item.read(seed).map(Some)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.items.len())
    }
}

/// One entry of a map, and the name that serde is given for it.
pub(super) struct Entry<'a> {
    pub name: &'a str,
    pub key: &'a str,
    pub key_origin: Option<&'a Origin>,
    pub value: &'a Value,
}

pub(super) struct Entries<'a> {
    parent: Reader<'a>,
    entries: std::vec::IntoIter<Entry<'a>>,
    current: Option<Entry<'a>>,
}

impl<'a> Entries<'a> {
    pub fn new(parent: Reader<'a>, entries: Vec<Entry<'a>>) -> Self {
        Self { parent, entries: entries.into_iter(), current: None }
    }

    pub fn of(parent: Reader<'a>, map: &'a Map) -> Self {
        let entries = map.entries().map(|(key, key_origin, value)| Entry {
            name: key,
            key,
            key_origin,
            value,
        });
        Self::new(parent, entries.collect())
    }

    fn read<'de, S: DeserializeSeed<'de>>(
        &self,
        entry: &Entry<'_>,
        value: &Value,
        seed: S,
    ) -> Result<S::Value, Fault> {
        let link = &Link::Child(self.parent.link, Crumb::Key(entry.key));
        Reader { value, key_origin: entry.key_origin, link, pass: self.parent.pass }.read(seed)
    }
}

impl<'de> de::MapAccess<'de> for Entries<'_> {
    type Error = Fault;

    fn next_key_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        self.current = self.entries.next();
        let Some(entry) = &self.current else { return Ok(None) };
        // A key is untyped text, so that it can fill an integer.
        let key = Value::new(Kind::String(entry.name.into()), entry.key_origin.cloned());
        self.read(entry, &Value { spelling: Spelling::Untyped, ..key }, seed).map(Some)
    }

    fn next_value_seed<S: DeserializeSeed<'de>>(&mut self, seed: S) -> Result<S::Value, Fault> {
        let entry = self
            .current
            .take()
            .ok_or_else(|| Fault::custom("a value was asked for before its key"))?;
        self.read(&entry, entry.value, seed)
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.entries.len())
    }
}

pub(super) struct Variant<'a> {
    pub reader: Reader<'a>,
    pub name: &'a str,
    pub content: Option<&'a Value>,
}

impl Variant<'_> {
    fn content<T>(self, read: impl FnOnce(Reader<'_>) -> Result<T, Fault>) -> Result<T, Fault> {
        let Some(value) = self.content else {
            let hint = format!("write a map with the one key `{}`", self.name);
            return Err(Fault::new(format!("`{}` needs a value", self.name), Some(hint)));
        };
        let link = &Link::Child(self.reader.link, Crumb::Key(self.name));
        let reader = Reader { value, link, ..self.reader };
        read(reader).map_err(|fault| reader.place(fault))
    }
}

impl<'de> de::EnumAccess<'de> for Variant<'_> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<(S::Value, Self), Fault> {
        Ok((seed.deserialize(StrDeserializer::<Fault>::new(self.name))?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_> {
    type Error = Fault;

    fn unit_variant(self) -> Result<(), Fault> {
        if self.content.is_none() {
            Ok(())
        } else {
            self.content(|reader| de::Deserialize::deserialize(reader))
        }
    }

    fn newtype_variant_seed<S: DeserializeSeed<'de>>(self, seed: S) -> Result<S::Value, Fault> {
        self.content(|reader| seed.deserialize(reader))
    }

    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value, Fault> {
        self.content(|reader| reader.deserialize_tuple(length, visitor))
    }

    fn struct_variant<V: Visitor<'de>>(
        self,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Fault> {
        self.content(|reader| reader.deserialize_struct("", fields, visitor))
    }
}

/// Base64 text as a list. It fills a list of `u8` only: `1234` is no list of larger integers.
pub(super) struct Bytes<'a> {
    pub reader: Reader<'a>,
    pub bytes: std::vec::IntoIter<u8>,
}

impl<'de> de::SeqAccess<'de> for Bytes<'_> {
    type Error = Fault;

    fn next_element_seed<S: DeserializeSeed<'de>>(
        &mut self,
        seed: S,
    ) -> Result<Option<S::Value>, Fault> {
        self.bytes.next().map(|byte| seed.deserialize(Byte(self.reader, byte))).transpose()
    }
}

struct Byte<'a>(Reader<'a>, u8);

impl<'de> Deserializer<'de> for Byte<'_> {
    type Error = Fault;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Fault> {
        Err(self.0.wrong_type(&"a list"))
    }

    fn deserialize_u8<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_u8(self.1)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 i128 u16 u32 u64 u128 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
    }
}
