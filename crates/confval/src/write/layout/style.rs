//! What a bracketed format says of its own spelling.

use crate::Value;

/// The spelling of one bracketed format.
pub trait Style {
    /// Its fixed marks.
    fn marks(&self) -> &Marks;

    /// Writes a key.
    fn key(&self, key: &str, out: &mut String);

    /// Writes a variable's name where it is defined.
    fn variable(&self, name: &str, out: &mut String) {
        out.extend(["$", name]);
    }

    /// Writes a scalar. Any further lines of it begin with `margin`.
    fn scalar(&self, value: &Value, margin: &str, out: &mut String);

    /// Writes what follows a key for `text` in a form that takes whole lines, such as a
    /// here-document, if that is exact. Returns whether it did.
    fn text_block(&self, _text: &str, _margin: &str, _out: &mut String) -> bool {
        false
    }

    /// What follows `value` in this slot.
    fn terminator(&self, _value: &Value, _slot: Slot) -> &'static str {
        ""
    }
}

/// The fixed marks of a [`Style`].
pub struct Marks {
    /// One level of indentation.
    pub indent: &'static str,
    /// Between a key and its value.
    pub assign: &'static str,
    /// Between a key and a map.
    pub assign_map: &'static str,
    /// What starts a comment.
    pub comment: &'static str,
    /// Inside the braces of a one-line map.
    pub map_padding: &'static str,
    /// Inside the brackets of a one-line list.
    pub list_padding: &'static str,
    /// What stands before and after the definitions of variables.
    pub definitions: [&'static str; 2],
    /// Whether the root map has braces.
    pub root_braces: bool,
    /// Whether a list made of a repeated key is written as that key, repeated.
    pub repeats_keys: bool,
    /// Whether a comment may stand between `[` and the first item.
    pub comment_opens_list: bool,
}

impl Marks {
    /// `key = value` lines with `#` comments.
    pub const COMMON: Self = Self {
        indent: "  ",
        assign: " = ",
        assign_map: " = ",
        comment: "#",
        map_padding: " ",
        list_padding: "",
        definitions: ["", "\n"],
        root_braces: false,
        repeats_keys: false,
        comment_opens_list: true,
    };
}

/// Where a value stands.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    /// In a list, rather than a map.
    pub in_list: bool,
    /// On one line with its neighbours.
    pub inline: bool,
    /// After all its neighbours.
    pub last: bool,
    /// Somewhere after a neighbour that is a list or a map.
    pub after_container: bool,
    /// Before a comment on the same line.
    pub commented: bool,
}
