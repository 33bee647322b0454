//! YAML.

mod evidence;
mod flow;
mod gaps;
mod growth;
mod lenient;
mod mistakes;
mod node;
mod outline;
mod parse;
mod read;
mod reference;
mod scalar;
mod tag;
mod versions;
mod write;

use crate::expr::{Program, Rules};
use crate::language::idiom::{Idiom, Place, Spreads, Variables};
use crate::syntax::Lowering;
use crate::{Code, Language, Manner, Nesting, Result};

/// YAML: read as version 1.2, and written so that 1.1 readers agree.
pub static YAML: Language = Language {
    title: "YAML",
    reference: "a YAML parser",
    lower,
    opaque_spans: lenient::opaque_spans,
    writer: &write::YamlWriter,
    manner: Manner {
        key: write::key,
        idiom: &IDIOM,
        nesting: Nesting::IndentationOrBrackets,
        ..Manner::COMMAS
    },
};

const IDIOM: Idiom = Idiom {
    variables: Some(Variables { sigil: "*", place: Place::FirstUse("&"), is_name }),
    spreads: Some(Spreads::Filling("<<")),
    ..Idiom::PLAIN
};

/// Older parsers take no other characters in an anchor.
fn is_name(name: &str) -> bool {
    let is_part = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-';
    !name.is_empty() && name.bytes().all(is_part)
}

const RULES: Rules = Rules { sigil: "*", noun: "anchor", ..Rules::PLAIN };

fn lower(cx: &mut Lowering<'_>) -> Result<Program> {
    let conforming_text;
    let (mut stream, mut outcome) = parse::parse(cx, cx.text());
    if outcome.is_err() {
        let scan = lenient::Scan::of(cx.text());
        conforming_text = scan.conforming_text();
        if let Some((second, result)) = conforming_text.as_ref().map(|text| parse::parse(cx, text))
            && (result.is_err() || scan.spares_scalars(&second))
        {
            (stream, outcome) = (second, result);
        }
    }
    let mut is_lone_scalar = false;
    cx.weigh(|cx, evidence| {
        evidence::weigh(cx.text(), &stream, evidence);
        is_lone_scalar = evidence::is_lone_scalar(&stream);
    });
    outcome?;
    if is_lone_scalar {
        return Err(cx.error(0..0, "expected a map or a list"));
    }
    let root = read::root(cx, &stream)?;
    cx.review(|cx| {
        versions::review(&mut cx.under(Code::YAML_1_1_SCALAR), &stream);
        lenient::review(cx);
        reference::review(cx, &stream);
    });
    cx.outline(cx.text().contains('#'), |cx, tree| outline::build(cx, &stream, tree));
    Ok(Program { root, rules: &RULES })
}
