use crate::atoms::TIME_UNITS;
use confval::write::layout::{self, Marks, Slot, Style};
use confval::write::{Abilities, Holder, Misfit, WriteOptions, Writer, spell};
use confval::{Kind, Value};

pub(crate) struct UclWriter;

impl Writer for UclWriter {
    fn abilities(&self) -> Abilities {
        Abilities {
            durations: true,
            datetimes: true,
            non_finite: true,
            root_list: true,
            ..Abilities::BASIC
        }
    }

    fn check_key(&self, key: &str) -> Option<Misfit> {
        Misfit::if_empty(key)
    }

    fn check(&self, value: &Value, _: Holder) -> Option<Misfit> {
        match value.as_float()? {
            f64::NEG_INFINITY => Misfit::as_text("negative infinity", "-inf"),
            number => {
                number.is_subnormal().then_some(Misfit::Unportable("rejects a number this small"))
            }
        }
    }

    fn write(&self, value: &Value, options: &WriteOptions, out: &mut String) {
        layout::write(self, value, options, out);
    }
}

impl Style for UclWriter {
    fn marks(&self) -> &Marks {
        // libucl turns an item into text if a comment comes before the first.
        &Marks {
            indent: "    ",
            assign_map: " ",
            repeats_keys: true,
            comment_opens_list: false,
            ..Marks::COMMON
        }
    }

    fn key(&self, name: &str, out: &mut String) {
        key(name, out);
    }

    fn scalar(&self, value: &Value, _margin: &str, out: &mut String) {
        match value.kind() {
            Kind::String(text) => string(text, out),
            Kind::DateTime(datetime) if !datetime.has_offset() => string(datetime.as_str(), out),
            // Weeks and years are left out: `14d` says more than `2w`, and a year is not exact.
            Kind::Duration(duration) => spell::in_units(duration.as_nanos(), &TIME_UNITS[2..], out),
            _ => spell::bare(value, out),
        }
    }

    fn text_block(&self, text: &str, _margin: &str, out: &mut String) -> bool {
        let suits =
            spell::is_plain_lines(text) && !text.contains('$') && text.trim_end().contains('\n');
        let Some(label) =
            suits.then(|| spell::heredoc_label(text, &["EOD", "END", "TEXT"])).flatten()
        else {
            return false;
        };
        out.extend([" = <<", label, "\n", text, "\n", label]);
        true
    }

    fn terminator(&self, value: &Value, slot: Slot) -> &'static str {
        match slot.in_list {
            true if slot.inline && slot.last => "",
            true => ",",
            false if value.as_map().is_some() => "",
            false => ";",
        }
    }
}

pub(crate) fn key(name: &str, out: &mut String) {
    let is_bare = name.starts_with(|c: char| c.is_alphanumeric() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || "_-./".contains(c));
    if is_bare { out.push_str(name) } else { spell::json_string(name, out) }
}

/// A `$` in double quotes might name a variable of the program that reads the file.
fn string(text: &str, out: &mut String) {
    let may_expand = || text.match_indices('$').any(|(at, _)| at + 1 < text.len());
    if !may_expand() {
        spell::json_string(text, out);
    } else if !text.contains(|c| c == '\'' || spell::is_unprintable(c)) && !text.ends_with('\\') {
        out.extend(["'", text, "'"]);
    } else {
        spell::double_quoted(text, out, |c, out| {
            out.push_str(if c == '$' { "\\u0024" } else { "" });
            c == '$'
        });
    }
}
