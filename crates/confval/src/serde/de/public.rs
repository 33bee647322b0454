//! `Value` as a deserializer, for a seed or a function that takes one.

use super::error::{DeError, recording};
use super::reader::{ValueReader, forward_to_reader};
use super::{Location, Session};
use crate::{Error, ErrorKind, Value};
use serde::de::{self, Deserializer, IntoDeserializer, Visitor};

impl de::Error for Error {
    fn custom<T: std::fmt::Display>(message: T) -> Self {
        Error::new(ErrorKind::Mismatch, message.to_string())
    }
}

impl Value {
    fn read_once<T>(
        &self,
        read: impl FnOnce(ValueReader<'_>) -> Result<T, DeError>,
    ) -> Result<T, Error> {
        let session = Session::default();
        let reader = ValueReader { value: self, place: &Location::root(&session) };
        recording(|| read(reader).map_err(|failure| reader.place(failure).0)).0
    }
}

macro_rules! deserializers {
    ($($value:ty),*) => {$(
        /// A deserializer is used only once. So under `flatten` and tags a value is taken for what
        /// it looks like, and an error has the nearest place outside them. `from_value` does better.
        impl<'de> Deserializer<'de> for $value {
            type Error = Error;

            forward_to_reader!(read_once);
            forward_to_reader! {
                read_once: deserialize_any() deserialize_identifier() deserialize_str() deserialize_string()
            }
        }

        impl IntoDeserializer<'_, Error> for $value {
            type Deserializer = Self;

            fn into_deserializer(self) -> Self {
                self
            }
        }
    )*};
}

deserializers!(Value, &Value);
