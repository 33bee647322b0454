//! Reading one value that a user has typed in a file's own language.

use super::{Language, Separator};
use crate::tree::NodeKind;
use crate::{MemoryHost, Purpose, ReadOptions, Source, Value};

/// The key that the typed text is put under, to make a whole file of it.
const KEY: &str = "v";

impl Language {
    /// The value that all of `text` spells where it stands after a key, such as `20mb`.
    /// Bare text is a string only if it needs no decoding. Nothing is looked up.
    pub fn lone_value(&self, text: &str) -> Option<Value> {
        let before = self.text_before_value();
        let source =
            Source::verbatim("<value>", &[&before, text, &self.text_after_value()].concat());
        let options = ReadOptions::default();
        let host = MemoryHost::new();
        let parsed = self.parse(&source, &options, &host, Purpose::ValueAndTree).ok()?;

        let node = parsed.tree.starting_at(before.len()).find(|node| node.kind().is_value())?;
        if node.end() != before.len() + text.len() {
            return None;
        }
        let document = parsed.lowered.evaluate(&options, &host).ok()?;
        let mut value = document.value.as_map()?.get(KEY)?.clone();
        if node.kind() == NodeKind::Bare && value.as_str() != Some(text) {
            return None;
        }

        // The text of an untyped value is kept in its origin.
        value.walk_mut(&mut |inner| {
            if inner.untyped_text().is_none() {
                inner.origin = None;
            }
        });
        Some(value)
    }

    /// The start of a file whose only entry is [`KEY`].
    fn text_before_value(&self) -> String {
        let mut text = String::new();
        if self.punctuation.has_root_braces {
            text.push_str("{\n");
            text.push_str(self.punctuation.indent);
        }
        (self.punctuation.key)(KEY, &mut text);
        text + self.punctuation.assign
    }

    /// The end of a file whose only entry is [`KEY`].
    fn text_after_value(&self) -> String {
        let terminator = match self.punctuation.in_maps {
            Separator::After(mark) => mark,
            _ => "",
        };
        let closing = if self.punctuation.has_root_braces { "}\n" } else { "" };
        format!("{terminator}\n{closing}")
    }
}
