use crate::{is_latin, keyword};
use confval::capabilities::Piece;
use confval::syntax::number::Width;
use confval::write::layout::{self, Marks, Slot, Style};
use confval::write::{TypeSupport, WriteOptions, Writer, emit};
use confval::{Kind, Value};
use std::fmt::Write;

pub(crate) struct MconfWriter;

impl Writer for MconfWriter {
    fn type_support(&self) -> TypeSupport {
        TypeSupport { integers: Width::Bits128, ..TypeSupport::BASIC }
    }

    fn write(&self, value: &Value, options: &WriteOptions, out: &mut String) {
        // The reference takes no commas at the top level, but does in a section.
        let options =
            &WriteOptions { fragment: options.fragment || options.compact, ..options.clone() };
        layout::write(&MconfStyle::File, value, options, out);
    }
}

enum MconfStyle {
    File,
    /// Inside a string, where the reference prints `2.0` as `2` and escapes no `$`.
    Interpolated,
}

/// The text that `value` has inside a string.
pub(crate) fn interpolated(value: &Value) -> String {
    let options = WriteOptions { compact: true, fragment: true, ..WriteOptions::default() };
    let mut text = String::new();
    layout::write(&MconfStyle::Interpolated, value, &options, &mut text);
    text
}

impl Style for MconfStyle {
    fn marks(&self) -> &Marks {
        &Marks::COMMON
    }

    fn key(&self, name: &str, out: &mut String) {
        key(name, out);
    }

    fn scalar(&self, value: &Value, _margin: &str, out: &mut String) {
        match (value.kind(), self) {
            (Kind::String(text), Self::File) => emit::double_quoted(text, out, emit::dollar),
            (Kind::String(text), Self::Interpolated) => emit::json_string(text, out),
            (Kind::Float(number), Self::Interpolated)
                if *number == 0.0 || (1e-4..1e10).contains(&number.abs()) =>
            {
                let _ = write!(out, "{number}");
            }
            (Kind::Float(number), _) => emit::pointed_float(*number, out),
            _ => emit::bare(value, out),
        }
    }

    fn text_block(&self, text: &str, margin: &str, out: &mut String) -> bool {
        let suits = suits_lines(text);
        if suits {
            out.push_str(" = ");
            template(&[Piece::Text(text)], margin, out);
        }
        suits
    }

    fn terminator(&self, _value: &Value, slot: Slot) -> &'static str {
        if (slot.inline && !slot.last) || (slot.in_list && !slot.inline) { "," } else { "" }
    }
}

/// Writes a string, with its line breaks as they are if it is mostly lines.
pub(crate) fn template(pieces: &[Piece<'_>], _margin: &str, out: &mut String) {
    out.push('"');
    for piece in pieces {
        match *piece {
            Piece::Variable(name) => out.extend(["${", name, "}"]),
            Piece::Text(text) => {
                let has_lines = suits_lines(text);
                emit::escaped(text, out, |c, out| {
                    emit::dollar(c, out) || (has_lines && emit::line_break(c, out))
                });
            }
        }
    }
    out.push('"');
}

fn suits_lines(text: &str) -> bool {
    emit::is_plain_lines(text) && text.trim_end().contains('\n')
}

/// Whether every release of the reference parser takes all of `name` for one word.
pub(crate) fn is_word(name: &str) -> bool {
    let starts_word = |c: char| is_latin(c) || c == '_';
    name.starts_with(starts_word) && name.chars().all(|c| starts_word(c) || c.is_ascii_digit())
}

pub(crate) fn key(name: &str, out: &mut String) {
    if is_word(name) && keyword(name).is_none() {
        out.push_str(name);
    } else {
        emit::double_quoted(name, out, emit::dollar);
    }
}
