//! Finding a line for every comment. One whose member is gone moves to the variable's first use,
//! or else to the next member that is written, or to the end of its list or map.

use super::super::Line;
use super::sources::{Found, Key, Sources};
use confval::tree::NodeKind;
use confval::write::spell::GAP;
use indexmap::IndexMap;
use std::collections::HashMap;
use std::mem::take;

/// Which line stands for each node that is written.
#[derive(Default)]
pub(super) struct Claims {
    pub members: HashMap<Key, usize>,
    pub containers: HashMap<Key, usize>,
    /// The line of the block of definitions.
    pub definitions: Option<usize>,
    /// The member that first uses each definition.
    pub first_uses: HashMap<Key, Key>,
    /// An offset in the one document that is translated, if one was chosen.
    pub document: Option<usize>,
}

pub(super) struct Sorter<'a, 'd> {
    sources: &'a Sources,
    claims: &'a Claims,
    lines: &'a mut [Line<'d>],
    /// The comments that wait for the next line.
    adrift: Vec<String>,
    /// Whether a blank line waits for it.
    is_parted: bool,
    /// The comments that wait for a certain member.
    carried: IndexMap<Key, Vec<String>>,
}

impl<'a, 'd> Sorter<'a, 'd> {
    pub fn run(sources: &'a Sources, claims: &'a Claims, lines: &'a mut [Line<'d>], root: usize) {
        let (adrift, carried) = Default::default();
        let mut sorter = Self { sources, claims, lines, adrift, is_parted: false, carried };
        sorter.inside(sources.root(0));
        sorter.adrift.extend(take(&mut sorter.carried).into_values().flatten());
        sorter.adrift.extend(sources.closing(sources.root(0)));
        sorter.close(root);
        let own = sorter.lines[root].value.comments_mut();
        own.directive = sources.remarks(sources.root(0)).directive.clone();
        own.above = sources.heading(0);
    }

    fn inside(&mut self, holder: Found<'a>) {
        for child in holder.node.children().filter(|child| !child.is_leaf()) {
            let (kind, found) = (child.kind(), holder.with(child));
            let is_other = |start| !(child.start()..=child.end()).contains(&start);
            if kind.is_member() {
                self.member(found);
            } else if kind != NodeKind::Document || !self.claims.document.is_some_and(is_other) {
                self.inside(found);
                self.adrift.extend(self.sources.closing(found));
                let block = self.claims.definitions.filter(|_| kind == NodeKind::Definitions);
                if let Some(line) = self.claims.containers.get(&found.key()).copied().or(block) {
                    self.close(line);
                }
            }
        }
    }

    fn member(&mut self, member: Found<'a>) {
        let (above, is_parted) = self.sources.above(member);
        let after = self.sources.remarks(member).after.clone();
        let mut lines = self.carried.swap_remove(&member.key()).unwrap_or_default();
        lines.extend(above);
        if let Some(&line) = self.claims.members.get(&member.key()) {
            self.hand_over(line, lines, after, is_parted);
            return self.inside(member);
        }
        lines.extend(after);
        if let Some(user) = self.claims.first_uses.get(&member.key()) {
            let outer = (take(&mut self.adrift), take(&mut self.is_parted));
            self.inside(member);
            lines.append(&mut self.adrift);
            (self.adrift, self.is_parted) = outer;
            let lines = lines.into_iter().filter(|line| line != GAP);
            return self.carried.entry(*user).or_default().extend(lines);
        }
        // What an import does not bring stays in its own file.
        let is_entry = matches!(member.node.kind(), NodeKind::Entry | NodeKind::Definition);
        if member.file == 0 || !is_entry {
            self.set_adrift(lines, is_parted);
        }
        self.inside(member);
        for &file in self.sources.imported_by(member) {
            let root = self.sources.root(file);
            let directive =
                self.sources.remarks(root).directive.iter().map(|line| line.trim_start().into());
            self.set_adrift(directive.chain(self.sources.heading(file)).collect(), false);
            self.inside(root);
            self.adrift.extend(self.sources.closing(root));
        }
    }

    fn set_adrift(&mut self, lines: Vec<String>, is_parted: bool) {
        match self.adrift.is_empty() {
            true => self.is_parted |= is_parted,
            false => self.adrift.extend(is_parted.then(|| GAP.into())),
        }
        self.adrift.extend(lines);
    }

    /// Gives `line` what is adrift, and its own comments. Those of a spread come later in the text
    /// than those of the entry that it brings, and go before them.
    fn hand_over(
        &mut self,
        line: usize,
        above: Vec<String>,
        after: Option<String>,
        is_parted: bool,
    ) {
        let has_waited = !self.adrift.is_empty();
        self.set_adrift(above, is_parted && has_waited);
        let value = &mut self.lines[line].value;
        if take(&mut self.is_parted) && value.shape().is_parted.is_some() {
            value.shape_mut().is_parted = Some(true);
        }
        let own = value.comments_mut();
        match own.after {
            None => own.after = after,
            Some(_) => self.adrift.extend(after),
        }
        let lines = tidy(take(&mut self.adrift));
        own.above.splice(0..0, lines.into_iter().skip_while(|line| line == GAP));
    }

    /// Ends the list or map at `line` with what is adrift.
    fn close(&mut self, line: usize) {
        let (is_parted, line) = (take(&mut self.is_parted), &mut self.lines[line]);
        self.adrift.splice(0..0, is_parted.then(|| GAP.into()));
        let mut lines = tidy(take(&mut self.adrift));
        lines.pop_if(|last| last == GAP);
        let lines = lines.into_iter().skip_while(|first| first == GAP && line.inner.is_empty());
        line.value.comments_mut().closing.extend(lines);
    }
}

/// `lines` with one gap for each run of them.
fn tidy(mut lines: Vec<String>) -> Vec<String> {
    lines.dedup_by(|later, earlier| later == GAP && earlier == GAP);
    lines
}
