//! How a YAML value was written, so that YAML can write it the same way.

use crate::{Text, Value};

#[derive(Clone, Default)]
pub(crate) struct Spelt {
    /// A tag that is not one of the standard ones, with its `!`.
    pub tag: Option<Text>,
}

impl Value {
    /// The value's YAML tag, such as `!secret`, if it is not one of the standard ones.
    pub fn tag(&self) -> Option<&str> {
        self.notes.as_ref()?.spelt.tag.as_deref()
    }
}
