use crate::{Origin, Text, Value};
use indexmap::{IndexMap, map::Entry};
use std::fmt;

/// Values by key, in the order of writing. A replaced key keeps its place.
#[derive(Clone, Default)]
pub struct Map(Box<IndexMap<Text, Slot, foldhash::fast::RandomState>>);

#[derive(Clone)]
struct Slot {
    key_origin: Option<Origin>,
    value: Value,
}

impl Map {
    /// An empty map.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of entries.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The value of `key`.
    pub fn get(&self, key: &str) -> Option<&Value> {
        self.0.get(key).map(|slot| &slot.value)
    }

    /// The value of `key`, to change.
    pub fn get_mut(&mut self, key: &str) -> Option<&mut Value> {
        self.0.get_mut(key).map(|slot| &mut slot.value)
    }

    /// Whether `key` has a value.
    pub fn contains_key(&self, key: &str) -> bool {
        self.0.contains_key(key)
    }

    /// Where `key` itself is written.
    pub fn key_origin(&self, key: &str) -> Option<&Origin> {
        self.0.get(key)?.key_origin.as_ref()
    }

    /// Sets `key`, and returns the value it had.
    pub fn insert(&mut self, key: impl Into<Text>, value: impl Into<Value>) -> Option<Value> {
        self.put(key.into(), None, value.into())
    }

    /// Takes `key` out, keeping the order of the rest.
    pub fn remove(&mut self, key: &str) -> Option<Value> {
        self.0.shift_remove(key).map(|slot| slot.value)
    }

    /// The entries in order.
    #[inline]
    pub fn iter(&self) -> Iter<'_> {
        Iter(self.0.iter())
    }

    /// The entries in order, with values to change.
    pub fn iter_mut(&mut self) -> IterMut<'_> {
        IterMut(self.0.iter_mut())
    }

    /// The keys in order.
    pub fn keys(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.keys().map(|key| &**key)
    }

    /// The values in order.
    pub fn values(&self) -> impl ExactSizeIterator<Item = &Value> {
        self.0.values().map(|slot| &slot.value)
    }

    pub(crate) fn with_capacity(entries: usize) -> Self {
        Self(Box::new(IndexMap::with_capacity_and_hasher(entries, Default::default())))
    }

    #[doc(hidden)]
    pub fn put(&mut self, key: Text, at: Option<Origin>, value: Value) -> Option<Value> {
        self.0.insert(key, Slot { key_origin: at, value }).map(|slot| slot.value)
    }

    /// Adds an entry, or hands it back if the key is taken.
    #[inline]
    pub(crate) fn put_new(
        &mut self,
        key: Text,
        key_origin: Option<Origin>,
        value: Value,
    ) -> Option<(Text, Option<Origin>, Value)> {
        match self.0.entry(key) {
            Entry::Occupied(taken) => Some((taken.key().clone(), key_origin, value)),
            Entry::Vacant(free) => {
                free.insert(Slot { key_origin, value });
                None
            }
        }
    }

    /// The map or other value at `key`, which `make` supplies if there is none.
    pub(crate) fn get_or_put(
        &mut self,
        key: Text,
        key_origin: Option<Origin>,
        make: impl FnOnce() -> Value,
    ) -> &mut Value {
        &mut self.0.entry(key).or_insert_with(|| Slot { key_origin, value: make() }).value
    }

    /// Notes that `key` is now written at `origin`.
    pub(crate) fn move_key(&mut self, key: &str, origin: Option<Origin>) {
        if let Some(slot) = self.0.get_mut(key) {
            slot.key_origin = origin;
        }
    }

    /// The values in order, to change.
    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        self.0.values_mut().map(|slot| &mut slot.value)
    }

    /// Each value, with the place of its key.
    pub(crate) fn origins_mut(&mut self) -> impl Iterator<Item = (Option<&Origin>, &mut Value)> {
        self.0.values_mut().map(|slot| (slot.key_origin.as_ref(), &mut slot.value))
    }

    /// The entry at `position`, with the place of its key.
    #[inline]
    pub(crate) fn entry_at(&self, position: usize) -> Option<(&Text, Option<&Origin>, &Value)> {
        self.0.get_index(position).map(|(key, slot)| (key, slot.key_origin.as_ref(), &slot.value))
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = (&Text, Option<&Origin>, &Value)> {
        self.0.iter().map(|(key, slot)| (key, slot.key_origin.as_ref(), &slot.value))
    }

    #[doc(hidden)]
    pub fn into_entries(self) -> impl Iterator<Item = (Text, Option<Origin>, Value)> {
        self.0.into_iter().map(|(key, slot)| (key, slot.key_origin, slot.value))
    }

    /// Keeps only the entries for which `keep` holds.
    pub fn retain(&mut self, mut keep: impl FnMut(&str, &mut Value) -> bool) {
        self.0.retain(|key, slot| keep(key, &mut slot.value));
    }

    pub(crate) fn sort(&mut self) {
        self.0.sort_unstable_keys();
    }
}

impl PartialEq for Map {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|(key, value)| other.get(key) == Some(value))
    }
}

impl Eq for Map {}

impl fmt::Debug for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter()).finish()
    }
}

impl<K: Into<Text>, V: Into<Value>> FromIterator<(K, V)> for Map {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::new();
        map.extend(entries);
        map
    }
}

impl<K: Into<Text>, V: Into<Value>> Extend<(K, V)> for Map {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, entries: I) {
        for (key, value) in entries {
            self.insert(key, value);
        }
    }
}

/// The entries of a [`Map`].
pub struct Iter<'a>(indexmap::map::Iter<'a, Text, Slot>);

/// The entries of a [`Map`], with values to change.
pub struct IterMut<'a>(indexmap::map::IterMut<'a, Text, Slot>);

/// The entries of a [`Map`], to keep.
pub struct IntoIter(indexmap::map::IntoIter<Text, Slot>);

macro_rules! iterators {
    ($($name:ident $(<$life:lifetime>)? of $map:ty, by $start:expr => $item:ty, $open:expr;)*) => {$(
        impl$(<$life>)? Iterator for $name$(<$life>)? {
            type Item = $item;

            #[inline]
            fn next(&mut self) -> Option<$item> {
                self.0.next().map($open)
            }

            #[inline]
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.0.size_hint()
            }
        }

        impl$(<$life>)? DoubleEndedIterator for $name$(<$life>)? {
            fn next_back(&mut self) -> Option<$item> {
                self.0.next_back().map($open)
            }
        }

        impl$(<$life>)? ExactSizeIterator for $name$(<$life>)? {}

        impl$(<$life>)? IntoIterator for $map {
            type Item = $item;
            type IntoIter = $name$(<$life>)?;

            fn into_iter(self) -> Self::IntoIter {
                $start(self)
            }
        }
    )*};
}

iterators! {
    Iter<'a> of &'a Map, by Map::iter => (&'a str, &'a Value), |(key, slot)| (&**key, &slot.value);
    IterMut<'a> of &'a mut Map, by Map::iter_mut
        => (&'a str, &'a mut Value), |(key, slot)| (&**key, &mut slot.value);
    IntoIter of Map, by |map: Map| IntoIter(map.0.into_iter())
        => (Text, Value), |(key, slot)| (key, slot.value);
}
