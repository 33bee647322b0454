use super::confl::{self, ConflWriter};
use confval::Value;
use confval::write::layout::{self, Marks, Slot, Style};
use confval::write::{Holder, Misfit, TypeSupport, WriteOptions, Writer, emit};
use std::fmt::Write;

pub(crate) struct NatsWriter;

impl Writer for NatsWriter {
    fn type_support(&self) -> TypeSupport {
        ConflWriter.type_support()
    }

    fn check_key(&self, key: &str) -> Option<Misfit> {
        if key.contains('\r') || (key.contains('\'') && key.contains(['"', '\\'])) {
            return Misfit::as_text("a key that needs an escape", key.replace(['\'', '\r'], "_"));
        }
        Misfit::if_empty(key)
    }

    fn check(&self, value: &Value, holder: Holder) -> Option<Misfit> {
        ConflWriter.check(value, holder).filter(|_| value.as_str().is_none())
    }

    fn write(&self, value: &Value, options: &WriteOptions, out: &mut String) {
        layout::write(self, value, options, out);
    }
}

impl Style for NatsWriter {
    fn marks(&self) -> &Marks {
        &Marks { assign: ": ", assign_map: " ", ..Marks::COMMON }
    }

    fn key(&self, name: &str, out: &mut String) {
        key(name, out);
    }

    fn scalar(&self, value: &Value, _margin: &str, out: &mut String) {
        confl::scalar(value, string, out);
    }

    fn terminator(&self, value: &Value, slot: Slot) -> &'static str {
        match (slot.in_list, slot.inline, slot.last) {
            // The server does not end an integer at `]`.
            (true, true, true) if value.as_integer().is_some() => " ",
            (_, _, true) | (false, false, _) => "",
            _ => ",",
        }
    }
}

pub(crate) fn key(name: &str, out: &mut String) {
    let is_bare = name.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c))
        && !name.eq_ignore_ascii_case("include");
    if is_bare { out.push_str(name) } else { out.push_str(&quoted_key(name)) }
}

/// A key has no escapes.
pub(crate) fn quoted_key(name: &str) -> String {
    let quote = if name.contains(['"', '\\']) { "'" } else { "\"" };
    [quote, name, quote].concat()
}

pub(crate) fn string(text: &str, out: &mut String) {
    out.push('"');
    emit::escaped(text, out, |c, out| {
        let is_other_control = c < ' ' && !matches!(c, '\n' | '\r' | '\t');
        is_other_control && write!(out, "\\x{:02X}", u32::from(c)).is_ok()
    });
    out.push('"');
}
