//! The loader, editor, writer and schemas of confx, and its one table of formats.
//!
//! Programs should depend on `confx`, which re-exports what is promised. The rest is for the
//! command line and the language server, and may change in any release.

#[cfg(any(feature = "config", feature = "figment"))]
mod bridges;
mod config;
mod detect;
mod editor;
mod file;
mod format;
mod loader;
mod reader;
#[cfg(feature = "schema")]
mod schema;
mod translator;
mod writer;

pub use config::Config;
pub use confval::write::Written;
pub use confval::{
    Arrays, Change, Comments, DateTime, Documents, Duration, DurationStyle, Error, ErrorKind,
    Explanation, Filled, Host, Kind, Limits, Map, MemoryHost, Notice, NoticeKind, Nulls, Origin,
    Path, RelativePath, Result, Setting, Step, SystemHost, Text, Value, diff, json_patch,
};
pub use editor::Editor;
pub use file::write_atomically;
pub use format::{Format, language};
pub use loader::{Layer, Loader, Location};
pub use reader::{Access, FileOptions, FormatFact, OpenFile, Reader};
#[cfg(feature = "schema")]
pub use schema::{Allowed, AllowedKey, Constant, Schema, describe, schema_warnings};
pub use translator::Translator;
pub use writer::{Writer, write_in_pieces};

use serde::{Serialize, de::DeserializeOwned};

/// Reads the file at `path`, in whichever format it is, into a `T`.
///
/// ```
/// # use confx_core as confx;
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("app.conf");
/// # std::fs::write(&path, "port = 8080\n")?;
/// #[derive(serde::Deserialize)]
/// struct App {
///     port: u16,
/// }
///
/// let app: App = confx::load(&path)?;
/// assert_eq!(app.port, 8080);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn load<T: DeserializeOwned>(path: impl AsRef<std::path::Path>) -> Result<T> {
    Loader::new().file(path).load()
}

/// Reads `text` into a `T`. The text can use the environment and import files; for text that
/// you do not trust, use [`Loader::sandbox`].
///
/// ```
/// # use confx_core as confx;
/// let ports: Vec<u16> = confx::from_str("[80, 443]", confx::Format::Json)?;
/// assert_eq!(ports, [80, 443]);
/// # Ok::<(), confx::Error>(())
/// ```
pub fn from_str<T: DeserializeOwned>(text: &str, format: Format) -> Result<T> {
    Loader::new().format(format).text("<string>", text).load()
}

/// Writes `value` in `format`, or refuses if it would not read back the same.
///
/// ```
/// # use confx_core as confx;
/// let limits = std::collections::BTreeMap::from([("cpu", 2)]);
/// assert_eq!(confx::to_string(&limits, confx::Format::Toml)?, "cpu = 2\n");
/// # Ok::<(), confx::Error>(())
/// ```
pub fn to_string<T: Serialize + ?Sized>(value: &T, format: Format) -> Result<String> {
    let value = confval::to_writable(value, format.language().writer.type_support())?;
    Ok(Writer::new(format).write(&value)?.text)
}

/// Reads all that `reader` gives into a `T`, as [`from_str`] does.
pub fn from_reader<T: DeserializeOwned>(reader: impl std::io::Read, format: Format) -> Result<T> {
    let (mut bytes, most) = (Vec::new(), Limits::default().source_bytes as u64);
    std::io::Read::read_to_end(&mut reader.take(most + 1), &mut bytes).map_err(|error| {
        let message = format!("cannot read the input: {}", confval::host::reason(&error));
        Error::new(ErrorKind::Io, message).caused_by(error)
    })?;
    Loader::new().format(format).text("<reader>", bytes).load()
}

/// Makes a [`Value`] of any serde type.
pub fn to_value<T: Serialize + ?Sized>(data: &T) -> Result<Value> {
    confval::to_value(data, confval::write::TypeSupport::BASIC)
}

/// Fills a `T` from a [`Value`].
pub fn from_value<T: DeserializeOwned>(value: &Value) -> Result<T> {
    Ok(confval::from_value(value, confval::FillOptions::default())?.value)
}
