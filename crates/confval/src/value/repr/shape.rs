//! How a translation wants a value written.

use crate::{Kind, Origin, Value};

/// What a translation decides about a value's text. What it leaves open is the writer's choice.
#[derive(Clone, Default)]
pub struct Shape {
    /// Whether a blank line parts its entry or item, with the comments above, from the one before.
    pub is_parted: Option<bool>,
    /// Whether a list or a map goes on one line, if it fits.
    pub is_flat: Option<bool>,
    /// Written as it is in place of the key. If it is empty the value stands alone, as a spread does.
    pub key: Option<String>,
    /// Written before the value, with a space: an anchor, or a look-up whose default the value is.
    pub prefix: Option<String>,
    /// Written as it is in place of the scalar: a reference, a template, or a number's spelling.
    pub text: Option<String>,
}

static OPEN: Shape = Shape { is_parted: None, is_flat: None, key: None, prefix: None, text: None };

impl Value {
    /// A value that stands for what is written at `origin`.
    #[doc(hidden)]
    pub fn placed(kind: Kind, origin: Origin) -> Self {
        Self::new(kind, Some(origin))
    }

    #[doc(hidden)]
    #[inline]
    pub fn shape(&self) -> &Shape {
        self.repr().and_then(|repr| repr.shape.as_deref()).unwrap_or(&OPEN)
    }

    #[doc(hidden)]
    pub fn shape_mut(&mut self) -> &mut Shape {
        self.notes_mut().repr.shape.get_or_insert_default()
    }
}
