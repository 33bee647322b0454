//! The written tree of a text that has templates.

use super::{Node, NodeKind, Tree, TreeBuilder};
use crate::source::SourceMap;
use crate::{Source, Span};
use std::sync::Arc;

impl Tree {
    /// This tree of a rendered text, as the tree of `written`, in which `errors` could not be read.
    /// A template is part of the key or scalar round it, or else a comment, with all that it holds.
    pub(crate) fn as_written(
        &self,
        written: &Arc<Source>,
        map: &SourceMap,
        errors: &[Span],
    ) -> Self {
        let mut builder = TreeBuilder::new(written, errors);
        builder.comments(map.templates.iter().cloned());
        for node in self.root().children() {
            if node.kind().is_container() && !node.is_bracketed() {
                builder.open(node.kind(), 0);
                node.children().for_each(|child| replay(child, map, &mut builder));
                builder.close_at(written.text().len());
            } else {
                replay(node, map, &mut builder);
            }
        }
        Self { templates: map.producers.clone(), ..builder.finish() }
    }

    /// The first template that stands outside every key, value and comment. It may produce entries.
    pub fn template_between_members(&self) -> Option<Node<'_>> {
        self.templates.iter().find_map(|&start| {
            let leaf = self.leaf_at(start);
            (leaf.kind() == NodeKind::Comment && leaf.start() == start).then_some(leaf)
        })
    }
}

fn replay(node: Node<'_>, map: &SourceMap, builder: &mut TreeBuilder) {
    use NodeKind::{Assign, Close, Mark, Open, Separator, Space};
    let span = map.written(node.span());
    let first = map.template_in(&(span.start..span.start + 1));
    // A tag may start a key or a value. What starts further in, or is one of several, is hidden.
    let is_hidden =
        first.is_some_and(|template| template.start < span.start || builder.has_passed(span.start));
    match node.name() {
        _ if matches!(node.kind(), Space | Open | Close | Assign | Separator | Mark) => {}
        _ if is_hidden => node.children().for_each(|child| replay(child, map, builder)),
        Some(name) if node.is_leaf() => builder.named(node.kind(), span, name),
        _ if node.is_leaf() && !node.kind().is_container() => builder.leaf(node.kind(), span),
        _ => {
            builder.open(node.kind(), span.start);
            node.children().for_each(|child| replay(child, map, builder));
            builder.close_at(span.end);
        }
    }
}
