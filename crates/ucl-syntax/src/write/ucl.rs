use super::strings::{Room, ScalarStyle, in_need_of_escape};
use crate::atoms::TIME_UNITS;
use confval::write::layout::{self, Marks, Slot, Style};
use confval::write::{Holder, Misfit, TypeSupport, WriteOptions, Writer, emit};
use confval::{Duration, Kind, Value};

pub(crate) struct UclWriter;

impl Writer for UclWriter {
    fn type_support(&self) -> TypeSupport {
        TypeSupport {
            durations: true,
            datetimes: true,
            non_finite: true,
            root_list: true,
            ..TypeSupport::BASIC
        }
    }

    fn check_key(&self, key: &str) -> Option<Misfit> {
        Misfit::if_empty(key)
    }

    fn check(&self, value: &Value, _: Holder) -> Option<Misfit> {
        match value.kind() {
            Kind::Float(f64::NEG_INFINITY) => Misfit::as_text("negative infinity", "-inf"),
            Kind::Float(number) if number.is_subnormal() => {
                Some(Misfit::Unportable("rejects a number this small"))
            }
            Kind::String(text) => in_need_of_escape(text, value.live()?.plain()).next().map(|_| {
                Misfit::Caution(
                    "a plain `$` is written `$$` beside a variable that has no value here, so it \
                     is one `$` again only where that variable is supplied",
                    None,
                )
            }),
            _ => None,
        }
    }

    fn write(&self, value: &Value, options: &WriteOptions, out: &mut String) {
        let room = match options.compact {
            true => Room::OneLine,
            false if value.is_container() => Room::WholeLines,
            false => Room::Shared,
        };
        layout::write(&UclStyle { all_live: options.live_variables, room }, value, options, out);
    }
}

struct UclStyle {
    all_live: bool,
    room: Room,
}

impl UclStyle {
    #[inline]
    fn style_of<'v>(&self, value: &Value, text: &'v str) -> ScalarStyle<'v> {
        ScalarStyle::of(value, text, self.all_live, self.room)
    }
}

impl Style for UclStyle {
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
            Kind::String(text) => self.style_of(value, text).write(out),
            Kind::DateTime(datetime) if !datetime.has_offset() => {
                emit::json_string(datetime.as_str(), out);
            }
            Kind::Duration(length) => duration(*length, out),
            _ => emit::bare(value, out),
        }
    }

    fn terminator(&self, value: &Value, slot: Slot) -> &'static str {
        let is_heredoc =
            |text| value.shape().text.is_none() && self.style_of(value, text).is_heredoc();
        match slot.in_list {
            true if slot.inline && slot.last => "",
            true => ",",
            false if value.as_map().is_some() => "",
            false if !slot.commented && value.as_str().is_some_and(is_heredoc) => "",
            false => ";",
        }
    }
}

/// libucl expands no variable in a key.
pub(crate) fn key(name: &str, out: &mut String) {
    let is_bare = name.starts_with(|c: char| c.is_alphanumeric() || c == '_')
        && name.chars().all(|c| c.is_alphanumeric() || "_-./".contains(c));
    if is_bare { out.push_str(name) } else { emit::json_string(name, out) }
}

/// Weeks and years are left out: `14d` says more than `2w`, and a year is not exact.
pub(crate) fn duration(length: Duration, out: &mut String) {
    emit::in_units(length.as_nanos(), &TIME_UNITS[2..], out);
}
