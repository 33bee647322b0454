//! What mconf can say beyond plain data, for a translation.

use crate::write;
use confval::idiom::{Idiom, LookUps, Place, Templates, Variables};

pub(crate) const IDIOM: Idiom = Idiom {
    variables: Some(Variables { sigil: "$", place: Place::Root, is_name: write::is_word }),
    templates: Some(Templates { write: write::template, takes_any: true }),
    look_ups: Some(LookUps::Undefined("?")),
    ..Idiom::PLAIN
};
