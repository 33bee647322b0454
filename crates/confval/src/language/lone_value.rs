//! Reading one value that a user has typed in a file's own language.

use super::Language;
use crate::tree::NodeKind;
use crate::write::WriteOptions;
use crate::{Map, MemoryHost, ReadOptions, Source, Value};

impl Language {
    /// The value that all of `text` spells where it stands after a key, such as UCL's `20mb`.
    /// Bare text is a string only if it needs no decoding. Nothing is looked up.
    pub fn lone_value(&self, text: &str) -> Option<Value> {
        let frame = Map::from_iter([("v", Value::from(0))]).into();
        let frame = self.write(&frame, &WriteOptions::default()).ok()?.text;
        let (before, after) = frame.split_once('0')?;
        let source = Source::verbatim("<value>", &format!("{before}{text}{after}"));
        let recovered = self.recover(&source, &ReadOptions::default(), Some(&MemoryHost::new()));
        let node = recovered.tree.starting_at(before.len()).find(|node| node.kind().is_value())?;
        let is_whole = recovered.errors.is_empty() && node.end() == before.len() + text.len();
        let mut value = recovered.document.filter(|_| is_whole)?.value.as_map()?.get("v")?.clone();
        if node.kind() == NodeKind::Bare && value.as_str() != Some(text) {
            return None;
        }
        value.walk_mut(&mut |inner| {
            if inner.untyped_text().is_none() {
                inner.origin = None;
            }
        });
        Some(value)
    }
}
