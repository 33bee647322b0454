//! Finding out by experiment what a type wants, where it does not say.
//!
//! Under `flatten` and tagged or untagged enums, serde copies a value before it knows the type, and
//! fills the type from the copy. By then an untyped `1000` is a number although a `String` is
//! wanted, and an error has no place. All that we still see are the errors that serde makes through
//! our error type.
//!
//! So the type is filled again with one value replaced by poison, whose error names the value and
//! what was expected there. If nothing else changes, the value was no better than poison, and is
//! coerced to another type from then on. Such experiments also find the place of an error, and the
//! keys that nothing reads.

mod coerce;
mod locate;
mod siblings;
mod unused;

use super::Session;
use super::error::{About, DeError, Recorded};
use super::trace::{Mutation, NodeId, Trace};
use crate::{Error, ErrorKind, Result};
use std::cell::RefCell;
use std::collections::HashMap;

/// The nodes that all passes may enter: this many, and so many more for each node there is.
const MAX_WORK: (usize, usize) = (10_000_000, 2_000);

type RunPass<'a> = &'a mut dyn FnMut() -> (Option<DeError>, Vec<Recorded>);

pub(super) struct Inference<'a> {
    trace: &'a RefCell<Trace>,
    run_pass: RunPass<'a>,
    /// Whether each string that was asked about chooses a variant.
    tags: HashMap<NodeId, bool>,
    assumptions: Vec<coerce::Assumption>,
}

#[derive(Default)]
pub(super) struct Conclusions {
    /// Whether any value is now offered differently.
    pub is_coerced: bool,
    pub unused: Vec<Error>,
}

/// What came of one pass.
struct Run {
    pass: usize,
    errors: Vec<Recorded>,
    /// The error, and the node that the reader placed it at.
    failure: Option<(Error, NodeId)>,
}

impl<'a> Inference<'a> {
    /// Adjusts the session's trace until `run_pass` succeeds, or gives the error at its true place.
    pub fn run_all(
        session: &'a Session<'_>,
        run_pass: RunPass<'a>,
        was_accepted: bool,
        wants_unused: bool,
    ) -> Result<Conclusions> {
        let mut conclusions = Conclusions::default();
        let Some(trace) = &session.trace else { return Ok(conclusions) };
        let mut inference = Self { trace, run_pass, tags: HashMap::new(), assumptions: Vec::new() };
        let mut base = inference.run([])?;
        // A type that refuses what it has just accepted has a side effect, and cannot be asked.
        if was_accepted && base.failure.is_some() {
            return Ok(conclusions);
        }
        while inference.coerce_a_suspect(&base)? || inference.revise(&base)? {
            (base, conclusions.is_coerced) = (inference.run([])?, true);
        }
        conclusions.unused = if wants_unused { inference.unused_keys(&base) } else { Vec::new() };
        Ok(conclusions)
    }

    /// Mends the failure of `base`, or else a wrong assumption. Returns whether there was either.
    fn revise(&mut self, base: &Run) -> Result<bool> {
        let Some((error, node)) = &base.failure else { return self.retract_an_assumption() };
        self.explain_failure(base, error, *node).map(|()| true)
    }

    fn children(&self, id: NodeId) -> Vec<NodeId> {
        self.trace.borrow().children(id).collect()
    }

    fn run(&mut self, mutations: impl IntoIterator<Item = (NodeId, Mutation)>) -> Result<Run> {
        let mutations: HashMap<_, _> = mutations.into_iter().collect();
        let mut trace = self.trace.borrow_mut();
        if trace.work > MAX_WORK.0.saturating_add(MAX_WORK.1.saturating_mul(trace.nodes.len())) {
            let message = "under `flatten` and tags, these values are too many and too unlike for \
                the limit on finding out their types";
            return Err(Error::new(ErrorKind::Limit, message));
        }
        trace.pass += 1;
        mutations.iter().for_each(|(&node, &mutation)| trace.nodes[node].mutation = Some(mutation));
        drop(trace);
        let (failure, mut errors) = (self.run_pass)();
        // A file may spell out what looks like poison.
        for Recorded { about, .. } in &mut errors {
            if matches!(about, About::Poison(node) if !mutations.contains_key(node)) {
                *about = About::Other;
            }
        }
        let mut trace = self.trace.borrow_mut();
        mutations.keys().for_each(|&node| trace.nodes[node].mutation = None);
        let failure = failure.map(|DeError(error)| (error, trace.failed_at));
        Ok(Run { pass: trace.pass, errors, failure })
    }

    fn poison(&mut self, nodes: &[NodeId]) -> Result<Run> {
        self.run(nodes.iter().map(|&node| (node, Mutation::Poison)))
    }

    fn echo(&mut self, nodes: &[NodeId]) -> Result<Run> {
        self.run(nodes.iter().map(|&node| (node, Mutation::Echo)))
    }
}

impl Run {
    /// The errors about poison, each with its position among all, and its node.
    fn hits(&self) -> impl Iterator<Item = (usize, NodeId, &Recorded)> {
        self.errors.iter().enumerate().filter_map(|(at, recorded)| match recorded.about {
            About::Poison(node) => Some((at, node, recorded)),
            _ => None,
        })
    }

    fn first_hit(&self) -> Option<NodeId> {
        self.hits().next().map(|(_, node, _)| node)
    }

    /// What was expected in the place of the poison.
    fn wants(&self) -> Vec<&str> {
        self.hits().map(|(.., recorded)| recorded.wanted.as_str()).collect()
    }

    fn is_like(&self, base: &Run) -> bool {
        self.refusals(base).is_some_and(|refusals| refusals.is_empty())
    }

    /// The errors of `base` that are about poison in this run, if the two differ in nothing else.
    fn refusals<'b>(&self, base: &'b Run) -> Option<Vec<&'b Recorded>> {
        let mut refusals = Vec::new();
        for (own, other) in self.errors.iter().zip(&base.errors) {
            match (&own.about, &other.about) {
                _ if own.wanted != other.wanted => return None,
                (About::Poison(_), About::Type(_) | About::Content(_)) => refusals.push(other),
                (own, other) if own != other => return None,
                _ => {}
            }
        }
        (self.errors.len() == base.errors.len()).then_some(refusals)
    }
}
