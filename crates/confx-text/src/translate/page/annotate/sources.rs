//! The trees of a file and of those it imports, and finding in them what an origin stands for.

use crate::File;
use confval::tree::{Node, NodeKind, Remarks, Tree, comment_lines};
use confval::write::spell::GAP;
use confval::{Comments, Origin, Result, Source};
use std::collections::HashMap;
use std::sync::Arc;

/// A node's file and its place there.
pub(super) type Key = (usize, usize);

/// A node of one of the files.
#[derive(Clone, Copy)]
pub(super) struct Found<'t> {
    pub file: usize,
    pub node: Node<'t>,
}

impl<'t> Found<'t> {
    pub fn key(self) -> Key {
        (self.file, self.node.id())
    }

    pub fn with(self, node: Node<'t>) -> Self {
        Self { node, ..self }
    }
}

#[derive(Default)]
pub(super) struct Sources {
    /// The first is the file that is translated.
    files: Vec<Parsed>,
    by_source: HashMap<*const Source, usize>,
    /// The files that each import brings.
    imports: HashMap<Key, Vec<usize>>,
}

struct Parsed {
    tree: Tree,
    remarks: Remarks,
    /// Whether it has lines at all, so that its layout is somebody's choice.
    has_lines: bool,
}

impl Sources {
    pub fn parse(file: File<'_>, tree: Tree, imported: &[(Arc<Source>, Origin)]) -> Result<Self> {
        let mut sources = Self::default();
        sources.add(tree);
        for (source, _) in imported {
            sources.add(file.tree(source)?);
        }
        for (position, (_, at)) in imported.iter().enumerate() {
            if let Some(import) = sources.member(at, false).map(Found::key) {
                sources.imports.entry(import).or_default().push(position + 1);
            }
        }
        let name = |file: &usize| imported[file - 1].0.name();
        sources.imports.values_mut().for_each(|files| files.sort_by_key(name));
        Ok(sources)
    }

    fn add(&mut self, tree: Tree) {
        self.by_source.insert(Arc::as_ptr(tree.source()), self.files.len());
        let has_lines = tree.source().text().trim_end().contains('\n');
        self.files.push(Parsed { remarks: tree.remarks(), tree, has_lines });
    }

    pub fn root(&self, file: usize) -> Found<'_> {
        Found { file, node: self.files[file].tree.root() }
    }

    pub fn imported_by(&self, member: Found<'_>) -> &[usize] {
        self.imports.get(&member.key()).map_or(&[], Vec::as_slice)
    }

    pub fn remarks(&self, found: Found<'_>) -> &Comments {
        self.files[found.file].remarks.of(found.node)
    }

    fn starting_at(&self, at: &Origin) -> impl Iterator<Item = Found<'_>> {
        let (file, start) = (self.by_source.get(&Arc::as_ptr(at.source())), at.range().start);
        file.into_iter().flat_map(move |&file| {
            self.files[file].tree.starting_at(start).map(move |node| Found { file, node })
        })
    }

    /// The member whose key or name is written `at`, or else whose value is.
    pub fn member(&self, at: &Origin, is_name: bool) -> Option<Found<'_>> {
        let is_root = |node: Node<'_>| node.parent().is_none_or(|parent| parent.parent().is_none());
        let is_value = |found: &Found<'_>| {
            found.node.is_item_section() || (found.node.kind().is_value() && !is_root(found.node))
        };
        let value = self.starting_at(at).find(is_value).filter(|_| !is_name);
        let start = value.or_else(|| self.starting_at(at).last())?;
        start.node.ancestors().find(|node| node.kind().is_member()).map(|node| start.with(node))
    }

    /// The list or map that is written `at`, if it has brackets.
    pub fn brackets(&self, at: &Origin) -> Option<Found<'_>> {
        self.starting_at(at)
            .find(|found| found.node.kind().is_container() && found.node.is_bracketed())
    }

    /// Whether its author put `found` on one line.
    pub fn is_flat(&self, found: Found<'_>) -> Option<bool> {
        self.files[found.file].has_lines.then(|| !found.node.text().contains('\n'))
    }

    /// The comments above `member`, and whether a blank line comes before them all.
    pub fn above(&self, member: Found<'_>) -> (Vec<String>, bool) {
        self.with_gaps(member.file, &self.remarks(member).above, member.node.start())
    }

    /// The heading of a file.
    pub fn heading(&self, file: usize) -> Vec<String> {
        let (root, mut count) = (self.root(file), 0);
        let lines = &self.remarks(root).above;
        let comments = root.node.leaves().filter(|leaf| leaf.kind() == NodeKind::Comment);
        let last =
            comments.skip(usize::from(self.remarks(root).directive.is_some())).find(|comment| {
                count += comment_lines(comment.text()).len();
                count >= lines.len()
            });
        self.with_gaps(file, lines, last.map_or(0, Node::end)).0
    }

    /// The comments that end `holder`, after a gap if a blank line comes before them.
    pub fn closing(&self, holder: Found<'_>) -> Vec<String> {
        let own = &self.remarks(holder).closing;
        if own.is_empty() {
            return Vec::new();
        }
        let mut comments = holder.node.leaves().filter(|leaf| leaf.kind() == NodeKind::Comment);
        let (mut lines, is_parted) =
            self.with_gaps(holder.file, own, comments.next_back().map_or(0, Node::end));
        lines.splice(0..0, is_parted.then(|| GAP.into()));
        lines
    }

    /// `lines`, which are the comments that end at `end`, with a gap for each blank line among and
    /// after them; and whether there is one before them.
    fn with_gaps(&self, file: usize, mut lines: &[String], mut end: usize) -> (Vec<String>, bool) {
        let (tree, mut backwards) = (&self.files[file].tree, Vec::new());
        let is_parted = loop {
            let before = tree.source().text().get(..end).unwrap_or_default();
            let code = before.trim_end();
            let is_parted = before[code.len()..].matches('\n').nth(1).is_some();
            if lines.is_empty() {
                break is_parted;
            }
            let leaf = tree.leaf_at(code.len().saturating_sub(1));
            let own = (leaf.kind() == NodeKind::Comment).then(|| comment_lines(leaf.text()));
            let Some(rest) =
                own.and_then(|own| lines.strip_suffix(&own[..])).filter(|_| leaf.start() < end)
            else {
                break false;
            };
            backwards.extend(is_parted.then(|| GAP.to_owned()));
            backwards.extend(lines[rest.len()..].iter().rev().cloned());
            (lines, end) = (rest, leaf.start());
        };
        (lines.iter().cloned().chain(backwards.into_iter().rev()).collect(), is_parted)
    }
}
