//! Whose comment each one is.

use super::{Node, NodeKind, Tree};
use crate::Comments;
use std::collections::HashMap;

/// A tree's comments, by the node they belong to.
///
/// A member has those above it and the one at the end of its line. A list, a map or a block of
/// definitions with brackets has its closing ones. The file has its heading as `above`. It
/// has what follows its last member as `closing`, as does each of its documents.
#[derive(Default)]
pub struct CommentMap {
    by_node: HashMap<usize, Comments>,
    /// The lines that wait for the next member.
    pending: Vec<String>,
    heading_end: usize,
}

impl Tree {
    /// Gives each comment to one node.
    pub fn comment_map(&self) -> CommentMap {
        let file = self.root();
        let directive = self.directive();
        let heading_end = heading_end(file).max(directive.map_or(0, Node::end));
        let mut comment_map = CommentMap { heading_end, ..CommentMap::default() };
        if let Some(directive) = directive {
            comment_map.by_node.entry(file.id()).or_default().directive =
                Some(without_marker(directive.text()).into());
        }
        let heading = file.leaves().take_while(|leaf| leaf.start() < heading_end);
        let heading =
            heading.filter(|leaf| leaf.kind() == NodeKind::Comment && Some(*leaf) != directive);
        comment_map.pending = heading.flat_map(|comment| comment_lines(comment.text())).collect();
        comment_map.hand_over(file, |own| &mut own.above);
        comment_map.walk(file, None);
        comment_map.hand_over(file, |own| &mut own.closing);
        comment_map
    }

    /// The comment on the first line, if a program acts on it: a shebang, a modeline and the like.
    pub fn directive(&self) -> Option<Node<'_>> {
        const STARTS: [&str; 6] =
            ["!", "cloud-config", ":schema", "# template:", "@", " yaml-language-server:"];
        let first = Some(self.leaf_at(0)).filter(|leaf| leaf.kind() == NodeKind::Comment)?;
        let text = Some(first.text()).filter(|text| !text.starts_with("/*")).map(without_marker)?;
        let is_modeline = text.matches("-*-").count() == 2
            || text
                .split_whitespace()
                .any(|word| word.starts_with("vim:") || word.starts_with("vi:"));
        (is_modeline || STARTS.iter().any(|start| text.starts_with(start))).then_some(first)
    }
}

/// The text of a line comment after its `#` or `//`.
pub fn without_marker(comment: &str) -> &str {
    comment.strip_prefix("//").or(comment.strip_prefix('#')).unwrap_or(comment).trim_end()
}

impl CommentMap {
    /// The comments of `node`.
    pub fn of(&self, node: Node<'_>) -> &Comments {
        self.by_node.get(&node.id()).unwrap_or(Comments::NONE)
    }

    /// Whether the tree has no comments.
    pub fn is_empty(&self) -> bool {
        self.by_node.is_empty()
    }

    /// Hands out the comments inside `node`. `owner` is the member that takes one at the end of
    /// the line where `node` opens.
    fn walk<'t>(&mut self, node: Node<'t>, owner: Option<Node<'t>>) {
        let mut on_line = owner;
        for child in node.children() {
            match child.kind() {
                NodeKind::Comment if child.start() < self.heading_end => {}
                NodeKind::Comment => self.comment(child, on_line),
                NodeKind::Space if child.text().contains('\n') => on_line = None,
                // A root's closing comments are the file's.
                NodeKind::Close if owner.is_some() || node.kind() == NodeKind::Definitions => {
                    self.hand_over(node, |own| &mut own.closing);
                }
                NodeKind::Document => {
                    self.walk(child, None);
                    self.hand_over(child, |own| &mut own.closing);
                }
                kind if kind.is_member() => {
                    self.member(child);
                    on_line = Some(last_on_line(child));
                }
                _ => self.walk(child, owner),
            }
        }
    }

    fn member(&mut self, member: Node<'_>) {
        self.hand_over(member, |own| &mut own.above);
        self.walk(member, Some(member));
        // These stood between the key and a scalar.
        self.hand_over(member, |own| &mut own.above);
    }

    fn comment(&mut self, comment: Node<'_>, on_line: Option<Node<'_>>) {
        let lines = comment_lines(comment.text());
        let Some(member) = on_line.filter(|_| !comment.starts_line()) else {
            return self.pending.extend(lines);
        };
        let follows_another =
            comment.preceding().find(|node| node.kind() != NodeKind::Space).map(Node::kind)
                == Some(NodeKind::Comment);
        let line = lines.join(" ");
        let own = self.by_node.entry(member.id()).or_default();
        match &mut own.after {
            Some(after) if follows_another => after.extend([" ", &line]),
            after => own.above.extend(after.replace(line)),
        }
    }

    /// Gives the waiting lines to `node`.
    fn hand_over(&mut self, node: Node<'_>, to: fn(&mut Comments) -> &mut Vec<String>) {
        if !self.pending.is_empty() {
            to(self.by_node.entry(node.id()).or_default()).append(&mut self.pending);
        }
    }
}

/// The member whose line `member` ends with: itself, or the last of a block with no brackets.
fn last_on_line(member: Node<'_>) -> Node<'_> {
    let block = member.value().filter(|value| value.kind().is_container() && !value.is_bracketed());
    block.and_then(|block| block.members().last()).map_or(member, last_on_line)
}

/// Where the heading ends: at the root's opening bracket, or at the last blank line before the
/// first member.
fn heading_end(file: Node<'_>) -> usize {
    let is_trivia = |leaf: &Node<'_>| {
        matches!(leaf.kind(), NodeKind::Comment | NodeKind::Space) || leaf.text().is_empty()
    };
    let Some(first) = file.leaves().find(|leaf| !is_trivia(leaf)) else { return file.end() };
    use NodeKind::{Definition, Entry, Header, Item};
    if !first.ancestors().any(|node| matches!(node.kind(), Entry | Item | Definition | Header)) {
        return first.start();
    }
    let blank_lines = file
        .leaves()
        .take_while(is_trivia)
        .filter(|leaf| leaf.kind() == NodeKind::Space && leaf.text().matches('\n').count() > 1);
    blank_lines.last().map_or(0, Node::start)
}

/// The text of `comment` without its markers, a line each.
pub fn comment_lines(comment: &str) -> Vec<String> {
    let tidy = |line: &str| line.strip_prefix(' ').unwrap_or(line).trim_end().to_owned();
    match comment.strip_prefix("/*") {
        None => vec![tidy(without_marker(comment))],
        Some(block) => {
            let inside = block.strip_suffix("*/").unwrap_or(block).trim_start_matches('*');
            let unstarred = |line: &str| tidy(line.trim().trim_start_matches('*'));
            inside.trim().lines().map(unstarred).collect()
        }
    }
}
