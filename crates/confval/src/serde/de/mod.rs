//! Filling serde types from a value, with errors that point into the user's file.

mod compound;
mod fault;
mod fields;
mod reader;
mod retry;

pub(crate) use reader::TOML_DATETIME;

use crate::error::Errors;
use crate::path::Crumb;
use crate::{Error, Path, Result, Value};
use reader::Reader;
use serde::de::DeserializeOwned;
use std::cell::RefCell;
use std::marker::PhantomData;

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

/// Fills a `T` from `value`.
pub fn from_value<T: DeserializeOwned>(value: &Value) -> Result<Filled<T>> {
    let mut guesses = retry::Guesses::default();
    loop {
        let pass = Pass { unused: RefCell::default(), guesses: RefCell::new(guesses) };
        let root = Reader { value, key_origin: None, link: &Link::Root, pass: &pass };
        let outcome = root.read(PhantomData::<T>);
        guesses = pass.guesses.into_inner();
        match outcome {
            Ok(value) => {
                return Ok(Filled { value, unused: pass.unused.into_inner().finish().err() });
            }
            Err(fault) if guesses.retry_after(&fault) => {}
            Err(fault) => return Err(fault.error),
        }
    }
}

/// What one attempt at filling the type learns.
struct Pass {
    unused: RefCell<Errors>,
    guesses: RefCell<retry::Guesses>,
}

/// The way back to the root, kept on the stack so that a path is built only for an error.
enum Link<'a> {
    Root,
    Child(&'a Link<'a>, Crumb<'a>),
}

impl Link<'_> {
    fn crumbs(&self) -> impl Iterator<Item = Crumb<'_>> {
        let mut link = self;
        std::iter::from_fn(move || {
            let Link::Child(parent, crumb) = link else { return None };
            link = parent;
            Some(*crumb)
        })
    }

    fn to_path(&self) -> Path {
        let mut steps: Vec<_> = self.crumbs().map(Crumb::to_step).collect();
        steps.reverse();
        steps.into()
    }
}
