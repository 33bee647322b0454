//! `Value` as a serde type.
//!
//! serde's model has no durations, origins or comments. So when both ends are ours, the value
//! goes round serde, whole, through a slot on the thread. Any other end gets plain data.

use crate::error::quoted;
use crate::write::emit;
use crate::{Kind, Map, Value};
use serde::de::{self, Deserialize, Deserializer, Unexpected, Visitor};
use serde::{Serialize, Serializer};
use std::{cell::Cell, fmt};

/// The name of the newtype by which our ends recognise a `Value`.
pub(crate) const NAME: &str = "$confx::Value";

#[derive(Default)]
enum Slot {
    #[default]
    Idle,
    Wanted,
    Holding(Value),
}

thread_local! {
    static SLOT: Cell<Slot> = const { Cell::new(Slot::Idle) };
}

/// Runs `receive`, in which `Value`'s visitor can take `value`.
pub(crate) fn offer<T>(value: Value, receive: impl FnOnce() -> T) -> T {
    SLOT.set(Slot::Holding(value));
    let received = receive();
    SLOT.take();
    received
}

/// Runs `give`, in which a `Value` that is serialized hands itself over.
pub(crate) fn request<T>(give: impl FnOnce() -> T) -> (T, Option<Value>) {
    SLOT.set(Slot::Wanted);
    (give(), take())
}

fn take() -> Option<Value> {
    if let Slot::Holding(value) = SLOT.take() { Some(value) } else { None }
}

pub(super) fn tag_refusal(tag: &str) -> String {
    format!("only the program that defines the tag {} can tell what this value is", quoted(tag))
}

impl Serialize for Map {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self)
    }
}

impl<'de> Deserialize<'de> for Map {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match Value::deserialize(deserializer)?.kind {
            Kind::Map(map) => Ok(map),
            other => Err(de::Error::invalid_type(Unexpected::Other(other.describe()), &"a map")),
        }
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(NAME, &Plain(self))
    }
}

struct Plain<'a>(&'a Value);

impl Serialize for Plain<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if let Slot::Wanted = SLOT.take() {
            SLOT.set(Slot::Holding(self.0.clone()));
            return serializer.serialize_unit();
        }
        if let Some(tag) = self.0.tag() {
            let place = self.0.origin().map(|origin| format!("{origin}: ")).unwrap_or_default();
            return Err(serde::ser::Error::custom(place + &tag_refusal(tag)));
        }
        match &self.0.kind {
            Kind::Null => serializer.serialize_unit(),
            Kind::Bool(truth) => serializer.serialize_bool(*truth),
            Kind::Integer(number) => match (i64::try_from(*number), u64::try_from(*number)) {
                (Ok(number), _) => serializer.serialize_i64(number),
                (_, Ok(number)) => serializer.serialize_u64(number),
                _ => serializer.serialize_i128(*number),
            },
            Kind::Float(number) => serializer.serialize_f64(*number),
            Kind::String(text) => serializer.serialize_str(text),
            Kind::Duration(duration) => {
                Plain(&duration.to_plain(None).into()).serialize(serializer)
            }
            Kind::DateTime(_) | Kind::Complex(..) => serializer.serialize_str(&emit::plain(self.0)),
            Kind::List(items) => serializer.collect_seq(items.iter().map(Plain)),
            Kind::Map(map) => {
                serializer.collect_map(map.iter().map(|(key, value)| (key, Plain(value))))
            }
        }
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(NAME, AnyValue)
    }
}

struct AnyValue;

macro_rules! visit_scalars {
    ($($method:ident($from:ty))*) => {$(
        fn $method<E>(self, content: $from) -> Result<Value, E> {
            Ok(content.into())
        }
    )*};
}

impl<'de> Visitor<'de> for AnyValue {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    visit_scalars!(visit_bool(bool) visit_i64(i64) visit_u64(u64) visit_i128(i128) visit_f64(f64) visit_str(&str));

    fn visit_u128<E: de::Error>(self, number: u128) -> Result<Value, E> {
        i128::try_from(number).map(Value::from).map_err(E::custom)
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(take().unwrap_or_default())
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::default())
    }

    fn visit_some<D: Deserializer<'de>>(self, inner: D) -> Result<Value, D::Error> {
        inner.deserialize_any(self)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<Value, D::Error> {
        inner.deserialize_any(self)
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, mut items: A) -> Result<Value, A::Error> {
        let items = std::iter::from_fn(|| items.next_element().transpose());
        items.collect::<Result<Vec<Value>, _>>().map(Value::from)
    }

    fn visit_map<A: de::MapAccess<'de>>(self, mut entries: A) -> Result<Value, A::Error> {
        let entries = std::iter::from_fn(|| entries.next_entry::<String, Value>().transpose());
        entries.collect::<Result<Map, _>>().map(Value::from)
    }
}
