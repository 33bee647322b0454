//! The stretches of a text that get a colour.

use crate::offsets::Offsets;
use crate::reports::set;
use confval::{Input, Limits, Source};
use confx::Format;
use confx_text::Colour;
use js_sys::{Array, Object};

pub fn tokens(text: &str, format: Format) -> confx::Result<Array> {
    let source = Source::decode(Input::named("input", text), &Limits::default())?;
    let tree = confx_text::recover_syntax(confx_core::language(format), &source).tree;
    let offsets = Offsets::of(text);
    let tokens = confx_text::highlight(&tree).map(|(span, colour)| {
        let token = Object::new();
        set(&token, "kind", &name(colour).into());
        set(&token, "start", &offsets.in_units(span.start).into());
        set(&token, "end", &offsets.in_units(span.end).into());
        token
    });
    Ok(tokens.collect())
}

fn name(colour: Colour) -> &'static str {
    match colour {
        Colour::Key => "key",
        Colour::String => "string",
        Colour::Number => "number",
        Colour::Keyword => "keyword",
        Colour::Variable => "variable",
        Colour::Tag => "tag",
        Colour::Operator => "operator",
        Colour::Comment => "comment",
    }
}
