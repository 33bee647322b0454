use crate::{Error, ErrorKind, Format, Loader, Notice, Result, Value};
use confval::Input;
use confval::edit::Request;
use std::borrow::Cow;
use std::path::Path;

/// Changes values in a file and leaves every other byte as it is.
///
/// Each change is evaluated before it is accepted, and refused if anything but its own path
/// would change. Nothing reaches the disk before [`Editor::save`].
///
/// ```
/// let mut editor = confx::Loader::new().text("app.toml", "port = 80 # http\n").edit()?;
/// editor.set("port", 8080)?.set("tls", true)?;
/// assert_eq!(editor.text(), "port = 8080 # http\ntls = true\n");
/// # Ok::<(), confx::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Editor {
    loader: Loader,
    format: Format,
    /// The variables of the env files, which are read only once since one may be a pipe.
    environment: Vec<(String, String)>,
    /// What the file held when it was opened or last saved.
    saved: Vec<u8>,
    current: Input,
    notices: Vec<Notice>,
}

impl Editor {
    /// Opens the file at `path`. [`Loader::edit`] does so with variables and other options.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Loader::new().file(path).edit()
    }

    pub(crate) fn new(loader: Loader) -> Result<Self> {
        let environment = loader.read_env_files()?;
        let (current, format) = loader.only_input(&environment)?;
        let saved = current.bytes.clone();
        Ok(Self { loader, format, environment, saved, current, notices: Vec::new() })
    }

    /// Gives `path` a value. A new key goes at the end of its map, with any missing parents, and
    /// an index one past the end of a list adds an item.
    pub fn set(&mut self, path: &str, value: impl Into<Value>) -> Result<&mut Self> {
        self.apply(path, Request::Set(&value.into()))
    }

    /// As [`Editor::set`], with a value that is JSON if `text` parses as that, and otherwise a string.
    pub fn set_parsed(&mut self, path: &str, text: &str) -> Result<&mut Self> {
        self.set(path, confval::formats::json::parse_or_string(text))
    }

    /// Removes `path`, wherever it is written, with its separator and its own comments.
    pub fn unset(&mut self, path: &str) -> Result<&mut Self> {
        self.apply(path, Request::Unset)
    }

    fn apply(&mut self, path: &str, request: Request<'_>) -> Result<&mut Self> {
        let (loader, input) = (&self.loader, &self.current);
        let mut edited = loader.with_host(input.path.as_deref(), &self.environment, |host| {
            self.format.language().edit(input, path, request, &loader.options, host)
        })?;
        loader.validate(&mut edited.value)?;
        self.current.bytes = edited.bytes;
        self.notices.extend(edited.notices);
        Ok(self)
    }

    /// The content as it now stands, in the file's own encoding and line ends.
    pub fn bytes(&self) -> &[u8] {
        &self.current.bytes
    }

    /// The content as it now stands, as text.
    pub fn text(&self) -> Cow<'_, str> {
        confval::host::encoding::readable(self.bytes())
    }

    /// Warnings about new values that the language's own parser reads differently.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// Replaces the file on the real file system, as [`write_atomically`](crate::write_atomically)
    /// does. It refuses if the file has changed since it was read.
    pub fn save(&mut self) -> Result<()> {
        let Some(path) = &self.current.path else {
            return Err(Error::new(
                ErrorKind::Usage,
                "this text is in no file, so it cannot be saved",
            ));
        };
        if self.saved == self.current.bytes {
            return Ok(());
        }
        if !path.is_file() || std::fs::read(path).ok().as_ref() != Some(&self.saved) {
            let message = format!("{} is no longer the regular file that was read", path.display());
            return Err(Error::new(ErrorKind::Io, message));
        }
        crate::write_atomically(path, &self.current.bytes)?;
        self.saved.clone_from(&self.current.bytes);
        Ok(())
    }
}
