use confval::syntax::indent_of;
use confval::write::layout::{self, Marks, Slot, Style};
use confval::write::{Holder, Misfit, TypeSupport, WriteOptions, Writer, emit};
use confval::{Kind, Value};

const NEEDS_ESCAPES: Misfit =
    Misfit::Unportable("decodes no escapes, and this cannot be written without");

pub(crate) struct ConflWriter;

impl Writer for ConflWriter {
    fn type_support(&self) -> TypeSupport {
        TypeSupport { null: false, datetimes: true, ..TypeSupport::BASIC }
    }

    fn check_key(&self, key: &str) -> Option<Misfit> {
        Misfit::if_empty(key).or(quote_for(key).is_none().then_some(NEEDS_ESCAPES))
    }

    fn check(&self, value: &Value, _: Holder) -> Option<Misfit> {
        match value.kind() {
            Kind::String(text) if quote_for(text).is_none() => Some(NEEDS_ESCAPES),
            Kind::String(text) if is_unindented(text) => {
                Some(Misfit::Unportable("takes the first line's indentation off every line"))
            }
            Kind::DateTime(datetime) if datetime.has_offset() && !is_zulu(datetime.as_str()) => {
                Some(Misfit::Unportable("has only date-times in whole seconds that end in `Z`"))
            }
            _ => None,
        }
    }

    fn write(&self, value: &Value, options: &WriteOptions, out: &mut String) {
        layout::write(self, value, options, out);
    }
}

impl Style for ConflWriter {
    fn marks(&self) -> &Marks {
        &Marks { assign_map: " ", ..Marks::COMMON }
    }

    fn key(&self, name: &str, out: &mut String) {
        key(name, out);
    }

    fn scalar(&self, value: &Value, _margin: &str, out: &mut String) {
        scalar(value, string, out);
    }

    fn text_block(&self, text: &str, margin: &str, out: &mut String) -> bool {
        let suits = emit::is_plain_lines(text)
            && !text.starts_with(char::is_whitespace)
            && !text.ends_with('\n')
            && text.lines().all(|line| !line.trim_start().starts_with(')'));
        if suits {
            out.push_str(" (\n");
            for line in text.lines() {
                out.extend(if line.is_empty() {
                    ["", "", "", "\n"]
                } else {
                    [margin, "  ", line, "\n"]
                });
            }
            out.push(')');
        }
        suits
    }

    fn terminator(&self, value: &Value, slot: Slot) -> &'static str {
        // After an inner list, the Go lexer takes a `,` or `]` for part of a bare word.
        let needs_space = value.as_bool().is_some() && slot.after_container;
        match (slot.in_list, slot.inline, slot.last) {
            (true, true, true) if needs_space => " ",
            (true, true, false) if needs_space => " ,",
            (true, false, _) if needs_space => "",
            (_, _, true) | (false, false, _) => "",
            (true, ..) => ",",
            (false, true, _) => ";",
        }
    }
}

/// A scalar of confl or NATS, which differ only in how they write a `string`.
pub(super) fn scalar(value: &Value, string: fn(&str, &mut String), out: &mut String) {
    match value.kind() {
        Kind::String(text) => string(text, out),
        Kind::DateTime(datetime) if !datetime.has_offset() => string(datetime.as_str(), out),
        Kind::Float(number) => emit::plain_float(*number, out),
        _ => emit::bare(value, out),
    }
}

pub(crate) fn key(name: &str, out: &mut String) {
    let is_bare = name.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || "_-./".contains(c));
    if is_bare { out.push_str(name) } else { string(name, out) }
}

fn string(text: &str, out: &mut String) {
    match quote_for(text) {
        Some(quote) => out.extend([quote, text, quote]),
        None => emit::json_string(text, out),
    }
}

/// `text` in quotes, if the Go parser can read it so.
pub(crate) fn portable_string(text: &str) -> Option<String> {
    let quote = quote_for(text).filter(|_| !is_unindented(text))?;
    Some([quote, text, quote].concat())
}

/// The quote in which `text` needs no escapes.
fn quote_for(text: &str) -> Option<&'static str> {
    if text.contains("\r\n") {
        None
    } else if !text.contains('"') && !text.ends_with('\\') && !changed_by_escapes(text) {
        Some("\"")
    } else {
        (!text.contains('\'')).then_some("'")
    }
}

pub(crate) fn is_zulu(datetime: &str) -> bool {
    datetime.len() == 20 && datetime.ends_with('Z') && !datetime.ends_with("60Z")
}

/// Whether the Go parser would take indentation off this quoted text.
pub(crate) fn is_unindented(text: &str) -> bool {
    text.starts_with([' ', '\t'])
        && text.split_once('\n').is_some_and(|(first, _)| indent_of(first) < first.len())
}

pub(crate) fn changed_by_escapes(raw: &str) -> bool {
    confval::syntax::escape::decode(raw, crate::strings::confl_escape)
        .is_ok_and(|decoded| decoded != raw)
}
