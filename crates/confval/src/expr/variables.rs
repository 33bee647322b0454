//! What a language chooses about its variables.

use super::Name;
use crate::Value;

/// How a language's variables are spelt, found and turned into text.
pub struct Rules {
    /// What precedes a name where it is used, such as `$`.
    pub sigil: &'static str,
    /// What the language calls a variable.
    pub noun: &'static str,
    /// How names reach the environment.
    pub environment: Environment,
    /// Whether top-level keys and variables share one set of names, each defined only once.
    pub keys_are_variables: bool,
    /// Whether a name is the nearest earlier key of the maps round it.
    pub keys_are_in_scope: bool,
    /// The value that text from the environment stands for, if that is read as the language is.
    pub read_environment: Option<fn(&str) -> Option<Value>>,
    /// The words that start a statement which reads another file, and so may define variables.
    pub import_keywords: &'static [&'static str],
    /// The variables that hold the current file's folder and its path.
    pub file_variables: Option<(&'static str, &'static str)>,
    /// Whether the program that reads the file may supply a variable that has no value here.
    pub leaves_variables: bool,
    /// The text of an interpolated value that is not a string, if the language allows one.
    pub interpolate: fn(&Value) -> Option<String>,
    /// What the reference parser does differently with this finished template, if anything,
    /// once a variable has brought a line break into it.
    pub multi_line_departure: fn(&str) -> Option<&'static str>,
}

impl Rules {
    /// The rules of a language with nothing special.
    pub const PLAIN: Self = Self {
        sigil: "$",
        noun: "variable",
        environment: Environment::Hidden,
        keys_are_variables: false,
        keys_are_in_scope: false,
        read_environment: None,
        import_keywords: &[],
        file_variables: None,
        leaves_variables: false,
        interpolate: |_| None,
        multi_line_departure: |_| None,
    };
}

/// How a variable's name reaches the environment.
#[derive(Clone, Copy)]
pub enum Environment {
    /// It does not.
    Hidden,
    /// A name with this prefix is looked up there first.
    Prefixed(&'static str),
    /// Any name that is not defined is looked up there.
    Fallback,
}

/// A piece of an [`Op::Template`](super::Op::Template).
pub enum Part {
    /// Text as it stands.
    Text(String),
    /// A variable that must have a value.
    Variable(Name),
    /// A variable that stays as the given text if it has no value.
    Optional(Name, String),
    /// Text after a sigil, whose start is replaced if it is the name of a supplied variable.
    Prefix(String),
    /// The first text if any variable in the template was found, else the second.
    Escape(&'static str, &'static str),
}
