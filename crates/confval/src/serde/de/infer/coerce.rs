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
            let was_refused = base.errors.get(at).is_some_and(|recorded| {
                matches!(recorded.about, About::Type(_) | About::Content(_))
            });
            let is_blocks = self.with_buffered(first, |buffered| buffered.is_blocks) == Some(true);
            if (was_refused || is_blocks) && self.coerce(first, base)? {
                return Ok(true);
            }
            for node in self.untouched_siblings(first, base)?.into_iter().chain([first]) {
                self.with_buffered(node, |buffered| {
                    (buffered.is_cleared, buffered.is_decided) = (true, true)
                });
            }
            suspects.retain(|&node| {
                self.with_buffered(node, |buffered| buffered.is_cleared) == Some(false)
            });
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
        let trace = self.trace.borrow();
        let nodes = trace.nodes.iter().enumerate().filter(|(_, node)| node.pass >= base.pass);
        let buffered = nodes.filter_map(|(id, node)| Some((id, node.buffered.as_ref()?)));
        buffered
            .filter(|(_, buffered)| !buffered.is_cleared && is_suspect(buffered))
            .map(|(id, _)| id)
            .collect()
    }

    /// Gives `node` its next coercion, if every type that was offered the present one refused it.
    pub(super) fn coerce(&mut self, node: NodeId, base: &Run) -> Result<bool> {
        let Some((form, is_blocks)) =
            self.with_buffered(node, |buffered| (buffered.form, buffered.is_blocks))
        else {
            return Ok(false);
        };
        let probe = self.poison(&[node])?;
        let (wants, refusals) = (probe.wants(), probe.refusals(base).unwrap_or_default());
        let mistyped = refusals.iter().filter(|refusal| matches!(refusal.about, About::Type(_)));
        let mistyped: Vec<&str> = mistyped.map(|refusal| refusal.wanted.as_str()).collect();
        let only_structs = !wants.is_empty() && wants.iter().all(|want| is_struct(want));
        let is_misread =
            is_blocks && (only_structs || (wants.len() == 1 && self.is_positional(node)?));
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
                self.trace.borrow_mut().nodes[node].set_coercion(Coercion::Natural);
            }
            return Ok(form != Coercion::Natural);
        };
        // A refusal of one value's content says nothing of another's.
        let speaks_for_others = asked.len() == wants.len() && next != Coercion::Natural;
        let mut members = match speaks_for_others {
            true => self.untouched_siblings(node, base)?,
            false => Vec::new(),
        };
        self.trace.borrow_mut().nodes[node].set_coercion(next);
        if next == Coercion::List && !self.fits_as_list(node)? {
            self.with_buffered(node, |buffered| buffered.untried.retain(|other| *other != next));
            self.trace.borrow_mut().nodes[node].set_coercion(form);
            return Ok(true);
        }
        members.retain(|&like| {
            self.with_buffered(like, |it| it.untried.contains(&next)) == Some(true)
        });
        members.iter().for_each(|&like| self.trace.borrow_mut().nodes[like].set_coercion(next));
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
        if self.with_buffered(node, |buffered| buffered.is_base64) != Some(true) {
            return Ok(true);
        }
        self.run([])?;
        let first: Vec<_> =
            self.trace.borrow().nodes[node].values().take(1).map(|it| it.1).collect();
        Ok(self.poison(&first)?.wants() == ["u8"])
    }

    /// A type that takes any value would not complain of a wrong assumption, so each is sampled.
    pub(super) fn retract_an_assumption(&mut self) -> Result<bool> {
        while let Some(Assumption { wants, members }) = self.assumptions.pop() {
            let spread = members.iter().step_by(members.len().div_ceil(SAMPLES).max(1));
            for &sample in spread.chain(members.last()) {
                let probe = self.poison(&[sample])?;
                if probe.first_hit().is_some() && probe.wants() != wants {
                    let mut trace = self.trace.borrow_mut();
                    members
                        .iter()
                        .for_each(|&node| trace.nodes[node].set_coercion(Coercion::Natural));
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The siblings of `node` that hold the same kind of value, and about which nothing is decided.
    fn untouched_siblings(&mut self, node: NodeId, base: &Run) -> Result<Vec<NodeId>> {
        let sort = self.with_buffered(node, |buffered| buffered.sort);
        self.siblings(node, base, |like| {
            like.buffered
                .as_ref()
                .is_some_and(|buffered| !buffered.is_decided && Some(buffered.sort) == sort)
        })
    }

    fn with_buffered<T>(&self, node: NodeId, work: impl FnOnce(&mut Buffered) -> T) -> Option<T> {
        self.trace.borrow_mut().nodes.get_mut(node)?.buffered.as_mut().map(work)
    }
}
