//! A format that the caller reads itself.

use crate::{Error, ErrorKind, Limits, Result, Value};
use confval::{Input, Source};
use std::fmt;
use std::sync::Arc;

type Cause = Box<dyn std::error::Error + Send + Sync>;
type Parse = dyn Fn(&str) -> Result<Value, Cause> + Send + Sync;

/// The function that was given to [`Loader::extension`](super::Loader::extension).
#[derive(Clone)]
pub(crate) struct Parser(Arc<Parse>);

impl Parser {
    pub fn new<E: Into<Cause>>(
        parse: impl Fn(&str) -> Result<Value, E> + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(move |text| parse(text).map_err(Into::into)))
    }

    /// Nothing is known of places within the file, so each value is placed at its start.
    pub fn read(&self, input: Input, limits: &Limits) -> Result<Value> {
        let source = Source::decode(input, limits)?;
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

impl fmt::Debug for Parser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Parser")
    }
}
