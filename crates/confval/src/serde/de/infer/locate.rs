//! Finding the value behind an error that serde made from its copy.

use super::super::error::{About, VARIANT, is_no_variant, misspelling, unwanted};
use super::super::trace::{Mutation, NodeId};
use super::siblings::MAX_FIELDS;
use super::{Inference, Run};
use crate::{Error, ErrorKind, Result, Step};

impl Inference<'_> {
    /// Coerces the value under `node` that made `base` fail with `error`, or gives the error its
    /// true place.
    pub(super) fn explain_failure(
        &mut self,
        base: &Run,
        error: &Error,
        node: NodeId,
    ) -> Result<()> {
        let about = base.errors.last().map_or(&About::Other, |last| &last.about);
        let mut culprit = node;
        while let Some(child) = self.failing_child(culprit, base, about)? {
            culprit = child;
        }
        if let About::Duplicate(name) = about {
            return self.join_aliases(culprit, name, error);
        }
        if self.coerce(culprit, base)? {
            return Ok(());
        }
        let error = match is_no_variant(error) {
            true => self.variants_refusal(culprit, base)?.unwrap_or_else(|| error.clone()),
            false if culprit == node && error.path() != Some(&self.trace.borrow().path(node)) => {
                return Err(error.clone());
            }
            false => error.clone(),
        };
        Err(self.placed(error, culprit, about))
    }

    /// Whether a type takes the entry or item `node`, and accepts it.
    pub(super) fn is_taken(&mut self, node: NodeId, base: &Run) -> Result<bool> {
        Ok(!self.echo(&[node])?.is_like(base))
    }

    /// The child of `parent` that a type reads, and that no type accepts.
    fn failing_child(
        &mut self,
        parent: NodeId,
        base: &Run,
        about: &About,
    ) -> Result<Option<NodeId>> {
        let trace = self.trace.borrow();
        let may_fail = |&child: &NodeId| {
            trace.nodes[child].buffered.is_some() || matches!(about, About::Duplicate(_))
        };
        let children: Vec<NodeId> = trace.children(parent).filter(may_fail).collect();
        let is_list = children.first().is_some_and(|&first| trace.nodes[first].key().is_none());
        drop(trace);

        // Nothing after the failure is looked at, though `flatten` reads a map out of order.
        let (mut low, mut high) = (0, children.len());
        while low < high {
            let middle = low.midpoint(high);
            match self.poison(&children[middle..])?.first_hit() {
                Some(_) => low = middle + 1,
                None => high = middle,
            }
        }
        let mut in_a_variant = None;
        for &child in children[..low].iter().rev().take(if is_list { 1 } else { MAX_FIELDS }) {
            let probe = self.poison(&[child])?;
            let Some((last_hit, ..)) = probe.hits().last() else { continue };
            let echo = self.echo(&[child])?;
            // A second key makes an enum's map fail before its content is looked at.
            let is_content = children.len() == 1 && !is_list && {
                let count = |run: &Run| run.errors.iter().filter(|it| it.wanted == VARIANT).count();
                count(&echo) > count(base)
            };
            if !echo.is_like(base) && !is_content {
                continue;
            }
            if last_hit + 1 == probe.errors.len() && probe.failure.is_some() {
                return Ok(Some(child));
            }
            // serde discards this child's error. Only an untagged enum goes on to fail for that.
            in_a_variant = in_a_variant.or(Some(child).filter(|_| *about == About::Other));
        }
        Ok(in_a_variant)
    }

    /// What the variants of an untagged enum had against `node`.
    fn variants_refusal(&mut self, node: NodeId, base: &Run) -> Result<Option<Error>> {
        let probe = self.poison(&[node])?;
        let refusals = probe.refusals(base).unwrap_or_default();
        if let Some(About::Type(found) | About::Content(found)) =
            refusals.first().map(|it| &it.about)
        {
            return Ok(Some(unwanted(found, &probe.wants())));
        }
        // A variant that got past the value's type came closest. Its error is the next one.
        let is_shallow = |at: usize, wanted: &str| {
            base.errors.get(at).is_some_and(|recorded| recorded.wanted == wanted)
        };
        let closest = probe.hits().filter(|(at, _, hit)| !is_shallow(*at, &hit.wanted));
        let closest: Vec<_> = closest.filter_map(|(at, ..)| base.errors.get(at)).collect();
        Ok(match closest[..] {
            [only] => Some(only.error.clone()),
            [] => None,
            _ => base.failure.as_ref().map(|(error, _)| {
                let reasons: Vec<&str> =
                    closest.iter().take(4).map(|it| it.error.message()).collect();
                Error::new(ErrorKind::Mismatch, error.message()).with_hint(reasons.join(", or "))
            }),
        })
    }

    fn placed(&self, error: Error, id: NodeId, about: &About) -> Error {
        let trace = self.trace.borrow();
        let node = &trace.nodes[id];
        let key = node.keys().find(|&key| match (about, &trace.nodes[key]) {
            (About::Unknown(name), key) => key.key() == Some(name),
            (About::Type(found) | About::Content(found), key) => key
                .buffered
                .as_ref()
                .is_some_and(|buffered| buffered.found.as_ref() == Some(&found.words)),
            _ => false,
        });
        let (origin, path, hint) = match (key, about) {
            (Some(key), _) => (trace.nodes[key].origin.as_ref(), trace.path(key), None),
            (_, About::Missing(field)) => {
                let keys = trace.children(id).filter_map(|child| trace.nodes[child].key());
                let path = trace.path(id).join(Step::Key((*field).into()));
                (node.key_origin.as_ref().or(node.origin.as_ref()), path, misspelling(field, keys))
            }
            _ => (node.origin.as_ref(), trace.path(id), None),
        };
        Error::new(error.kind(), error.message())
            .or_at(origin)
            .with_path(path)
            .or_hint(error.hint())
            .or_hint(hint)
    }

    /// Merges the two entries, the first at `culprit` or above it, that both set the field `name`.
    /// Within one layer that is the user's mistake.
    fn join_aliases(&mut self, culprit: NodeId, name: &'static str, error: &Error) -> Result<()> {
        let way: Vec<NodeId> = self.trace.borrow().ancestors(culprit).collect();
        for pair in way.windows(2) {
            let (first, map) = (pair[0], pair[1]);
            let Some([first_at, second_at]) = self.conflicting_entry(first, map)? else { continue };
            let mut trace = self.trace.borrow_mut();
            let (first, second) = (&trace.nodes[first], &trace.nodes[second_at.1]);
            if first.layer == second.layer
                || trace.nodes[map].aliases.contains(&(second_at.0, name))
            {
                return Err(Error::new(error.kind(), error.message())
                    .or_at(second.key_origin.as_ref())
                    .or_also_at(first.key_origin.as_ref(), "it is also set here")
                    .with_path(trace.path(second_at.1)));
            }
            trace.nodes[map].add_alias(first_at.0, name);
            trace.nodes[map].add_alias(second_at.0, name);
            return Ok(());
        }
        Err(error.clone())
    }

    /// `first` and the entry of `map` that is reached only without it, each with its position.
    fn conflicting_entry(
        &mut self,
        first: NodeId,
        map: NodeId,
    ) -> Result<Option<[(usize, NodeId); 2]>> {
        // The trace has only the entries that some pass has reached.
        self.run([(first, Mutation::Omit)])?;
        let mut unreached: Vec<NodeId> =
            self.trace.borrow().children(map).skip_while(|&it| it != first).skip(1).collect();
        while let Some(reached) = self.poison(&unreached)?.first_hit() {
            unreached.retain(|&other| other != reached);
        }
        let poisoned = unreached.iter().map(|&node| (node, Mutation::Poison));
        let second = self.run(poisoned.chain([(first, Mutation::Omit)]))?.first_hit();
        let trace = self.trace.borrow();
        let entry = |node| trace.nodes[map].values().find(|(_, other)| *other == node);
        Ok(entry(first).zip(second.and_then(entry)).map(<[_; 2]>::from))
    }
}
