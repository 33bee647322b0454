//! The shape of a buffer: its symbols, its folds and its colours.

use crate::workspace::Analysis;
use confval::Span;
use confval::error::shortened;
use confval::tree::{Node, NodeKind};
use confx_text::Colour;

const MAX_NAME: usize = 80;

pub struct Symbol {
    pub name: String,
    /// The start of a scalar's text.
    pub detail: Option<String>,
    /// That of its value, or [`NodeKind::Definition`].
    pub kind: NodeKind,
    pub span: Span,
    pub name_span: Span,
    pub children: Vec<Symbol>,
}

/// The lines that can be folded into the first of them.
pub struct Fold {
    pub first: usize,
    pub last: usize,
    pub is_comment: bool,
}

/// The keys and variables inside `node`, and the items that hold any.
pub fn symbols(node: Node<'_>) -> Vec<Symbol> {
    let (mut found, mut items) = (Vec::new(), 0);
    for child in node.children().filter(|child| !child.is_leaf()) {
        let mut names: Vec<Node<'_>> = child.keys().collect();
        names.extend(child.child(NodeKind::Name).filter(|_| names.is_empty()));
        let children =
            if child.kind() == NodeKind::Directive { Vec::new() } else { symbols(child) };
        let (name, name_span) = match (names.first().zip(names.last()), child.kind()) {
            (Some((first, last)), kind) if kind.is_member() => {
                (joined(&names), first.start()..last.end())
            }
            (_, NodeKind::Item) if !children.is_empty() => {
                (items.to_string(), child.start()..child.start())
            }
            (_, kind) => {
                items += usize::from(kind == NodeKind::Item);
                found.extend(children);
                continue;
            }
        };
        items += usize::from(child.kind() == NodeKind::Item);
        let value = child.value();
        let line =
            value.filter(|it| !it.kind().is_container()).and_then(|it| it.text().lines().next());
        let kind = match (child.kind(), value) {
            (NodeKind::Definition, _) | (_, None) => child.kind(),
            (_, Some(value)) => value.kind(),
        };
        let detail = line.map(|line| shortened(line, MAX_NAME));
        found.push(Symbol { name, detail, kind, span: child.span(), name_span, children });
    }
    found
}

/// Editors refuse a name that is blank, so such a key keeps its quotes.
fn joined(names: &[Node<'_>]) -> String {
    let plain = |name: &Node<'_>| -> String {
        let decoded =
            name.name().filter(|own| name.kind() == NodeKind::Key && !own.trim().is_empty());
        decoded.unwrap_or(name.text()).into()
    };
    let name = shortened(&names.iter().map(plain).collect::<Vec<_>>().join("."), MAX_NAME);
    if name.trim().is_empty() { "\"\"".into() } else { name }
}

pub fn folds(analysis: &Analysis) -> Vec<Fold> {
    let mut folds: Vec<Fold> = Vec::new();
    for node in analysis.tree.root().descendants() {
        let is_comment = node.kind() == NodeKind::Comment;
        let is_root = || node.kind().is_container() && node.is_bracketed() && !is_in_member(node);
        if !(node.kind().is_member()
            || node.kind() == NodeKind::Definitions
            || is_comment
            || is_root())
        {
            continue;
        }
        let is_written = |leaf: &Node<'_>| !leaf.text().trim().is_empty();
        let Some(end) = node.leaves().rfind(is_written) else { continue };
        let first = analysis.lines.line(node.start());
        let last = analysis.lines.line(end.start() + end.text().trim_end().len());
        // A closing bracket stays in sight.
        let last =
            last.saturating_sub(usize::from(end.kind() == NodeKind::Close && end.starts_line()));
        match folds.last_mut() {
            _ if is_comment && !node.starts_line() => {}
            Some(above) if is_comment && above.is_comment && above.last + 1 == first => {
                above.last = last;
            }
            Some(outer) if outer.first == first && outer.last >= last => {}
            _ => folds.push(Fold { first, last, is_comment }),
        }
    }
    folds.retain(|fold| fold.last > fold.first);
    folds
}

fn is_in_member(node: Node<'_>) -> bool {
    node.parent().is_some_and(|parent| parent.kind().is_member())
}

/// The coloured stretches, in order and each within one line.
pub fn colours(analysis: &Analysis) -> Vec<(Span, Colour)> {
    let mut pieces = Vec::new();
    for (span, colour) in confx_text::highlight(&analysis.tree) {
        let mut start = span.start;
        for line in analysis.text()[span].split(['\n', '\r']) {
            pieces.extend((!line.is_empty()).then(|| (start..start + line.len(), colour)));
            start += line.len() + 1;
        }
    }
    pieces
}
