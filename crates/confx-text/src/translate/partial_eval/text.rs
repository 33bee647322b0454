//! Text with variables in it.

use super::{PartialEvaluator, untranslatable};
use crate::translate::look_ups::LookUps;
use crate::translate::term::{Term, TermKind};
use confval::expr::Part;
use confval::{Origin, Result, Value};
use std::rc::Rc;

impl PartialEvaluator<'_> {
    pub(super) fn template(&mut self, parts: Vec<Part>, at: &Origin) -> Result<Term> {
        let (mut kept, mut lost) = (Vec::new(), LookUps::default());
        // The whole text in an empty environment, and how much of it `kept` accounts for.
        let (mut whole, mut done) = (String::new(), 0);
        for part in parts {
            let term = match part {
                Part::Text(text) => Term::string(&text, at),
                Part::Variable(name) => self.reference(&name)?,
                Part::Optional(name, written) => {
                    self.known(&name).unwrap_or_else(|| Term::string(&written, at))
                }
                Part::Prefix(_) | Part::Escape(..) => return Err(untranslatable(Some(at))),
            };
            let value = self.value(&term);
            let start = whole.len();
            whole.push_str(&self.text_of(&value));
            match self.interpolable(&term, &value) {
                Some(variable) => {
                    kept.extend((done < start).then(|| Term::string(&whole[done..start], at)));
                    kept.push(variable);
                    done = whole.len();
                }
                None => {
                    lost.add_deciding(&self.look_ups(&term), "this text");
                    self.residual.worked_out.interpolations +=
                        usize::from(term.variable().is_some());
                }
            }
        }
        let plain = Term { lost, ..Term::string(&whole, at) };
        if kept.is_empty() {
            return Ok(plain);
        }
        kept.extend((done < whole.len()).then(|| Term::string(&whole[done..], at)));
        Ok(Term { form: TermKind::Text(kept), ..plain })
    }

    fn text_of(&self, value: &Value) -> String {
        let text = value.as_str().map(str::to_owned);
        text.or_else(|| (self.residual.rules.interpolate)(value)).unwrap_or_default()
    }

    /// What puts `term`, whose value is `value`, into the target's text, if anything does.
    fn interpolable(&mut self, term: &Term, value: &Value) -> Option<Term> {
        let templates = self.target.capabilities().templates?;
        if !matches!(term.form, TermKind::Variable(_) | TermKind::LookUp(_, None)) {
            return None;
        }
        let varies = |this: &Self, term| this.look_ups(term).iter().any(|one| one.loss.is_none());
        let suits = value.as_str().is_some_and(|text| !text.contains('\n') || varies(self, term));
        if suits || templates.takes_any {
            return Some(term.clone());
        }
        // The same look-ups, with the default as text.
        let (content, passed) = self.content(&Rc::new(term.clone()));
        let is_kept = !passed.is_empty() && passed.iter().all(|one| one.loss.is_none());
        if !is_kept || !passed.is_complete() || !self.look_ups(&content).is_empty() {
            return None;
        }
        let text = Term::string(&self.text_of(value), content.value.origin()?);
        Some(
            passed
                .iter()
                .rfold(text, |default, one| self.look_up(&one.name, &one.at, Some(default))),
        )
    }
}
