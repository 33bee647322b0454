//! Formatting: only white space and separators change.
//!
//! In these languages white space can matter, above all to their own parsers, and the printer
//! does not know where. So its text is parsed again and [verified](crate::SideEffects). Wherever
//! that finds a change the original spacing is frozen, and the file is printed anew.

mod align;
mod indented;
mod print;
mod unit;

use crate::verify::announcement;
use crate::{File, Guess, Rewritten, SideEffects, Splice, Version};
use confval::tree::{Node, NodeKind, Tree};
use confval::{
    Documents, Error, ErrorKind, JsonValues, Language, Nesting, Notice, NoticeKind, Origin, Parsed,
    Punctuation, Purpose, ReadOptions, Result, Separator, Source,
};
use print::Frozen;
use std::cell::LazyCell;
use std::sync::Arc;

/// How often the text is printed. Each round freezes every gap whose change had a side effect, so a
/// second is rare.
const MAX_ROUNDS: usize = 32;

/// Whether the formatter serves `language`. YAML and TOML have good ones of their own.
pub fn is_formatted(language: &Language) -> bool {
    matches!(language.punctuation.nesting, Nesting::Brackets | Nesting::Indentation)
}

impl File<'_> {
    /// The file, formatted with `indent` for one level, or else the one that the file
    /// keeps to, or else the language's.
    pub fn format(&self, indent: Option<&str>) -> Result<Rewritten> {
        let mut punctuation = self.language.punctuation;
        // Another format that fits may not take the separator that this one usually has.
        if let Separator::After(mark) = punctuation.in_maps
            && self.guess.is_some_and(Guess::has_alternatives)
        {
            punctuation.in_maps = Separator::Optional(mark);
        }
        let source = self.source()?;
        let (text, notices) = self.formatted(&source, &punctuation, indent)?;
        if text == source.text() {
            return Ok(Rewritten { bytes: self.input.bytes.clone(), notices });
        }
        let bytes = self.spliced(vec![Splice(0..source.text().len(), text.clone())]);
        if !self.decodes_to(&bytes, &text) {
            let at = source.text().find('\r').unwrap_or(0);
            let why =
                "it would not read the same once saved, as when a carriage return ends no line";
            return Err(refusal(why, source.origin(at..at)));
        }
        self.check_rewrite(&bytes).map(|()| Rewritten { bytes, notices })
    }

    fn formatted(
        &self,
        source: &Arc<Source>,
        punctuation: &Punctuation,
        indent: Option<&str>,
    ) -> Result<(String, Vec<Notice>)> {
        let language = self.language;
        let document = Some(Documents::Each);
        let options = &ReadOptions { strict: true, document, ..self.options.clone() };
        if !is_formatted(language) {
            return self.tree(source).map(|_| (source.text().into(), Vec::new()));
        }
        let parse = |source: &_| {
            language.parse(source, options, self.host, Purpose::Tree).map(Parsed::with_notices)
        };
        let (tree, notices) = &parse(source)?;
        // Their programs read such documents a line at a time.
        if options.json_values == JsonValues::Lines
            || tree.root().child(NodeKind::Document).is_some()
        {
            return Ok((source.text().into(), Vec::new()));
        }
        if let Some(template) = tree.template_between_members() {
            let message =
                "this file is left as it is, since its spacing may matter to this template";
            let warning = Error::new(ErrorKind::Edit, message).at(template.origin());
            return Ok((source.text().into(), vec![Notice::new(NoticeKind::Warning, warning)]));
        }
        let old = Version { tree, notices, value: None };
        let indent = indent.or_else(|| unit::of(tree)).unwrap_or(punctuation.indent);
        let (mut frozen, mut culprits) = (Frozen::default(), Vec::new());
        // Indentation is the syntax of such a language, so mending it is what the user asks for.
        let is_indented = punctuation.nesting == Nesting::Indentation;
        for _ in 0..if is_indented { 1 } else { MAX_ROUNDS } {
            let printed = match is_indented {
                true => indented::print(tree, punctuation.indent).into(),
                false => print::print(tree, punctuation, indent, &frozen),
            };
            if printed.text == source.text() {
                return Ok((printed.text, Vec::new()));
            }
            culprits = match parse(&Source::verbatim("", &printed.text)) {
                Ok((tree, notices)) => match verify(
                    old,
                    Version { tree: &tree, notices: &notices, value: None },
                    is_indented,
                ) {
                    Ok(notices) => return Ok((printed.text, notices)),
                    Err(changed) => changed.into_iter().map(|at| old.tree.leaf_at(at)).collect(),
                },
                Err(error) => printed.near(tree, error.origin().map_or(0, |place| place.line())),
            };
            frozen.add(&culprits);
        }
        let place = culprits.first().map_or(source.origin(0..0), |node| node.origin());
        Err(refusal("no spacing was found for this that reads the same", place))
    }
}

fn refusal(why: &str, at: Origin) -> Error {
    Error::new(ErrorKind::Edit, format!("cannot format {}: {why}", at.name()))
        .at(at)
        .with_hint("tidy this place by hand")
}

/// Nothing is evaluated, so the same tokens stand for the same value. Returns a notice of each
/// departure that has ended, if they `may_end`; or else the offsets in `old` of what has changed.
fn verify(old: Version<'_>, new: Version<'_>, may_end: bool) -> Result<Vec<Notice>, Vec<usize>> {
    let is_same = |old: Node<'_>, new: Node<'_>| {
        let has_text = old.is_leaf() && !old.kind().is_container() && old.kind() != NodeKind::File;
        old.kind() == new.kind() && (!has_text || print::text_of(old) == print::text_of(new))
    };
    let (mut olds, mut news, mut previous) = (fixed_nodes(old.tree), fixed_nodes(new.tree), None);
    loop {
        match (olds.next(), news.next()) {
            (None, None) => break,
            (Some(old), Some(new)) if is_same(old, new) => previous = Some(old),
            (old, _) => return Err(previous.into_iter().chain(old).map(Node::start).collect()),
        }
    }
    let starts = [old.tree, new.tree]
        .map(|tree| LazyCell::new(move || fixed_nodes(tree).map(Node::start).collect::<Vec<_>>()));
    let ordinal = |side: usize, offset: usize| {
        starts[side].partition_point(|&start| start <= offset).saturating_sub(1)
    };
    let effects =
        SideEffects::of((old, &|at| Some(ordinal(0, at))), (new, &|at| Some(ordinal(1, at))));
    let in_old = |side: usize, notice: &Notice| {
        starts[0][ordinal(side, notice.origin().map_or(0, |at| at.range().start))]
    };
    let gone = effects.gone_departures.iter().filter(|_| !may_end).map(|one| in_old(0, one));
    let added = effects.new_departures.iter().map(|one| in_old(1, one));
    let lost = effects.lost_comments.iter().chain(&effects.lost_directive).map(|node| node.start());
    let changed: Vec<usize> = gone.chain(added).chain(lost).collect();
    match changed.is_empty() {
        true => Ok(effects.gone_departures.iter().map(|one| announcement(one, None)).collect()),
        false => Err(changed),
    }
}

/// The nodes that formatting must leave as they are.
fn fixed_nodes(tree: &Tree) -> impl Iterator<Item = Node<'_>> {
    let nodes = tree.root().descendants();
    nodes.filter(|node| !matches!(node.kind(), NodeKind::Space | NodeKind::Separator))
}
