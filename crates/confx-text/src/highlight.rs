//! What each stretch of a text is, for colouring it.

use confval::Span;
use confval::tree::{Node, NodeKind, Tree};

/// The sorts of text that get a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    /// A key.
    Key,
    /// Text.
    String,
    /// A number, a size, a duration or a date-time.
    Number,
    /// A boolean, null, or a word of the language.
    Keyword,
    /// A variable, where it is defined or used.
    Variable,
    /// A YAML tag.
    Tag,
    /// A spread, a default or a choice's mark.
    Operator,
    /// A comment.
    Comment,
}

/// The coloured stretches of `tree`, in order. One may span lines.
pub fn highlight(tree: &Tree) -> impl Iterator<Item = (Span, Colour)> {
    let leaves = tree.root().leaves().filter(|leaf| !leaf.text().is_empty());
    leaves.filter_map(|leaf| Some((leaf.span(), colour(leaf)?)))
}

fn colour(leaf: Node<'_>) -> Option<Colour> {
    let parent = leaf.parent().map(Node::kind);
    let is_operation =
        matches!(parent, Some(NodeKind::Spread | NodeKind::Default | NodeKind::Choice));
    Some(match leaf.kind() {
        NodeKind::Fragment => return colour(leaf.parent()?),
        NodeKind::Key => Colour::Key,
        NodeKind::Quoted | NodeKind::Bare | NodeKind::TextBlock => Colour::String,
        NodeKind::Number => Colour::Number,
        NodeKind::Literal | NodeKind::Keyword => Colour::Keyword,
        NodeKind::Name | NodeKind::Reference => Colour::Variable,
        NodeKind::Tag => Colour::Tag,
        NodeKind::Mark if is_operation => Colour::Operator,
        NodeKind::Comment => Colour::Comment,
        _ => return None,
    })
}
