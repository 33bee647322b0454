//! Making a value from any serde type.

use crate::error::quoted;
use crate::serde::de::TOML_DATETIME;
use crate::serde::side_channel;
use crate::value::Provenance;
use crate::write::{TypeSupport, emit};
use crate::{DateTime, Duration, Error, ErrorKind, Kind, Map, Path, Result, Step, Text, Value};
use base64::Engine;
use serde::ser::{self, Serialize};

/// `data` as a value, in the shape that a format with `type_support` reads back into the same type.
pub fn to_value<T: Serialize + ?Sized>(data: &T, type_support: TypeSupport) -> Result<Value> {
    Maker { type_support, for_text: false }.make(data)
}

/// As [`to_value`], for writing at once. It refuses what is known not to read back.
pub fn to_writable<T: Serialize + ?Sized>(data: &T, type_support: TypeSupport) -> Result<Value> {
    let value = Maker { type_support, for_text: true }.make(data)?;
    Ok(if value.provenance == Provenance::Untyped && value.as_str() == Some("") {
        Map::new().into()
    } else {
        value
    })
}

impl ser::Error for Error {
    fn custom<T: std::fmt::Display>(message: T) -> Self {
        Error::new(ErrorKind::Unwritable, message.to_string())
    }
}

#[derive(Clone, Copy)]
struct Maker {
    type_support: TypeSupport,
    for_text: bool,
}

/// A value, and the Rust type it came from where its holder needs to know.
struct Made {
    value: Value,
    from: RustType,
}

#[derive(PartialEq)]
enum RustType {
    Byte,
    None,
    /// A variant with no content, of the enum of this name.
    Variant(&'static str),
    Other,
}

fn made(value: impl Into<Value>) -> Result<Made> {
    Ok(Made { value: value.into(), from: RustType::Other })
}

/// A list or map in the making.
struct Compound {
    maker: Maker,
    /// The struct's name, or the enum variant that it goes under.
    name: &'static str,
    is_variant: bool,
    /// Whether the keys are the names of fields.
    is_struct: bool,
    items: Vec<Value>,
    all_bytes: bool,
    map: Map,
    key: Text,
}

impl Maker {
    fn make<T: Serialize + ?Sized>(self, data: &T) -> Result<Value> {
        Ok(data.serialize(self)?.value)
    }

    fn compound(self, name: &'static str, is_variant: bool) -> Result<Compound> {
        let (items, map, key) = Default::default();
        Ok(Compound {
            maker: self,
            name,
            is_variant,
            is_struct: true,
            items,
            all_bytes: true,
            map,
            key,
        })
    }
}

macro_rules! scalars {
    ($($method:ident($from:ty => $through:ty))*) => {$(
        fn $method(self, content: $from) -> Result<Made> {
            made(<$through>::from(content))
        }
    )*};
}

impl ser::Serializer for Maker {
    type Ok = Made;
    type Error = Error;
    type SerializeSeq = Compound;
    type SerializeTuple = Compound;
    type SerializeTupleStruct = Compound;
    type SerializeTupleVariant = Compound;
    type SerializeMap = Compound;
    type SerializeStruct = Compound;
    type SerializeStructVariant = Compound;

    scalars! {
        serialize_bool(bool => bool) serialize_f64(f64 => f64)
        serialize_char(char => String) serialize_str(&str => Value)
        serialize_i8(i8 => i128) serialize_i16(i16 => i128) serialize_i32(i32 => i128)
        serialize_i64(i64 => i128) serialize_i128(i128 => i128)
        serialize_u16(u16 => i128) serialize_u32(u32 => i128) serialize_u64(u64 => i128)
    }

    fn serialize_u8(self, byte: u8) -> Result<Made> {
        Ok(Made { value: i128::from(byte).into(), from: RustType::Byte })
    }

    fn serialize_u128(self, number: u128) -> Result<Made> {
        let too_large =
            |_| ser::Error::custom(format_args!("{number} does not fit in a 128-bit integer"));
        i128::try_from(number).map_err(too_large).and_then(made)
    }

    fn serialize_f32(self, number: f32) -> Result<Made> {
        made(number)
    }

    fn serialize_bytes(self, bytes: &[u8]) -> Result<Made> {
        made(base64::engine::general_purpose::STANDARD.encode(bytes))
    }

    fn serialize_none(self) -> Result<Made> {
        Ok(Made { value: Value::default(), from: RustType::None })
    }

    fn serialize_some<T: Serialize + ?Sized>(self, data: &T) -> Result<Made> {
        let value = self.make(data)?;
        if self.for_text && value.is_null() {
            return Err(ser::Error::custom("`Some` of nothing would read back as `None`"));
        }
        made(value)
    }

    fn serialize_unit(self) -> Result<Made> {
        made(if self.type_support.null { Kind::Null } else { Kind::Map(Map::new()) })
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<Made> {
        self.serialize_unit()
    }

    fn serialize_unit_variant(
        self,
        name: &'static str,
        _: u32,
        variant: &'static str,
    ) -> Result<Made> {
        Ok(Made { value: variant.into(), from: RustType::Variant(name) })
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        name: &'static str,
        data: &T,
    ) -> Result<Made> {
        if name != side_channel::NAME {
            return data.serialize(self);
        }
        let (plain, whole) = side_channel::request(|| data.serialize(self));
        whole.map_or(plain, made)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        data: &T,
    ) -> Result<Made> {
        made(variant_of(variant, self.make(data)?))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Compound> {
        self.compound("", false)
    }

    fn serialize_tuple(self, _: usize) -> Result<Compound> {
        self.compound("", false)
    }

    fn serialize_tuple_struct(self, name: &'static str, _: usize) -> Result<Compound> {
        self.compound(name, false)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Compound> {
        self.compound(variant, true)
    }

    /// A struct with a flattened field arrives as a map whose length is not known.
    fn serialize_map(self, length: Option<usize>) -> Result<Compound> {
        Ok(Compound { is_struct: length.is_none(), ..self.compound("", false)? })
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Compound> {
        self.compound(name, false)
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Compound> {
        self.compound(variant, true)
    }
}

impl Compound {
    fn item<T: Serialize + ?Sized>(&mut self, data: &T) -> Result<()> {
        let Made { value, from } = data
            .serialize(self.maker)
            .map_err(|error| under(Step::Index(self.items.len()), error))?;
        self.all_bytes &= from == RustType::Byte;
        self.items.push(value);
        Ok(())
    }

    fn field<T: Serialize + ?Sized>(&mut self, key: &str, data: &T) -> Result<()> {
        let Made { mut value, from } =
            data.serialize(self.maker).map_err(|error| under(Step::Key(key.into()), error))?;
        // A field that is absent reads back as `None` just as well.
        let TypeSupport { null, untyped, .. } = self.maker.type_support;
        if from == RustType::None && self.is_struct && (untyped || !null) {
            return Ok(());
        }
        // serde gives an enum's tag first: as a `str`, which no field can be, or as its own variant.
        let is_str = size_of::<&T>() > size_of::<&u8>() && value.as_str().is_some();
        let is_first = self.map.is_empty() && !self.name.is_empty();
        if is_first && (is_str || from == RustType::Variant(self.name)) {
            value.provenance = Provenance::Tag;
        }
        if self.map.insert(key, value).is_some() && self.maker.for_text {
            return Err(ser::Error::custom(format_args!("the key {} comes twice", quoted(key))));
        }
        Ok(())
    }

    fn into_list(mut self) -> Result<Made> {
        let list = Kind::List(std::mem::take(&mut self.items));
        self.finish(list)
    }

    fn into_map(mut self) -> Result<Made> {
        let kind = self.as_time().unwrap_or_else(|| Kind::Map(std::mem::take(&mut self.map)));
        self.finish(kind)
    }

    /// The duration or date-time that serde spells as this struct.
    fn as_time(&self) -> Option<Kind> {
        let part = |name| self.map.get(name)?.as_integer();
        match self.name {
            "Duration" if self.map.len() == 2 && !self.is_variant => {
                let nanos =
                    part("secs")?.checked_mul(1_000_000_000)?.checked_add(part("nanos")?)?;
                Duration::from_nanos(nanos).map(Kind::Duration)
            }
            TOML_DATETIME => Some(Kind::DateTime(DateTime::from_toml(
                &self.map.values().next()?.as_str()?.parse().ok()?,
            ))),
            _ => None,
        }
    }

    fn finish(self, kind: Kind) -> Result<Made> {
        let mut value = Value::from(kind);
        if self.maker.type_support.untyped
            && value.is_container()
            && value.children().next().is_none()
        {
            // A key with nothing after it fills any empty list, map or struct.
            value = Value { provenance: Provenance::Untyped, ..Value::from("") };
        } else if self.is_struct && value.as_map().is_some() {
            value.provenance = Provenance::Fields;
        }
        made(if self.is_variant { variant_of(self.name, value) } else { value })
    }
}

fn variant_of(name: &str, content: Value) -> Value {
    Value { provenance: Provenance::Variant, ..Map::from_iter([(name, content)]).into() }
}

/// `error`, which happened under `step`.
fn under(step: Step, error: Error) -> Error {
    let below = error.path().map_or(&[][..], Path::steps);
    let steps: Vec<Step> = std::iter::once(step).chain(below.iter().cloned()).collect();
    error.with_path(steps.into())
}

impl ser::SerializeSeq for Compound {
    type Ok = Made;
    type Error = Error;

    fn serialize_element<T: Serialize + ?Sized>(&mut self, data: &T) -> Result<()> {
        self.item(data)
    }

    fn end(self) -> Result<Made> {
        if !(self.maker.type_support.untyped && self.all_bytes) || self.items.is_empty() {
            return self.into_list();
        }
        let bytes: Vec<u8> =
            self.items.iter().filter_map(|item| item.as_integer()?.try_into().ok()).collect();
        ser::Serializer::serialize_bytes(self.maker, &bytes)
    }
}

impl ser::SerializeMap for Compound {
    type Ok = Made;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        let key = to_value(key, TypeSupport::BASIC)?;
        if key.is_container() || key.is_null() {
            return Err(ser::Error::custom(format_args!(
                "a key cannot be {}",
                key.kind.describe()
            )));
        }
        self.key = emit::plain(&key).into();
        Ok(())
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, data: &T) -> Result<()> {
        let key = std::mem::take(&mut self.key);
        self.field(&key, data)
    }

    fn end(self) -> Result<Made> {
        self.into_map()
    }
}

macro_rules! compounds {
    ($($name:ident: $method:ident($($key:ident)?) => $add:ident, $end:ident;)*) => {$(
        impl ser::$name for Compound {
            type Ok = Made;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, $($key: &'static str,)? data: &T) -> Result<()> {
                self.$add($($key,)? data)
            }

            fn end(self) -> Result<Made> {
                self.$end()
            }
        }
    )*};
}

compounds! {
    SerializeTuple: serialize_element() => item, into_list;
    SerializeTupleStruct: serialize_field() => item, into_list;
    SerializeTupleVariant: serialize_field() => item, into_list;
    SerializeStruct: serialize_field(key) => field, into_map;
    SerializeStructVariant: serialize_field(key) => field, into_map;
}
