use crate::go_lexer::{number_length, reads_as_text};
use confval::write::layout::{self, Marks, Slot, Style};
use confval::write::{Holder, Misfit, TypeSupport, WriteOptions, Writer, emit};
use confval::{Kind, Value};
use std::fmt::Write;

pub(crate) struct MoonWriter;

impl Writer for MoonWriter {
    fn type_support(&self) -> TypeSupport {
        TypeSupport { null: false, durations: true, complex: true, ..TypeSupport::BASIC }
    }

    fn check_key(&self, name: &str) -> Option<Misfit> {
        if name.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'_') {
            return Misfit::if_empty(name);
        }
        if name.contains(char::is_whitespace) {
            return Misfit::as_text(
                "a key with white space",
                name.replace(char::is_whitespace, "_"),
            );
        }
        let mut written = String::new();
        key(name, &mut written);
        (!reads_as_text(&written)).then_some(Misfit::Unportable("does not read this key"))
    }

    fn check(&self, value: &Value, _: Holder) -> Option<Misfit> {
        match value.kind() {
            Kind::Duration(duration) if i64::try_from(duration.as_nanos()).is_err() => {
                Misfit::as_text("a duration of more than 292 years", duration.to_string())
            }
            Kind::Complex(real, imaginary) if !(real.is_finite() && imaginary.is_finite()) => {
                Misfit::as_text("NaN or infinity", emit::plain(value))
            }
            _ => None,
        }
    }

    fn write(&self, value: &Value, options: &WriteOptions, out: &mut String) {
        layout::write(self, value, options, out);
    }
}

impl Style for MoonWriter {
    fn marks(&self) -> &Marks {
        &Marks { indent: "    ", assign: ": ", assign_map: ": ", map_padding: "", ..Marks::COMMON }
    }

    fn key(&self, name: &str, out: &mut String) {
        key(name, out);
    }

    fn variable(&self, name: &str, out: &mut String) {
        out.push('@');
        key(name, out);
    }

    fn scalar(&self, value: &Value, _margin: &str, out: &mut String) {
        scalar(value, out);
    }

    fn text_block(&self, text: &str, _margin: &str, out: &mut String) -> bool {
        let suits = text.ends_with('\n') && emit::is_plain_lines(text);
        let Some(label) =
            suits.then(|| emit::heredoc_label(text, &["EOF", "END", "TEXT"])).flatten()
        else {
            return false;
        };
        out.extend([": <<", label, "\n", text, label]);
        true
    }

    fn terminator(&self, value: &Value, slot: Slot) -> &'static str {
        // A boolean is a bare word, which would take in whatever follows on its line.
        let is_followed = slot.commented || (slot.inline && !slot.last);
        if value.as_bool().is_some() && is_followed { ";" } else { "" }
    }
}

pub(crate) fn key(name: &str, out: &mut String) {
    for (at, c) in name.char_indices() {
        let is_special = ":;[]{}#\\".contains(c) || emit::is_unprintable(c);
        out.extend((is_special || (at == 0 && "\"`@,".contains(c))).then_some('\\'));
        out.push(c);
    }
}

pub(crate) fn scalar(value: &Value, out: &mut String) {
    match value.kind() {
        Kind::String(text) => emit::double_quoted(text, out, |c, out| {
            // The backslash keeps this pair from being taken for a Windows line end.
            let needs_escape = c == '"' || c == '\\' || (c == '\n' && out.ends_with('\r'));
            out.extend(needs_escape.then_some('\\'));
            out.push(c);
            true
        }),
        Kind::Float(number) => out.push_str(&float(*number)),
        Kind::Complex(real, imaginary) => {
            let part = |number: f64| float(number).trim_end_matches(".0").to_owned();
            let sign = if imaginary.is_sign_negative() { '-' } else { '+' };
            let _ = write!(out, "{}{sign}{}i", part(*real), part(imaginary.abs()));
        }
        _ => emit::bare(value, out),
    }
}

/// The first spelling that the Go lexer takes whole: `0.5`, else `.9`, else `9e-2`.
fn float(number: f64) -> String {
    let is_whole = |text: &String| number_length(text) == text.len();
    let usual = emit::plain(&number.into());
    if is_whole(&usual) {
        return usual;
    }
    Some(usual.replacen("0.", ".", 1)).filter(is_whole).unwrap_or_else(|| format!("{number:e}"))
}
