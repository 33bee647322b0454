//! Which variables the translation keeps, and which look-ups it has and has lost.

use crate::translate::Target;
use crate::translate::look_ups::{LookUp, Loss, Lost};
use crate::translate::partial_eval::Residual;
use crate::translate::term::{Definition, Id, Term, TermKind};
use confval::Text;
use confval::capabilities::{DefinedAt, LookUps};
use confval::write::WriteOptions;
use std::collections::HashMap;

pub(super) struct Usage {
    kept: Vec<bool>,
    uses: Vec<Uses>,
    /// How many look-ups there are of each environment variable.
    pub look_ups: HashMap<Text, usize>,
    pub lost: Lost,
}

#[derive(Clone, Copy, Default)]
struct Uses {
    count: usize,
    /// Whether some use is in a spread or in text.
    is_indirect: bool,
}

impl Usage {
    pub fn take(residual: &Residual, target: Target<'_>) -> Self {
        let count = residual.definitions.len();
        let (kept, uses) = (vec![false; count], vec![Uses::default(); count]);
        let mut usage = Self { kept, uses, look_ups: HashMap::new(), lost: Lost::default() };
        usage.count(&residual.root);
        let Some(variables) = target.capabilities().variables else { return usage };
        let needs_use = matches!(variables.place, DefinedAt::FirstUse(_));
        for (id, definition) in residual.definitions.iter().enumerate().rev() {
            let Uses { count, is_indirect } = usage.uses[id];
            if count == 0 && (needs_use || !is_spare(definition, residual, target)) {
                continue;
            }
            // An anchor on a value that is used only once is of no use.
            usage.kept[id] = count != 1 || !(needs_use || (definition.is_in_place && !is_indirect));
            usage.count(&definition.term);
            let is_declared = matches!(target.capabilities().look_ups, Some(LookUps::Prefixed(_)));
            let bare = definition.look_up().filter(|one| is_declared && !one.has_default);
            if let Some(bare) = bare.filter(|one| !residual.needed.contains(&one.name)) {
                usage.lost.0.push(LookUp { loss: Some(Loss::AlwaysNeeded), ..bare.clone() });
            }
        }
        usage.lost.0.sort_by_key(|one| one.at.range().start);
        usage
    }

    pub fn is_kept(&self, id: Id) -> bool {
        self.kept[id]
    }

    fn count(&mut self, term: &Term) {
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            self.lost.0.extend(term.lost.iter().cloned());
            match &term.form {
                TermKind::Scalar => {}
                TermKind::Variable(id) => self.uses[*id].count += 1,
                TermKind::LookUp(one, _) => {
                    *self.look_ups.entry(one.name.clone()).or_default() += 1
                }
                TermKind::Text(parts) => self.note_indirect(parts.iter()),
                TermKind::List(items) => {
                    self.note_indirect(items.iter().filter(|it| it.is_spread).map(|it| &it.term));
                }
                TermKind::Map(entries) => entries.spreads.iter().for_each(|spread| {
                    let uses = &mut self.uses[spread.variable];
                    *uses = Uses { count: uses.count + 1, is_indirect: true };
                }),
            }
            pending.extend(term.parts().into_iter().rev());
        }
    }

    fn note_indirect<'t>(&mut self, terms: impl Iterator<Item = &'t Term>) {
        terms.filter_map(Term::variable).for_each(|id| self.uses[id].is_indirect = true);
    }
}

/// Whether the source never used `definition` either, and keeping it costs nothing.
fn is_spare(definition: &Definition, residual: &Residual, target: Target<'_>) -> bool {
    let exactly = WriteOptions { fragment: true, ..WriteOptions::default() };
    let is_harmless = |one: &LookUp| {
        one.loss.is_none() && (one.has_default || residual.needed.contains(&one.name))
    };
    definition.first_use.is_none()
        && definition.at.as_ref().is_some_and(|at| at.is_in(&residual.source))
        && definition.look_ups.iter().all(is_harmless)
        && target.language.write(&definition.value, &exactly).is_ok_and(|it| it.notices.is_empty())
}
