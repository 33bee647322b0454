use crate::{Explanation, Filled, Format, Map, Notice, Path, Result, Value};
use confval::{FillOptions, MergeOptions};
use serde::de::DeserializeOwned;
use std::path::PathBuf;

/// What a [`Loader`](crate::Loader) read: one merged value, and what is known about it.
#[derive(Clone, Debug, Default)]
pub struct Config {
    pub(crate) value: Value,
    pub(crate) format: Option<Format>,
    pub(crate) files: Vec<PathBuf>,
    pub(crate) variables: Map,
    pub(crate) notices: Vec<Notice>,
    merge: MergeOptions,
}

impl Config {
    pub(crate) fn new(files: Vec<PathBuf>, merge: MergeOptions) -> Self {
        Self { files, merge, ..Self::default() }
    }

    /// The merged value.
    pub fn value(&self) -> &Value {
        &self.value
    }

    /// The merged value, to keep.
    pub fn into_value(self) -> Value {
        self.value
    }

    /// The value at `path`, whose [`origin`](Value::origin) is where it is written. The error for
    /// a missing path names the nearest key.
    pub fn get(&self, path: &str) -> Result<&Value> {
        Ok(confval::find(&self.value, path)?.1)
    }

    /// Fills a `T` from the value at `path`. An error has the whole path, from the root.
    pub fn get_as<T: DeserializeOwned>(&self, path: &str) -> Result<T> {
        let (path, value) = confval::find(&self.value, path)?;
        let options = FillOptions { merge: Some(&self.merge), unused: false };
        confval::from_value(value, options).map(|filled| filled.value).map_err(|error| {
            let whole = [path.steps(), error.path().map_or(&[], Path::steps)].concat();
            error.with_path(whole.into())
        })
    }

    /// Where the value at `path` was set and what it overrode; for a map, each value in it.
    /// The overridden values are known only if [`Loader::history`](crate::Loader::history) was on.
    pub fn explain(&self, path: &str) -> Result<Vec<Explanation<'_>>> {
        confval::explain(&self.value, path)
    }

    /// Fills a `T`, and reports the keys that it had no field for.
    pub fn deserialize<T: DeserializeOwned>(&self) -> Result<Filled<T>> {
        self.fill(true)
    }

    pub(crate) fn fill<T: DeserializeOwned>(&self, unused: bool) -> Result<Filled<T>> {
        confval::from_value(&self.value, FillOptions { merge: Some(&self.merge), unused })
    }

    /// The format of the first file or text.
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    /// Every file that was read, imported ones too, in order.
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// The inputs, constants or private names that the first file or text defined.
    pub fn variables(&self) -> &Map {
        &self.variables
    }

    /// The warnings, such as of a null that wiped out a map. It has the departures and hints too
    /// if [`Loader::strict`](crate::Loader::strict) was on.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }
}
