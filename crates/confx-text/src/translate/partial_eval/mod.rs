//! From the expression form to terms: keeping what the target can say, and working out the rest.
//!
//! The file has been evaluated already, so it is known to be valid and within the limits.

mod blocks;
mod data;
mod imports;
mod text;
mod variables;

use super::Target;
use super::look_ups::LookUps;
use super::term::{Definition, Entries, Id, Term, TermKind};
use crate::File;
use confval::expr::{Expr, Op, Program, Rules};
use confval::tree::{NodeKind, Tree};
use confval::{Error, ErrorKind, Origin, Result, Source, Text, Value};
use indexmap::IndexMap;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

pub(super) struct Residual {
    pub root: Term,
    pub definitions: Vec<Definition>,
    /// The environment variables that the source cannot do without.
    pub needed: HashSet<Text>,
    /// The files whose entries were copied in, and the imports of them.
    pub imported: Vec<(Arc<Source>, Origin)>,
    pub worked_out: WorkedOut,
    pub source: Arc<Source>,
    pub rules: &'static Rules,
}

/// How many of each construct the translation does not keep.
#[derive(Default)]
pub(super) struct WorkedOut {
    pub interpolations: usize,
    pub spreads: usize,
    pub conditionals: usize,
}

/// Evaluates all of `program` that the target cannot express. `value` is its value in an empty
/// environment.
pub(super) fn evaluate(
    file: File<'_>,
    target: Target<'_>,
    tree: &Tree,
    program: Program,
    value: &Value,
) -> Result<Residual> {
    let (rules, source) = (program.rules, tree.source().clone());
    let references = tree.root().descendants().filter(|node| node.kind() == NodeKind::Reference);
    let used_keys = references.filter(|_| rules.keys_are_variables).filter_map(|node| node.name());
    let mut evaluator = PartialEvaluator {
        file,
        target,
        supplied: file.host.vars().into_iter().collect(),
        used_keys: used_keys.map(Text::from).collect(),
        scope: Scope::default(),
        modules: HashMap::new(),
        declared: HashMap::new(),
        current: source.clone(),
        turn: 0,
        depth: 0,
        defaults: 0,
        residual: Residual {
            root: Term::scalar(Value::default()),
            definitions: Vec::new(),
            needed: HashSet::new(),
            imported: Vec::new(),
            worked_out: WorkedOut::default(),
            source,
            rules,
        },
    };
    evaluator.residual.root = match program.root {
        // In a language whose variables belong to the program that reads it, or are its keys at any
        // depth, only the value is translated.
        root if rules.leaves_variables || rules.keys_are_in_scope || root.as_value().is_some() => {
            evaluator.evaluated(value)
        }
        root => evaluator.term(root)?,
    };
    Ok(evaluator.residual)
}

struct PartialEvaluator<'a> {
    file: File<'a>,
    target: Target<'a>,
    residual: Residual,
    supplied: HashMap<String, String>,
    /// The keys of the root that are used as variables.
    used_keys: HashSet<Text>,
    scope: Scope,
    /// The imported files, finished or waiting, by their real paths.
    modules: HashMap<PathBuf, (Scope, Entries)>,
    /// The definitions that stand for look-ups, by name and default, where a target needs those.
    declared: HashMap<(Text, Option<String>), Id>,
    current: Arc<Source>,
    turn: usize,
    /// How many lists and maps are open.
    depth: usize,
    /// How many defaults are open, which are evaluated only if they are taken.
    defaults: usize,
}

type Scope = IndexMap<Text, Binding>;

#[derive(Clone, Copy)]
struct Binding {
    id: Id,
    /// Whether the name is defined only where the environment lacks it.
    is_fallback: bool,
}

impl PartialEvaluator<'_> {
    fn term(&mut self, expr: Expr) -> Result<Term> {
        let (op, at) = match expr {
            Expr::Value(value) => return Ok(self.data(value)),
            Expr::Computed(computed) => *computed,
        };
        match op {
            Op::Block(block) => self.block(block, &at),
            Op::Reference(name) => self.reference(&name),
            Op::Template(parts) => self.template(parts, &at),
            Op::Default(name, default) => self.or_default(&name, default),
            Op::Conditional(parts) => self.conditional(*parts),
            Op::Named(name, inner) => self.term(inner).map(|term| self.name_in_place(name, term)),
            Op::Repr(spelt, inner) => {
                self.term(inner).map(|term| Term { value: spelt.onto(term.value), ..term })
            }
            Op::Lacking(_) => Err(untranslatable(Some(&at))),
        }
    }

    fn conditional(&mut self, [condition, then, otherwise]: [Expr; 3]) -> Result<Term> {
        let mut lost = LookUps::default();
        let holds = self.decide(condition, "this condition", &mut lost)?.as_bool() == Some(true);
        let mut term = self.term(if holds { then } else { otherwise })?;
        term.lost.add_all(&lost);
        self.residual.worked_out.conditionals += 1;
        Ok(term)
    }

    /// The value of `expr` in an empty environment. Any look-up in it decides `what`, and is
    /// `lost`.
    fn decide(&mut self, expr: Expr, what: &'static str, lost: &mut LookUps) -> Result<Value> {
        let term = self.term(expr)?;
        lost.add_deciding(&self.look_ups(&term), what);
        Ok(self.value(&term))
    }

    /// The value of `term` in an empty environment.
    fn value(&self, term: &Term) -> Value {
        match &term.form {
            TermKind::Scalar | TermKind::Text(_) | TermKind::LookUp(_, None) => term.value.clone(),
            TermKind::LookUp(_, Some(default)) => self.value(default),
            TermKind::Variable(id) => self.residual.definitions[*id].value.clone(),
            TermKind::Map(entries) => {
                let entries = entries.all.iter();
                let values = entries.map(|(key, entry)| (key.clone(), self.value(&entry.term)));
                values.collect::<confval::Map>().into()
            }
            TermKind::List(items) => {
                let mut values = Vec::new();
                for item in items {
                    let mut value = self.value(&item.term);
                    match value.as_list_mut().filter(|_| item.is_spread) {
                        Some(more) => values.append(more),
                        None => values.push(value),
                    }
                }
                confval::Kind::List(values).into()
            }
        }
    }

    /// The look-ups that `term` depends on, kept or lost.
    fn look_ups(&self, term: &Term) -> LookUps {
        let (mut found, mut pending) = (LookUps::default(), vec![term]);
        while let Some(term) = pending.pop() {
            found.add_all(&term.lost);
            match &term.form {
                TermKind::Variable(id) => found.add_all(&self.residual.definitions[*id].look_ups),
                TermKind::LookUp(look_up, _) => found.add(look_up),
                TermKind::Map(entries) => entries.spreads.iter().for_each(|spread| {
                    found.add_all(&self.residual.definitions[spread.variable].look_ups);
                }),
                _ => {}
            }
            pending.extend(term.parts().into_iter().rev());
        }
        found
    }

    fn next_turn(&mut self) -> usize {
        self.turn += 1;
        self.turn
    }
}

/// The error for an operation that no language with variables of its own produces.
fn untranslatable(at: Option<&Origin>) -> Error {
    let error = Error::new(ErrorKind::Unwritable, "this cannot be translated").or_at(at);
    error.with_hint("convert the file's value instead")
}
