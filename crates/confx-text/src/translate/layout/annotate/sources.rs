//! The trees of a file and of those it imports, and finding in them what an origin stands for.

use crate::File;
use confval::tree::{CommentMap, Node, NodeKind, Tree, comment_lines};
use confval::write::emit::GAP;
use confval::{Comments, Origin, Result, Source};
use std::collections::HashMap;
use std::sync::Arc;

#[derive(Default)]
pub(super) struct Sources {
    /// The first is the file that is translated.
    files: Vec<Parsed>,
    by_source: HashMap<*const Source, usize>,
    /// The files that each import brings, by its own file and the id of its node.
    imports: HashMap<(usize, usize), Vec<usize>>,
}

struct Parsed {
    tree: Tree,
    comment_map: CommentMap,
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
            if let Some(import) = sources.member(at, false).map(|node| sources.key(node)) {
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
        self.files.push(Parsed { comment_map: tree.comment_map(), tree, has_lines });
    }

    pub fn root(&self, file: usize) -> Node<'_> {
        self.files[file].tree.root()
    }

    /// The position of the file that `node` is in.
    pub fn file_of(&self, node: Node<'_>) -> usize {
        self.by_source.get(&Arc::as_ptr(node.origin().source())).copied().unwrap_or(0)
    }

    fn key(&self, node: Node<'_>) -> (usize, usize) {
        (self.file_of(node), node.id())
    }

    pub fn imported_by(&self, member: Node<'_>) -> &[usize] {
        self.imports.get(&self.key(member)).map_or(&[], Vec::as_slice)
    }

    pub fn comments(&self, node: Node<'_>) -> &Comments {
        self.files[self.file_of(node)].comment_map.of(node)
    }

    fn starting_at(&self, at: &Origin) -> impl Iterator<Item = Node<'_>> + use<'_> {
        let (file, start) = (self.by_source.get(&Arc::as_ptr(at.source())), at.range().start);
        file.into_iter().flat_map(move |&file| self.files[file].tree.starting_at(start))
    }

    /// The member whose key or name is written `at`, or else whose value is.
    pub fn member(&self, at: &Origin, is_name: bool) -> Option<Node<'_>> {
        let is_root = |node: Node<'_>| node.parent().is_none_or(|parent| parent.parent().is_none());
        let is_value =
            |node: &Node<'_>| node.is_item_section() || (node.kind().is_value() && !is_root(*node));
        let value = self.starting_at(at).find(is_value).filter(|_| !is_name);
        let start = value.or_else(|| self.starting_at(at).last())?;
        start.ancestors().find(|node| node.kind().is_member())
    }

    /// The list or map that is written `at`, if it has brackets.
    pub fn brackets(&self, at: &Origin) -> Option<Node<'_>> {
        self.starting_at(at).find(|node| node.kind().is_container() && node.is_bracketed())
    }

    /// Whether its author put `found` on one line.
    pub fn is_flat(&self, found: Node<'_>) -> Option<bool> {
        self.files[self.file_of(found)].has_lines.then(|| !found.text().contains('\n'))
    }

    /// The comments above `member`, and whether a blank line comes before them all.
    pub fn above(&self, member: Node<'_>) -> (Vec<String>, bool) {
        self.with_gaps(self.file_of(member), &self.comments(member).above, member.start())
    }

    /// The heading of a file.
    pub fn heading(&self, root: Node<'_>) -> Vec<String> {
        let (file, mut count) = (self.file_of(root), 0);
        let lines = &self.comments(root).above;
        let comments = root.leaves().filter(|leaf| leaf.kind() == NodeKind::Comment);
        let last =
            comments.skip(usize::from(self.comments(root).directive.is_some())).find(|comment| {
                count += comment_lines(comment.text()).len();
                count >= lines.len()
            });
        self.with_gaps(file, lines, last.map_or(0, Node::end)).0
    }

    /// The comments that end `holder`, after a gap if a blank line comes before them.
    pub fn closing(&self, holder: Node<'_>) -> Vec<String> {
        let own = &self.comments(holder).closing;
        if own.is_empty() {
            return Vec::new();
        }
        let mut comments = holder.leaves().filter(|leaf| leaf.kind() == NodeKind::Comment);
        let (mut lines, is_parted) =
            self.with_gaps(self.file_of(holder), own, comments.next_back().map_or(0, Node::end));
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
