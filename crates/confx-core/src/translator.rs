use crate::{Access, Loader, Reader, Result, Value, Writer, Written};
use confx_text::Target;

/// Writes a file in another format as a person would have: with its variables, its look-ups in the
/// environment, its comments and its blank lines, as far as that format has them.
///
/// In every environment the translation has the value that its source has. The environment itself
/// is never read, so a look-up that the target cannot express is refused, or with
/// [`Writer::lossy`] replaced by its default. Variables from [`Loader::var`] are written in.
///
/// ```
/// # use confx_core as confx;
/// use confx::{Format, Loader, Translator, Writer};
///
/// let source = Loader::new().text("app.yaml", "read: &hosts [a, b]\nwrite: *hosts\n");
/// let written = Translator::new(Writer::new(Format::Toml)).translate(&source)?;
/// assert_eq!(written.text, "read = [\"a\", \"b\"]\nwrite = [\"a\", \"b\"]\n");
/// assert_eq!(written.notices[0].message(), "inlined: `*hosts`");
/// # Ok::<(), confx::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Translator {
    writer: Writer,
    sorts_keys: bool,
}

impl Translator {
    /// A translator to the format of `writer`, with its options. A translation is always a whole
    /// file with its own variables, so [`Writer::fragment`] and [`Writer::variables`] do not apply.
    pub fn new(writer: Writer) -> Self {
        let mut writer = writer.fragment(false);
        writer.options.variables = None;
        Self { writer, sorts_keys: false }
    }

    /// Sorts every map by key.
    pub fn sort_keys(mut self, sort: bool) -> Self {
        self.sorts_keys = sort;
        self
    }

    /// Translates the one file or text of `loader`, or lists all that the format cannot express.
    /// A notice tells what was inlined.
    pub fn translate(&self, loader: &Loader) -> Result<Written> {
        // A translation never reads the environment, so it reads no env file either.
        let reader = Reader { env_files: Vec::new(), ..loader.reader.clone() };
        let content = loader.only_content()?;
        let surroundings = reader.surroundings(content.input.path.as_deref())?;
        let file = match &content.parser {
            None => content.open_as_text(&surroundings, Access::Read)?,
            Some(parser) => match content.clone().open_as_text(&surroundings, Access::Read) {
                Ok(file) => file,
                // None of confx's formats reads the file as the caller's parser does.
                Err(_) => {
                    return self
                        .write_value(parser.read(content.input, surroundings.limits())?, loader);
                }
            },
        };
        let input = file.source.to_input();

        let Writer { format, options } = &self.writer;
        let target = Target { language: format.language(), options, sorts_keys: self.sorts_keys };
        let mut written =
            file.with_content(&input).translate(target, &|value| loader.validate(value))?;
        written.notices.splice(0..0, file.notices());
        Ok(written)
    }

    /// Writes the value that a caller's own parser gave. It has no variables or comments to keep.
    fn write_value(&self, mut value: Value, loader: &Loader) -> Result<Written> {
        loader.validate(&mut value)?;
        if self.sorts_keys {
            value.sort_keys();
        }
        self.writer.write(&value)
    }
}
