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
use super::term::{Definition, Entries, Form, Id, Term};
use crate::File;
use confval::expr::{Expr, Op, Program, Rules};
use confval::tree::{NodeKind, Tree};
use confval::{Error, ErrorKind, Origin, Result, Source, Text, Value};
use indexmap::IndexMap;
use std::collections::{HashMap, HashSet};
use std::path::PathBuf;
use std::sync::Arc;

pub(super) struct Draft {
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

/// Drafts `program`, whose tree is `tree` and whose value is `value` while nothing is set.
pub(super) fn draft(
    file: File<'_>,
    target: Target<'_>,
    tree: &Tree,
    program: Program,
    value: &Value,
) -> Result<Draft> {
    let (rules, source) = (program.rules, tree.source().clone());
    let references = tree.root().descendants().filter(|node| node.kind() == NodeKind::Reference);
    let used_keys = references.filter(|_| rules.keys_are_variables).filter_map(|node| node.name());
    let mut drafter = Drafter {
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
        draft: Draft {
            root: Term::scalar(Value::default()),
            definitions: Vec::new(),
            needed: HashSet::new(),
            imported: Vec::new(),
            worked_out: WorkedOut::default(),
            source,
            rules,
        },
    };
    drafter.draft.root = match program.root {
        // Where the variables are all the reading program's, the value is all that there is.
        root if rules.leaves_variables || root.as_value().is_some() => drafter.evaluated(value),
        root => drafter.term(root)?,
    };
    Ok(drafter.draft)
}

struct Drafter<'a> {
    file: File<'a>,
    target: Target<'a>,
    draft: Draft,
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

impl Drafter<'_> {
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
            Op::Spelt(spelt, inner) => {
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
        self.draft.worked_out.conditionals += 1;
        Ok(term)
    }

    /// The value of `expr` while nothing is set. Any look-up in it decides `what`, and is `lost`.
    fn decide(&mut self, expr: Expr, what: &'static str, lost: &mut LookUps) -> Result<Value> {
        let term = self.term(expr)?;
        lost.add_deciding(&self.look_ups(&term), what);
        Ok(self.value(&term))
    }

    /// The value of `term` while nothing is set.
    fn value(&self, term: &Term) -> Value {
        match &term.form {
            Form::Scalar | Form::Text(_) | Form::LookUp(_, None) => term.value.clone(),
            Form::LookUp(_, Some(default)) => self.value(default),
            Form::Variable(id) => self.draft.definitions[*id].value.clone(),
            Form::Map(entries) => {
                let entries = entries.all.iter();
                let values = entries.map(|(key, entry)| (key.clone(), self.value(&entry.term)));
                values.collect::<confval::Map>().into()
            }
            Form::List(items) => {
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
                Form::Variable(id) => found.add_all(&self.draft.definitions[*id].look_ups),
                Form::LookUp(look_up, _) => found.add(look_up),
                Form::Map(entries) => entries.spreads.iter().for_each(|spread| {
                    found.add_all(&self.draft.definitions[spread.variable].look_ups);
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

/// For what no language that has variables of its own lowers to.
fn untranslatable(at: Option<&Origin>) -> Error {
    let error = Error::new(ErrorKind::Unwritable, "this cannot be translated").or_at(at);
    error.with_hint("convert the file's value instead")
}
