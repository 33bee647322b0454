//! What a scalar means.

use super::errors;
use super::node::{Content, Stream, YamlNode, YamlStyle};
use super::tag::Tag;
use confval::error::quoted;
use confval::export::yaml::Plain;
use confval::syntax::Lowering;
use confval::syntax::number::Width;
use confval::write::emit;
use confval::{Error, Kind, Result, Text};

/// The content of the scalar `node`, whose text and style are given.
#[inline]
pub(super) fn kind(
    cx: &Lowering<'_>,
    node: &YamlNode<'_>,
    text: &str,
    style: YamlStyle,
) -> Result<Kind> {
    let plain = match node.tag() {
        None if style == YamlStyle::Plain => Plain::of(text),
        None => Plain::Text,
        Some(tag) => tagged(tag, text, style).ok_or_else(|| misfits_tag(cx, node))?,
    };
    match plain {
        Plain::Text => Ok(Kind::String(text.into())),
        Plain::Null => Ok(Kind::Null),
        Plain::Bool(truth) => Ok(Kind::Bool(truth)),
        Plain::Integer(number) => cx.integer(number, Width::Bits128, node.span.clone()),
        Plain::Float(number) => cx.float(number, node.span.clone()),
    }
}

fn tagged(tag: &Tag, text: &str, style: YamlStyle) -> Option<Plain> {
    match (tag, Plain::of(text)) {
        (Tag::Own(own), plain) if style == YamlStyle::Plain && &**own != "!!binary" => Some(plain),
        (Tag::Own(_) | Tag::Str | Tag::Unspecific | Tag::Merge, _) => Some(Plain::Text),
        (Tag::Null, plain @ Plain::Null)
        | (Tag::Bool, plain @ Plain::Bool(_))
        | (Tag::Int, plain @ Plain::Integer(_)) => Some(plain),
        (Tag::Float, _) => Some(Plain::float(text)).filter(|plain| !matches!(plain, Plain::Text)),
        _ => None,
    }
}

#[cold]
pub(super) fn misfits_tag(cx: &Lowering<'_>, node: &YamlNode<'_>) -> Error {
    let tag = node.properties.as_ref().and_then(|properties| properties.tag.as_ref());
    let span = tag.map_or(node.span.clone(), |(span, _)| span.clone());
    let written = quoted(cx.text().get(span.clone()).unwrap_or_default());
    cx.error(span, format!("this value is not what the tag {written} says"))
        .with_hint("remove the tag, or change the value")
}

/// The string that the node at `key` is, as a key: `0x10` and `true` are the keys that they spell.
#[inline]
pub(super) fn key(cx: &Lowering<'_>, stream: &Stream<'_>, key: usize) -> Result<Text> {
    let node = &stream.nodes[stream.resolved(key)];
    match (&node.content, node.tag()) {
        (Content::Scalar(text, _), None | Some(Tag::Own(_))) => Ok((**text).into()),
        (Content::Scalar(text, style), _) => {
            Ok(emit::plain(&kind(cx, node, text, *style)?.into()).into())
        }
        _ => Err(errors::key_is_no_scalar(cx, stream.nodes[key].span.clone())),
    }
}
