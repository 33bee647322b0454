//! What Moon can say beyond plain data, for a translation.

use confval::capabilities::{Capabilities, DefinedAt, Variables};

pub(crate) const CAPABILITIES: Capabilities = Capabilities {
    variables: Some(Variables { sigil: "@", place: DefinedAt::RootKeys, is_name }),
    ..Capabilities::PLAIN
};

/// One that needs no escape, and that would also do for a key.
fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c))
}
