//! The look-ups in the environment that a value depends on, and refusing those that are lost.

use super::Target;
use confval::error::{Errors, Flag, Notices, how_to_supply, quoted};
use confval::{Error, ErrorKind, Notice, NoticeKind, Origin, Result, Text, phrase};
use std::collections::HashSet;

/// A value records at most this many look-ups of each kind, so that copying it takes constant time.
const MAX_PER_KIND: usize = 8;

/// One place where the source reads the environment.
#[derive(Clone)]
pub(super) struct LookUp {
    pub name: Text,
    pub at: Origin,
    pub has_default: bool,
    /// Why the translation does not do as the source does here, if it does not.
    pub loss: Option<Loss>,
}

impl LookUp {
    pub fn lost(confval::LookUp { name, at, has_default }: &confval::LookUp) -> Self {
        let loss = Some(Loss::Decides("this value"));
        Self { name: name.clone(), at: at.clone(), has_default: *has_default, loss }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Loss {
    /// The target has no look-ups, or none of this name.
    Unspellable,
    /// It decides this, which the target cannot leave open.
    Decides(&'static str),
    /// The source needs it only where another is not set, and the target would always.
    AlwaysNeeded,
}

#[derive(Clone, Default)]
pub(super) struct LookUps(Vec<LookUp>);

impl LookUps {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &LookUp> {
        self.0.iter()
    }

    /// Whether none can have been left out.
    pub fn is_complete(&self) -> bool {
        self.0.len() < MAX_PER_KIND
    }

    pub fn add(&mut self, new: &LookUp) {
        let sort = |one: &LookUp| (one.has_default, one.loss.is_some());
        let alike = || self.0.iter().filter(|old| sort(old) == sort(new));
        if alike().count() < MAX_PER_KIND && alike().all(|old| old.name != new.name) {
            self.0.push(new.clone());
        }
    }

    pub fn add_all(&mut self, others: &Self) {
        others.iter().for_each(|other| self.add(other));
    }

    /// Adds `others` as lost, since their defaults have decided `what` once and for all.
    pub fn add_deciding(&mut self, others: &Self, what: &'static str) {
        for other in others.iter() {
            self.add(&LookUp { loss: other.loss.or(Some(Loss::Decides(what))), ..other.clone() });
        }
    }
}

/// Every lost look-up that the translation would depend on.
#[derive(Default)]
pub(super) struct Lost(pub Vec<LookUp>);

impl Lost {
    /// The notices of a lossy translation, or else the refusals, with any `others`.
    pub fn report(&self, target: Target<'_>, others: Option<&Error>) -> Result<Vec<Notice>> {
        let (mut refusals, mut notices) = (Errors::default(), Notices::default());
        let (title, mut seen) = (target.language.title, HashSet::new());
        for one in self.0.iter().filter(|one| seen.insert((&*one.name, one.has_default))) {
            let name = quoted(&one.name);
            let (problem, nearest) = match one.loss {
                Some(Loss::Decides(what)) => (
                    format!(
                        "{name} in the environment decides {what}, which {title} cannot leave open"
                    ),
                    one.has_default.then_some("takes its default"),
                ),
                Some(Loss::AlwaysNeeded) => (
                    format!(
                        "{title} would need {name} in the environment even where this default is not taken"
                    ),
                    Some("writes it all the same"),
                ),
                _ => (
                    format!("{title} cannot look up {name} in the environment"),
                    one.has_default.then_some("writes its default"),
                ),
            };
            let error = |message| Error::phrased(ErrorKind::Unwritable, message).at(one.at.clone());
            let way_out = nearest.map(|nearest| phrase![Flag::new("lossy"), " ", nearest]);
            let advice = match way_out {
                Some(way_out) if target.options.lossy => {
                    notices.push(NoticeKind::Lossy, || error(phrase![problem, ", so ", way_out]));
                    continue;
                }
                Some(way_out) => phrase![way_out, "; or "],
                None => phrase!["it has no default; "],
            };
            refusals.push(|| error(problem.into()).advise(advice.then(how_to_supply(&one.name))));
        }
        if let Some(others) = others.filter(|_| self.0.is_empty()) {
            return Err(others.clone());
        }
        others.into_iter().flat_map(Error::iter).for_each(|other| refusals.push(|| other.clone()));
        refusals.finish().map(|()| notices.finish())
    }
}
