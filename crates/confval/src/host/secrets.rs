//! Keeping the values of environment variables out of messages, as an editor needs.
//!
//! A read is given a label in place of each value, so no message, hover or path can hold the value.
//! The value is put back only to find a file and to validate against a schema.

use crate::{Kind, Value};
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The environment variables that a read asked for and that are set, by name.
#[derive(Default)]
pub struct Secrets(Mutex<BTreeMap<String, String>>);

impl Secrets {
    /// Keeps `value`, and returns the label that stands for it.
    pub(super) fn hide(&self, name: &str, value: String) -> String {
        self.values().insert(name.into(), value);
        label(name)
    }

    /// The names of the variables whose labels are in `text`.
    pub fn names_in(&self, text: &str) -> Vec<String> {
        self.values().keys().filter(|name| text.contains(&label(name))).cloned().collect()
    }

    /// `path` with the real values in place of the labels.
    pub(super) fn reveal_path(&self, path: &Path) -> PathBuf {
        let mut revealed = PathBuf::new();
        for component in path.components() {
            match (component, component.as_os_str().to_str()) {
                (Component::Normal(_), Some(name)) => revealed.push(self.reveal(name)),
                _ => revealed.push(component),
            }
        }
        revealed
    }

    /// Puts the real values into the strings of `value`. Keys keep their labels.
    pub fn reveal_value(&self, value: &mut Value) {
        if self.values().is_empty() {
            return;
        }
        value.walk_mut(&mut |inner| {
            if let Kind::String(text) = inner.kind_mut() {
                *text = self.reveal(text).into();
            }
        });
    }

    fn reveal(&self, text: &str) -> String {
        let mut revealed = text.to_owned();
        if text.contains('‹') {
            for (name, value) in self.values().iter() {
                revealed = revealed.replace(&label(name), value);
            }
        }
        revealed
    }

    fn values(&self) -> MutexGuard<'_, BTreeMap<String, String>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn label(name: &str) -> String {
    format!("‹{name}›")
}
