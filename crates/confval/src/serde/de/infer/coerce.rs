//! Choosing the coercion of each value that serde buffers.

use super::super::coercion::Coercion;
use super::super::error::{About, is_struct, type_errors};
use super::super::trace::{Buffered, NodeId};
use super::{Inference, Run};
use crate::Result;

/// How many of the siblings that were coerced without a pass of their own are checked by one.
const SAMPLES: usize = 4;

/// The unchecked belief that the type expects `wants` of each of `members`, as of their sibling.
pub(super) struct Assumption {
    wants: Vec<String>,
    members: Vec<NodeId>,
}

impl Buffered {
    fn next_coercion(&self, wants: &[&str]) -> Option<Coercion> {
        let answers = |form: &Coercion| *form == Coercion::Natural || form.answers(wants);
        self.untried.iter().copied().filter(|form| *form != self.form).find(answers)
    }
}

impl Inference<'_> {
    /// Coerces one value that a type refused in `base`, and its siblings.
    pub(super) fn coerce_a_suspect(&mut self, base: &Run) -> Result<bool> {
        let mut suspects = self.suspects(base);
        while !suspects.is_empty() {
            let probe = self.poison(&suspects)?;
            let Some((at, first, _)) = probe.hits().next() else { break };
            let about = base.errors.get(at).map(|recorded| &recorded.about);
            let was_refused = matches!(about, Some(About::Type(_) | About::Content(_)));
            if (was_refused || self.is(first, |it| it.is_blocks)) && self.coerce(first, base)? {
                return Ok(true);
            }
            for node in self.untouched_siblings(first, base)?.into_iter().chain([first]) {
                self.with_buffered(node, |it| (it.is_cleared, it.is_decided) = (true, true));
            }
            suspects.retain(|&node| self.is(node, |it| !it.is_cleared));
        }
        Ok(false)
    }

    /// The values that match a type error of `base`, and have a coercion left that might end it.
    fn suspects(&self, base: &Run) -> Vec<NodeId> {
        let wants = type_errors(&base.errors);
        let is_suspect = |buffered: &Buffered| {
            let wants = buffered.found.as_deref().and_then(|found| wants.get(found));
            (buffered.is_blocks && buffered.form == Coercion::Natural)
                || wants.is_some_and(|wants| buffered.next_coercion(wants).is_some())
        };
        let mut nodes: Vec<NodeId> = (0..self.trace.borrow().nodes.len()).collect();
        nodes.retain(|&id| self.trace.borrow().nodes[id].pass >= base.pass);
        nodes.retain(|&id| self.is(id, |it| !it.is_cleared && is_suspect(it)));
        nodes
    }

    /// Gives `node` its next coercion, if every type that was offered the present one refused it.
    pub(super) fn coerce(&mut self, node: NodeId, base: &Run) -> Result<bool> {
        let Some(form) = self.with_buffered(node, |it| it.form) else { return Ok(false) };
        let probe = self.poison(&[node])?;
        let (wants, refusals) = (probe.wants(), probe.refusals(base).unwrap_or_default());
        let mistyped = refusals.iter().filter(|refusal| matches!(refusal.about, About::Type(_)));
        let mistyped: Vec<&str> = mistyped.map(|refusal| refusal.wanted.as_str()).collect();
        let only_structs = !wants.is_empty() && wants.iter().all(|want| is_struct(want));
        let is_misread = self.is(node, |it| it.is_blocks)
            && (only_structs || (wants.len() == 1 && self.is_positional(node)?));
        let asked = if is_misread { &wants } else { &mistyped };
        if asked.is_empty() {
            return Ok(false);
        }
        let next = self.with_buffered(node, |buffered| {
            buffered.untried.retain(|other| *other != form);
            buffered.next_coercion(asked)
        });
        let Some(next) = next.flatten() else {
            // No coercion will do, so the error should speak of the value as it is written.
            if form != Coercion::Natural {
                self.set_coercion(&[node], Coercion::Natural);
            }
            return Ok(form != Coercion::Natural);
        };
        // A refusal of one value's content says nothing of another's.
        let speaks_for_others = asked.len() == wants.len() && next != Coercion::Natural;
        let mut members = match speaks_for_others {
            true => self.untouched_siblings(node, base)?,
            false => Vec::new(),
        };
        self.set_coercion(&[node], next);
        if next == Coercion::List && !self.fits_as_list(node)? {
            self.with_buffered(node, |buffered| buffered.untried.retain(|other| *other != next));
            self.set_coercion(&[node], form);
            return Ok(true);
        }
        members.retain(|&like| self.is(like, |it| it.untried.contains(&next)));
        self.set_coercion(&members, next);
        let wants = wants.into_iter().map(String::from).collect();
        self.assumptions.push(Assumption { wants, members });
        Ok(true)
    }

    /// Whether a further item of `node` would fill something else than its last does, as in a struct.
    fn is_positional(&mut self, node: NodeId) -> Result<bool> {
        let last = Vec::from_iter(self.trace.borrow().children(node).last());
        Ok(self.echo(&last)?.wants() != self.poison(&last)?.wants())
    }

    /// Base64 is a list of bytes, and of no other numbers.
    fn fits_as_list(&mut self, node: NodeId) -> Result<bool> {
        if !self.is(node, |it| it.is_base64) {
            return Ok(true);
        }
        self.run([])?;
        let first = Vec::from_iter(self.trace.borrow().children(node).next());
        Ok(self.poison(&first)?.wants() == ["u8"])
    }

    /// A type that takes any value would not complain of a wrong assumption, so each is sampled.
    pub(super) fn retract_an_assumption(&mut self) -> Result<bool> {
        while let Some(Assumption { wants, members }) = self.assumptions.pop() {
            let spread = members.iter().step_by(members.len().div_ceil(SAMPLES).max(1));
            for &sample in spread.chain(members.last()) {
                let probe = self.poison(&[sample])?;
                if probe.first_hit().is_some() && probe.wants() != wants {
                    self.set_coercion(&members, Coercion::Natural);
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The siblings of `node` that hold the same kind of value, and about which nothing is decided.
    fn untouched_siblings(&mut self, node: NodeId, base: &Run) -> Result<Vec<NodeId>> {
        let sort = self.with_buffered(node, |buffered| buffered.sort);
        let is_alike = |it: &Buffered| !it.is_decided && Some(it.sort) == sort;
        self.siblings(node, base, |like| like.buffered.as_ref().is_some_and(is_alike))
    }

    fn set_coercion(&self, nodes: &[NodeId], form: Coercion) {
        nodes.iter().for_each(|&node| self.trace.borrow_mut().nodes[node].set_coercion(form));
    }

    fn is(&self, node: NodeId, test: impl FnOnce(&Buffered) -> bool) -> bool {
        self.trace.borrow().nodes[node].buffered.as_ref().is_some_and(test)
    }

    fn with_buffered<T>(&self, node: NodeId, work: impl FnOnce(&mut Buffered) -> T) -> Option<T> {
        self.trace.borrow_mut().nodes.get_mut(node)?.buffered.as_mut().map(work)
    }
}
