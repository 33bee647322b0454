//! What stands between the nodes: white space, comments and marks.

use super::node::{Content, Stream, YamlNode, YamlStyle};
use confval::syntax::Span;

/// Where the first thing from `at` on stands that is neither white space nor a comment.
pub(super) fn next_token(text: &str, mut at: usize) -> usize {
    loop {
        match text.as_bytes().get(at..).unwrap_or_default() {
            [b' ' | b'\n' | b'\t' | b'\r', ..] => at += 1,
            rest @ [b'#', ..] => at += memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len()),
            [0xEF, 0xBB, 0xBF, ..] => at += '\u{FEFF}'.len_utf8(),
            _ => return at,
        }
    }
}

/// Where the entry or item after the one that ends at `end` starts, with its `-` or `?`.
pub(super) fn member_start(text: &str, end: usize) -> usize {
    let at = next_token(text, end);
    if text.as_bytes().get(at) == Some(&b',') { next_token(text, at + 1) } else { at }
}

/// Every comment. Between two tokens there are only marks, directives and comments.
pub(super) fn comments(text: &str, stream: &Stream<'_>) -> Vec<Span> {
    let own = |node: &YamlNode<'_>| match node.content {
        Content::Scalar(_, YamlStyle::Block) => block_parts(text, &node.span).map(Some),
        Content::Scalar(..) | Content::Alias(_) => [Some(node.span.clone()), None],
        Content::List | Content::Map => [None, None],
    };
    let tokens = stream
        .nodes
        .iter()
        .flat_map(|node| node.property_spans().chain(own(node).into_iter().flatten()));
    let (mut comments, mut at) = (Vec::new(), 0);
    for token in
        tokens.filter(|token| !token.is_empty()).chain(std::iter::once(text.len()..text.len()))
    {
        while let Some(offset) = text.get(at..token.start).and_then(|gap| gap.find('#')) {
            let start = at + offset;
            at = start + 1;
            // The address in a `%TAG` directive may have a fragment.
            if offset == 0
                || text[..start].ends_with(|c: char| c.is_whitespace() || "[]{},:?".contains(c))
            {
                at = text[start..].find(['\n', '\r']).map_or(text.len(), |length| start + length);
                comments.push(start..at);
            }
        }
        at = at.max(token.end);
    }
    comments
}

/// The header of the block scalar at `span`, and its lines. A comment may stand between them.
pub(super) fn block_parts(text: &str, span: &Span) -> [Span; 2] {
    let written = text.get(span.clone()).unwrap_or_default();
    let end_of = |stops: &[char]| written.find(stops).map_or(span.end, |at| span.start + at);
    [span.start..end_of(&[' ', '\t', '\n', '\r', '#']), end_of(&['\n', '\r'])..span.end]
}
