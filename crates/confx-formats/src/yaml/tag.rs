//! Tags, by what they resolve to.

use confval::Text;
use std::fmt::Write;

#[derive(PartialEq, Eq)]
pub(super) enum Tag {
    /// A lone `!`, which makes a scalar a string.
    Unspecific,
    Null,
    Bool,
    Int,
    Float,
    Str,
    Seq,
    Map,
    Merge,
    /// Any other, spelt so that it needs no `%TAG` directive.
    Own(Text),
}

impl Tag {
    pub fn of(tag: &granit_parser::Tag, written: &str) -> Self {
        const STANDARD: &str = "tag:yaml.org,2002:";
        let full = [tag.handle(), tag.suffix()].concat();
        match full.strip_prefix(STANDARD) {
            _ if written == "!" => Self::Unspecific,
            Some("null") => Self::Null,
            Some("bool") => Self::Bool,
            Some("int") => Self::Int,
            Some("float") => Self::Float,
            Some("str") => Self::Str,
            Some("seq") => Self::Seq,
            Some("map") => Self::Map,
            Some("merge") => Self::Merge,
            _ if matches!(tag.parts(), (handle, _) if handle == tag.original_handle())
                || (tag.original_handle(), tag.handle()) == ("!!", STANDARD) =>
            {
                Self::Own(written.into())
            }
            _ => Self::Own(verbatim(&full).into()),
        }
    }
}

/// A tag in the form that no directive changes.
fn verbatim(full: &str) -> String {
    let mut text = String::from("!<");
    for byte in full.bytes() {
        if byte.is_ascii_alphanumeric() || b"-;/?:@&=+$,_.!~*'()".contains(&byte) {
            text.push(byte.into());
        } else {
            let _ = write!(text, "%{byte:02X}");
        }
    }
    text + ">"
}
