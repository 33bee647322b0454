//! Making values from Rust's own types, and reaching into them with `[]`.

use crate::{DateTime, Duration, Kind, Map, Path, Step, Value};
use std::convert::Infallible;
use std::ops::Index;

static NULL: Value = Value::new(Kind::Null, None);

impl From<Kind> for Value {
    #[inline]
    fn from(kind: Kind) -> Self {
        Self::new(kind, None)
    }
}

macro_rules! value_from {
    ($($variant:ident: $($from:ty),*;)*) => {$($(
        impl From<$from> for Value {
            #[inline]
            fn from(content: $from) -> Self {
                Kind::$variant(content.into()).into()
            }
        }
    )*)*};
}

value_from! {
    Bool: bool;
    Integer: i8, i16, i32, i64, i128, u8, u16, u32, u64;
    Float: f64;
    String: &str, String;
    Duration: Duration;
    DateTime: DateTime;
    List: Vec<Value>;
    Map: Map;
}

impl From<isize> for Value {
    fn from(number: isize) -> Self {
        (number as i128).into()
    }
}

impl From<usize> for Value {
    fn from(number: usize) -> Self {
        (number as i128).into()
    }
}

/// Fails past `i128::MAX`, which is the largest integer that a value holds.
impl TryFrom<u128> for Value {
    type Error = std::num::TryFromIntError;

    fn try_from(number: u128) -> Result<Self, Self::Error> {
        i128::try_from(number).map(Self::from)
    }
}

impl From<f32> for Value {
    fn from(number: f32) -> Self {
        // Widening 0.1 would give 0.10000000149011612.
        number.to_string().parse().unwrap_or(f64::from(number)).into()
    }
}

/// One whose seconds pass `i64::MAX` becomes serde's map of `secs` and `nanos`.
impl From<std::time::Duration> for Value {
    fn from(duration: std::time::Duration) -> Self {
        let parts = [("secs", duration.as_secs()), ("nanos", duration.subsec_nanos().into())];
        let own = duration.as_nanos().try_into().ok().and_then(Duration::from_nanos);
        own.map_or_else(|| Map::from_iter(parts).into(), Self::from)
    }
}

/// `None` is null.
impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(content: Option<T>) -> Self {
        content.map(Into::into).unwrap_or_default()
    }
}

/// Collects a list.
impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Kind::List(items.into_iter().map(Into::into).collect()).into()
    }
}

/// The value of a key, or else at a path. It is null if there is none.
impl Index<&str> for Value {
    type Output = Value;

    fn index(&self, key: &str) -> &Value {
        self.as_map().and_then(|map| map.get(key)).or_else(|| self.get(key)).unwrap_or(&NULL)
    }
}

/// An item of a list. It is null if there is none.
impl Index<usize> for Value {
    type Output = Value;

    fn index(&self, index: usize) -> &Value {
        self.child(&Step::Index(index)).unwrap_or(&NULL)
    }
}

/// The value at a path. It is null if there is none.
impl Index<&Path> for Value {
    type Output = Value;

    fn index(&self, path: &Path) -> &Value {
        path.steps().iter().fold(self, |here, step| match (here.as_map(), step) {
            (Some(map), Step::Index(digits)) => &map[digits.to_string().as_str()],
            _ => here.child(step).unwrap_or(&NULL),
        })
    }
}

/// The value of a key. It is null if there is none.
impl Index<&str> for Map {
    type Output = Value;

    fn index(&self, key: &str) -> &Value {
        self.get(key).unwrap_or(&NULL)
    }
}

/// Reads `people/1/name` or `people[1].name`. With no value to go by, digits are an index.
impl std::str::FromStr for Path {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        let steps = Path::resolve(&NULL, text).0.into_iter().map(|step| match &step {
            Step::Key(key) => {
                key.parse().ok().filter(|n: &usize| n.to_string() == *key).map_or(step, Step::Index)
            }
            Step::Index(_) => step,
        });
        Ok(Path(steps.collect()))
    }
}
