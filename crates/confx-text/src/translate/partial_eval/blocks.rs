//! Lists and maps: entries, chains of keys, and spreads.

use super::{PartialEvaluator, untranslatable};
use crate::translate::look_ups::LookUps;
use crate::translate::term::{Entries, Entry, Id, Item, Site, Spread, Term, TermKind};
use confval::capabilities::Spreads;
use confval::expr::{Action, Block, Expr, Known, Name, Op, Statement};
use confval::{Origin, Result, Text};
use std::rc::Rc;

/// A map that is being built.
#[derive(Default)]
pub(super) struct Open {
    pub entries: Entries,
    pub lost: LookUps,
}

impl PartialEvaluator<'_> {
    pub(super) fn block(&mut self, block: Block, at: &Origin) -> Result<Term> {
        self.depth += 1;
        let term = match block.known {
            Known::List(items) => {
                let items = items.into_iter().map(|item| self.item(item)).collect();
                self.list(items, block.statements, at)?
            }
            Known::Map(known, _) => {
                let Open { entries, lost } = self.map(known, block.statements)?;
                Term { lost, ..Term::new(TermKind::Map(Box::new(entries)), at) }
            }
        };
        self.depth -= 1;
        Ok(term)
    }

    fn list(&mut self, mut items: Vec<Item>, more: Vec<Statement>, at: &Origin) -> Result<Term> {
        let mut lost = LookUps::default();
        for statement in more {
            let (expr, is_spread) = match statement.action {
                Action::Item(item) => (item, false),
                Action::Spread(other) => (other, true),
                _ => return Err(untranslatable(Some(at))),
            };
            let site = Site::at(expr.origin());
            let item = Item { site, term: self.term(expr)?, is_spread };
            self.add_item(item, &mut items, &mut lost);
        }
        Ok(Term { lost, ..Term::new(TermKind::List(items), at) })
    }

    fn add_item(&mut self, item: Item, items: &mut Vec<Item>, lost: &mut LookUps) {
        let has_spreads =
            matches!(self.target.capabilities().spreads, Some(Spreads::Overriding(_)));
        if !item.is_spread || (has_spreads && self.spreadable(&item.term).is_some()) {
            return items.push(item);
        }
        let (content, passed) = self.content(&Rc::new(item.term));
        lost.add_deciding(&passed, "what is spread");
        self.residual.worked_out.spreads += 1;
        let first = items.len();
        if let TermKind::List(more) = &content.form {
            items.extend_from_slice(more);
        }
        if let Some(first) = items.get_mut(first) {
            first.site.spread = item.site.own;
        }
    }

    pub(super) fn map(&mut self, known: confval::Map, statements: Vec<Statement>) -> Result<Open> {
        let mut map = Open::default();
        for (key, at, value) in known.into_entries() {
            let term = self.data(value);
            self.set_own(&mut map.entries, key, at, term);
        }
        for statement in statements {
            match statement.action {
                Action::Set { parents, key, value } => {
                    self.entry(&mut map, &parents, key, value)?
                }
                Action::Define { name, value, unless_set } => {
                    self.define(name, value, unless_set)?
                }
                Action::Spread(other) => self.spread_expr(&mut map, other)?,
                Action::Import(import) => self.import(&mut map, *import)?,
                _ => return Err(untranslatable(None)),
            }
        }
        Ok(map)
    }

    fn entry(&mut self, map: &mut Open, parents: &[Name], key: Expr, value: Expr) -> Result<()> {
        let at = key.origin().cloned();
        let key = Text::from(self.decide(key, "this key", &mut map.lost)?.as_str().unwrap_or(""));
        let term = self.term(value)?;
        if parents.is_empty() {
            self.set_own(&mut map.entries, key, at, term);
            return Ok(());
        }
        let mut entries = &mut map.entries;
        for parent in parents {
            let Some(inner) = self.reopen(entries, parent) else { return Ok(()) };
            entries = inner;
        }
        self.set(entries, key, Site::at(at.as_ref()), term);
        Ok(())
    }

    /// Sets a key of the block itself, which in the root may be a variable too.
    pub(super) fn set_own(
        &mut self,
        map: &mut Entries,
        key: Text,
        at: Option<Origin>,
        mut term: Term,
    ) {
        if self.depth == 1 {
            if let Some(origin) = at.clone().filter(|_| self.used_keys.contains(&key)) {
                term = self.name_in_place(Name { text: key.clone(), origin }, term);
            }
            let named = term.variable().map(|id| &mut self.residual.definitions[id]);
            if let Some(named) = named.filter(|one| one.is_in_place && one.first_use.is_none()) {
                named.root_key = Some(key.clone());
            }
        }
        self.set(map, key, Site::at(at.as_ref()), term);
    }

    /// A key that is set again keeps its place, unless a spread that stays had brought it.
    pub(super) fn set(&mut self, map: &mut Entries, key: Text, mut site: Site, term: Term) {
        let old = map.all.get_mut(&key).filter(|old| old.from.is_none());
        let (turn, spread) = old.map(|old| (old.turn, old.site.spread.take())).unzip();
        site.spread = site.spread.or(spread.flatten());
        let turn = turn.unwrap_or_else(|| self.next_turn());
        map.all.insert(key, Entry { site, term, from: None, turn });
    }

    /// The map at `key`, made the outer one's own so that it can be changed.
    fn reopen<'m>(&mut self, outer: &'m mut Entries, key: &Name) -> Option<&'m mut Entries> {
        let empty = Term::new(TermKind::Map(Box::default()), &key.origin);
        let fresh = match outer.all.get(&key.text) {
            None => Some(empty),
            Some(old) if old.term.entries().is_some() => old.from.map(|_| old.term.clone()),
            Some(old) => {
                let mut map = Open::default();
                self.spread(&mut map, old.term.clone(), None, false);
                Some(Term { form: TermKind::Map(Box::new(map.entries)), lost: map.lost, ..empty })
            }
        };
        if let Some(term) = fresh {
            self.set(outer, key.text.clone(), Site::at(Some(&key.origin)), term);
        }
        match &mut outer.all.get_mut(&key.text)?.term.form {
            TermKind::Map(inner) => Some(inner),
            _ => None,
        }
    }

    fn spread_expr(&mut self, map: &mut Open, expr: Expr) -> Result<()> {
        let (expr, fills) = match expr {
            Expr::Computed(computed) => match *computed {
                (Op::Lacking(inner), _) => (inner, true),
                other => (Expr::Computed(Box::new(other)), false),
            },
            value => (value, false),
        };
        // A map that is written in place has a place for each of its own entries.
        let is_reference =
            matches!(&expr, Expr::Computed(computed) if matches!(computed.0, Op::Reference(_)));
        let at = expr.origin().filter(|_| is_reference).cloned();
        let term = self.term(expr)?;
        self.spread(map, term, at, fills);
        Ok(())
    }

    /// Copies in the entries of a map, or if it `fills` of a list of maps.
    fn spread(&mut self, map: &mut Open, term: Term, mut at: Option<Origin>, fills: bool) {
        let kept = self.spreadable(&term);
        let (content, passed) = self.content(&Rc::new(term));
        map.lost.add_deciding(&passed, "what is spread");
        if let TermKind::List(maps) = &content.form {
            return maps
                .iter()
                .for_each(|one| self.spread(map, one.term.clone(), at.take(), fills));
        }
        let turn = self.next_turn();
        let from = kept.map(|variable| {
            map.entries.spreads.push(Spread { variable, at: at.take(), turn, fills });
            map.entries.spreads.len() - 1
        });
        self.residual.worked_out.spreads += usize::from(at.is_some());
        for (key, entry) in content.entries().into_iter().flat_map(|entries| &entries.all) {
            if fills && map.entries.all.contains_key(key) {
                continue;
            }
            let site =
                Site { spread: at.take().or(entry.site.spread.clone()), ..entry.site.clone() };
            let term = entry.term.clone();
            match from {
                Some(_) => {
                    _ = map.entries.all.insert(key.clone(), Entry { site, term, from, turn })
                }
                None => self.set(&mut map.entries, key.clone(), site, term),
            }
        }
    }

    /// The variable that `term` is, if the target can spread that.
    fn spreadable(&self, term: &Term) -> Option<Id> {
        let id = term.variable().filter(|_| self.target.capabilities().spreads.is_some())?;
        (term.lost.is_empty() && self.residual.definitions[id].content.1.is_empty()).then_some(id)
    }
}
