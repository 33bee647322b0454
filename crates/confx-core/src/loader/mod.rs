//! The builder that says what to read.

mod layer;
mod open;
mod parser;
mod read;
mod search;

pub use layer::{Layer, Location};
pub(crate) use open::Content;
pub(crate) use parser::Parser;

use crate::{
    Access, Arrays, Config, Editor, FileOptions, Format, Host, Limits, Nulls, Reader, Result, Value,
};
use confval::layers::environment::EnvOptions;
use confval::{Input, MergeOptions};
use serde::{Serialize, de::DeserializeOwned};
use std::path::Path;
use std::{fmt, sync::Arc};

/// Reads a configuration in layers.
///
/// Later layers win, and the order is always: defaults, then files and texts as they were added,
/// then the environment, then overrides.
///
/// ```
/// # use confx_core as confx;
/// use confx::{Loader, MemoryHost, Value};
///
/// let host = MemoryHost::new()
///     .with_file("app.toml", "host = 'localhost'\nport = 80\n")
///     .with_env("APP_PORT", "8080");
/// let config = Loader::new().host(host).find("app").env_prefix("APP_").read()?;
///
/// assert_eq!(config.get("port")?, &Value::from(8080));
/// assert_eq!(config.get("host")?.origin().unwrap().to_string(), "app.toml:1:8");
/// # Ok::<(), confx::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Loader {
    pub(crate) reader: Reader,
    defaults: Vec<Result<Value>>,
    layers: Vec<Layer>,
    format: Option<Format>,
    profiles: Vec<String>,
    /// The caller's own formats, by extension.
    parsers: Vec<(String, Parser)>,
    env_prefixes: Vec<String>,
    env: EnvOptions,
    overrides: Vec<Override>,
    vars: Vec<(String, String)>,
    merge: MergeOptions,
    deny_unused: bool,
    #[cfg(feature = "schema")]
    schema: Option<crate::Schema>,
    #[cfg(feature = "schema")]
    shape: Option<Arc<Value>>,
}

#[derive(Clone)]
enum Override {
    /// `PATH=VALUE`.
    Text(String),
    Value(Result<Value>),
}

impl Loader {
    /// A loader with no layers, on the real environment and file system.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the values that hold unless another layer sets them.
    pub fn defaults<T: Serialize + ?Sized>(mut self, defaults: &T) -> Self {
        self.defaults.push(crate::to_value(defaults));
        self
    }

    /// Adds a file. Its format comes from its extension, or else from its content.
    pub fn file(self, path: impl AsRef<Path>) -> Self {
        self.layer(Location::File(path.as_ref().into()))
    }

    /// Adds a file in a known format.
    pub fn file_as(mut self, path: impl AsRef<Path>, format: Format) -> Self {
        let location = Location::File(path.as_ref().into());
        self.layers.push(Layer { location, options: FileOptions::in_format(format) });
        self
    }

    /// Adds a file that may be missing. If it is there it must be valid.
    pub fn optional_file(self, path: impl AsRef<Path>) -> Self {
        self.layer(Location::OptionalFile(path.as_ref().into()))
    }

    /// Adds `stem.corn`, `stem.toml`, `stem.conf` or whichever such file exists.
    /// It is an error if there are none, or two. A name that has its extension finds that file.
    pub fn find(self, stem: impl AsRef<Path>) -> Self {
        self.layer(Location::Find(search::stem(stem.as_ref())))
    }

    /// As [`Loader::find`], but there may be none.
    pub fn optional_find(self, stem: impl AsRef<Path>) -> Self {
        self.layer(Location::OptionalFind(search::stem(stem.as_ref())))
    }

    /// As [`Loader::optional_find`] of a `stem` such as `myapp/config`, in each of the platform's
    /// configuration folders. The user's own file wins over the machine's.
    ///
    /// On Unix they are `/etc`, `$XDG_CONFIG_DIRS`, on macOS `~/Library/Application Support`, and
    /// `$XDG_CONFIG_HOME` or `~/.config`. On Windows they are `%PROGRAMDATA%` and `%APPDATA%`.
    pub fn find_in_config_folders(self, stem: impl AsRef<Path>) -> Self {
        self.layer(Location::InConfigFolders(search::stem(stem.as_ref())))
    }

    /// Lays `app.NAME.corn` over `app.corn`, and likewise over every other file, where there is
    /// one. It may be in another format. Of several profiles the later wins.
    pub fn profile(mut self, name: &str) -> Self {
        // It becomes a part of file names, so it must not lead out of their folders.
        let name = name.replace(std::path::is_separator, "_");
        self.profiles.extend((!name.is_empty()).then_some(name));
        self
    }

    /// Reads the files and texts that have this `extension` with `parse`, which may fill a
    /// [`Value`] through any serde format. [`Loader::find`] looks for them too.
    ///
    /// Checking, translating and reading a schema use `parse` as well. Such a file can be
    /// edited only if one of confx's own formats reads it to the same value, before and after.
    pub fn extension<E: Into<Box<dyn std::error::Error + Send + Sync>>>(
        mut self,
        extension: &str,
        parse: impl Fn(&str) -> Result<Value, E> + Send + Sync + 'static,
    ) -> Self {
        let extension = extension.trim_start_matches('.').replace(std::path::is_separator, "_");
        self.parsers.push((extension, Parser::new(parse)));
        self
    }

    /// Adds text or bytes that are in no file. Messages call them `name`, whose extension, if it
    /// has a known one, gives the format.
    pub fn text(self, name: &str, content: impl Into<Vec<u8>>) -> Self {
        self.layer(Location::Text(Input::named(name, content).into()))
    }

    fn layer(mut self, location: Location) -> Self {
        self.layers.push(Layer { location, options: FileOptions::default() });
        self
    }

    /// Reads every layer in `format`, except those added with [`Loader::file_as`].
    pub fn format(mut self, format: impl Into<Option<Format>>) -> Self {
        self.format = format.into();
        self
    }

    /// Adds the environment variables that start with `prefix`: with `APP_`, `APP_DB__MAX_IDLE`
    /// sets `db/max_idle`. The text becomes what the field asks for in [`Loader::load`], and takes
    /// the type of the value that it replaces in [`Loader::read`]. `app` means `APP_` too.
    pub fn env_prefix(mut self, prefix: &str) -> Self {
        self.env_prefixes.push(prefix.into());
        self
    }

    /// Chooses what stands between the keys in a variable's name, in place of `__`. With `_`, the
    /// keys that are already there, and then the type's fields in [`Loader::load`], decide whether
    /// `APP_MAX_IDLE` is `max_idle` or `max/idle`.
    pub fn env_separator(mut self, separator: &str) -> Self {
        self.env.separator = Some(separator.into());
        self
    }

    /// Passes over a prefixed variable that is empty, as if it were not set.
    pub fn env_ignore_empty(mut self, ignore: bool) -> Self {
        self.env.ignore_empty = ignore;
        self
    }

    /// Takes `APP_TOKEN` from the file that `APP_TOKEN_FILE` names, without its last line breaks,
    /// unless `token_file` is itself a key, or a field in [`Loader::load`]. It is an error if both
    /// are set.
    pub fn env_secret_files(mut self, read: bool) -> Self {
        self.env.secret_files = read;
        self
    }

    /// Adds values above the environment, such as a program's parsed arguments. `None` sets
    /// nothing, so give a flag or a list the type `Option<bool>` or `Option<Vec<_>>`.
    pub fn overrides<T: Serialize + ?Sized>(mut self, overrides: &T) -> Self {
        self.overrides.push(Override::Value(crate::to_value(overrides)));
        self
    }

    /// Adds an override, `PATH=VALUE`. The text is read as an environment variable's is; a
    /// new value is JSON if it parses as that, and otherwise a string.
    pub fn set(mut self, assignment: &str) -> Self {
        self.overrides.push(Override::Text(assignment.into()));
        self
    }

    /// Supplies a variable that the files may refer to.
    pub fn var(mut self, name: &str, value: &str) -> Self {
        self.vars.push((name.into(), value.into()));
        self
    }

    /// Adds the variables of a `.env` file to the environment that the files see. The real
    /// environment wins, and the process's own is not changed.
    pub fn env_file(mut self, path: impl AsRef<Path>) -> Self {
        self.reader.env_files.push(path.as_ref().into());
        self
    }

    /// Chooses what a later list does to an earlier one.
    pub fn arrays(mut self, arrays: Arrays) -> Self {
        self.merge.arrays = arrays;
        self
    }

    /// Chooses what a later null does to a key.
    pub fn nulls(mut self, nulls: Nulls) -> Self {
        self.merge.nulls = nulls;
        self
    }

    /// Joins UCL's repeated named sections into one map, rather than a list of maps.
    pub fn merge_sections(mut self, merge: bool) -> Self {
        self.reader.options.merge_sections = merge;
        self
    }

    /// Chooses among the documents of a YAML file that has several.
    pub fn document(mut self, choice: impl Into<Option<crate::Documents>>) -> Self {
        self.reader.options.document = choice.into();
        self
    }

    /// Hides the environment from the files, and confines their imports to the first file's
    /// folder, or to the working folder if the first layer is a text.
    pub fn sandbox(mut self, sandbox: bool) -> Self {
        self.reader.sandbox = sandbox;
        self
    }

    /// Changes the bounds on what an input may cost.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.reader.options.limits = limits;
        self
    }

    /// Takes the environment and all files from `host`.
    pub fn host(mut self, host: impl Host + 'static) -> Self {
        self.reader.host = Arc::new(host);
        self
    }

    /// Checks the merged value against `schema`, which also decides the types of untyped text.
    #[cfg(feature = "schema")]
    pub fn schema(mut self, schema: crate::Schema) -> Self {
        self.schema = Some(schema);
        self
    }

    /// Spells the keys of every layer as the fields of `T` are spelt. serde hides the fields under
    /// `flatten` and tagged enums, so there only this or [`Loader::defaults`] lets `MaxIdle` fill
    /// `max_idle`. Nothing is validated.
    #[cfg(feature = "schema")]
    pub fn shape_of<T: schemars::JsonSchema>(mut self) -> Self {
        match crate::schema::derived::<T>() {
            Ok(shape) => self.shape = Some(Arc::new(shape)),
            Err(error) => self.defaults.push(Err(error)),
        }
        self
    }

    /// Makes [`Loader::load`] fail on a key that the type has no field for.
    pub fn deny_unused(mut self, deny: bool) -> Self {
        self.deny_unused = deny;
        self
    }

    /// Keeps comments with their values, so that a [`Writer`](crate::Writer) can write them.
    pub fn comments(mut self, keep: bool) -> Self {
        self.reader.options.comments = keep;
        self
    }

    /// Keeps the values that were overridden, for [`Config::explain`].
    pub fn history(mut self, keep: bool) -> Self {
        self.reader.options.history = keep;
        self.merge.history = keep;
        self
    }

    /// Looks for likely mistakes, and for text that the language's own parser reads differently.
    /// They are in [`Config::notices`], and do not make the read fail.
    pub fn strict(mut self, strict: bool) -> Self {
        self.reader.options.strict = strict;
        self
    }

    /// Reads and merges the layers, and fills a `T`.
    pub fn load<T: DeserializeOwned>(&self) -> Result<T> {
        let config = self.read_layers(Access::Read, Some(confval::fields_at::<T>))?;
        let filled = config.fill(self.deny_unused)?;
        filled.unused.map_or(Ok(filled.value), Err)
    }

    /// Reads and merges the layers.
    pub fn read(&self) -> Result<Config> {
        self.read_layers(Access::Read, None)
    }

    /// As [`read`](Self::read), but the error goes on to list every other independent syntax error
    /// and undefined name of its file: see [`Error::iter`](crate::Error::iter).
    ///
    /// Each document of a YAML file is checked. A `.json` file must hold one value, and a file with
    /// a well-known name such as `pkg.conf` must be in the format that the name says.
    ///
    /// ```
    /// # use confx_core as confx;
    /// let error = confx::Loader::new().text("a.json", "[\n  tru,\n  2,\n  nul\n]").check().unwrap_err();
    /// let lines: Vec<usize> = error.iter().flat_map(|one| one.origin()).map(|at| at.line()).collect();
    /// assert_eq!(lines, [2, 4]);
    /// ```
    pub fn check(&self) -> Result<Config> {
        self.read_layers(Access::Check, None)
    }

    /// Opens the loader's one file or text for editing, with its variables and other options.
    pub fn edit(&self) -> Result<Editor> {
        Editor::new(self.clone())
    }
}

#[cfg(feature = "figment")]
impl Loader {
    pub(crate) fn only_file(&self) -> Option<&Path> {
        let [only] = self.layers.as_slice() else { return None };
        match &only.location {
            Location::File(path) | Location::OptionalFile(path) => Some(path),
            _ => None,
        }
    }
}

impl fmt::Debug for Loader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Loader");
        fields
            .field("layers", &self.layers.len())
            .field("sandbox", &self.reader.sandbox)
            .finish_non_exhaustive()
    }
}
