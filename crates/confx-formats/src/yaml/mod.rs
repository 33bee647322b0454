//! YAML.

mod cst;
mod detect;
mod errors;
mod gaps;
mod growth;
mod lenient;
mod node;
mod parse;
mod read;
mod reference;
mod scalar;
mod tag;
mod versions;

use confval::capabilities::{Capabilities, DefinedAt, Spreads, Variables};
use confval::export::yaml;
use confval::expr::{Program, Rules};
use confval::syntax::Lowering;
use confval::syntax::encodings::{Encodings, Support};
use confval::tree::{Node, NodeKind};
use confval::{Code, Language, Nesting, Punctuation, Result};

const ENCODINGS: Encodings = Encodings {
    byte_order_mark: Support::Unless(is_indented_by_mark),
    crlf: Support::Full,
    cr: Support::Full,
};

/// serde_yaml counts a mark as a column, so a block that starts on the first line is indented.
fn is_indented_by_mark(node: Node<'_>) -> bool {
    let is_harmless = matches!(node.kind(), NodeKind::Comment | NodeKind::Space | NodeKind::Open);
    node.start() == 0 && node.is_leaf() && !node.text().is_empty() && !is_harmless
}

/// YAML: read as version 1.2, and written so that 1.1 readers agree.
pub static YAML: Language = Language {
    title: "YAML",
    reference: "a YAML parser",
    encodings: &ENCODINGS,
    lower,
    opaque_spans: lenient::opaque_spans,
    rules: &RULES,
    writer: &yaml::YamlWriter,
    punctuation: Punctuation {
        key: yaml::key,
        capabilities: &CAPABILITIES,
        nesting: Nesting::IndentationOrBrackets,
        ..Punctuation::COMMAS
    },
};

const CAPABILITIES: Capabilities = Capabilities {
    variables: Some(Variables { sigil: "*", place: DefinedAt::FirstUse("&"), is_name }),
    spreads: Some(Spreads::Filling("<<")),
    ..Capabilities::PLAIN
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
    cx.score(|cx, score| {
        detect::score(cx.text(), &stream, score);
        is_lone_scalar = detect::is_lone_scalar(&stream);
    });
    outcome?;
    if is_lone_scalar {
        return Err(cx.error(0..0, "expected a map or a list"));
    }
    let root = read::root(cx, &stream)?;
    cx.lint(|cx| {
        versions::lint(&mut cx.under(Code::YAML_1_1_SCALAR), &stream);
        lenient::lint(cx);
        reference::lint(cx, &stream);
    });
    cx.cst(cx.text().contains('#'), |cx, tree| cst::build(cx, &stream, tree));
    Ok(Program { root, rules: &RULES })
}
