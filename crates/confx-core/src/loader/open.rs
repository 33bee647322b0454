//! Opening the files of a loader, each with its own options.

use super::{Layer, Loader, Location, Parser};
use crate::reader::Surroundings;
use crate::{
    Access, Error, ErrorKind, FileOptions, Format, FormatFact, Map, OpenFile, Result, Writer,
};
use confval::error::Flag;
use confval::host::Nothing;
use confval::{Input, ReadOptions, Source, phrase};
use std::path::Path;

/// The content of one of a loader's files, and how the loader reads it.
#[derive(Clone)]
pub(crate) struct Content {
    pub input: Input,
    pub options: FileOptions,
    /// The caller's own parser, if it has one for the file's extension.
    pub parser: Option<Parser>,
    /// False for an optional file that is yet to be created.
    pub exists: bool,
}

impl Loader {
    /// Adds to the `options` of one layer what the loader says about all its layers.
    pub(crate) fn content(&self, input: Input, mut options: FileOptions) -> Content {
        let parser = if options.format.is_none() { self.parser_for(&input.name) } else { None };
        options.format = options.format.or(self.format.map(FormatFact::Stated));
        options.variables.extend_from_slice(&self.vars);
        Content { input, options, parser, exists: true }
    }

    fn parser_for(&self, name: &str) -> Option<Parser> {
        let extension = Path::new(name).extension()?;
        let (_, parser) =
            self.parsers.iter().rfind(|(own, _)| extension.eq_ignore_ascii_case(own))?;
        Some(parser.clone())
    }

    /// The loader's one file or text. An optional file that is missing gives an empty map.
    pub(crate) fn only_content(&self) -> Result<Content> {
        let mut contents = self.contents()?;
        match (contents.pop(), self.layers.as_slice()) {
            (Some(only), _) if contents.is_empty() => Ok(only),
            (None, [Layer { location: Location::OptionalFile(path), options }]) => {
                self.new_file(path, options)
            }
            _ => Err(Error::new(ErrorKind::Usage, "this takes exactly one file or text")),
        }
    }

    /// The content that a file starts with when it is created.
    fn new_file(&self, path: &Path, options: &FileOptions) -> Result<Content> {
        let mut content = self.content(Input::file(path, Vec::new()), options.clone());
        let format = content.options.fact(path).format().ok_or_else(|| {
            let message = format!("cannot tell the format of the new file {}", path.display());
            Error::new(ErrorKind::Ambiguous, message)
                .advise(phrase!["name it with ", Flag::new("from")])
        })?;
        let empty = Source::verbatim("", "");
        if format.language().lower_source(&empty, &ReadOptions::default(), &Nothing).is_err() {
            content.input.bytes = Writer::new(format).write(&Map::new().into())?.text.into();
        }
        Ok(Content { exists: false, ..content })
    }

    /// This loader with `input`, which is in `format`, in place of its one file.
    pub(crate) fn with_only(mut self, input: Input, format: Format) -> Self {
        let mut options = self.layers.pop().map(|layer| layer.options).unwrap_or_default();
        options.format = Some(FormatFact::Stated(format));
        self.layers = vec![Layer { location: Location::Text(input.into()), options }];
        self
    }
}

impl Content {
    /// The value alone, from the caller's parser or from one of confx's formats.
    #[cfg(feature = "schema")]
    pub fn value(self, surroundings: &Surroundings<'_>) -> Result<crate::Value> {
        if let Some(parser) = self.parser {
            return parser.read(self.input, surroundings.limits());
        }
        let (_, document) = surroundings.read(self.input, &self.options, Access::Read)?;
        Ok(document?.value)
    }

    /// Opens the file for the tools that work on its text. They know only confx's own formats, so
    /// one of those must read the file as the caller's parser does.
    pub fn open_as_text(self, surroundings: &Surroundings<'_>, access: Access) -> Result<OpenFile> {
        let Some(parser) = &self.parser else {
            return Ok(surroundings.open(self.input, &self.options, access)?.0);
        };
        let wanted = parser.read(self.input.clone(), surroundings.limits())?;
        let name = self.input.name.clone();
        match surroundings.read(self.input, &self.options, access) {
            Ok((file, Ok(document))) if document.value == wanted => Ok(file),
            _ => Err(Error::new(
                ErrorKind::Edit,
                format!("cannot edit {name}: it is not in a format that confx can edit"),
            )),
        }
    }
}
