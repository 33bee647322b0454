use crate::Version;
use crate::splice::{self, Splice};
use confval::host::encoding::{Encoding, readable};
use confval::tree::Tree;
use confval::{Document, Host, Input, Language, Notice, Purpose, ReadOptions, Result, Source};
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
    /// How its format was guessed. `None` if a flag or the file's name gave the format.
    pub guess: Option<&'a dyn Guess>,
}

/// What the tools need to know about a format that was guessed from the content.
pub trait Guess {
    /// Whether the file could also be in another format.
    fn has_alternatives(&self) -> bool;

    /// Refuses new content that one of those other formats would read differently.
    fn check_alternatives(&self, bytes: &[u8]) -> Result<()>;

    /// Refuses new content for which the next guess would go wrong.
    fn check_next_guess(&self, bytes: &[u8]) -> Result<()>;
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

    /// Whether a file that holds `bytes` has exactly this `text` once it is decoded.
    pub(crate) fn decodes_to(&self, bytes: &[u8], text: &str) -> bool {
        let saved = Source::decode(Input::named("", bytes), &self.options.limits);
        saved.is_ok_and(|saved| saved.text() == text)
    }

    /// Refuses new content that would be misread because the format is only a guess.
    pub(crate) fn check_rewrite(&self, bytes: &[u8]) -> Result<()> {
        match self.guess {
            Some(guess) if bytes != self.input.bytes => {
                guess.check_alternatives(bytes)?;
                guess.check_next_guess(bytes)
            }
            _ => Ok(()),
        }
    }

    /// What `bytes` would read as if this file held them.
    pub fn read_as(&self, language: &Language, bytes: &[u8]) -> Result<Document> {
        let Input { name, path, .. } = self.input;
        let input = Input { name: name.clone(), path: path.clone(), bytes: bytes.into() };
        let options =
            ReadOptions { strict: false, history: false, comments: false, ..self.options.clone() };
        language.read(&Source::decode(input, &options.limits)?, &options, self.host)
    }
}
