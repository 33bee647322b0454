//! Filling serde types from a value, with errors that point into the user's file.
//!
//! Most types say what they want of each value, and one pass of the `ValueReader` fills them. The rest
//! are the subject of `infer`.

mod coercion;
mod compound;
mod entries;
mod error;
mod infer;
mod key;
mod public;
mod reader;
mod trace;

pub(crate) use error::is_recorded;
pub(crate) use reader::TOML_DATETIME;

use crate::error::Errors;
use crate::path::Crumb;
use crate::value::{Provenance, repr::Repr};
use crate::{Error, Map, MergeOptions, Origin, Path, Result, Step, Value};
use error::{About, DeError, Recorded, recording, type_errors};
use infer::Inference;
use reader::ValueReader;
use serde::de::DeserializeOwned;
use std::cell::{Cell, RefCell};
use std::marker::PhantomData;
use trace::{NodeId, Trace};

/// A filled type, and the keys that it had no field for.
#[derive(Debug)]
#[non_exhaustive]
pub struct Filled<T> {
    /// The filled type.
    pub value: T,
    /// The keys that were not used, each with its place and the field it may have meant.
    /// [`Error::iter`] gives them one by one.
    pub unused: Option<Error>,
}

/// What filling knows beside the value, and what it is asked for.
#[derive(Clone, Copy, Default)]
pub struct FillOptions<'a> {
    /// How the value's layers were merged, so that the type can finish what was left open.
    pub merge: Option<&'a MergeOptions>,
    /// Whether to look for unused keys.
    pub unused: bool,
}

/// Fills a `T` from `value`.
pub fn from_value<T: DeserializeOwned>(value: &Value, options: FillOptions) -> Result<Filled<T>> {
    let attempt = |session: &Session<'_>| {
        let place = Location::root(session);
        recording(|| ValueReader { value, place: &place }.read(PhantomData::<T>))
    };
    let mut session = Session { options, ..Session::default() };
    let (mut outcome, errors) = attempt(&session);
    let mut unused = session.unused.take();
    if session.leaves_doubt(value, outcome.is_ok(), &errors) {
        session.trace = Some(RefCell::new(Trace::new(value)));
        session.options.unused = false;
        let mut run_pass = || {
            let (outcome, errors) = attempt(&session);
            (outcome.err(), errors)
        };
        let is_accepted = outcome.is_ok() && !session.has_blocks.get();
        let conclusions = Inference::run_all(&session, &mut run_pass, is_accepted, options.unused)?;
        if conclusions.is_coerced || outcome.is_err() {
            session.options = options;
            outcome = attempt(&session).0;
            unused = session.unused.take();
        }
        conclusions.unused.into_iter().for_each(|key| unused.push(|| key));
    }
    Ok(Filled { value: outcome.map_err(|DeError(error)| error)?, unused: unused.finish().err() })
}

/// The fields of the struct that a `T` has at `steps`: none, if it has something else there.
pub fn fields_at<T: DeserializeOwned>(steps: &[Step]) -> &'static [&'static str] {
    // Every type refuses a tag, so nothing is filled.
    let end = Repr { tag: Some("!".into()), ..Repr::default() }.onto(Value::default());
    let value = &steps.iter().rev().fold(end, |inner, step| match step {
        Step::Key(key) => Map::from_iter([(key.clone(), inner)]).into(),
        Step::Index(_) => Value { provenance: Provenance::Indexed, ..vec![inner].into() },
    });
    let session = Session::default();
    recording(|| {
        ValueReader { value, place: &Location::root(&session) }.read(PhantomData::<T>).ok()
    });
    session.refused_fields.get()
}

/// What the passes over one value share.
#[derive(Default)]
struct Session<'a> {
    options: FillOptions<'a>,
    unused: RefCell<Errors>,
    /// Whether a type has called `deserialize_any`, as serde does to buffer a value.
    buffered: Cell<bool>,
    /// Whether serde has copied a value while unused keys are looked for.
    may_hide_keys: Cell<bool>,
    /// Whether serde has copied repeated blocks, which a struct would misread with no error.
    has_blocks: Cell<bool>,
    /// The fields of the last struct that refused a value outright.
    refused_fields: Cell<&'static [&'static str]>,
    /// The record of the passes so far. The first pass, usually the only one, keeps none.
    trace: Option<RefCell<Trace>>,
}

impl Session<'_> {
    /// Whether a first pass over `value` with this outcome leaves anything to find out.
    fn leaves_doubt(&self, value: &Value, succeeded: bool, errors: &[Recorded]) -> bool {
        let may_coerce = || {
            let errors = type_errors(errors);
            !errors.is_empty() && coercion::may_answer(value, &errors)
        };
        self.may_hide_keys.get()
            || self.has_blocks.get()
            || errors.iter().any(|recorded| matches!(recorded.about, About::Duplicate(_)))
            || (self.buffered.get() && (!succeeded || may_coerce()))
    }
}

/// Where a value stands. Places are linked on the stack, so that a path is built only for an error.
#[derive(Clone, Copy)]
struct Location<'a> {
    session: &'a Session<'a>,
    parent: Option<&'a Location<'a>>,
    crumb: Option<Crumb<'a>>,
    key_origin: Option<&'a Origin>,
    node: NodeId,
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Plain,
    /// The one item of a list that is not written as a list.
    Lone,
    /// Replaced by bytes that almost every type refuses, with an error that names the node.
    Poison,
    /// Replaced by a character, for the types that accept any bytes.
    OtherPoison,
}

impl<'a> Location<'a> {
    #[inline]
    fn root(session: &'a Session<'a>) -> Self {
        let role = session.trace.as_ref().map_or(Role::Plain, |trace| trace.borrow_mut().enter(0));
        Self { session, parent: None, crumb: None, key_origin: None, node: 0, role }
    }

    /// The place of `value`, which is in this `slot` among the parts of what stands here.
    #[inline]
    fn child<'b>(
        &'b self,
        slot: usize,
        crumb: Option<Crumb<'b>>,
        key_origin: Option<&'b Origin>,
        value: &Value,
    ) -> Location<'b> {
        let (session, parent) = (self.session, Some(self));
        let mut child = Location { session, parent, crumb, key_origin, node: 0, role: Role::Plain };
        if let Some(trace) = &session.trace {
            (child.node, child.role) = trace.borrow_mut().child(self.node, slot, &child, value);
        }
        child
    }

    fn ancestors(&self) -> impl Iterator<Item = &Location<'a>> {
        std::iter::successors(Some(self), |place| place.parent)
    }

    fn to_path(self) -> Path {
        let crumbs = self.ancestors().filter_map(|place| place.crumb);
        let mut steps: Vec<_> = crumbs.map(Crumb::to_step).collect();
        steps.reverse();
        steps.into()
    }
}
