//! A [`Loader`](crate::Loader) as a layer of another configuration library.

#[cfg(feature = "config")]
mod config_rs;
#[cfg(feature = "figment")]
mod figment;

use crate::{Error, ErrorKind, Kind, Map, Result, Value};

/// The entries of a whole configuration. Neither library has tags, or any other root.
fn entries(root: &Value) -> Result<&Map> {
    fn refuse_tags(value: &Value) -> Result<()> {
        match value.tag() {
            Some(_) => crate::from_value(value),
            None => value.children().try_for_each(refuse_tags),
        }
    }
    refuse_tags(root)?;
    root.as_map().ok_or_else(|| {
        let message = format!("expected a map, found {}", root.kind().describe());
        Error::new(ErrorKind::Mismatch, message).or_at(root.origin())
    })
}

/// A scalar as a boolean, number, string or null. Untyped text has its guessed type only if that
/// prints the same, so that `1.10` stays `1.10`.
fn plain(value: &Value) -> Kind {
    match (value.kind(), value.untyped_text()) {
        (Kind::Duration(duration), _) => duration.to_plain(None),
        (Kind::DateTime(_) | Kind::Complex(..), _) => Kind::String(value.to_string().into()),
        (Kind::Float(number), Some(text)) if number.to_string() != text => {
            Kind::String(text.into())
        }
        (kind, _) => kind.clone(),
    }
}
