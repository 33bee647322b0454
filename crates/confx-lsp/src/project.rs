//! What the server asks of the program round it.

use confval::{Error, Host, Input, Language, ReadOptions, Result, Step, Value};
use std::path::PathBuf;

/// The formats, and the settings that say how each file is read.
pub trait Project {
    /// Runs `work` with all that `input` is read with. `likely` names the format to take if
    /// neither a setting nor the file's name gives one; failing that, the content decides.
    fn with_setup<T>(
        &self,
        input: &Input,
        likely: Option<&str>,
        work: impl FnOnce(Setup<'_>) -> T,
    ) -> Result<T>;

    /// Reads and compiles the schema in `input`.
    fn schema(&self, input: Input, host: &dyn Host) -> Result<Box<dyn Schema>>;

    /// The files that may hold settings for `input`, whether or not they exist.
    fn settings_files(&self, input: &Input) -> Vec<PathBuf>;
}

/// How one file is read.
pub struct Setup<'a> {
    /// The name of its format.
    pub format: &'static str,
    /// That format.
    pub language: &'static Language,
    /// The other formats that fit, by name, if the format was guessed.
    pub rivals: Vec<(&'static str, &'static Language)>,
    /// The limits and the choices of a read.
    pub options: &'a ReadOptions,
    /// The environment, the variables and the saved files.
    pub host: &'a dyn Host,
    /// The file that holds its schema.
    pub schema: Option<PathBuf>,
    /// One level of indentation, if not the format's own.
    pub indent: Option<String>,
    /// Why the settings could not be read, and so were left out.
    pub fault: Option<Error>,
}

/// A compiled schema.
pub trait Schema {
    /// Reports every violation in `value`, at its place in the source.
    fn validate(&self, value: &mut Value) -> Result<()>;

    /// What may stand at `steps` in `document`, which may be unfinished and have nothing there.
    fn allowed(&self, document: &Value, steps: &[Step]) -> Allowed;
}

/// What a schema says of one place.
#[derive(Default)]
pub struct Allowed {
    /// What the value is for.
    pub description: Option<String>,
    /// The value that holds if there is none.
    pub default: Option<Value>,
    /// The values that the schema names.
    pub constants: Vec<Constant>,
    /// The keys that a map may have there.
    pub keys: Vec<Key>,
}

/// A value that a schema names.
pub struct Constant {
    /// The value.
    pub value: Value,
    /// What it means.
    pub description: Option<String>,
}

/// A key that a schema names.
pub struct Key {
    /// The key.
    pub name: String,
    /// The types of its value, as the schema calls them.
    pub types: Vec<String>,
    /// What it is for.
    pub description: Option<String>,
    /// Whether the map must have it.
    pub is_required: bool,
}
