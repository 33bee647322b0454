//! How a YAML value was written, so that YAML can write it the same way.

mod shape;

pub use shape::Shape;

use crate::{Origin, Text, Value};

/// What YAML's text says of a value beside its content.
#[derive(Clone, Default)]
pub struct Repr {
    /// A tag that is not one of the standard ones, with its `!`.
    pub tag: Option<Text>,
    /// The same, of the key that the value stands under.
    pub key_tag: Option<Text>,
    /// The value is a plain scalar that a writer might spell otherwise, such as `0644` or `3.10`.
    pub is_plain: bool,
    /// The same, of its key.
    pub has_plain_key: bool,
    /// The value is the list of a file's documents, which nobody asked to have as a list.
    pub is_stream: bool,
    /// How a tool wants the value written.
    pub shape: Option<Box<Shape>>,
}

impl Repr {
    /// Adds this to what `value` notes already.
    pub fn onto(self, mut value: Value) -> Value {
        let own = &mut value.notes_mut().repr;
        own.tag = self.tag.or(own.tag.take());
        own.key_tag = self.key_tag.or(own.key_tag.take());
        own.is_plain |= self.is_plain;
        own.has_plain_key |= self.has_plain_key;
        own.is_stream |= self.is_stream;
        value
    }
}

impl Value {
    /// The value's YAML tag, such as `!secret`, if it is not one of the standard ones.
    pub fn tag(&self) -> Option<&str> {
        self.repr()?.tag.as_deref()
    }

    pub(crate) fn without_tag(mut self) -> Self {
        self.notes_mut().repr.tag = None;
        self
    }

    /// The documents of a file that was read with `Documents::Each`: usually this value alone.
    #[doc(hidden)]
    pub fn documents(&self) -> &[Value] {
        let is_stream = self.repr().is_some_and(|repr| repr.is_stream);
        self.as_list().filter(|_| is_stream).unwrap_or(std::slice::from_ref(self))
    }

    #[inline]
    pub(crate) fn repr(&self) -> Option<&Repr> {
        self.notes.as_ref().map(|notes| &notes.repr)
    }

    /// The text of a noted plain scalar. The content may have been changed since it was read.
    #[doc(hidden)]
    pub fn plain_spelling(&self) -> Option<&str> {
        self.origin().filter(|_| self.repr().is_some_and(|repr| repr.is_plain)).map(Origin::text)
    }
}

/// Whether `text` is digits after a zero, as `0644`: octal, decimal or text, by who reads it.
pub fn has_leading_zero(text: &str) -> bool {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text).strip_prefix('0');
    digits.is_some_and(|digits| {
        !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
    })
}
