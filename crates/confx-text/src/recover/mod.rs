//! Reading on past errors: the tree of any text, and all its errors at once.
//!
//! The parser stops at the first error. That entry is blanked out and the text is read again, so
//! each error is worded just as it would be if it were the only one.

mod cascade;
mod repair;

use cascade::{Brackets, start_of};
use confval::error::ParseProgress;
use confval::expr::Rules;
use confval::host::Nothing;
use confval::syntax::BlankedText;
use confval::tree::{NodeKind, Tree};
use confval::{
    Document, Documents, Error, ErrorKind, Host, Language, Lowered, Origin, Parsed, ReadOptions,
    Result, Source, Span,
};
use repair::{Patch, Repair};
use std::sync::Arc;

/// Each re-parse is charged at least this many bytes, which caps the number of re-parses.
const MIN_CHARGE_BYTES: usize = 32 << 10;

/// All that could be made of a text.
#[derive(Debug)]
pub struct RecoveredParse {
    /// The written tree.
    pub tree: Tree,
    /// The value of the entries that have no error, if it was asked for and could be had.
    pub document: Option<Document>,
    /// The independent errors. The first is the one that a plain read gives.
    pub errors: Vec<Error>,
}

/// Reads `source` past its errors: its syntax tree, all its errors, and the value of the rest.
pub fn recover(
    language: &Language,
    source: &Arc<Source>,
    options: &ReadOptions,
    host: &dyn Host,
) -> RecoveredParse {
    let mut recovery = Recovery::new(language, source, options, host);
    let Some(Parsed { lowered, tree }) = recovery.parse() else {
        return recovery.finish(None, None);
    };
    let document = recovery.evaluate(lowered, &tree);
    recovery.finish(Some(tree), document)
}

/// The syntax tree of any text, and all its syntax errors. Nothing is evaluated.
pub fn recover_syntax(language: &Language, source: &Arc<Source>) -> RecoveredParse {
    let options = ReadOptions { document: Some(Documents::Each), ..ReadOptions::default() };
    let mut recovery = Recovery::new(language, source, &options, &Nothing);
    let tree = recovery.parse().map(|parsed| parsed.tree);
    recovery.finish(tree, None)
}

struct Recovery<'a> {
    language: &'a Language,
    source: &'a Arc<Source>,
    options: &'a ReadOptions,
    host: &'a dyn Host,
    repair: Repair<'a>,
    errors: Vec<Error>,
    bytes_read: usize,
    /// Where the search for further errors was given up.
    stopped_at: Option<Origin>,
}

impl<'a> Recovery<'a> {
    fn new(
        language: &'a Language,
        source: &'a Arc<Source>,
        options: &'a ReadOptions,
        host: &'a dyn Host,
    ) -> Self {
        let repair = Repair::none(source);
        Self {
            language,
            source,
            options,
            host,
            repair,
            errors: Vec::new(),
            bytes_read: 0,
            stopped_at: None,
        }
    }

    fn finish(mut self, tree: Option<Tree>, document: Option<Document>) -> RecoveredParse {
        let tree = tree.unwrap_or_else(|| Tree::unreadable(self.source));
        if let Some((_, later)) = self.errors.split_first_mut() {
            later
                .sort_by_key(|error| place_in(self.source, error).map(|place| place.range().start));
        }
        self.errors.extend(self.stopped_at.map(|place| {
            Error::new(
                ErrorKind::Limit,
                "confx stopped looking for errors here, and there may be more",
            )
            .at(place)
            .with_hint("mend those above, and check again")
        }));
        RecoveredParse { tree, document, errors: self.errors }
    }

    fn read(&mut self, repair: &Repair<'_>) -> Result<Parsed> {
        let blanked = BlankedText { text: repair.text(), holes: repair.holes() };
        let read = self.language.parse_blanked(self.source, blanked, self.options, self.host);
        // The text after an error is only skimmed, which is quicker.
        let length = repair.text().len();
        let parsed = read.as_ref().err().map_or(length, Error::progress);
        self.bytes_read += (parsed + length.saturating_sub(parsed) / 4).max(MIN_CHARGE_BYTES);
        read
    }

    fn is_spent(&self) -> bool {
        self.bytes_read
            > self.options.limits.recovery_bytes.saturating_add(3 * self.source.text().len())
    }

    fn parse(&mut self) -> Option<Parsed> {
        let mut error = match self.read(&Repair::none(self.source)) {
            Ok(reading) => return Some(reading),
            Err(error) => error,
        };
        self.errors.push(error.clone());
        let text = self.source.text();
        let mut opaque = (self.language.opaque_spans)(text);
        let brackets = Brackets::of(text, opaque.clone());
        // Whether `error` is among the errors, and is not the first.
        let mut is_later = false;
        while error.kind() == ErrorKind::Syntax {
            let Some((repair, outcome)) = self.best_repair(&error, &opaque) else {
                return self.stop(&error, &opaque);
            };
            self.repair = repair;
            let next = match outcome {
                Ok(reading) => return Some(reading),
                Err(next) => next,
            };
            // Without its opening, the rest of a string is no string.
            let end = self.repair.holes().last().map_or(0, |hole| hole.end);
            if opaque.iter().any(|span| span.start < end && end < span.end) {
                self.bytes_read += text.len();
                opaque = (self.language.opaque_spans)(self.repair.text());
            }
            if is_later && brackets.derail(&self.repair, &next) {
                self.errors.pop();
            }
            // An open bracket is noticed late, so the next error may come before that place.
            is_later = (next.progress() > error.progress() || start_of(&next) > start_of(&error))
                && self.is_on_new_line(&next)
                && !brackets.explain(&self.repair, &next);
            self.errors.extend(is_later.then(|| next.clone()));
            error = next;
        }
        None
    }

    /// Gives up at `error`, and reads just the text above it.
    fn stop(&mut self, error: &Error, opaque: &[Span]) -> Option<Parsed> {
        let rest = self.repair.text().get(error.progress()..).unwrap_or_default();
        self.stopped_at = error.origin().filter(|_| rest.trim().contains('\n')).cloned();
        self.repair = self.repair.cut(start_of(error), opaque);
        self.read(&self.repair.clone()).ok()
    }

    /// The repair of `error` after which the parser gets furthest, and what it then finds.
    fn best_repair(
        &mut self,
        error: &Error,
        opaque: &[Span],
    ) -> Option<(Repair<'a>, Result<Parsed>)> {
        let mut best: Option<(Repair<'a>, Error)> = None;
        for patch in self.repair.patches(error, opaque) {
            if self.is_spent() {
                return None;
            }
            let repair = self.repair.with(&patch);
            match self.read(&repair) {
                Err(next) if !is_well_past(&repair, &patch, &next) => {
                    if best.as_ref().is_none_or(|(_, best)| next.progress() > best.progress()) {
                        best = Some((repair, next));
                    }
                }
                outcome => return Some((repair, outcome)),
            }
        }
        best.map(|(repair, next)| (repair, Err(next)))
    }

    /// A second error on one line is most likely the first one again.
    fn is_on_new_line(&self, error: &Error) -> bool {
        let line = error.origin().map(Origin::line);
        self.errors.iter().all(|earlier| earlier.origin().map(Origin::line) != line)
    }

    fn evaluate(&mut self, mut lowered: Lowered, tree: &Tree) -> Option<Document> {
        loop {
            let rules = lowered.program.rules;
            let error = match lowered.evaluate(self.options, self.host) {
                Ok(mut document) => {
                    document.notices.retain(|notice| !self.is_by_hole(notice.origin()));
                    return Some(document);
                }
                Err(error) => error,
            };
            let place = place_in(self.source, &error).cloned();
            let is_limit = error.kind() == ErrorKind::Limit;
            if !self.follows_from_hole(&error, rules) {
                self.errors.push(error);
            }
            let is_new = |span: &Span| !self.repair.holes().contains(span);
            let culprit =
                culprit(tree, place.as_ref()?.range()).filter(is_new).filter(|_| !is_limit)?;
            if self.is_spent() {
                self.stopped_at = self.stopped_at.take().or(place);
                return None;
            }
            let repair = self.repair.with(&Patch::Blank(culprit));
            lowered = self.read(&repair).ok()?.lowered;
            self.repair = repair;
        }
    }

    /// Whether `place` is on a line that a repair has changed.
    fn is_by_hole(&self, place: Option<&Origin>) -> bool {
        let line = |offset| self.source.line_of(offset).0;
        place.filter(|place| place.is_in(self.source)).is_some_and(|place| {
            let own = line(place.range().start);
            self.repair
                .holes()
                .iter()
                .any(|hole| (line(hole.start)..=line(hole.end)).contains(&own))
        })
    }

    /// Whether `error` is about a name that a blanked definition or import may have given a value.
    fn follows_from_hole(&self, error: &Error, rules: &Rules) -> bool {
        let Some(place) = error.origin().filter(|_| error.kind() == ErrorKind::Evaluation) else {
            return false;
        };
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let name = place.text().trim_matches(|c| !is_word(c));
        let defines = |hole: &str| {
            hole.match_indices(name).any(|(at, _)| {
                let (before, after) = (&hole[..at], &hole[at + name.len()..]);
                let is_whole = !before.ends_with(is_word) && !after.starts_with(is_word);
                let is_set = after.trim_start().starts_with(['=', ':']);
                let is_first =
                    !before.contains(is_word) && !after.trim_start_matches('}').is_empty();
                let is_variable = rules.keys_are_variables || before.ends_with(rules.sigil);
                is_whole && is_variable && (is_set || is_first)
            })
        };
        let mut holes =
            self.repair.holes().iter().filter_map(|hole| self.source.text().get(hole.clone()));
        holes.any(|hole| {
            defines(hole) || rules.import_keywords.iter().any(|keyword| hole.starts_with(keyword))
        })
    }
}

/// Whether `next` is so far below `patch` that the patch cannot have caused it.
fn is_well_past(repair: &Repair<'_>, patch: &Patch, next: &Error) -> bool {
    let (Patch::Blank(hole), Some(place)) = (patch, next.origin()) else { return false };
    let between = repair.text().get(hole.end..place.range().start).unwrap_or_default();
    let has_whole_line = between.lines().skip(1).filter(|line| !line.trim().is_empty()).nth(1);
    // The lines that were indented under a blanked one may be what goes wrong further down.
    let indent = |line: &str| line.len() - line.trim_start().len();
    let own = hole.start - confval::Lines(repair.text()).line_start(hole.start);
    let has_orphans = between.lines().nth(1).is_some_and(|line| indent(line) > own);
    has_whole_line.is_some() && !has_orphans && !place.text().starts_with(['}', ']'])
}

/// Where `error` is in `source`, or the import there that leads to it.
fn place_in<'e>(source: &Arc<Source>, error: &'e Error) -> Option<&'e Origin> {
    std::iter::successors(error.origin(), |place| place.imported_at())
        .find(|place| place.is_in(source))
}

/// What to blank out so that `span` is not evaluated: a variable in a text, or else the member
/// round it with its separator.
fn culprit(tree: &Tree, span: Span) -> Option<Span> {
    let leaf = tree.leaf_at(span.start);
    let in_text = leaf.parent().is_some_and(|parent| parent.kind().is_scalar());
    let member = leaf.ancestors().find(|node| node.kind().is_member())?;
    if leaf.kind() == NodeKind::Reference && in_text && member.kind() != NodeKind::Directive {
        return Some(leaf.span());
    }
    let next = member.following().find(|node| node.kind() != NodeKind::Space);
    let separator = next.filter(|node| node.kind() == NodeKind::Separator);
    Some(member.start()..separator.unwrap_or(member).end())
}
