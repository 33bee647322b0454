//! How a format's text is put together, for the tools that change text.

use super::capabilities::Capabilities;

/// The little that those tools must know about a format. The rest they copy from the file.
#[derive(Clone, Copy)]
pub struct Punctuation {
    /// Writes a key.
    pub key: fn(&str, &mut String),
    /// Between a key and its value.
    pub assign: &'static str,
    /// Between the keys of a chain, if the format has them.
    pub chain: Option<&'static str>,
    /// What parts the entries of a map.
    pub in_maps: Separator,
    /// What parts the items of a list.
    pub in_lists: Separator,
    /// How one list or map is put inside another.
    pub nesting: Nesting,
    /// Whether the entries of a whole file stand between braces.
    pub has_root_braces: bool,
    /// Whether the program that reads the file expands `$NAME` in its strings.
    pub has_live_variables: bool,
    /// One level of indentation, as the format's writer has it.
    pub indent: &'static str,
    /// Inside the braces of a one-line map.
    pub map_padding: &'static str,
    /// Inside the brackets of a one-line list.
    pub list_padding: &'static str,
    /// What it can say beyond plain data.
    pub capabilities: &'static Capabilities,
}

impl Punctuation {
    /// `key = value`, with white space alone between entries and items.
    pub const SPACED: Self = Self {
        key: |key, out| out.push_str(key),
        assign: " = ",
        chain: None,
        in_maps: Separator::IfNeeded(""),
        in_lists: Separator::IfNeeded(""),
        nesting: Nesting::Brackets,
        has_root_braces: false,
        has_live_variables: false,
        indent: "  ",
        map_padding: " ",
        list_padding: "",
        capabilities: &Capabilities::PLAIN,
    };

    /// `key: value`, with commas between entries and items.
    pub const COMMAS: Self = Self {
        assign: ": ",
        in_maps: Separator::Between(","),
        in_lists: Separator::Between(","),
        map_padding: "",
        ..Self::SPACED
    };
}

/// What parts the entries or items of a format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    /// This stands between them.
    Between(&'static str),
    /// This usually ends each, unless the neighbours go without.
    After(&'static str),
    /// This may stand between them, and is used if the neighbours have it.
    Optional(&'static str),
    /// This is used only where the text would otherwise read differently.
    IfNeeded(&'static str),
}

impl Separator {
    /// The mark itself.
    pub fn mark(self) -> &'static str {
        let (Self::Between(mark) | Self::After(mark) | Self::Optional(mark) | Self::IfNeeded(mark)) =
            self;
        mark
    }
}

/// How a format nests its lists and maps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nesting {
    /// In brackets.
    Brackets,
    /// Under headers, or in brackets on one line.
    Headers,
    /// By indentation, and in no other way.
    Indentation,
    /// By indentation, or in brackets.
    IndentationOrBrackets,
}
