use crate::Version;
use crate::keys::{integer_key, starts_like_integer};
use crate::strings::{is_in_name, libcorn_unindent};
use confval::capabilities::Piece;
use confval::write::layout::{self, Marks, Style};
use confval::write::{Holder, Misfit, TypeSupport, WriteOptions, Writer, emit};
use confval::{Kind, Value};
use std::fmt::Write;

pub(crate) struct CornWriter(pub Version);

impl Writer for CornWriter {
    fn comment_marker(&self) -> Option<&'static str> {
        Some(self.marks().comment)
    }

    fn type_support(&self) -> TypeSupport {
        TypeSupport::BASIC
    }

    fn check_key(&self, key: &str) -> Option<Misfit> {
        if key.contains("\r\n") {
            Misfit::as_text("a key with a Windows line end in it", key.replace('\r', ""))
        } else if key.contains('\\') && !is_bare(key) {
            Some(Misfit::Unportable("has no backslash in a quoted key"))
        } else {
            Misfit::if_empty(key)
        }
    }

    fn check(&self, value: &Value, _: Holder) -> Option<Misfit> {
        let text = value.as_str().filter(|text| text.contains('\n'))?;
        let portable = suits_own_lines(text) || libcorn_unindent(text) == text;
        (!portable)
            .then_some(Misfit::Unportable("changes the indentation or the line ends of this text"))
    }

    fn write(&self, value: &Value, options: &WriteOptions, out: &mut String) {
        layout::write(self, value, options, out);
    }
}

impl Style for CornWriter {
    fn marks(&self) -> &Marks {
        &Marks {
            indent: "    ",
            comment: "//",
            list_padding: " ",
            definitions: ["let {\n", "} in "],
            root_braces: true,
            ..Marks::COMMON
        }
    }

    fn key(&self, name: &str, out: &mut String) {
        key(name, out);
    }

    fn scalar(&self, value: &Value, margin: &str, out: &mut String) {
        match value.kind() {
            Kind::String(text) => self.string(&[Piece::Text(text)], margin, out),
            Kind::Float(number) => emit::pointed_float(*number, out),
            _ => emit::bare(value, out),
        }
    }
}

impl CornWriter {
    /// Writes a string, on lines of its own if it has several and they survive that.
    pub(crate) fn string(&self, pieces: &[Piece<'_>], margin: &str, out: &mut String) {
        let has_lines = pieces.iter().any(|piece| shown(piece).contains('\n'))
            && suits_own_lines(&pieces.iter().map(shown).collect::<String>());
        let new_line = ["\n", margin, self.marks().indent];
        out.push('"');
        if has_lines {
            out.extend(new_line);
        }
        let mut follows_name = false;
        for piece in pieces {
            match (*piece, self.0) {
                (Piece::Variable(name), Version::Stable) => out.extend(["$", name]),
                (Piece::Variable(name), Version::Next) => out.extend(["${", name, "}"]),
                (Piece::Text(mut text), _) => {
                    // Nothing but an escape can end a name that a letter follows.
                    if let Some(first) =
                        text.chars().next().filter(|&c| follows_name && is_in_name(c))
                    {
                        emit::unicode_escape(first, out);
                        text = &text[1..];
                    }
                    for (position, line) in text.split(|c| has_lines && c == '\n').enumerate() {
                        if position > 0 {
                            out.extend(new_line);
                        }
                        self.escaped(line, out);
                    }
                }
            }
            follows_name = self.0 == Version::Stable && matches!(piece, Piece::Variable(_));
        }
        out.push('"');
    }

    fn escaped(&self, text: &str, out: &mut String) {
        emit::escaped(text, out, |c, out| {
            let braced = self.0 == Version::Next && c < ' ' && !matches!(c, '\n' | '\r' | '\t');
            emit::dollar(c, out) || (braced && write!(out, "\\u{{{:x}}}", u32::from(c)).is_ok())
        });
    }
}

/// What stands for `piece` in judging a string's lines.
fn shown<'p>(piece: &Piece<'p>) -> &'p str {
    let (Piece::Text(text) | Piece::Variable(text)) = *piece;
    text
}

/// Whether `text` survives being indented on lines of its own: only if some line of it, even an
/// empty last one, has no indentation to lose.
fn suits_own_lines(text: &str) -> bool {
    let is_flush = |line: &str| !line.starts_with(|c: char| c.is_ascii_whitespace());
    !text.contains("\r\n") && text.split('\n').any(is_flush)
}

fn is_bare(key: &str) -> bool {
    let is_plain =
        |c: char| !c.is_whitespace() && !emit::is_unprintable(c) && !"=.'\"{}[],;#".contains(c);
    let is_own_integer = || integer_key(key).is_some_and(|number| number.to_string() == key);
    key.chars().all(is_plain)
        && !key.starts_with("//")
        && (!starts_like_integer(key) || is_own_integer())
}

pub(crate) fn key(key: &str, out: &mut String) {
    if is_bare(key) {
        out.push_str(key);
    } else {
        out.extend(["'", &key.replace('\\', "\\\\").replace('\'', "\\'"), "'"]);
    }
}
