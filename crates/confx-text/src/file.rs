use crate::splice::{self, Splice};
use confval::host::encoding::{Encoding, readable};
use confval::tree::Tree;
use confval::{Document, Error, ErrorKind, Host, Input, Language, ReadOptions, Result, Source};
use std::sync::Arc;

/// A file to work on, and how to read it.
#[derive(Clone, Copy)]
pub struct File<'a> {
    /// Its format.
    pub language: &'a Language,
    /// Its name and bytes.
    pub input: &'a Input,
    /// The options that its value is read with.
    pub options: &'a ReadOptions,
    /// Its variables and the files that it imports.
    pub host: &'a dyn Host,
}

impl File<'_> {
    pub(crate) fn source(&self) -> Result<Arc<Source>> {
        Source::decode(self.input.clone(), &self.options.limits)
    }

    /// The tree of `source`, unless it has a syntax error.
    pub(crate) fn tree(&self, source: &Arc<Source>) -> Result<Tree> {
        Ok(self.language.parse(source, &ReadOptions { strict: false, ..self.options.clone() })?.0)
    }

    /// The file's bytes with `splices` applied, in its own encoding and line ends.
    pub(crate) fn spliced(&self, splices: Vec<Splice>) -> Vec<u8> {
        Encoding::of(&self.input.bytes)
            .encode(&splice::apply(&readable(&self.input.bytes), splices))
    }

    /// Refuses `bytes` if one of `rivals`, the other formats that the file may be in, by name,
    /// would read them differently.
    pub(crate) fn check_alike(&self, bytes: &[u8], rivals: &[(&str, &Language)]) -> Result<()> {
        let value = |language| self.read_as(language, bytes).map(|read| read.value).ok();
        let own = rivals.first().and_then(|_| value(self.language));
        let Some((rival, _)) = rivals.iter().find(|(_, rival)| value(rival) != own) else {
            return Ok(());
        };
        let (name, title) = (&self.input.name, self.language.title);
        let message =
            format!("{name} could be {title} or {rival}, which would not read the new text alike");
        Err(Error::new(ErrorKind::Ambiguous, message).with_hint("name the format with --from"))
    }

    /// What `bytes` would read as, strictly, if this file held them.
    pub(crate) fn read_as(&self, language: &Language, bytes: &[u8]) -> Result<Document> {
        let Input { name, path, .. } = self.input;
        let input = Input { name: name.clone(), path: path.clone(), bytes: bytes.into() };
        let options =
            ReadOptions { strict: true, history: false, comments: false, ..self.options.clone() };
        language.read(&Source::decode(input, &options.limits)?, &options, self.host)
    }
}
