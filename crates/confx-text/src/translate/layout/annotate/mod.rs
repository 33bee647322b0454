//! Giving each line what the written tree has for it: its comments, the blank line before it, and
//! whether its brackets are on one line.

mod comments;
mod sources;

use super::{Layout, Line};
use crate::File;
use comments::Claims;
use confval::tree::{Node, NodeKind, Tree};
use confval::write::{Holder, Misfit, Nearest};
use confval::{Documents, Result};
use sources::Sources;

impl Layout<'_> {
    pub(super) fn annotate(&mut self, file: File<'_>, tree: Tree) -> Result<()> {
        let sources = &Sources::parse(file, tree, &self.residual.imported)?;
        let chosen = matches!(file.options.document, Some(Documents::One(_)));
        let document =
            self.residual.root.value.origin().filter(|_| chosen).map(|at| at.range().start);
        let (lines, first_uses, used) = Default::default();
        let mut claims =
            Claims { sources, lines, definitions: self.definitions, first_uses, used, document };
        for top in [self.root].into_iter().chain(self.definitions) {
            self.leave_out(top, Holder::Root);
        }
        let mut pending: Vec<usize> = [self.root].into_iter().chain(self.definitions).collect();
        let mut containers = Vec::new();
        while let Some(line) = pending.pop() {
            if line != self.root {
                self.claim(line, &mut claims);
            }
            containers.extend(self.lines[line].value.is_container().then_some(line));
            pending.extend(self.lines[line].inner.iter().rev());
        }
        for definition in &self.residual.definitions {
            let own = definition.at.as_ref().and_then(|at| sources.member(at, true));
            let user = definition.first_use.as_ref().and_then(|at| sources.member(at, true));
            if let Some((own, user)) = own.zip(user).filter(|(own, _)| claims.used.insert(*own)) {
                claims.first_uses.entry(user).or_default().push(own);
            }
        }
        claims.annotate(&mut self.lines, self.root);
        self.part_definitions();
        containers.into_iter().for_each(|line| self.settle(line));
        Ok(())
    }

    /// Takes out now what the writer would drop, so that its comments find another line. Returns
    /// whether `line` itself is such.
    fn leave_out(&mut self, line: usize, holder: Holder) -> bool {
        let mut inner = std::mem::take(&mut self.lines[line].inner);
        let own =
            if self.lines[line].value.as_list().is_some() { Holder::List } else { Holder::Map };
        inner.retain(|&member| !self.leave_out(member, own));
        let (target, line) = (self.target, &mut self.lines[line]);
        line.inner = inner;
        if !line.inner.is_empty() || holder == Holder::Root {
            return false;
        }
        match target.language.writer.check(&line.value, holder).filter(|_| target.options.lossy) {
            _ if line.value.is_null() && target.lacks_nulls() => true,
            Some(Misfit::Refused(_, Nearest::Drop)) => true,
            // A scalar has no place for closing comments.
            Some(Misfit::Refused(..)) if line.value.is_container() => {
                line.value = line.value.kind().clone().into();
                false
            }
            _ => false,
        }
    }

    /// Notes the nodes whose comments go to `line`, and takes its layout from them.
    fn claim(&mut self, index: usize, claims: &mut Claims<'_>) {
        let (sources, target, line) = (claims.sources, self.target, &mut self.lines[index]);
        let is_named = line.key.is_some();
        let own = line.site.own.as_ref().and_then(|at| sources.member(at, is_named));
        let spread = line.site.spread.as_ref().and_then(|at| sources.member(at, false));
        let is_parted = spread.or(own).is_some_and(|member| sources.above(member).1);
        let shape = line.value.shape_mut();
        shape.is_parted = shape.is_parted.or((!target.sorts_keys).then_some(is_parted));
        let offset = line.site.own.as_ref().map_or(0, |at| at.range().start);
        let takes_comments = |member: &Node<'_>| {
            !line.value.is_repeated_key() && (!is_named || is_commented_key(*member, offset))
        };
        for member in own.filter(takes_comments).into_iter().chain(spread) {
            claims.lines.entry(member).or_insert(index);
        }
        let is_written = line.value.is_container() && !line.value.is_repeated_key();
        let Some(origin) = line.value.origin().filter(|_| is_written) else { return };
        let is_flat = if let Some(brackets) = sources.brackets(origin) {
            claims.lines.entry(brackets).or_insert(index);
            sources.is_flat(brackets)
        } else {
            let chain = sources.member(origin, true).filter(|member| is_chain(*member));
            let is_alone = line.inner.len() == 1 && line.value.as_map().is_some();
            chain.filter(|_| is_alone).and_then(|chain| sources.is_flat(chain)).filter(|&is| is)
        };
        // Maps are on one line only in the languages that build files from small ones.
        let may_be_flat =
            line.value.as_list().is_some() || target.capabilities().variables.is_some();
        line.value.shape_mut().is_flat = is_flat.filter(|&is_flat| may_be_flat || !is_flat);
    }

    /// Sets off each long map in the block of definitions that the source had somewhere else.
    fn part_definitions(&mut self) {
        let Some(block) = self.definitions else { return };
        let is_long = |line: &Line<'_>| {
            let is_map = line.value.as_map().is_some() && !line.inner.is_empty();
            is_map && line.site.own.is_none() && line.value.shape().is_flat != Some(true)
        };
        for pair in self.lines[block].inner.clone().windows(2) {
            if pair.iter().any(|&line| is_long(&self.lines[line])) {
                self.lines[pair[1]].value.shape_mut().is_parted = Some(true);
            }
        }
    }

    /// Makes the blank lines in a list or a map agree with its shape.
    fn settle(&mut self, line: usize) {
        let Some((&first, rest)) = self.lines[line].inner.split_first() else { return };
        let has_blank_line =
            rest.iter().any(|&at| self.lines[at].value.shape().is_parted == Some(true));
        self.lines[first].value.shape_mut().is_parted = Some(false);
        if has_blank_line {
            self.lines[line].value.shape_mut().is_flat = Some(false);
        }
    }
}

/// Whether the key at `offset` is the one that has `member`'s comments. Those of a chain are its
/// last key's, and those of a section that adds an item are that item's.
fn is_commented_key(member: Node<'_>, offset: usize) -> bool {
    let is_chain = member.kind() == NodeKind::Section || is_chain(member);
    let is_last = || member.keys().last().is_none_or(|key| key.start() == offset);
    !member.is_item_section() && (!is_chain || is_last())
}

/// Whether `member` is an entry with a chain of keys.
fn is_chain(member: Node<'_>) -> bool {
    member.kind() == NodeKind::Entry && member.child(NodeKind::Mark).is_some()
}
