//! A loader's one file or text, with its format chosen, for the tools that work on text.

use super::{Environment, Layer, Loader};
use crate::{Error, ErrorKind, Format, Map, Result, Writer};
use confval::error::Flag;
use confval::{Input, Language, Source, phrase};
use confx_text::File;
use std::path::Path;

/// One file or text, and all that it is read with.
#[derive(Clone, Debug)]
pub struct Opened {
    /// Its name and bytes.
    pub input: Input,
    /// Its format, even if it has errors.
    pub format: Format,
    /// The other formats that fit, if the format was detected.
    candidates: Vec<Format>,
    pub(crate) exists: bool,
    pub(crate) loader: Loader,
    /// The variables of the env files, which are read only once since one may be a pipe.
    pub(crate) environment: Environment,
}

impl Opened {
    /// Opens the one file or text of `loader`.
    pub fn new(loader: Loader) -> Result<Self> {
        let environment = loader.read_env_files()?;
        Self::with_environment(loader, environment)
    }

    /// Opens `input` with the options of `loader`.
    pub fn from_input(loader: Loader, input: Input) -> Result<Self> {
        Self::new(loader.only(input, None))
    }

    pub(crate) fn with_environment(loader: Loader, environment: Environment) -> Result<Self> {
        let ((input, own), exists) = match (<[_; 1]>::try_from(loader.inputs()?), &*loader.layers) {
            (Ok([only]), _) => (only, true),
            (Err(_), [Layer::OptionalFile(path)]) => (loader.new_file(path)?, false),
            (Err(_), _) => {
                return Err(Error::new(ErrorKind::Usage, "this takes exactly one file or text"));
            }
        };
        let source = Source::decode(input.clone(), &loader.options.limits)?;
        let (format, detection) =
            loader.with_host(input.path.as_deref(), &environment, |host| {
                loader.choose(&source, own, host)
            })?;
        let others = detection.iter().flat_map(|detection| &detection.candidates);
        let candidates = others.map(|&index| super::choice::detected()[index]).collect();
        Ok(Self { input, format, candidates, exists, loader, environment })
    }

    /// The loader, with the content that was opened.
    pub fn into_loader(self) -> Loader {
        self.loader.only(self.input, Some(self.format))
    }

    /// The other formats that fit, by name. Each must read a rewritten text alike.
    pub fn candidates(&self) -> Vec<(&'static str, &'static Language)> {
        self.candidates.iter().map(|format| (format.name(), format.language())).collect()
    }

    /// Runs `work` on the file, with the host that it sees.
    pub fn with_file<T>(&self, work: impl FnOnce(File<'_>) -> Result<T>) -> Result<T> {
        let Self { input, format, loader, environment, .. } = self;
        loader.with_host(input.path.as_deref(), environment, |host| {
            work(File { language: format.language(), input, options: &loader.options, host })
        })
    }
}

impl Loader {
    /// The empty content of a file that does not exist yet, and its format.
    fn new_file(&self, path: &Path) -> Result<(Input, Option<Format>)> {
        let format = self.format.or_else(|| Format::from_path(path)).ok_or_else(|| {
            let message = format!("cannot tell the format of the new file {}", path.display());
            Error::new(ErrorKind::Ambiguous, message)
                .advise(phrase!["name it with ", Flag::new("from")])
        })?;
        let braces = Writer::new(format).write(&Map::new().into())?.text;
        let needs_braces = !self.accepts(format, &Source::verbatim("", ""));
        Ok((Input::file(path, if needs_braces { braces.into() } else { Vec::new() }), Some(format)))
    }
}
