//! What a format can say beyond plain data, and how it spells that. Translation asks.

/// The constructs that a translation may write in a format. Whatever it lacks is written out.
#[derive(Clone, Copy)]
pub struct Capabilities {
    /// Its variables.
    pub variables: Option<Variables>,
    /// How it copies a variable's members into a list or a map.
    pub spreads: Option<Spreads>,
    /// How it puts variables into text.
    pub templates: Option<Templates>,
    /// How it reads the environment.
    pub look_ups: Option<LookUps>,
    /// What joins the keys of a chain, if that is how a map of one entry is written.
    pub chain: Option<&'static str>,
}

impl Capabilities {
    /// Plain data alone.
    pub const PLAIN: Self =
        Self { variables: None, spreads: None, templates: None, look_ups: None, chain: None };
}

/// A format's variables.
#[derive(Clone, Copy)]
pub struct Variables {
    /// What precedes a name where it is used.
    pub sigil: &'static str,
    /// Where they are defined.
    pub place: DefinedAt,
    /// Whether the reference parser takes this for a variable's name, as it stands.
    pub is_name: fn(&str) -> bool,
}

/// Where a format defines its variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DefinedAt {
    /// In a map of their own before the root, between these two words.
    Block([&'static str; 2]),
    /// Among the root's entries.
    Root,
    /// Among the root's entries, whose keys are variables too.
    RootKeys,
    /// Where each is first used, after this sigil.
    FirstUse(&'static str),
}

/// A format's spreads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spreads {
    /// This mark and a variable, in a list or a map. What comes later wins.
    Overriding(&'static str),
    /// This key, once in a map, with a variable or a list of them. It sets only the keys that the
    /// map lacks, and the earlier variable wins.
    Filling(&'static str),
}

/// A format's text with variables in it.
#[derive(Clone, Copy)]
pub struct Templates {
    /// Writes such a text. Any further lines of it begin with the margin, as a scalar's do.
    pub write: fn(&[Piece<'_>], &str, &mut String),
    /// Whether a variable may hold anything, rather than only a string of one line.
    pub takes_any: bool,
}

/// A part of a text with variables in it.
#[derive(Clone, Copy)]
pub enum Piece<'a> {
    /// Text, which is not empty.
    Text(&'a str),
    /// A variable's name.
    Variable(&'a str),
}

/// A format's look-ups in the environment.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LookUps {
    /// A variable whose name has this prefix is one, and its definition is the default.
    Prefixed(&'static str),
    /// Any variable that is not defined is one. This mark and a default may follow it.
    Undefined(&'static str),
}
