//! Finding out by experiment what a type wants, where it does not say.
//!
//! Under `flatten` and tagged or untagged enums, serde copies a value before it knows the type,
//! and fills the type from the copy. By then `1000` from sconf is a number although a `String` is
//! wanted, and an error has no place. All that we still hear are the complaints that serde makes
//! through our error type.
//!
//! So the type is filled again with one value replaced by poison, whose complaint names the value
//! and what was expected there. If nothing else changes, the value was no better than poison, and
//! is offered in another form from then on. Such experiments also find the place of an error, and
//! the keys that nothing reads.

mod likeness;
mod locate;
mod mend;
mod unused;

use super::Session;
use super::fault::{About, Complaint, Fault};
use super::trace::{NodeId, Trace, Trick};
use crate::{Error, ErrorKind, Result};
use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

/// The nodes that all passes may enter: this many, and so many more for each node there is.
const MOST_WORK: (usize, usize) = (10_000_000, 2_000);

type Rehearse<'a> = &'a mut dyn FnMut() -> (Option<Fault>, Vec<Complaint>);

pub(super) struct Study<'a> {
    trace: &'a RefCell<Trace>,
    rehearse: Rehearse<'a>,
    /// Whether each string that was asked about chooses a variant.
    tags: HashMap<NodeId, bool>,
    assumptions: Vec<mend::Assumption>,
}

#[derive(Default)]
pub(super) struct Findings {
    /// Whether any value is now offered differently.
    pub mended: bool,
    pub unused: Vec<Error>,
}

/// What came of one pass.
struct Run {
    pass: usize,
    complaints: Vec<Complaint>,
    /// The error, and the node that the reader placed it at.
    failure: Option<(Error, NodeId)>,
}

impl<'a> Study<'a> {
    /// Whether a first pass with this outcome leaves anything to find out.
    #[inline]
    pub fn is_needed(session: &Session<'_>, succeeded: bool, complaints: &[Complaint]) -> bool {
        let is_blind = session.blind.get();
        session.doubt.get()
            || (is_blind && !succeeded)
            || complaints.iter().any(|complaint| match complaint.about {
                About::Type(_) => is_blind,
                About::Duplicate(_) => true,
                _ => false,
            })
    }

    /// Adjusts the session's trace until `rehearse` succeeds, or gives the error at its true place.
    pub fn conduct(
        session: &'a Session<'_>,
        rehearse: Rehearse<'a>,
        wants_unused: bool,
    ) -> Result<Findings> {
        let mut findings = Findings::default();
        let Some(trace) = &session.trace else { return Ok(findings) };
        let mut study = Self { trace, rehearse, tags: HashMap::new(), assumptions: Vec::new() };
        loop {
            let base = study.run([])?;
            let changed = study.mend_a_suspect(&base)?
                || match &base.failure {
                    Some((error, node)) => {
                        study.mend_failure(&base, error, *node).map(|()| true)?
                    }
                    None => study.retract_an_assumption()?,
                };
            if !changed {
                if wants_unused {
                    findings.unused = study.unused_keys(&base);
                }
                return Ok(findings);
            }
            findings.mended = true;
        }
    }

    fn run(&mut self, tricks: impl IntoIterator<Item = (NodeId, Trick)>) -> Result<Run> {
        let tricks: Vec<_> = tricks.into_iter().collect();
        let mut trace = self.trace.borrow_mut();
        if trace.work > MOST_WORK.0.saturating_add(MOST_WORK.1.saturating_mul(trace.nodes.len())) {
            let message = "under `flatten` and tags, these values are too many and too unlike for \
                the limit on finding out their types";
            return Err(Error::new(ErrorKind::Limit, message));
        }
        trace.pass += 1;
        tricks.iter().for_each(|&(node, trick)| trace.nodes[node].trick = Some(trick));
        drop(trace);
        let (fault, mut complaints) = (self.rehearse)();
        // A file may spell out what looks like poison.
        let poisoned: HashSet<NodeId> = tricks.iter().map(|(node, _)| *node).collect();
        for Complaint { about, .. } in &mut complaints {
            if matches!(about, About::Poison(node) if !poisoned.contains(node)) {
                *about = About::Other;
            }
        }
        let mut trace = self.trace.borrow_mut();
        tricks.iter().for_each(|&(node, _)| trace.nodes[node].trick = None);
        let failure = fault.map(|Fault(error)| (error, trace.failed_at));
        Ok(Run { pass: trace.pass, complaints, failure })
    }

    fn poison(&mut self, nodes: &[NodeId]) -> Result<Run> {
        self.run(nodes.iter().map(|&node| (node, Trick::Poison)))
    }

    fn echo(&mut self, nodes: &[NodeId]) -> Result<Run> {
        self.run(nodes.iter().map(|&node| (node, Trick::Echo)))
    }
}

impl Run {
    /// The complaints about poison, each with its position among all, and its node.
    fn hits(&self) -> impl Iterator<Item = (usize, NodeId, &Complaint)> {
        self.complaints.iter().enumerate().filter_map(|(at, complaint)| match complaint.about {
            About::Poison(node) => Some((at, node, complaint)),
            _ => None,
        })
    }

    fn first_hit(&self) -> Option<NodeId> {
        self.hits().next().map(|(_, node, _)| node)
    }

    /// What was expected in the place of the poison.
    fn wants(&self) -> Vec<&str> {
        self.hits().map(|(.., complaint)| complaint.wanted.as_str()).collect()
    }

    fn is_like(&self, base: &Run) -> bool {
        self.refusals(base).is_some_and(|refusals| refusals.is_empty())
    }

    /// The complaints of `base` whose place poison has taken, if this run differs in nothing else.
    fn refusals<'b>(&self, base: &'b Run) -> Option<Vec<&'b Complaint>> {
        let mut refusals = Vec::new();
        for (own, other) in self.complaints.iter().zip(&base.complaints) {
            match (&own.about, &other.about) {
                _ if own.wanted != other.wanted => return None,
                (About::Poison(_), About::Type(_) | About::Content(_)) => refusals.push(other),
                (own, other) if own != other => return None,
                _ => {}
            }
        }
        (self.complaints.len() == base.complaints.len()).then_some(refusals)
    }
}
