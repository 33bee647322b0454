//! Finding the keys that serde copied, and that no type then took from the copy.

use super::super::error::unknown_key;
use super::super::trace::NodeId;
use super::{Inference, Run};
use crate::error::did_you_mean;
use crate::{Error, Result};
use std::collections::HashMap;

/// A map with more keys than this is first asked whether its type takes anything at all.
const FEW_KEYS: usize = 4;

/// Whether each entry that has been asked about is used.
type Verdicts = HashMap<NodeId, bool>;

impl Inference<'_> {
    /// An error for each unused key, and one more if not all keys could be asked about.
    pub(super) fn unused_keys(&mut self, base: &Run) -> Vec<Error> {
        let (mut verdicts, mut unused) = (Verdicts::new(), Vec::new());
        let outcome = self.search(base, &mut verdicts, &mut unused);
        let trace = self.trace.borrow();
        let errors = unused.into_iter().filter_map(|id| {
            let node = &trace.nodes[id];
            let others = trace.children(node.parent).take(1000);
            let used = others.filter(|other| verdicts.get(other) != Some(&false));
            let hint = did_you_mean(node.key()?, "", used.filter_map(|it| trace.nodes[it].key()));
            let origin = node.key_origin.as_ref().or(node.origin.as_ref());
            Some(unknown_key(node.key()?).or_at(origin).with_path(trace.path(id)).or_hint(hint))
        });
        errors.chain(outcome.err()).collect()
    }

    fn search(
        &mut self,
        base: &Run,
        verdicts: &mut Verdicts,
        unused: &mut Vec<NodeId>,
    ) -> Result<()> {
        let mut pending = vec![0];
        while let Some(id) = pending.pop() {
            if !verdicts.contains_key(&id) && self.is_copied_entry(id) {
                self.decide(id, base, verdicts)?;
            }
            if verdicts.get(&id) == Some(&false) {
                unused.push(id);
                continue;
            }
            let children: Vec<NodeId> = self.trace.borrow().children(id).collect();
            let open = children
                .iter()
                .filter(|&&it| !verdicts.contains_key(&it) && self.is_copied_entry(it));
            let takes_anything = open.count() > FEW_KEYS
                && self.poison(&[id])?.wants().iter().any(|want| want.starts_with("any "));
            if !takes_anything {
                pending.extend(children.into_iter().rev());
            }
        }
        Ok(())
    }

    /// What the program itself supplied has no origin, and is no mistake of the user's.
    fn is_copied_entry(&self, id: NodeId) -> bool {
        let node = &self.trace.borrow().nodes[id];
        node.key().is_some()
            && (node.key_origin.is_some() || node.origin.is_some())
            && node.buffered.as_ref().is_some_and(|buffered| buffered.is_copied)
    }

    fn decide(&mut self, id: NodeId, base: &Run, verdicts: &mut Verdicts) -> Result<()> {
        let is_used = self.is_taken(id, base)?;
        let siblings = self.siblings(id, base, |like, _| !verdicts.contains_key(&like))?;
        // A key is not reported merely because its sibling is unused, but one pass confirms them
        // all.
        if !siblings.is_empty() && (is_used || self.echo(&siblings)?.is_like(base)) {
            verdicts.extend(siblings.into_iter().map(|like| (like, is_used)));
        }
        verdicts.insert(id, is_used);
        Ok(())
    }
}
