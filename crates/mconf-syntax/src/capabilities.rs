//! What mconf can say beyond plain data, for a translation.

use crate::write;
use confval::capabilities::{Capabilities, DefinedAt, LookUps, Templates, Variables};

pub(crate) const CAPABILITIES: Capabilities = Capabilities {
    variables: Some(Variables { sigil: "$", place: DefinedAt::Root, is_name: write::is_word }),
    templates: Some(Templates { write: write::template, takes_any: true }),
    look_ups: Some(LookUps::Undefined("?")),
    ..Capabilities::PLAIN
};
