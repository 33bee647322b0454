//! The lines and blanks round a node, and its separator and comments.

use confval::Span;
use confval::tree::{Node, NodeKind, Tree};

fn is_blank(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

#[derive(Clone, Copy)]
pub(crate) struct Lines<'a>(pub &'a str);

impl<'a> Lines<'a> {
    pub fn slice(self, span: Span) -> &'a str {
        self.0.get(span).unwrap_or_default()
    }

    pub fn from(self, at: usize) -> &'a str {
        self.slice(at..self.0.len())
    }

    pub fn after_blanks(self, at: usize) -> usize {
        let rest = self.from(at);
        self.0.len() - rest.len() + rest.bytes().take_while(is_blank).count()
    }

    pub fn before_blanks(self, at: usize) -> usize {
        self.slice(0..at).bytes().rposition(|byte| !is_blank(&byte)).map_or(0, |last| last + 1)
    }

    pub fn line_start(self, at: usize) -> usize {
        memchr::memrchr(b'\n', self.slice(0..at).as_bytes()).map_or(0, |newline| newline + 1)
    }

    pub fn line_end(self, at: usize) -> usize {
        memchr::memchr(b'\n', self.from(at).as_bytes()).map_or(self.0.len(), |length| at + length)
    }

    /// Whether only blanks stand before `at` on its line.
    pub fn starts_line(self, at: usize) -> bool {
        let before = self.slice(0..self.before_blanks(at));
        before.is_empty() || before.ends_with('\n')
    }

    /// The indentation of the line that holds `at`.
    pub fn indent(self, at: usize) -> &'a str {
        let start = self.line_start(at);
        self.slice(start..self.after_blanks(start))
    }

    /// The blanks that put a new line's text under `at`.
    pub fn margin_under(self, at: usize) -> String {
        let before = self.slice(self.line_start(at)..at);
        before.chars().map(|c| if c == '\t' { c } else { ' ' }).collect()
    }

    /// The deletion of the whole lines from `start` to `end`, and of a blank line that would then
    /// part nothing. A last line with no line end takes the one before it, so that the file ends as
    /// it did.
    pub fn whole_lines(self, start: usize, end: usize) -> Span {
        let (start, end) = (self.line_start(start), self.line_end(end));
        let (above, below) = (self.slice(0..start), self.from(end + 1));
        let is_parted = above.ends_with("\n\n");
        let is_first = above.is_empty() || above.ends_with("{\n") || above.ends_with("[\n");
        let is_last =
            below.is_empty() || below.trim_start_matches([' ', '\t']).starts_with(['}', ']']);
        let start = start - usize::from(is_parted && is_last);
        match end == self.0.len() {
            true => start.saturating_sub(1)..end,
            false => {
                start..end + 1 + usize::from((is_parted || is_first) && below.starts_with('\n'))
            }
        }
    }
}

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
