//! A format that the caller reads itself.

use super::Loader;
use crate::{Error, ErrorKind, Limits, Result, Value};
use confval::Source;
use std::path::Path;
use std::sync::Arc;

type Cause = Box<dyn std::error::Error + Send + Sync>;
type Parse = dyn Fn(&str) -> Result<Value, Cause> + Send + Sync;

#[derive(Clone)]
pub(super) struct Parser(Arc<Parse>);

impl Parser {
    pub fn new<E: Into<Cause>>(
        parse: impl Fn(&str) -> Result<Value, E> + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(move |text| parse(text).map_err(Into::into)))
    }

    /// Nothing is known of places within the file, so each value is placed at its start.
    pub fn read(&self, source: &Arc<Source>, limits: &Limits) -> Result<Value> {
        let mut value = (self.0)(source.text()).map_err(|cause| {
            Error::new(ErrorKind::Syntax, format!("{} cannot be read: {cause}", source.name()))
        })?;
        let start = source.origin(0..0);
        if value.depth() > limits.max_depth() {
            return Err(limits.too_deep().at(start));
        }
        value.walk_mut(&mut |inner| inner.place_at(&start));
        Ok(value)
    }
}

impl Loader {
    pub(super) fn parser_of(&self, source: &Source) -> Option<&Parser> {
        let has_it = |own: &str| {
            Path::new(source.name()).extension().is_some_and(|it| it.eq_ignore_ascii_case(own))
        };
        self.parsers.iter().rfind(|(extension, _)| has_it(extension)).map(|(_, parser)| parser)
    }
}
