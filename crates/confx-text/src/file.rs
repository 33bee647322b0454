use crate::Version;
use crate::splice::{self, Splice};
use confval::error::Flag;
use confval::host::encoding::{Encoding, readable};
use confval::tree::Tree;
use confval::{
    Document, Error, ErrorKind, Host, Input, Language, Notice, Purpose, ReadOptions, Result,
    Source, phrase,
};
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

/// A file's new content, which has been verified.
#[derive(Clone, Debug)]
pub struct Rewritten {
    /// The content, in the file's own encoding and line ends.
    pub bytes: Vec<u8>,
    /// What the user should know of the change.
    pub notices: Vec<Notice>,
}

/// One content of a file, read strictly.
pub(crate) struct Snapshot {
    pub input: Input,
    pub tree: Tree,
    pub document: Document,
}

impl Snapshot {
    pub fn version(&self) -> Version<'_> {
        Version {
            tree: &self.tree,
            notices: &self.document.notices,
            value: Some(&self.document.value),
        }
    }

    /// The fixes of `notices` that are in this text, but for any that overlaps an earlier one.
    pub fn fixes<'n>(&self, notices: impl IntoIterator<Item = &'n Notice>) -> Vec<Splice> {
        let fixes = notices.into_iter().filter_map(Notice::fix);
        let own = fixes.filter(|(replaced, text)| {
            replaced.is_in(self.tree.source()) && replaced.text() != *text
        });
        let mut fixes: Vec<Splice> =
            own.map(|(replaced, text)| Splice(replaced.range(), text.into())).collect();
        fixes.sort_by_key(|Splice(span, _)| span.start);
        fixes.dedup_by(|Splice(later, _), Splice(earlier, _)| later.start <= earlier.end);
        fixes
    }
}

impl File<'_> {
    /// Reads the file with `splices` applied. With `history`, values know what brought them.
    pub(crate) fn snapshot(&self, splices: Vec<Splice>, history: bool) -> Result<Snapshot> {
        let bytes =
            if splices.is_empty() { self.input.bytes.clone() } else { self.spliced(splices) };
        let input = Input { name: self.input.name.clone(), path: self.input.path.clone(), bytes };
        let options = &ReadOptions { strict: true, history, ..self.options.clone() };
        let source = Source::decode(input.clone(), &options.limits)?;
        let parsed = self.language.parse(&source, options, self.host, Purpose::ValueAndTree)?;
        let document = parsed.lowered.evaluate(options, self.host)?;
        Ok(Snapshot { input, tree: parsed.tree, document })
    }

    pub(crate) fn source(&self) -> Result<Arc<Source>> {
        Source::decode(self.input.clone(), &self.options.limits)
    }

    /// The tree of `source`, unless it has a syntax error.
    pub(crate) fn tree(&self, source: &Arc<Source>) -> Result<Tree> {
        let options = &ReadOptions { strict: false, ..self.options.clone() };
        Ok(self.language.parse(source, options, self.host, Purpose::Tree)?.tree)
    }

    /// The file's bytes with `splices` applied, in its own encoding and line ends.
    pub(crate) fn spliced(&self, splices: Vec<Splice>) -> Vec<u8> {
        Encoding::of(&self.input.bytes)
            .encode(&splice::apply(&readable(&self.input.bytes), splices))
    }

    /// Refuses `bytes` if one of `candidates`, the other formats that the file may be in, by name,
    /// would read them differently.
    pub(crate) fn check_alike(&self, bytes: &[u8], candidates: &[(&str, &Language)]) -> Result<()> {
        let value = |language| self.read_as(language, bytes).map(|read| read.value).ok();
        let own = candidates.first().and_then(|_| value(self.language));
        let Some((other, _)) = candidates.iter().find(|(_, other)| value(other) != own) else {
            return Ok(());
        };
        let (name, title) = (&self.input.name, self.language.title);
        let message =
            format!("{name} could be {title} or {other}, which would not read the new text alike");
        Err(Error::new(ErrorKind::Ambiguous, message)
            .advise(phrase!["name the format with ", Flag::new("from")]))
    }

    /// What `bytes` would read as if this file held them.
    pub(crate) fn read_as(&self, language: &Language, bytes: &[u8]) -> Result<Document> {
        let Input { name, path, .. } = self.input;
        let input = Input { name: name.clone(), path: path.clone(), bytes: bytes.into() };
        let options =
            ReadOptions { strict: false, history: false, comments: false, ..self.options.clone() };
        language.read(&Source::decode(input, &options.limits)?, &options, self.host)
    }
}
