//! Which values must have one type, so that a long list needs no more passes than a short one.

use super::super::error::VARIANT;
use super::super::trace::{NodeId, Trace, TraceNode};
use super::{Inference, Run};
use crate::{Result, Step, Text};

/// With fewer siblings than this, each gets a pass of its own and nothing is assumed.
pub(super) const MIN_SIBLINGS: usize = 32;
/// No tuple is longer than this, and few structs have more fields that are all maps.
const MAX_TUPLE: usize = 16;
/// No struct has more fields than this.
pub(super) const MAX_FIELDS: usize = 256;

impl Inference<'_> {
    /// The other nodes that pass `test`, and stand at the path of `node` but for their positions
    /// in collections, under the same tags.
    pub(super) fn siblings(
        &mut self,
        node: NodeId,
        base: &Run,
        test: impl Fn(&TraceNode) -> bool,
    ) -> Result<Vec<NodeId>> {
        let trace = self.trace.borrow();
        let above: Vec<NodeId> = trace.ancestors(node).skip(1).collect();
        let fits = |&like: &NodeId| like != node && test(&trace.nodes[like]);
        // Each with its ancestor at the height that has been reached.
        let mut siblings: Vec<(NodeId, NodeId)> =
            trace.parallels(node).into_iter().filter(fits).map(|like| (like, like)).collect();
        drop(trace);
        for map in above {
            siblings.iter_mut().for_each(|(_, up)| *up = self.trace.borrow().nodes[*up].parent);
            if siblings.len() < MIN_SIBLINGS || siblings.iter().all(|(_, up)| *up == map) {
                break;
            }
            let (tags, trace) = (self.tags_of(map, base)?, self.trace.borrow());
            siblings.retain(|(_, up)| trace.variant(*up, &tags) == trace.variant(map, &tags));
        }
        siblings.truncate(if siblings.len() < MIN_SIBLINGS { 0 } else { usize::MAX });
        Ok(siblings.into_iter().map(|(like, _)| like).collect())
    }

    /// The strings in `map` that choose a variant.
    pub(super) fn tags_of(&mut self, map: NodeId, base: &Run) -> Result<Vec<NodeId>> {
        let trace = self.trace.borrow();
        let may_have_tags = trace.nodes[map].is_map && !trace.is_collection(map);
        let is_text = |&child: &NodeId| may_have_tags && trace.nodes[child].text.is_some();
        let strings: Vec<NodeId> = trace.children(map).filter(is_text).collect();
        drop(trace);
        for &string in &strings {
            if !self.tags.contains_key(&string) {
                let probe = self.poison(&[string])?;
                let names_one = |want: &&str| *want == VARIANT || want.contains("variant");
                // A tag with a variant for all other names takes even poison.
                let is_tag = match probe.wants().as_slice() {
                    [] => !probe.is_like(base) || self.is_taken(string, base)?,
                    wants => wants.iter().any(names_one),
                };
                self.tags.insert(string, is_tag);
            }
        }
        Ok(strings.into_iter().filter(|string| self.tags[string]).collect())
    }
}

impl Trace {
    pub fn children(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        self.nodes[id].values().map(|(_, child)| child)
    }

    /// The text that `map` has under the key of each of `tags`.
    pub fn variant(&self, map: NodeId, tags: &[NodeId]) -> Vec<Option<Text>> {
        let entries = || self.children(map).map(|id| &self.nodes[id]);
        let under = |tag: &TraceNode| entries().find(|entry| entry.step == tag.step)?.text.clone();
        tags.iter().map(|&tag| under(&self.nodes[tag])).collect()
    }

    /// Whether the children of `id` are many of one type, rather than the parts of one thing.
    pub fn is_collection(&self, id: NodeId) -> bool {
        let count = self.children(id).count();
        let all_maps = || self.children(id).all(|child| self.nodes[child].is_map);
        match self.children(id).next().and_then(|first| self.nodes[first].key()) {
            Some(_) => count > MAX_FIELDS || (count > MAX_TUPLE && all_maps()),
            None => count > MAX_TUPLE || all_maps(),
        }
    }

    /// The nodes at the path of `id`, where any position in a collection stands for any other.
    fn parallels(&self, id: NodeId) -> Vec<NodeId> {
        let way: Vec<NodeId> = self.ancestors(id).collect();
        way.iter().rev().skip(1).fold(vec![0], |parents, &own| {
            let TraceNode { parent, step, is_key, .. } = &self.nodes[own];
            let is_any = self.is_collection(*parent);
            let is_parallel = |other: &NodeId| match (&self.nodes[*other].step, step) {
                (Some(Step::Key(_)), Some(Step::Key(_))) if is_any => true,
                (None | Some(Step::Index(_)), None | Some(Step::Index(_))) if is_any => true,
                (other, own) => other == own,
            };
            let keys = parents.iter().filter(|_| *is_key).flat_map(|&it| self.nodes[it].keys());
            let values = parents.iter().filter(|_| !is_key).flat_map(|&it| self.children(it));
            keys.chain(values).filter(is_parallel).collect()
        })
    }
}
