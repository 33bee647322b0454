//! Finding a new owner for every comment, when only some of a tree's members are written again.
//!
//! A member that is written keeps its comments. A definition's go to the variable's first use.
//! Any other's go to the next member that is written, or to the end of their list or map.

use super::Node;
use crate::Comments;
use crate::value::emit::GAP;
use indexmap::IndexMap;
use std::mem::take;

/// What becomes of a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    /// It is written, and can hold comments.
    Written,
    /// It is a definition that is written out where it is used.
    Inlined,
    /// It is not written, so its comments move on.
    Dissolved,
    /// It is left out, with its own comments. If it is no member, so is all inside it.
    Dropped,
}

/// What [`carry_comments`] asks about the output.
pub trait Output<'t> {
    /// What becomes of `node`.
    fn fate(&self, node: Node<'t>) -> Fate;
    /// The comments that `node` has in the source.
    fn comments(&self, node: Node<'t>) -> Placed<'t>;
    /// The definitions that `member` is the first to use.
    fn first_uses(&self, member: Node<'t>) -> &[Node<'t>];
    /// The root of each file that `member` imports.
    fn imports(&self, _member: Node<'t>) -> Vec<Node<'t>> {
        Vec::new()
    }
}

/// A node and its comments.
pub struct Placed<'t> {
    /// A member, or a node that holds some.
    pub node: Node<'t>,
    /// Its comments, among which [`GAP`] is a blank line.
    pub comments: Comments,
    /// Whether a blank line comes before them.
    pub is_parted: bool,
}

/// The comments of each node under `file` that is written, and last the closing ones of `file`.
pub fn carry_comments<'t>(file: Node<'t>, output: &dyn Output<'t>) -> Vec<Placed<'t>> {
    let (placed, pending, inlined) = Default::default();
    let mut carrier = Carrier { output, placed, pending, is_parted: false, inlined };
    carrier.inside(file);
    carrier.pending.extend(take(&mut carrier.inlined).into_values().flatten());
    carrier.close(file, true);
    carrier.placed
}

struct Carrier<'a, 't> {
    output: &'a dyn Output<'t>,
    placed: Vec<Placed<'t>>,
    /// The comments that wait for the next node that is written.
    pending: Vec<String>,
    /// Whether a blank line waits before them.
    is_parted: bool,
    /// The comments of each definition, which wait for its first use.
    inlined: IndexMap<Node<'t>, Vec<String>>,
}

impl<'t> Carrier<'_, 't> {
    fn inside(&mut self, holder: Node<'t>) {
        for child in holder.children().filter(|child| !child.is_leaf()) {
            match self.output.fate(child) {
                fate if child.kind().is_member() => self.member(child, fate),
                Fate::Dropped => {}
                fate => {
                    self.inside(child);
                    self.close(child, fate == Fate::Written);
                }
            }
        }
    }

    fn member(&mut self, member: Node<'t>, fate: Fate) {
        let Placed { comments: Comments { above, after, .. }, is_parted, .. } =
            self.output.comments(member);
        let used = self.output.first_uses(member).iter();
        let mut lines: Vec<String> =
            used.filter_map(|it| self.inlined.get_mut(it).map(take)).flatten().collect();
        lines.extend(above);
        match fate {
            Fate::Written => {
                self.hold(lines, is_parted && !self.pending.is_empty());
                let above = take(&mut self.pending);
                self.place(member, Comments { above, after, ..Comments::default() });
                return self.inside(member);
            }
            Fate::Inlined => {
                let outer = (take(&mut self.pending), take(&mut self.is_parted));
                self.inside(member);
                lines.extend(after.into_iter().chain(take(&mut self.pending)));
                lines.retain(|line| line != GAP);
                (self.pending, self.is_parted) = outer;
                return drop(self.inlined.insert(member, lines));
            }
            Fate::Dissolved => self.hold(lines.into_iter().chain(after).collect(), is_parted),
            Fate::Dropped => {}
        }
        self.inside(member);
        for file in self.output.imports(member) {
            self.hold(self.output.comments(file).comments.above, false);
            self.inside(file);
            self.close(file, false);
        }
    }

    /// Makes `lines` wait, after a blank line if `is_parted`.
    fn hold(&mut self, lines: Vec<String>, is_parted: bool) {
        match self.pending.is_empty() {
            true => self.is_parted |= is_parted,
            false => self.pending.extend(is_parted.then(|| GAP.into())),
        }
        self.pending.extend(lines);
    }

    /// Passes the end of `holder`, which takes the waiting comments if it `is_written`.
    fn close(&mut self, holder: Node<'t>, is_written: bool) {
        self.pending.extend(self.output.comments(holder).comments.closing);
        if is_written {
            let closing = take(&mut self.pending);
            self.place(holder, Comments { closing, ..Comments::default() });
        }
    }

    fn place(&mut self, node: Node<'t>, comments: Comments) {
        let is_parted = take(&mut self.is_parted);
        if is_parted || !comments.is_empty() {
            self.placed.push(Placed { node, comments, is_parted });
        }
    }
}
