//! Choosing the form in which each copied value is offered.

use super::super::fault::{About, is_struct};
use super::super::forms::Form;
use super::super::trace::{Blind, NodeId};
use super::{Run, Study};
use crate::Result;
use std::collections::HashMap;

/// How many of the values that were mended for their likeness alone are asked themselves.
const SAMPLES: usize = 4;

/// That `members` stand where `wants` is expected, as the value they are like does.
pub(super) struct Assumption {
    wants: Vec<String>,
    members: Vec<NodeId>,
}

impl Blind {
    fn next_form(&self, wants: &[&str]) -> Option<Form> {
        let answers = |form: &Form| {
            *form == Form::Natural || wants.iter().any(|want| Form::answering(want).contains(form))
        };
        self.untried.iter().copied().filter(|form| *form != self.form).find(answers)
    }
}

impl Study<'_> {
    /// Changes the form of one value that `base` complained of, and of its like.
    pub(super) fn mend_a_suspect(&mut self, base: &Run) -> Result<bool> {
        let mut suspects = self.suspects(base);
        while !suspects.is_empty() {
            let probe = self.poison(&suspects)?;
            let Some((at, first, _)) = probe.hits().next() else { break };
            let was_refused = base.complaints.get(at).is_some_and(|complaint| {
                matches!(complaint.about, About::Type(_) | About::Content(_))
            });
            let is_blocks = self.with_blind(first, |blind| blind.is_blocks) == Some(true);
            if (was_refused || is_blocks) && self.mend(first, base)? {
                return Ok(true);
            }
            for node in self.untouched_likes(first, base)?.into_iter().chain([first]) {
                self.with_blind(node, |blind| (blind.is_cleared, blind.is_judged) = (true, true));
            }
            suspects.retain(|&node| self.with_blind(node, |blind| blind.is_cleared) == Some(false));
        }
        Ok(false)
    }

    /// The values that look like what some complaint found, and have a form that might answer it.
    fn suspects(&self, base: &Run) -> Vec<NodeId> {
        let mut wants = HashMap::<&str, Vec<&str>>::new();
        for complaint in &base.complaints {
            if let About::Type(found) = &complaint.about {
                let wants = wants.entry(found).or_default();
                if !wants.contains(&complaint.wanted.as_str()) {
                    wants.push(&complaint.wanted);
                }
            }
        }
        let is_suspect = |blind: &Blind| {
            let wants = blind.found.as_deref().and_then(|found| wants.get(found));
            (blind.is_blocks && blind.form == Form::Natural)
                || wants.is_some_and(|wants| blind.next_form(wants).is_some())
        };
        let trace = self.trace.borrow();
        let nodes = trace.nodes.iter().enumerate().filter(|(_, node)| node.pass >= base.pass);
        let blind = nodes.filter_map(|(id, node)| Some((id, node.blind.as_ref()?)));
        blind
            .filter(|(_, blind)| !blind.is_cleared && is_suspect(blind))
            .map(|(id, _)| id)
            .collect()
    }

    /// Gives `node` its next form, if all who looked at it refused the present one.
    pub(super) fn mend(&mut self, node: NodeId, base: &Run) -> Result<bool> {
        let Some((form, is_blocks)) = self.with_blind(node, |blind| (blind.form, blind.is_blocks))
        else {
            return Ok(false);
        };
        let probe = self.poison(&[node])?;
        let (wants, refusals) = (probe.wants(), probe.refusals(base).unwrap_or_default());
        let mistyped = refusals.iter().filter(|refusal| matches!(refusal.about, About::Type(_)));
        let mistyped: Vec<&str> = mistyped.map(|refusal| refusal.wanted.as_str()).collect();
        let only_structs = !wants.is_empty() && wants.iter().all(|want| is_struct(want));
        let asked = if is_blocks && only_structs { &wants } else { &mistyped };
        if asked.is_empty() {
            return Ok(false);
        }
        let next = self.with_blind(node, |blind| {
            blind.untried.retain(|other| *other != form);
            blind.next_form(asked)
        });
        let Some(next) = next.flatten() else {
            // No form will do, so the error should speak of the value as it is written.
            if form != Form::Natural {
                self.trace.borrow_mut().nodes[node].set_form(Form::Natural);
            }
            return Ok(form != Form::Natural);
        };
        // A refusal of one value's content says nothing of another's.
        let speaks_for_others = asked.len() == wants.len() && next != Form::Natural;
        let mut members = match speaks_for_others {
            true => self.untouched_likes(node, base)?,
            false => Vec::new(),
        };
        self.trace.borrow_mut().nodes[node].set_form(next);
        if next == Form::List && !self.fits_as_list(node)? {
            self.with_blind(node, |blind| blind.untried.retain(|other| *other != next));
            self.trace.borrow_mut().nodes[node].set_form(form);
            return Ok(true);
        }
        members
            .retain(|&like| self.with_blind(like, |it| it.untried.contains(&next)) == Some(true));
        members.iter().for_each(|&like| self.trace.borrow_mut().nodes[like].set_form(next));
        let wants = wants.into_iter().map(String::from).collect();
        self.assumptions.push(Assumption { wants, members });
        Ok(true)
    }

    /// Base64 is a list of bytes, and of no other numbers.
    fn fits_as_list(&mut self, node: NodeId) -> Result<bool> {
        if self.with_blind(node, |blind| blind.is_base64) != Some(true) {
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
                    members.iter().for_each(|&node| trace.nodes[node].set_form(Form::Natural));
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The like of `node` that hold the same sort of value, and about which nothing is known.
    fn untouched_likes(&mut self, node: NodeId, base: &Run) -> Result<Vec<NodeId>> {
        let sort = self.with_blind(node, |blind| blind.sort);
        self.likes(node, base, |_, like| {
            like.blind.as_ref().is_some_and(|blind| !blind.is_judged && Some(blind.sort) == sort)
        })
    }

    fn with_blind<T>(&self, node: NodeId, work: impl FnOnce(&mut Blind) -> T) -> Option<T> {
        self.trace.borrow_mut().nodes.get_mut(node)?.blind.as_mut().map(work)
    }
}
