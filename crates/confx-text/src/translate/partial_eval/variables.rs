//! Definitions, references, and look-ups in the environment.

use super::{Binding, PartialEvaluator, untranslatable};
use crate::translate::hidden::stand_in;
use crate::translate::look_ups::{LookUp, LookUps, Loss};
use crate::translate::term::{Definition, Id, Term, TermKind};
use confval::capabilities::{DefinedAt, LookUps as Spelling};
use confval::expr::{Environment, Expr, Name};
use confval::{Origin, Result, Text};
use std::rc::Rc;

impl PartialEvaluator<'_> {
    pub(super) fn define(&mut self, name: Name, value: Expr, unless_set: bool) -> Result<()> {
        if unless_set && self.known(&name).is_some() {
            return Ok(());
        }
        let (mut own_name, term) = match unless_set {
            true => (name.text.clone(), self.or_default(&name, value)?),
            false => (name.text.clone(), self.term(value)?),
        };
        let term = match self.prefixed(&name.text) {
            Some(variable) => {
                own_name = variable.into();
                self.look_up(variable, &name.origin, Some(term))
            }
            None => term,
        };
        let is_declared = |id: &Id| {
            let declared = &self.residual.definitions[*id];
            declared.at.is_none() && declared.look_up().is_some_and(|one| one.name == own_name)
        };
        let declared = term.variable().filter(|_| term.lost.is_empty()).filter(is_declared);
        let id = declared.unwrap_or_else(|| self.add_definition(own_name, term));
        self.residual.definitions[id].at = Some(name.origin);
        self.scope.insert(name.text, Binding { id, is_fallback: unless_set });
        Ok(())
    }

    /// Names `term`, and gives what stands in its place.
    pub(super) fn name_in_place(&mut self, name: Name, term: Term) -> Term {
        let id = self.add_definition(name.text.clone(), term);
        self.residual.definitions[id].is_in_place = true;
        self.scope.insert(name.text, Binding { id, is_fallback: false });
        self.use_of(id, &name.origin)
    }

    fn add_definition(&mut self, name: Text, term: Term) -> Id {
        let term = Rc::new(term);
        let definition = Definition {
            name,
            at: None,
            turn: self.next_turn(),
            is_in_place: false,
            root_key: None,
            first_use: None,
            value: self.value(&term),
            look_ups: self.look_ups(&term),
            content: self.content(&term),
            term,
        };
        self.residual.definitions.push(definition);
        self.residual.definitions.len() - 1
    }

    /// What `term` comes to, past any variables and look-ups, and those look-ups in order.
    pub(super) fn content(&self, term: &Rc<Term>) -> (Rc<Term>, LookUps) {
        let mut passed = term.lost.clone();
        if let TermKind::LookUp(look_up, _) = &term.form {
            passed.add(look_up);
        }
        let (content, further) = match &term.form {
            TermKind::Variable(id) => self.residual.definitions[*id].content.clone(),
            TermKind::LookUp(_, Some(default)) => self.content(default),
            _ => return (term.clone(), passed),
        };
        passed.add_all(&further);
        (content, passed)
    }

    pub(super) fn reference(&mut self, name: &Name) -> Result<Term> {
        if let Some(term) = self.known(name) {
            return Ok(term);
        }
        let variable = self.outside(name)?;
        if self.defaults == 0 {
            self.residual.needed.insert(variable.into());
        }
        Ok(self.look_up(variable, &name.origin, None))
    }

    pub(super) fn or_default(&mut self, name: &Name, default: Expr) -> Result<Term> {
        if let Some(term) = self.known(name) {
            return Ok(term);
        }
        let variable = self.outside(name)?;
        self.defaults += 1;
        let default = self.term(default)?;
        self.defaults -= 1;
        Ok(self.look_up(variable, &name.origin, Some(default)))
    }

    /// The variable's value, if the file defines it or the caller supplies it.
    pub(super) fn known(&mut self, name: &Name) -> Option<Term> {
        let defined = self.scope.get(&name.text).map(|binding| binding.id);
        if let Some(id) = defined {
            self.residual.definitions[id].first_use.get_or_insert_with(|| name.origin.clone());
        }
        let supplied = |key: &str| Some(Term::string(self.supplied.get(key)?, &name.origin));
        let winner = self.prefixed(&name.text).and_then(supplied);
        winner
            .or_else(|| Some(self.use_of(defined?, &name.origin)))
            .or_else(|| supplied(&name.text))
    }

    /// A use of a variable, or its value where the target cannot have that variable.
    fn use_of(&self, id: Id, at: &Origin) -> Term {
        let definition = &self.residual.definitions[id];
        let is_dropped = definition.value.is_null()
            && self.target.lacks_nulls()
            && definition.look_ups.iter().all(|one| one.loss.is_some());
        let is_kept = self.target.capabilities().variables.is_some_and(|variables| {
            // An anchor can stand on a value, but not on an alias.
            !matches!(variables.place, DefinedAt::FirstUse(_))
                || definition.term.variable().is_none()
        });
        match is_kept && !is_dropped {
            true => Term::new(TermKind::Variable(id), at),
            false => Term::clone(&definition.term),
        }
    }

    /// The environment variable that `name` stands for by its prefix.
    fn prefixed<'n>(&self, name: &'n str) -> Option<&'n str> {
        let Environment::Prefixed(prefix) = self.residual.rules.environment else { return None };
        name.strip_prefix(prefix)
    }

    /// The environment variable that gives `name` a value when nothing else does.
    fn outside<'n>(&self, name: &'n Name) -> Result<&'n str> {
        let is_open = matches!(self.residual.rules.environment, Environment::Fallback);
        let variable = self.prefixed(&name.text).or(is_open.then_some(&name.text));
        variable.ok_or_else(|| untranslatable(Some(&name.origin)))
    }

    /// The environment's `name`, or else `default`, as the target says that.
    pub(super) fn look_up(&mut self, name: &str, at: &Origin, default: Option<Term>) -> Term {
        let has_default = default.is_some();
        let look_up = LookUp { name: name.into(), at: at.clone(), has_default, loss: None };
        let (capabilities, unset) = (self.target.capabilities(), Term::string(&stand_in(name), at));
        let is_name = |name: &str| capabilities.variables.is_some_and(|all| (all.is_name)(name));
        let needs_definition = match capabilities.look_ups {
            Some(Spelling::Undefined(_)) if is_name(name) => false,
            Some(Spelling::Prefixed(prefix)) if is_name(&format!("{prefix}{name}")) => true,
            _ => {
                let mut term = default.unwrap_or(unset);
                term.lost.add(&LookUp { loss: Some(Loss::Unspellable), ..look_up });
                return term;
            }
        };
        let likeness = match &default {
            None => Some(None),
            Some(default) => likeness(default).map(Some),
        };
        let term =
            Term { form: TermKind::LookUp(Box::new(look_up), default.map(Rc::new)), ..unset };
        if !needs_definition {
            return term;
        }
        let key = likeness.map(|likeness| (Text::from(name), likeness));
        let declared = key.as_ref().and_then(|key| self.declared.get(key)).copied();
        let id = declared.unwrap_or_else(|| self.add_definition(name.into(), term));
        self.declared.extend(key.map(|key| (key, id)));
        Term::new(TermKind::Variable(id), at)
    }
}

/// A key by which two simple defaults can be compared.
fn likeness(default: &Term) -> Option<String> {
    match default.form {
        _ if !default.lost.is_empty() => None,
        TermKind::Scalar => Some(format!("{:?}", default.value)),
        TermKind::Variable(id) => Some(id.to_string()),
        _ => None,
    }
}
