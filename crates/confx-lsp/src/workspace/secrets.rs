//! Keeping the environment's values out of all that the editor is told.
//!
//! A read is given a label in place of each value, so no message, hover or path can hold one. The
//! value is put back only to find a file and to ask the schema.

use confval::{Kind, Value};
use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

/// The environment variables that a read asked for and that are set, by name.
#[derive(Clone, Default)]
pub struct Secrets(BTreeMap<String, String>);

fn label(name: &str) -> String {
    format!("‹{name}›")
}

impl Secrets {
    /// Keeps `value`, and returns what stands for it.
    pub fn hide(&mut self, name: &str, value: String) -> String {
        self.0.insert(name.into(), value);
        label(name)
    }

    /// The variables whose labels are in `text`.
    pub fn names_in(&self, text: &str) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str).filter(|name| text.contains(&label(name)))
    }

    /// `path` as it would have been put together with the values in it.
    pub fn reveal_path(&self, path: &Path) -> PathBuf {
        let mut revealed = PathBuf::new();
        for part in path.components() {
            match part {
                Component::Normal(name) => match name.to_str().map(|name| self.reveal(name)) {
                    Some(name) => revealed.push(name),
                    None => revealed.push(name),
                },
                other => revealed.push(other),
            }
        }
        revealed
    }

    /// `value` with the values in its strings. Its keys keep their labels.
    pub fn reveal_value(&self, value: &Value) -> Value {
        let mut revealed = value.clone();
        if !self.0.is_empty() {
            revealed.walk_mut(&mut |inner| {
                if let Kind::String(text) = inner.kind_mut() {
                    *text = self.reveal(text).into();
                }
            });
        }
        revealed
    }

    fn reveal(&self, text: &str) -> String {
        let put_back = |text: String, (name, value): (&String, &String)| {
            if text.contains('‹') { text.replace(&label(name), value) } else { text }
        };
        self.0.iter().fold(text.into(), put_back)
    }
}
