//! What speaks for and against a text being YAML.

use super::node::{Content, Stream, YamlNode, YamlStyle};
use confval::syntax::{Score, looks_like_syntax};

/// Scores as much of the stream as was parsed.
pub(super) fn score(text: &str, stream: &Stream<'_>, score: &mut Score) {
    score.sign |= stream.documents.iter().any(|document| !document.opening.is_empty())
        || stream.nodes.iter().any(is_sign)
        || stream.nodes.array_windows().any(|[item, key]| is_map_beside_dash(text, item, key));
    // It is a key in many a YAML file, where elsewhere it is a value.
    let is_on = |node: &&YamlNode<'_>| text.get(node.span.start..=node.span.end) == Some("on:");
    let mut plain_texts =
        stream.nodes.iter().filter(|node| !is_on(node)).filter_map(YamlNode::untagged_plain);
    // Another language's `{ a = 1 }` is a key with no value.
    let is_lone_key = |pair: &[YamlNode<'_>]| {
        let is_phrase = |text: &str| text.contains([' ', '=']);
        pair[1].is_missing()
            && pair[1].span.start <= pair[0].span.end + 1
            && matches!(&pair[0].content, Content::Scalar(text, _) if is_phrase(text))
    };
    score.doubt |= plain_texts.any(is_foreign) || stream.nodes.windows(2).any(is_lone_key);
}

/// Whether the text is one scalar, as nearly any text can be taken to be.
pub(super) fn is_lone_scalar(stream: &Stream<'_>) -> bool {
    let is_scalar = |node: &YamlNode<'_>| matches!(node.content, Content::Scalar(..));
    stream.filled().next().is_some() && stream.nodes.iter().all(is_scalar)
}

fn is_sign(node: &YamlNode<'_>) -> bool {
    match &node.content {
        Content::Alias(_) => true,
        Content::Scalar(text, YamlStyle::Block) => !text.is_empty(),
        // `!important` alone may be any language's bare text.
        _ => node.tag().is_some() && !node.is_missing(),
    }
}

/// Whether `item` is a map of several lines whose first key stands beside a dash.
fn is_map_beside_dash(text: &str, item: &YamlNode<'_>, key: &YamlNode<'_>) -> bool {
    let before = text.get(..key.span.start).unwrap_or_default();
    matches!(item.content, Content::Map) && item.size > 3 && before.ends_with("- ")
}

fn is_foreign(text: &str) -> bool {
    let is_old_boolean =
        ["yes", "no", "on", "off"].iter().any(|word| text.eq_ignore_ascii_case(word));
    is_old_boolean || looks_like_syntax(text) || text.contains("; ")
}
