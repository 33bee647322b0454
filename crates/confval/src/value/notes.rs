//! What a value carries beside its content. Equality ignores all of it.

use crate::{Origin, Value};

/// The comments of one entry or item, a line each, without their markers.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Comments {
    /// A whole file's first line, if that comment is for a program, as `#!/bin/app`, `#cloud-config`
    /// and a modeline are. It keeps the blanks after its marker, and is written first.
    pub directive: Option<String>,
    /// The lines above the entry. For a whole file, its heading.
    pub above: Vec<String>,
    /// The comment at the end of the entry's line.
    pub after: Option<String>,
    /// The lines that follow the last entry of a list or map.
    pub closing: Vec<String>,
}

#[derive(Clone, Default)]
pub(crate) struct Notes {
    pub comments: Comments,
    /// The references that brought the value here, innermost first.
    pub via: Vec<Origin>,
    /// The values this one won against, oldest first.
    pub overrode: Vec<Value>,
    /// What each layer had here, oldest first, where only a type can tell how they are merged.
    pub parts: Vec<Value>,
    pub repr: super::repr::Repr,
    pub live: super::live::Live,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Provenance {
    #[default]
    Plain,
    /// Text whose type its reader decides.
    Untyped,
    /// A variable's text that is a string in JSON. A field takes it with its quotes.
    QuotedVariable,
    /// A YAML number, boolean or empty value. As with serde_yaml, its text can fill a string, and
    /// an empty one a list or a map.
    YamlPlain,
    /// The only value of a key that might have been repeated, so it can fill a list.
    Repeatable,
    /// A list made of a repeated key's values.
    Repeated,
    /// Text from outside the files that was given a type. Its origin holds the text.
    Given,
    /// A list that overrides made, whose indexes may have been meant as keys.
    Indexed,
    /// A map made of a struct, so its keys stand for their other spellings too.
    Fields,
    /// A map made of an enum's variant, which is its one key.
    Variant,
    /// The string that names the variant of the map that it stands in.
    Tag,
}

/// A longer trail of references explains nothing more, and copying it would be quadratic.
const MAX_TRAIL: usize = 16;

impl Value {
    /// The value's comments. They are empty unless the reader was asked to keep them.
    pub fn comments(&self) -> &Comments {
        self.notes.as_ref().map_or(Comments::NONE, |notes| &notes.comments)
    }

    /// The value's comments, to change.
    pub fn comments_mut(&mut self) -> &mut Comments {
        &mut self.notes_mut().comments
    }

    /// Adds the comments of the entry or block that the value stands in.
    pub(crate) fn add_comments(&mut self, comments: Option<Comments>) {
        if let Some(Comments { directive, above, after, closing }) = comments {
            let own = self.comments_mut();
            own.directive = directive.or(own.directive.take());
            own.above.splice(0..0, above);
            own.after = after.or(own.after.take());
            own.closing.extend(closing);
        }
    }

    pub(crate) fn notes_mut(&mut self) -> &mut Notes {
        self.notes.get_or_insert_default()
    }

    #[doc(hidden)]
    pub fn via(&self) -> &[Origin] {
        self.notes.as_ref().map_or(&[], |notes| &notes.via)
    }

    #[doc(hidden)]
    pub fn overrode(&self) -> &[Value] {
        self.notes.as_ref().map_or(&[], |notes| &notes.overrode)
    }

    #[inline]
    pub(crate) fn parts(&self) -> &[Value] {
        self.notes.as_ref().map_or(&[], |notes| &notes.parts)
    }

    /// Whatever changes the content must call this, or a type would be filled from the old one.
    #[inline]
    pub(crate) fn take_parts(&mut self) -> Vec<Value> {
        self.notes.as_mut().map(|notes| std::mem::take(&mut notes.parts)).unwrap_or_default()
    }

    pub(crate) fn record_reference(&mut self, reference: Origin) {
        let via = &mut self.notes_mut().via;
        via.truncate(MAX_TRAIL - 1);
        via.push(reference);
    }

    /// Gives the references that brought this value to its children, before others join them.
    pub(crate) fn hand_down_references(&mut self) {
        let Some(notes) = &mut self.notes else { return };
        let via = std::mem::take(&mut notes.via);
        for child in self.children_mut().filter(|_| !via.is_empty()) {
            let mut overrode = std::mem::take(&mut child.notes_mut().overrode);
            for value in overrode.iter_mut().chain([&mut *child]) {
                via.iter().for_each(|reference| value.record_reference(reference.clone()));
            }
            child.notes_mut().overrode = overrode;
        }
    }

    /// Remembers that this value replaced `earlier`, and all that `earlier` had replaced.
    pub(crate) fn record_override(&mut self, mut earlier: Value) {
        let mut beaten = std::mem::take(&mut earlier.notes_mut().overrode);
        beaten.push(earlier);
        let own = &mut self.notes_mut().overrode;
        beaten.append(own);
        *own = beaten;
    }
}

impl Comments {
    pub(crate) const NONE: &Self =
        &Self { directive: None, above: Vec::new(), after: None, closing: Vec::new() };

    /// Whether there are no comments.
    pub fn is_empty(&self) -> bool {
        self.directive.is_none()
            && self.above.is_empty()
            && self.after.is_none()
            && self.closing.is_empty()
    }
}
