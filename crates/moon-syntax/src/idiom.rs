//! What Moon can say beyond plain data, for a translation.

use confval::idiom::{Idiom, Place, Variables};

pub(crate) const IDIOM: Idiom = Idiom {
    variables: Some(Variables { sigil: "@", place: Place::RootKeys, is_name }),
    ..Idiom::PLAIN
};

/// One that needs no escape, and that would also do for a key.
fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c))
}
