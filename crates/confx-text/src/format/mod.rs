//! Formatting: only white space and separators change.
//!
//! In these languages white space can matter, above all to their own parsers, and the printer
//! does not know where. So its text is parsed again and compared with the original: the same
//! tree, and the same departures from the reference parser. Wherever they differ the original
//! spacing is frozen, and the file is printed anew.

mod align;
mod indented;
mod print;
mod unit;

use crate::File;
use crate::splice::Splice;
use confval::tree::{Node, NodeKind, Tree};
use confval::{
    Input, Language, Manner, Nesting, Notice, NoticeKind, ReadOptions, Result, Separator, Source,
};
use print::Frozen;
use std::cell::LazyCell;
use std::collections::HashSet;
use std::sync::Arc;

/// Each round freezes all the differences that it can see, so a second one is rare.
const MOST_ROUNDS: usize = 8;

/// Whether the formatter serves `language`. YAML and TOML have good ones of their own.
pub fn is_formatted(language: &Language) -> bool {
    matches!(language.manner.nesting, Nesting::Brackets | Nesting::Indentation)
}

impl File<'_> {
    /// The file's bytes, formatted with `indent` for one level, or else the one that the file
    /// keeps to, or else the language's.
    /// If its format was guessed, `rivals` are the others that fit, and must read the result alike.
    pub fn format(&self, indent: Option<&str>, rivals: &[(&str, &Language)]) -> Result<Vec<u8>> {
        let mut manner = self.language.manner;
        if let (Separator::After(mark), [_, ..]) = (manner.in_maps, rivals) {
            manner.in_maps = Separator::Optional(mark);
        }
        let source = self.source()?;
        let text = self.formatted(&source, &manner, indent)?;
        if text != source.text() {
            let bytes = self.spliced(vec![Splice(0..source.text().len(), text.clone())]);
            // A stray carriage return may read differently once the line ends are all alike.
            let saved = Source::decode(Input::named("", bytes.clone()), &self.options.limits);
            if saved.is_ok_and(|saved| saved.text() == text) {
                return self.check_alike(&bytes, rivals).map(|()| bytes);
            }
        }
        Ok(self.input.bytes.clone())
    }

    fn formatted(
        &self,
        source: &Arc<Source>,
        manner: &Manner,
        indent: Option<&str>,
    ) -> Result<String> {
        let language = self.language;
        let options = &ReadOptions { strict: true, ..self.options.clone() };
        if !is_formatted(language) {
            return self.tree(source).map(|_| source.text().into());
        }
        if manner.nesting == Nesting::Indentation {
            return Ok(indented::print(&self.tree(source)?, manner.indent));
        }
        let (tree, notices) = language.parse(source, options)?;
        let old = Shape::of(&tree, &notices);
        let indent = indent.or_else(|| unit::of(&tree)).unwrap_or(manner.indent);
        let mut frozen = Frozen::default();
        for _ in 0..MOST_ROUNDS {
            let printed = print::print(&tree, manner, indent, &frozen);
            if printed.text == source.text() {
                return Ok(printed.text);
            }
            let changed = match language.parse(&Source::verbatim("", &printed.text), options) {
                Ok((tree, notices)) => old.differences(&Shape::of(&tree, &notices)),
                Err(error) => printed.near(&tree, error.origin().map_or(0, |place| place.line())),
            };
            if changed.is_empty() {
                return Ok(printed.text);
            }
            frozen.add(&changed);
        }
        Ok(source.text().into())
    }
}

/// All of a file that formatting must leave as it is.
struct Shape<'t> {
    tree: &'t Tree,
    /// Each departure: its position among the nodes, its message, and the text that it is about.
    departures: HashSet<(usize, &'t str, &'t str)>,
}

impl<'t> Shape<'t> {
    fn of(tree: &'t Tree, notices: &'t [Notice]) -> Self {
        let nodes = LazyCell::new(|| fixed_nodes(tree).collect::<Vec<_>>());
        let placed = |notice: &'t Notice| {
            let place = notice.origin().filter(|_| notice.kind() == NoticeKind::Departure)?;
            let after = nodes.partition_point(|node| node.start() <= place.range().start);
            Some((after.saturating_sub(1), notice.message(), place.text()))
        };
        Self { departures: notices.iter().filter_map(placed).collect(), tree }
    }

    /// The nodes at which `new` is not the same.
    fn differences(&self, new: &Shape<'_>) -> Vec<Node<'t>> {
        let is_same = |old: Node<'_>, new: Node<'_>| {
            let has_text =
                old.is_leaf() && !old.kind().is_container() && old.kind() != NodeKind::File;
            old.kind() == new.kind() && (!has_text || print::text_of(old) == print::text_of(new))
        };
        let (mut olds, mut news, mut previous) =
            (fixed_nodes(self.tree), fixed_nodes(new.tree), None);
        loop {
            match (olds.next(), news.next()) {
                (None, None) => break,
                (Some(old), Some(new)) if is_same(old, new) => previous = Some(old),
                (old, _) => return previous.into_iter().chain(old).collect(),
            }
        }
        let nodes = LazyCell::new(|| fixed_nodes(self.tree).collect::<Vec<_>>());
        let changed = self.departures.symmetric_difference(&new.departures);
        changed.map(|(position, ..)| nodes[*position]).collect()
    }
}

/// The nodes that formatting must leave as they are.
fn fixed_nodes(tree: &Tree) -> impl Iterator<Item = Node<'_>> {
    let nodes = tree.root().descendants();
    nodes.filter(|node| !matches!(node.kind(), NodeKind::Space | NodeKind::Separator))
}
