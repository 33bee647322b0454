//! What stands round a node: its separator and its comments.

use confval::tree::{Node, NodeKind, Tree};

/// Where `node` ends, without the line ends that a block of text may finish with.
pub(crate) fn end_of(node: Node<'_>) -> usize {
    node.start() + node.text().trim_end_matches('\n').len()
}

pub(crate) fn is_trivia(node: Node<'_>) -> bool {
    matches!(node.kind(), NodeKind::Space | NodeKind::Comment)
}

/// The comma or semicolon that follows `member`.
pub(crate) fn separator(member: Node<'_>) -> Option<Node<'_>> {
    member
        .following()
        .find(|next| !is_trivia(*next))
        .filter(|next| next.kind() == NodeKind::Separator)
}

/// The end of the line, if only blanks and comments stand between `node` and it.
pub(crate) fn rest_is_comment(node: Node<'_>) -> Option<usize> {
    if node.text().ends_with('\n') {
        return Some(node.end() - 1);
    }
    let mut end = node.end();
    for next in node.ancestors().flat_map(Node::following) {
        match next.text().find('\n') {
            Some(length) if next.kind() == NodeKind::Space => return Some(next.start() + length),
            _ if is_trivia(next) || next.text().is_empty() => end = next.end(),
            _ => return None,
        }
    }
    Some(end)
}

/// The start of the comment lines directly above `member`, or else its own. The file's directive
/// is not among them.
pub(crate) fn with_comments_above(tree: &Tree, member: Node<'_>) -> usize {
    let is_attached = |node: &Node<'_>| match node.kind() {
        NodeKind::Space => node.text().matches('\n').count() < 2,
        kind => kind == NodeKind::Comment && node.starts_line() && Some(*node) != tree.directive(),
    };
    let comments = member.preceding().take_while(is_attached);
    comments.filter(|node| node.kind() == NodeKind::Comment).last().unwrap_or(member).start()
}
