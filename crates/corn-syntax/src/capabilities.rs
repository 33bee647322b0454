//! What Corn can say beyond plain data, for a translation.

use crate::Version;
use crate::strings::is_in_name;
use crate::write::CornWriter;
use confval::capabilities::{
    Capabilities, DefinedAt, LookUps, Piece, Spreads, Templates, Variables,
};

pub(crate) const STABLE: Capabilities = Capabilities {
    variables: Some(Variables { sigil: "$", place: DefinedAt::Block(["let", "in"]), is_name }),
    spreads: Some(Spreads::Overriding("..")),
    templates: Some(templates(|pieces, margin, out| {
        CornWriter(Version::Stable).string(pieces, margin, out);
    })),
    look_ups: Some(LookUps::Prefixed("env_")),
    chain: Some("."),
};

pub(crate) const NEXT: Capabilities = Capabilities {
    templates: Some(templates(|pieces, margin, out| {
        CornWriter(Version::Next).string(pieces, margin, out);
    })),
    ..STABLE
};

/// Only a string goes into a string, and libcorn unindents the result if it has several lines.
const fn templates(write: fn(&[Piece<'_>], &str, &mut String)) -> Templates {
    Templates { write, takes_any: false }
}

/// libcorn takes no name of one letter.
fn is_name(name: &str) -> bool {
    name.len() > 1
        && !name.starts_with(|c: char| c.is_ascii_digit())
        && name.chars().all(is_in_name)
}
