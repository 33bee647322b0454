//! The order of a map's entries and spreads, and of the root's among the definitions.

use super::Layout;
use crate::translate::term::{Entries, Entry, Id, Site, Spread};
use confval::capabilities::Spreads;
use confval::{Kind, Text};

/// A variable is first defined in a merge only this near the root, since each one nests deeper.
const MAX_DEPTH_OF_MERGE: usize = 32;

pub(super) enum Member<'d> {
    /// An entry, and whether it overrides one that a spread brings.
    Entry(&'d Text, &'d Entry, bool),
    Spread(&'d Spread),
    /// Spreads that fill, under one key, the strongest first.
    Merge(&'static str, Vec<&'d Spread>),
}

impl<'d> Layout<'d> {
    /// The members of a map in an order that gives each key its value.
    pub(super) fn members(&mut self, map: &'d Entries) -> Vec<Member<'d>> {
        let keeps_spreads = self.keeps_spreads(map);
        let spreads = if keeps_spreads { &map.spreads[..] } else { &[] };
        self.spreads_written_out += map.spreads.len() - spreads.len();
        let mut weakest_first: Vec<usize> = (0..spreads.len()).collect();
        if spreads.iter().any(|spread| spread.fills) {
            weakest_first.reverse();
        }

        // A spread goes before whatever wins against it.
        let mut turns: Vec<usize> = spreads.iter().map(|spread| spread.turn).collect();
        let (mut overrides, mut overlap) = (vec![false; map.all.len()], false);
        for &position in weakest_first.iter().rev() {
            let keys = self.residual.definitions[spreads[position].variable].keys();
            for (index, _, winner) in keys.filter_map(|key| map.all.get_full(key)) {
                turns[position] =
                    turns[position].min(winner.from.map_or(winner.turn, |at| turns[at]));
                overlap |= winner.from.is_some_and(|from| from != position);
                overrides[index] = true;
            }
        }

        let mut members: Vec<(usize, Member<'d>)> = match self.target.capabilities().spreads {
            Some(Spreads::Filling(key)) if !spreads.is_empty() => {
                let strongest_first = weakest_first.iter().rev().map(|&at| &spreads[at]);
                let all =
                    if overlap { strongest_first.collect() } else { spreads.iter().collect() };
                vec![(turns.iter().copied().min().unwrap_or(0), Member::Merge(key, all))]
            }
            _ => {
                weakest_first.iter().map(|&at| (turns[at], Member::Spread(&spreads[at]))).collect()
            }
        };
        let first_entry = members.len();
        let entries = map.all.iter().zip(overrides);
        members.extend(
            entries.filter(|((_, entry), _)| entry.from.is_none() || !keeps_spreads).map(
                |((key, entry), overrides)| (entry.turn, Member::Entry(key, entry, overrides)),
            ),
        );
        if self.target.sorts_keys {
            members[first_entry..].sort_by_key(|(_, member)| match member {
                Member::Entry(key, ..) => Some(&***key),
                _ => None,
            });
        } else {
            members.sort_by_key(|(turn, _)| *turn);
        }
        members.into_iter().map(|(_, member)| member).collect()
    }

    fn keeps_spreads(&self, map: &Entries) -> bool {
        let is_merged = matches!(self.target.capabilities().spreads, Some(Spreads::Filling(_)));
        let is_too_deep = |id: Id| {
            let value = &self.residual.definitions[id].value;
            is_merged && !self.is_defined[id] && self.depth + value.depth() > MAX_DEPTH_OF_MERGE
        };
        // If a null is dropped, the spread's value that it overrode would show again.
        let is_null = |entry: &Entry| entry.term.value.is_null();
        map.spreads.iter().any(|spread| self.usage.is_kept(spread.variable))
            && !map.spreads.iter().any(|spread| is_too_deep(spread.variable))
            && !(self.target.lacks_nulls() && map.all.values().any(is_null))
    }

    pub(super) fn member(&mut self, member: Member<'d>) -> usize {
        let (line, key) = match member {
            Member::Entry(key, entry, overrides) => {
                let line = self.line(&entry.term);
                return self.keyed(line, key, entry, !overrides);
            }
            Member::Spread(spread) => (self.placed_spread(spread), ""),
            Member::Merge(key, spreads) => {
                let inner: Vec<usize> = spreads.iter().map(|one| self.placed_spread(one)).collect();
                let site = inner.first().map(|&first| self.lines[first].site.clone());
                let line = match inner[..] {
                    [only] => only,
                    _ => self.add(Kind::List(Vec::new()).into(), inner),
                };
                self.lines[line].site = site.unwrap_or_default();
                (line, key)
            }
        };
        self.lines[line].value.shape_mut().key = Some(key.into());
        line
    }

    fn placed_spread(&mut self, spread: &Spread) -> usize {
        let line = self.spread(spread.variable);
        self.lines[line].site = Site::at(spread.at.as_ref());
        line
    }

    fn keyed(&mut self, line: usize, key: &'d Text, entry: &Entry, may_chain: bool) -> usize {
        let own = &mut self.lines[line];
        (own.key, own.site, own.may_chain) = (Some(key), entry.site.clone(), may_chain);
        line
    }

    /// The root's lines, with each definition where the source has it, or sooner if it is needed.
    /// Definitions that had no place among the entries are set off by blank lines.
    pub(super) fn among_definitions(&mut self, root: &'d Entries, were_apart: bool) -> Vec<usize> {
        let definitions = &self.residual.definitions;
        let (mut lines, mut next) = (Vec::new(), 0);
        for member in self.members(root).into_iter().map(Some).chain([None]) {
            let (turn, is_variable) = match &member {
                Some(Member::Entry(key, entry, _)) => {
                    let id = entry.term.variable().filter(|&id| self.names.is_key(id));
                    (entry.turn, id.filter(|&id| self.names.of(id) == &***key))
                }
                _ => (usize::MAX, None),
            };
            self.used = self.used.max(is_variable.map_or(0, |id| id + 1));
            let line = member.filter(|_| is_variable.is_none()).map(|member| self.member(member));
            let is_due = |id: Id, layout: &Self| {
                id < layout.used || layout.target.sorts_keys || definitions[id].turn < turn
            };
            while next < definitions.len() && is_due(next, self) {
                let definition = &definitions[next];
                let key = definition.root_key.as_ref().filter(|_| self.names.is_key(next));
                if let Some((key, entry)) = key.and_then(|key| root.all.get_key_value(key)) {
                    self.is_defined[next] = true;
                    let line = self.line(&definition.term);
                    lines.push((self.keyed(line, key, entry, false), false));
                } else {
                    let is_moved = were_apart || definition.at.is_none() || self.target.sorts_keys;
                    lines.extend(self.definition(next).into_iter().map(|line| (line, is_moved)));
                }
                next += 1;
            }
            lines.extend(line.map(|line| (line, false)));
        }
        for pair in lines.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
            self.lines[pair[1].0].value.shape_mut().is_parted = Some(true);
        }
        lines.into_iter().map(|(line, _)| line).collect()
    }
}
