use crate::loader::Parser;
use crate::{
    Access, Error, ErrorKind, Loader, Notice, NoticeKind, OpenFile, Origin, Result, Value,
};
use confval::Input;
use confx_text::edit::{Request, TypedAs};
use confx_text::{File, Rewritten};
use std::borrow::Cow;
use std::path::Path;

/// Changes values in a file and leaves every other byte as it is.
///
/// Each change is verified before it is accepted. It is refused if it would change another value,
/// for confx or for the language's own parser, or lose a comment outside the old value. Nothing reaches the disk before [`Editor::save`].
///
/// ```
/// # use confx_core as confx;
/// let mut editor = confx::Loader::new().text("app.toml", "port = 80 # http\n").edit()?;
/// editor.set("port", 8080)?.set("tls", true)?;
/// assert_eq!(editor.text(), "port = 8080 # http\ntls = true\n");
/// # Ok::<(), confx::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Editor {
    loader: Loader,
    file: OpenFile,
    /// The content of the file as it now stands.
    input: Input,
    /// The caller's own parser for the file, which must agree with every change.
    parser: Option<Parser>,
    /// What the file held when it was opened or last saved, if it existed.
    saved: Option<Vec<u8>>,
    notices: Vec<Notice>,
    is_shared: bool,
    is_atomic: bool,
    on_wait: fn(&Path),
    /// The latest value, while [`Editor::batch`] puts off its check against the schema.
    unchecked: Option<Option<Value>>,
}

impl Editor {
    /// Opens the file at `path`. [`Loader::edit`] does so with variables and other options, and
    /// with [`Loader::optional_file`] starts a file that does not exist yet.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Loader::new().file(path).edit()
    }

    pub(crate) fn new(loader: Loader) -> Result<Self> {
        let content = loader.only_content()?;
        let is_saved = content.exists && content.input.path.is_some();
        let parser = content.parser.clone();
        let surroundings = loader.reader.surroundings(content.input.path.as_deref())?;
        let file = content.open_as_text(&surroundings, Access::Edit)?;
        Ok(Self {
            notices: file.notices(),
            saved: is_saved.then(|| file.source.stored().into()),
            input: file.source.to_input(),
            loader,
            file,
            parser,
            is_shared: false,
            is_atomic: true,
            on_wait: |_| {},
            unchecked: None,
        })
    }

    /// Changes a value that others share, through an anchor or a variable, where it is defined. A
    /// [notice](Editor::notices) lists the paths that follow.
    pub fn shared(&mut self, shared: bool) -> &mut Self {
        self.is_shared = shared;
        self
    }

    /// With `false`, saving writes into the file instead of replacing it. That serves a file that
    /// is mounted, in a read-only folder or another user's, but a kill may leave it half-written.
    pub fn atomic(&mut self, atomic: bool) -> &mut Self {
        self.is_atomic = atomic;
        self
    }

    /// Has `report` called with the file's path if saving must wait long for another editor.
    pub fn on_wait(&mut self, report: fn(&Path)) -> &mut Self {
        self.on_wait = report;
        self
    }

    /// Makes all of `changes` or none. Only their final result must satisfy the schema.
    ///
    /// ```
    /// # use confx_core as confx;
    /// let mut editor = confx::Loader::new().text("app.toml", "port = 80\n").edit()?;
    /// assert!(editor.batch(|editor| editor.set("port", 81)?.set("port/tls", true)).is_err());
    /// assert_eq!(editor.text(), "port = 80\n");
    /// # Ok::<(), confx::Error>(())
    /// ```
    pub fn batch(
        &mut self,
        changes: impl FnOnce(&mut Self) -> Result<&mut Self>,
    ) -> Result<&mut Self> {
        let mut trial = Self { unchecked: Some(None), ..self.clone() };
        changes(&mut trial)?;
        let value = std::mem::replace(&mut trial.unchecked, self.unchecked.clone());
        value.flatten().map_or(Ok(()), |value| trial.validate(value))?;
        *self = trial;
        Ok(self)
    }

    /// Gives `path` exactly this value. A new key goes at the end of its map, with any missing
    /// parents, and `list[]` or an index one past the end adds an item. `list[key=value]` is the one
    /// item whose `key` has that value. A new key that holds `[`, `(`, `*`, `=` or `\` needs quotes.
    pub fn set(&mut self, path: &str, value: impl Into<Value>) -> Result<&mut Self> {
        self.apply(path, Request::Set(&value.into()))
    }

    /// As [`Editor::set`], with the value that a user has typed, written as typed where it can be.
    ///
    /// 1. If `text` is a value of the old one's type in the file's own language, it is that: `no`,
    ///    `45s`, `0x11`.
    /// 2. Over a string a scalar stays a string if the old one starts with a digit, or if as a number it
    ///    would not print as typed: `1.10`.
    /// 3. Otherwise it is JSON if it parses as that. A new key or item may also be a boolean, a size,
    ///    a duration, a list or a map in the file's own language. Anything else is a string.
    ///
    /// A change of type, and a new value in the file's own language, give a [notice](Editor::notices).
    ///
    /// In UCL, `$NAME` is left for the program to expand, unless the old value was single-quoted.
    pub fn set_parsed(&mut self, path: &str, text: &str) -> Result<&mut Self> {
        self.apply(path, Request::Type(text, TypedAs::Guessed))
    }

    /// As [`Editor::set_parsed`], where `text` is a string whatever it looks like.
    pub fn set_string(&mut self, path: &str, text: &str) -> Result<&mut Self> {
        self.apply(path, Request::Type(text, TypedAs::String))
    }

    /// As [`Editor::set_parsed`], where `text` must be JSON.
    pub fn set_json(&mut self, path: &str, text: &str) -> Result<&mut Self> {
        self.apply(path, Request::Type(text, TypedAs::Json))
    }

    /// Removes `path`, wherever it is written, with its separator and the comment on its line.
    pub fn unset(&mut self, path: &str) -> Result<&mut Self> {
        self.apply(path, Request::Unset)
    }

    /// Formats the whole text in its language's style, with `indent` for one level if that is given.
    /// Only white space and separators change, and nothing is evaluated. It refuses a text with a
    /// syntax error. YAML and TOML, which have formatters of their own, are left as they are.
    ///
    /// ```
    /// # use confx_core as confx;
    /// let mut editor = confx::Loader::new().text("app.json", r#"{"a":[1,2]}"#).edit()?;
    /// assert_eq!(editor.format(None)?.text(), "{\"a\": [1, 2]}\n");
    /// # Ok::<(), confx::Error>(())
    /// ```
    pub fn format(&mut self, indent: Option<&str>) -> Result<&mut Self> {
        if indent.is_some_and(|indent| !indent.trim_matches([' ', '\t']).is_empty()) {
            return Err(Error::new(ErrorKind::Usage, "indentation is made of spaces or tabs"));
        }
        let rewritten = self.text_file().format(indent)?;
        self.check_with_parser(&rewritten)?;
        self.accept(rewritten);
        let name = &self.input.name;
        let language = self.file.language();
        if !confx_text::is_formatted(language) {
            let message =
                format!("{name} is left as it is: confx does not format {}", language.title);
            self.notices
                .push(Notice::new(NoticeKind::Warning, Error::new(ErrorKind::Usage, message)));
        }
        Ok(self)
    }

    /// Applies each [fix](Notice::fix) that a strict read suggests, unless it would change the value.
    /// An encoding or a line end that the language's own parser does not read is converted too.
    /// A [notice](Editor::notices) tells what each changes for the language's own parser.
    pub fn fix(&mut self) -> Result<&mut Self> {
        let rewritten = self.text_file().fix()?;
        self.check_with_parser(&rewritten)?;
        self.accept(rewritten);
        Ok(self)
    }

    /// A loader of the content as it now stands, with the options that it was opened with.
    pub fn loader(&self) -> Loader {
        self.loader.clone().with_only(self.input.clone(), self.file.format())
    }

    fn text_file(&self) -> File<'_> {
        self.file.with_content(&self.input)
    }

    /// Refuses a change that the caller's own parser would read differently from confx.
    fn check_with_parser(&self, rewritten: &Rewritten) -> Result<()> {
        let Some(parser) = &self.parser else { return Ok(()) };
        let input = Input { bytes: rewritten.bytes.clone(), ..self.input.clone() };
        let wanted = self.file.reopen(input.clone(), Access::Edit)?.read()?.value;
        if parser.read(input, &self.file.options.limits).is_ok_and(|value| value == wanted) {
            return Ok(());
        }
        let message = format!(
            "cannot edit {}: the parser for its extension would read the new text differently",
            self.input.name
        );
        Err(Error::new(ErrorKind::Edit, message))
    }

    fn apply(&mut self, path: &str, request: Request<'_>) -> Result<&mut Self> {
        let (rewritten, value) = self.text_file().edit(path, request, self.is_shared)?;
        self.check_with_parser(&rewritten)?;
        self.validate(value)?;
        self.accept(rewritten);
        Ok(self)
    }

    fn validate(&mut self, mut value: Value) -> Result<()> {
        match &mut self.unchecked {
            Some(latest) => *latest = Some(value),
            None => self.loader.validate(&mut value)?,
        }
        Ok(())
    }

    fn accept(&mut self, Rewritten { bytes, notices }: Rewritten) {
        self.input.bytes = bytes;
        // Each edit repeats the warnings about the file itself.
        let is_repeat = |new: &Notice| {
            let is_same = |old: &Notice| {
                old.message() == new.message()
                    && old.origin().map(Origin::text) == new.origin().map(Origin::text)
            };
            new.origin().is_some()
                && new.kind() == NoticeKind::Warning
                && self.notices.iter().take(100).any(is_same)
        };
        let notices: Vec<Notice> = notices.into_iter().filter(|new| !is_repeat(new)).collect();
        self.notices.extend(notices);
    }

    /// The content as it now stands, in the file's own encoding and line ends.
    pub fn bytes(&self) -> &[u8] {
        &self.input.bytes
    }

    /// The content as it now stands, as text.
    pub fn text(&self) -> Cow<'_, str> {
        confval::host::encoding::readable(self.bytes())
    }

    /// Warnings about the changes so far: a new type, the comments that went with an old value, the
    /// paths that shared it, and whatever the language's own parser now reads differently.
    pub fn notices(&self) -> &[Notice] {
        &self.notices
    }

    /// Replaces the file on the real file system, as [`write_atomically`](crate::write_atomically)
    /// does. It refuses if the file has changed since it was read.
    pub fn save(&mut self) -> Result<()> {
        let _lock = crate::file::lock(self.path()?, self.on_wait)?;
        self.write()
    }

    /// Makes `changes` and saves them, while other editors wait. If one has changed the file
    /// since it was read, it is read again first, so that the changes of both apply.
    ///
    /// ```no_run
    /// # use confx_core as confx;
    /// confx::Editor::open("app.ucl")?.save_with(|editor| editor.set("port", 8080))?;
    /// # Ok::<(), confx::Error>(())
    /// ```
    pub fn save_with(
        &mut self,
        changes: impl FnOnce(&mut Self) -> Result<&mut Self>,
    ) -> Result<()> {
        let _lock = crate::file::lock(self.path()?, self.on_wait)?;
        let is_untouched = self.saved.as_ref().is_none_or(|saved| *saved == self.input.bytes);
        if is_untouched && self.path()?.is_file() && !self.is_as_read()? {
            self.reread()?;
        }
        changes(self)?.write()
    }

    /// Starts again from what the file holds now. The env files are not read again, since one may
    /// be a pipe.
    fn reread(&mut self) -> Result<()> {
        let input = self.loader.only_content()?.input;
        self.file = self.file.reopen(input.clone(), Access::Edit)?;
        self.notices = self.file.notices();
        self.saved = Some(input.bytes.clone());
        self.input = input;
        Ok(())
    }

    fn path(&self) -> Result<&Path> {
        let nowhere =
            || Error::new(ErrorKind::Usage, "this text is in no file, so it cannot be saved");
        self.input.path.as_deref().ok_or_else(nowhere)
    }

    fn is_as_read(&self) -> Result<bool> {
        let path = self.path()?;
        Ok(match &self.saved {
            Some(saved) => path.is_file() && std::fs::read(path).is_ok_and(|now| now == *saved),
            None => !path.exists(),
        })
    }

    fn write(&mut self) -> Result<()> {
        if self.saved.as_ref() == Some(&self.input.bytes) {
            return Ok(());
        }
        let path = self.path()?;
        if !self.is_as_read()? {
            let message = format!("{} is no longer the regular file that was read", path.display());
            return Err(Error::new(ErrorKind::Io, message));
        }
        crate::file::save(path, &self.input.bytes, self.is_atomic)?;
        self.saved = Some(self.input.bytes.clone());
        Ok(())
    }
}
