//! Giving each comment to the line that stands for its node, or for the node that it moves to.

use super::super::Line;
use super::sources::Sources;
use confval::Comments;
use confval::tree::{Fate, Node, NodeKind, Output, Placed, carry_comments};
use confval::write::emit::GAP;
use std::collections::{HashMap, HashSet};

/// Which line stands for each node that is written.
pub(super) struct Claims<'t> {
    pub sources: &'t Sources,
    pub lines: HashMap<Node<'t>, usize>,
    /// The line of the block of definitions.
    pub definitions: Option<usize>,
    /// The definitions that each member is the first to use.
    pub first_uses: HashMap<Node<'t>, Vec<Node<'t>>>,
    /// The definitions that are used.
    pub used: HashSet<Node<'t>>,
    /// An offset in the one document that is translated, if one was chosen.
    pub document: Option<usize>,
}

impl<'t> Claims<'t> {
    pub fn annotate(&self, lines: &mut [Line<'_>], root: usize) {
        let file = self.sources.root(0);
        for Placed { node, comments, is_parted } in carry_comments(file, self) {
            let line = &mut lines[self.line(node).unwrap_or(root)];
            match node.kind().is_member() {
                true => head(line, comments, is_parted),
                false => close(line, comments.closing, is_parted),
            }
        }
        let own = lines[root].value.comments_mut();
        own.directive = self.sources.comments(file).directive.clone();
        own.above = self.sources.heading(file);
    }

    fn line(&self, node: Node<'t>) -> Option<usize> {
        let block = self.definitions.filter(|_| node.kind() == NodeKind::Definitions);
        self.lines.get(&node).copied().or(block)
    }
}

impl<'t> Output<'t> for Claims<'t> {
    fn fate(&self, node: Node<'t>) -> Fate {
        let is_other = |start| !(node.start()..=node.end()).contains(&start);
        match node.kind() {
            NodeKind::Document if self.document.is_some_and(is_other) => Fate::Dropped,
            _ if self.line(node).is_some() => Fate::Written,
            _ if self.used.contains(&node) => Fate::Inlined,
            // What an import does not bring stays in its own file.
            NodeKind::Entry | NodeKind::Definition if self.sources.file_of(node) > 0 => {
                Fate::Dropped
            }
            _ => Fate::Dissolved,
        }
    }

    fn comments(&self, node: Node<'t>) -> Placed<'t> {
        let (mut comments, mut is_parted) = (self.sources.comments(node).clone(), false);
        comments.closing = self.sources.closing(node);
        if node.kind().is_member() {
            (comments.above, is_parted) = self.sources.above(node);
        } else if node.kind() == NodeKind::File {
            let directive = comments.directive.iter().map(|line| line.trim_start().into());
            comments.above = directive.chain(self.sources.heading(node)).collect();
        }
        Placed { node, comments, is_parted }
    }

    fn first_uses(&self, member: Node<'t>) -> &[Node<'t>] {
        self.first_uses.get(&member).map_or(&[], Vec::as_slice)
    }

    fn imports(&self, member: Node<'t>) -> Vec<Node<'t>> {
        self.sources.imported_by(member).iter().map(|&file| self.sources.root(file)).collect()
    }
}

/// Gives `line` a member's comments. Those of a spread come later in the text than those of the
/// entry that it brings, and go before them.
fn head(line: &mut Line<'_>, Comments { mut above, after, .. }: Comments, is_parted: bool) {
    if is_parted && line.value.shape().is_parted.is_some() {
        line.value.shape_mut().is_parted = Some(true);
    }
    let own = line.value.comments_mut();
    match own.after {
        None => own.after = after,
        Some(_) => above.extend(after),
    }
    own.above.splice(0..0, single_gaps(above).into_iter().skip_while(|line| line == GAP));
}

/// Ends the list or map at `line` with `closing`.
fn close(line: &mut Line<'_>, mut closing: Vec<String>, is_parted: bool) {
    closing.splice(0..0, is_parted.then(|| GAP.into()));
    let mut lines = single_gaps(closing);
    lines.pop_if(|last| last == GAP);
    let lines = lines.into_iter().skip_while(|first| first == GAP && line.inner.is_empty());
    line.value.comments_mut().closing.extend(lines);
}

fn single_gaps(mut lines: Vec<String>) -> Vec<String> {
    lines.dedup_by(|later, earlier| later == GAP && earlier == GAP);
    lines
}
