//! The value model that every format is read into and written from.

pub mod build;
mod convert;
mod datetime;
mod decimal;
mod display;
mod duration;
pub mod emit;
pub mod live;
mod lookup;
mod map;
mod notes;
pub mod repr;
mod selector;
mod text;

pub use datetime::DateTime;
pub use decimal::Decimal;
pub use duration::{Duration, DurationStyle};
pub(crate) use lookup::missing;
pub use lookup::{check_new_keys, find, misspelt_key};
pub use map::Map;
pub use notes::Comments;
pub(crate) use notes::{Notes, Provenance};
pub use text::Text;

use crate::{Origin, Path, Step};
use std::fmt;

/// The layer of all that is set above the files.
pub(crate) const OVERRIDES: u16 = u16::MAX;

/// A piece of configuration, with the place it came from and its comments.
///
/// Equality looks at the content alone, and ignores the order of a map's keys.
#[derive(Clone, Default)]
pub struct Value {
    pub(crate) kind: Kind,
    pub(crate) origin: Option<Origin>,
    pub(crate) notes: Option<Box<Notes>>,
    pub(crate) provenance: Provenance,
    /// Decides between two writings of one key in a language that collects them.
    pub(crate) priority: u8,
    /// Copied into its map by a spread, an import or inheritance, so meant to be overridden.
    pub(crate) inherited: bool,
    /// The position, among merged layers, of the one that set this value.
    pub(crate) layer: u16,
}

/// The content of a [`Value`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Kind {
    /// No value.
    #[default]
    Null,
    /// True or false.
    Bool(bool),
    /// An exact integer.
    Integer(i128),
    /// A double-precision number.
    Float(f64),
    /// Text.
    String(Text),
    /// A length of time.
    Duration(Duration),
    /// A date, a time of day, or both.
    DateTime(DateTime),
    /// A complex number: its real part, then its imaginary part.
    Complex(f64, f64),
    /// Values in order.
    List(Vec<Value>),
    /// Values by key, in the order of writing.
    Map(Map),
}

impl Value {
    /// The content.
    #[inline]
    pub fn kind(&self) -> &Kind {
        &self.kind
    }

    #[doc(hidden)]
    pub fn kind_mut(&mut self) -> &mut Kind {
        self.take_parts();
        if matches!(self.provenance, Provenance::Given | Provenance::Untyped) && self.is_container()
        {
            self.provenance = Provenance::Plain;
        }
        &mut self.kind
    }

    /// Gives up the origin and comments, leaving the content.
    pub fn into_kind(self) -> Kind {
        self.kind
    }

    /// Where the value is written, unless a program made it.
    #[inline]
    pub fn origin(&self) -> Option<&Origin> {
        self.origin.as_ref()
    }

    /// The value at `path`, such as `people/1/name` or `people[1].name`.
    pub fn get(&self, path: &str) -> Option<&Value> {
        self.at(Path::resolve(self, path).steps())
    }

    /// The value at `path`, to change.
    pub fn get_mut(&mut self, path: &str) -> Option<&mut Value> {
        let path = Path::resolve(self, path);
        self.at_mut(path.steps())
    }

    /// Whether this is null.
    #[inline]
    pub fn is_null(&self) -> bool {
        matches!(self.kind, Kind::Null)
    }

    /// The boolean, if this is one.
    #[inline]
    pub fn as_bool(&self) -> Option<bool> {
        if let Kind::Bool(truth) = self.kind { Some(truth) } else { None }
    }

    /// The integer, if this is one.
    #[inline]
    pub fn as_integer(&self) -> Option<i128> {
        if let Kind::Integer(number) = self.kind { Some(number) } else { None }
    }

    /// The float, if this is one.
    #[inline]
    pub fn as_float(&self) -> Option<f64> {
        if let Kind::Float(number) = self.kind { Some(number) } else { None }
    }

    /// The text, if this is a string.
    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        if let Kind::String(text) = &self.kind { Some(text) } else { None }
    }

    /// The length of time, if this is a duration.
    pub fn as_duration(&self) -> Option<Duration> {
        if let Kind::Duration(duration) = self.kind { Some(duration) } else { None }
    }

    /// The items, if this is a list.
    #[inline]
    pub fn as_list(&self) -> Option<&[Value]> {
        if let Kind::List(items) = &self.kind { Some(items) } else { None }
    }

    /// The entries, if this is a map.
    #[inline]
    pub fn as_map(&self) -> Option<&Map> {
        if let Kind::Map(map) = &self.kind { Some(map) } else { None }
    }

    /// The items to change, if this is a list.
    pub fn as_list_mut(&mut self) -> Option<&mut Vec<Value>> {
        if let Kind::List(items) = self.kind_mut() { Some(items) } else { None }
    }

    /// The entries to change, if this is a map.
    pub fn as_map_mut(&mut self) -> Option<&mut Map> {
        if let Kind::Map(map) = self.kind_mut() { Some(map) } else { None }
    }

    /// The text as written, if the value has no type of its own: a scalar in a language without types, or a value
    /// from the environment. [`Value::kind`] is then only a guess.
    pub fn untyped_text(&self) -> Option<&str> {
        if !matches!(self.provenance, Provenance::Untyped | Provenance::QuotedVariable) {
            return None;
        }
        self.as_str().or_else(|| self.origin().map(Origin::text))
    }

    /// The text behind the value, if a field may take that in place of its type.
    #[inline]
    pub(crate) fn loose_text(&self) -> Option<&str> {
        match self.provenance {
            Provenance::Untyped | Provenance::QuotedVariable => self.untyped_text(),
            Provenance::Given => self.origin().map(Origin::text),
            _ => None,
        }
    }

    /// Whether the value's text is an override's or a variable's, and not written in a file.
    pub(crate) fn is_from_outside(&self) -> bool {
        self.layer == OVERRIDES || self.loose_text() != self.origin().map(Origin::text)
    }

    /// Whether this is a list that was collected from a repeated key.
    #[inline]
    pub fn is_repeated_key(&self) -> bool {
        self.provenance == Provenance::Repeated
    }

    /// Sorts every map in the value by key.
    pub fn sort_keys(&mut self) {
        if let Kind::Map(map) = &mut self.kind {
            map.sort();
        }
        self.children_mut().for_each(Value::sort_keys);
    }

    #[inline]
    pub(crate) const fn new(kind: Kind, origin: Option<Origin>) -> Self {
        Self {
            kind,
            origin,
            notes: None,
            provenance: Provenance::Plain,
            priority: 0,
            inherited: false,
            layer: 0,
        }
    }

    /// Other content in the same place, with the same comments.
    #[doc(hidden)]
    pub fn with_kind(&self, kind: Kind) -> Self {
        Self {
            notes: self.notes.clone(),
            layer: self.layer,
            ..Self::new(kind, self.origin.clone())
        }
    }

    /// Gives the value `origin`, if it has none.
    #[doc(hidden)]
    pub fn place_at(&mut self, origin: &Origin) {
        self.origin.get_or_insert_with(|| origin.clone());
    }

    /// Whether this is a list or a map.
    #[inline]
    pub fn is_container(&self) -> bool {
        matches!(self.kind, Kind::List(_) | Kind::Map(_))
    }

    #[doc(hidden)]
    pub fn at(&self, steps: &[Step]) -> Option<&Value> {
        steps.iter().try_fold(self, |value, step| value.child(step))
    }

    #[doc(hidden)]
    pub fn at_mut(&mut self, steps: &[Step]) -> Option<&mut Value> {
        steps.iter().try_fold(self, |value, step| match (value.kind_mut(), step) {
            (Kind::Map(map), Step::Key(key)) => map.get_mut(key),
            (Kind::List(items), Step::Index(index)) => items.get_mut(*index),
            _ => None,
        })
    }

    #[doc(hidden)]
    pub fn child(&self, step: &Step) -> Option<&Value> {
        match step {
            Step::Key(key) => self.as_map()?.get(key),
            Step::Index(index) => self.as_list()?.get(*index),
        }
    }

    #[doc(hidden)]
    pub fn children(&self) -> impl Iterator<Item = &Value> {
        let entries = self.as_map().into_iter().flat_map(Map::values);
        self.as_list().unwrap_or_default().iter().chain(entries)
    }

    #[doc(hidden)]
    pub fn children_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        self.take_parts();
        let (items, map) = match &mut self.kind {
            Kind::List(items) => (items.as_mut_slice(), None),
            Kind::Map(map) => (Default::default(), Some(map)),
            _ => (Default::default(), None),
        };
        items.iter_mut().chain(map.into_iter().flat_map(Map::values_mut))
    }

    /// Calls `change` on this value and on every value inside it.
    #[doc(hidden)]
    pub fn walk_mut(&mut self, change: &mut impl FnMut(&mut Value)) {
        change(self);
        self.children_mut().for_each(|child| child.walk_mut(change));
    }

    /// How many lists and maps lie one inside another here.
    #[doc(hidden)]
    pub fn depth(&self) -> usize {
        usize::from(self.is_container()) + self.children().map(Value::depth).max().unwrap_or(0)
    }
}

impl Kind {
    /// The type as a message names it, such as "an integer".
    #[doc(hidden)]
    pub fn describe(&self) -> &'static str {
        match self {
            Kind::Null => "null",
            Kind::Bool(_) => "a boolean",
            Kind::Integer(_) => "an integer",
            Kind::Float(_) => "a float",
            Kind::String(_) => "a string",
            Kind::Duration(_) => "a duration",
            Kind::DateTime(_) => "a date-time",
            Kind::Complex(..) => "a complex number",
            Kind::List(_) => "a list",
            Kind::Map(_) => "a map",
        }
    }
}

impl PartialEq for Kind {
    fn eq(&self, other: &Self) -> bool {
        // A value must equal itself after a round trip, NaN included, and -0.0 is not 0.0.
        let same = |a: &f64, b: &f64| a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan());
        match (self, other) {
            (Kind::Null, Kind::Null) => true,
            (Kind::Bool(a), Kind::Bool(b)) => a == b,
            (Kind::Integer(a), Kind::Integer(b)) => a == b,
            (Kind::Float(a), Kind::Float(b)) => same(a, b),
            (Kind::String(a), Kind::String(b)) => a == b,
            (Kind::Duration(a), Kind::Duration(b)) => a == b,
            (Kind::DateTime(a), Kind::DateTime(b)) => a == b,
            (Kind::Complex(a, i), Kind::Complex(b, j)) => same(a, b) && same(i, j),
            (Kind::List(a), Kind::List(b)) => a == b,
            (Kind::Map(a), Kind::Map(b)) => a == b,
            _ => false,
        }
    }
}

impl Eq for Kind {}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind
    }
}

impl Eq for Value {}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind.fmt(f)
    }
}
