//! Working out what is being typed, in a text that is half finished.
//!
//! The word at the cursor is replaced by a whole key, entry or value, and the language's own parser
//! says which of these can stand there.

use crate::workspace::{Analysis, Workspace};
use confval::tree::{Node, NodeKind};
use confval::{ErrorKind, Source, Span};

/// A name that no file has.
const STAND_IN: &str = "confx_cursor";

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// The key of an entry whose rest is written.
    Key,
    /// The start of a new entry.
    Entry,
    Value,
}

/// The buffer with something whole at the cursor.
pub struct Attempt {
    pub role: Role,
    pub analysis: Analysis,
    start: usize,
}

impl Attempt {
    /// The key or the value that was put in.
    pub fn node(&self) -> Node<'_> {
        self.analysis.tree.leaf_at(self.start)
    }
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '-'
}

/// The letters and digits round `offset`.
pub fn bare_word(text: &str, offset: usize) -> Span {
    let start = text[..offset].trim_end_matches(is_in_word).len();
    start..text.len() - text[offset..].trim_start_matches(is_in_word).len()
}

/// `word` with the rest of a bare value such as `1.5` or `a.example/b`, if it is part of one.
pub fn dotted(text: &str, word: &Span) -> Option<Span> {
    let is_inside = |c| is_in_word(c) || c == '.' || c == '/';
    let start = text[..word.start].trim_end_matches(is_inside).len();
    let end = text.len() - text[word.end..].trim_start_matches(is_inside).len();
    Some(start..end).filter(|whole| whole != word && !text[word.clone()].starts_with(['"', '\'']))
}

/// The word round `offset`, with its quotes.
pub fn word(analysis: &Analysis, offset: usize) -> Span {
    let is_whole = |word: &Node<'_>| {
        let is_inside = word.start() < offset && offset < word.end();
        is_inside && word.text().starts_with(['"', '\'']) && !word.text().contains('\n')
    };
    if let Some(quoted) = analysis.word_at(offset).filter(is_whole) {
        return quoted.span();
    }
    let text = analysis.text();
    let Span { start, end } = bare_word(text, offset);
    match text[..start].chars().next_back().filter(|c| matches!(c, '"' | '\'')) {
        Some(quote) => start - 1..end + usize::from(text[end..].starts_with(quote)),
        None => start..end,
    }
}

/// The reading of the buffer with a whole name in place of the variable's at `name`. Half of one
/// may take the definitions on its line with it.
pub fn with_name(workspace: &Workspace, analysis: &Analysis, name: &Span) -> Option<Analysis> {
    let (before, after) = (&analysis.text()[..name.start], &analysis.text()[name.end..]);
    let brace = if before.ends_with('{') && !after.starts_with('}') { "}" } else { "" };
    let buffer = analysis.buffer.with_text(&[before, STAND_IN, brace, after].concat());
    workspace.suppose(&buffer, analysis.format, &workspace.buffers)
}

/// The readings of the buffer with each thing that fits best in place of `word`.
pub fn attempts(workspace: &Workspace, analysis: &Analysis, word: &Span) -> Vec<Attempt> {
    let (language, text, start) = (analysis.language, analysis.text(), word.start);
    let (punctuation, mut key) = (language.punctuation, String::new());
    (punctuation.key)(STAND_IN, &mut key);
    let entry = format!("{key}{}0", punctuation.assign);
    let mut endings = vec!["", punctuation.in_maps.mark(), punctuation.in_lists.mark()];
    endings.dedup();
    // The text with `filling` in it and how many errors that has, if it is read as a `kind`.
    let tried = |filling: &str, kind: NodeKind| {
        let patched = [&text[..start], filling, &text[word.end..]].concat();
        let recovered = confx_text::recover_syntax(language, &Source::verbatim("", &patched));
        let leaf = recovered.tree.leaf_at(start);
        let errors =
            recovered.errors.iter().filter(|error| error.kind() == ErrorKind::Syntax).count();
        (leaf.kind() == kind && leaf.start() == start).then_some((errors, patched))
    };
    let ended = |filling: &str, kind: NodeKind| {
        let mut best: Option<(usize, String)> = None;
        for ending in &endings {
            if best.as_ref().is_none_or(|(errors, _)| *errors > 0) {
                let next = tried(&format!("{filling}{ending}"), kind);
                best = best.into_iter().chain(next).min_by_key(|(errors, _)| *errors);
            }
        }
        best
    };
    let rest_of_line = text[word.end..].split('\n').next().unwrap_or_default().trim();
    let has_rest = !word.is_empty() && !rest_of_line.trim_matches(['}', ',', ';', ' ']).is_empty();
    let is_header = rest_of_line.starts_with(']');
    let as_key = (has_rest || is_header).then(|| tried(&key, NodeKind::Key)).flatten();
    let keys = [(Role::Key, as_key), (Role::Entry, ended(&entry, NodeKind::Key))];
    let keys = keys.into_iter().filter_map(|(role, read)| Some((role, read?)));
    let key = keys.min_by_key(|(_, (errors, _))| *errors);
    let value = ended("0", NodeKind::Number).map(|read| (Role::Value, read));

    let all: Vec<_> = key.into_iter().chain(value).collect();
    let fewest = all.iter().map(|(_, (errors, _))| *errors).min();
    let best = all.into_iter().filter(|(_, (errors, _))| Some(*errors) == fewest);
    let read = |(role, (_, patched)): (Role, (usize, String))| {
        let buffer = analysis.buffer.with_text(&patched);
        let analysis = workspace.suppose(&buffer, analysis.format, &workspace.buffers)?;
        Some(Attempt { role, analysis, start })
    };
    best.filter_map(read).collect()
}
