//! Finding the keys that serde copied, and that no type then took from the copy.
//!
//! A pass can show that one key is used, or that any number are not. So the search goes down
//! through groups of values that have one type, and asks about the first of each group.

use super::super::error::{is_struct, unknown_key};
use super::super::trace::{NodeId, Trace, TraceNode};
use super::siblings::MIN_SIBLINGS;
use super::{Inference, Run};
use crate::error::did_you_mean;
use crate::{Error, Result};
use indexmap::IndexMap;
use std::collections::{BTreeSet, HashSet};
use std::hash::Hash;

type Group = Vec<NodeId>;

impl Inference<'_> {
    /// An error for each unused key, and one more if not all keys could be asked about.
    pub(super) fn unused_keys(&mut self, base: &Run) -> Vec<Error> {
        let mut unused = BTreeSet::new();
        let outcome = self.search(base, &mut unused);
        let trace = self.trace.borrow();
        let errors = unused.iter().filter_map(|&id| {
            let node = &trace.nodes[id];
            let used = trace.children(node.parent).take(1000).filter(|it| !unused.contains(it));
            let hint = did_you_mean(node.key()?, "", used.filter_map(|it| trace.nodes[it].key()));
            let origin = node.key_origin.as_ref().or(node.origin.as_ref());
            Some(unknown_key(node.key()?).or_at(origin).with_path(trace.path(id)).or_hint(hint))
        });
        errors.chain(outcome.err()).collect()
    }

    fn search(&mut self, base: &Run, unused: &mut BTreeSet<NodeId>) -> Result<()> {
        let trace = self.trace.borrow();
        let entries = (0..trace.nodes.len()).filter(|&id| trace.is_copied_entry(id));
        let holders: HashSet<NodeId> = entries.flat_map(|id| trace.ancestors(id).skip(1)).collect();
        drop(trace);
        let mut pending = vec![vec![0]];
        while let Some(mut group) = pending.pop() {
            group.retain(|id| holders.contains(id) && !unused.contains(id));
            let Some(&first) = group.first() else { continue };
            let probe = self.poison(&[first])?;
            let wants = probe.wants();
            let only = |test: fn(&str) -> bool| {
                wants.iter().any(|want| test(want)) && !wants.iter().any(|want| is_struct(want))
            };
            if only(|want| matches!(want, "a map" | "a sequence")) {
                pending.push(group.iter().flat_map(|&id| self.children(id)).collect());
            } else if !only(|want| want.starts_with("any ")) {
                for field in self.fields(group, base)? {
                    unused.extend(self.untaken(&field, base)?);
                    pending.push(field);
                }
            }
        }
        Ok(())
    }

    /// The children of `group`, by the field that they fill. Values with other keys or other tags
    /// may be other variants, and are kept apart.
    fn fields(&mut self, group: Group, base: &Run) -> Result<Vec<Group>> {
        let mut fields = Vec::new();
        for alike in self.split(group, Trace::outline) {
            let tags = if alike.len() > 1 { self.tags_of(alike[0], base)? } else { Vec::new() };
            for variant in self.split(alike, |trace, id| trace.variant(id, &tags)) {
                // So many are the entries of a flattened map.
                let is_open = self.children(variant[0]).len() > MIN_SIBLINGS
                    && self.trace.borrow().is_collection(variant[0]);
                let children = variant.iter().flat_map(|&id| self.children(id)).collect();
                let is_entry = |node: &TraceNode| is_open && node.buffered.is_some();
                let field = |node: &TraceNode| node.step.clone().filter(|_| !is_entry(node));
                fields.extend(self.split(children, |trace, id| field(&trace.nodes[id])));
            }
        }
        Ok(fields)
    }

    /// Those of `field` that no type takes.
    fn untaken(&mut self, field: &[NodeId], base: &Run) -> Result<Group> {
        let is_asked = |id: &NodeId| self.trace.borrow().is_copied_entry(*id);
        let asked: Group = field.iter().copied().filter(is_asked).collect();
        if asked.is_empty() || self.is_taken(asked[0], base)? {
            return Ok(Group::new());
        }
        // A key is not reported merely because its like is unused.
        if asked.len() == 1 || self.echo(&asked)?.is_like(base) {
            return Ok(asked);
        }
        let (front, back) = asked.split_at(asked.len() / 2);
        Ok([self.untaken(front, base)?, self.untaken(back, base)?].concat())
    }

    fn split<K: Hash + Eq>(&self, group: Group, key: impl Fn(&Trace, NodeId) -> K) -> Vec<Group> {
        let (trace, mut parts) = (self.trace.borrow(), IndexMap::<K, Group>::new());
        group.into_iter().for_each(|id| parts.entry(key(&trace, id)).or_default().push(id));
        parts.into_values().collect()
    }
}

impl Trace {
    /// What the program itself supplied has no origin, and is no mistake of the user's.
    fn is_copied_entry(&self, id: NodeId) -> bool {
        let node = &self.nodes[id];
        node.key().is_some()
            && (node.key_origin.is_some() || node.origin.is_some())
            && node.buffered.as_ref().is_some_and(|buffered| buffered.is_copied)
    }

    /// The keys of `id`, each with the kind of its value.
    fn outline(&self, id: NodeId) -> Vec<impl Hash + Eq + use<>> {
        let nodes = self.children(id).map(|child| &self.nodes[child]);
        nodes.map(|node| (node.step.clone(), node.buffered.as_ref().map(|it| it.sort))).collect()
    }
}
