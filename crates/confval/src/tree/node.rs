use super::{NodeKind, Raw, Tree};
use crate::{Origin, Span};
use std::{fmt, iter::successors};

/// One node of a [`Tree`].
#[derive(Clone, Copy)]
pub struct Node<'t> {
    tree: &'t Tree,
    index: usize,
}

impl<'t> Node<'t> {
    pub(super) fn new(tree: &'t Tree, index: usize) -> Self {
        Self { tree, index }
    }

    fn raw(self) -> Raw {
        self.tree.nodes[self.index]
    }

    /// The position of the first node that is past this one and all its descendants.
    fn limit(self) -> usize {
        self.index + self.raw().size as usize
    }

    /// A number that no other node of the tree has. It grows in the order that nodes start.
    pub fn id(self) -> usize {
        self.index
    }

    /// What the node is.
    pub fn kind(self) -> NodeKind {
        self.raw().kind
    }

    /// Where it starts.
    pub fn start(self) -> usize {
        self.raw().start as usize
    }

    /// Where it ends.
    pub fn end(self) -> usize {
        let next = self.tree.nodes.get(self.limit());
        next.map_or(self.tree.source.text().len(), |next| next.start as usize)
    }

    /// Its byte range.
    pub fn span(self) -> Span {
        self.start()..self.end()
    }

    /// Its place, for a message.
    pub fn origin(self) -> Origin {
        self.tree.source.origin(self.span())
    }

    /// Its text as written.
    pub fn text(self) -> &'t str {
        self.tree.source.text().get(self.span()).unwrap_or_default()
    }

    /// What a key, a name or a reference is called, without quotes, escapes or sigil. A key with
    /// a variable in it has none.
    pub fn name(self) -> Option<&'t str> {
        let names = &self.tree.names;
        self.raw().is_named.then(|| {
            let found = names.binary_search_by_key(&(self.index as u32), |(index, _)| *index);
            found.map_or(self.text(), |found| &names[found].1)
        })
    }

    /// The node that holds this one.
    pub fn parent(self) -> Option<Self> {
        (self.index > 0).then(|| Self::new(self.tree, self.raw().parent as usize))
    }

    /// This node, then each one round it.
    pub fn ancestors(self) -> impl Iterator<Item = Self> {
        successors(Some(self), |node| node.parent())
    }

    /// The nodes directly inside this one.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let inside = move |index| (index < self.limit()).then(|| Self::new(self.tree, index));
        successors(inside(self.index + 1), move |child| inside(child.limit()))
    }

    /// The first child of this kind.
    pub fn child(self, kind: NodeKind) -> Option<Self> {
        self.children().find(|child| child.kind() == kind)
    }

    /// This node and all inside it, in the order they start.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        (self.index..self.limit()).map(move |index| Self::new(self.tree, index))
    }

    /// Whether it has no children.
    pub fn is_leaf(self) -> bool {
        self.raw().size == 1
    }

    /// The leaves that make up its text.
    pub fn leaves(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        self.descendants().filter(|node| node.is_leaf())
    }

    /// The later children of its parent.
    pub fn following(self) -> impl Iterator<Item = Self> + Clone {
        let limit = self.parent().map_or(0, Self::limit);
        let next =
            move |node: &Self| (node.limit() < limit).then(|| Self::new(self.tree, node.limit()));
        successors(next(&self), next)
    }

    /// The earlier children of its parent, the nearest first.
    pub fn preceding(self) -> impl Iterator<Item = Self> + Clone {
        let parent = self.parent();
        let previous = move |node: &Self| {
            let before = Self::new(self.tree, node.index.checked_sub(1)?);
            before
                .ancestors()
                .find(|other| other.parent() == parent)
                .filter(|_| Some(before) != parent)
        };
        successors(previous(&self), previous)
    }

    /// The members of a list, a map or a block of definitions.
    pub fn members(self) -> impl Iterator<Item = Self> + Clone {
        self.children().filter(|child| child.kind().is_member())
    }

    /// The keys of an entry, or of a section's header.
    pub fn keys(self) -> impl Iterator<Item = Self> + Clone {
        let holder = self.children().next().filter(|first| first.kind() == NodeKind::Header);
        holder.unwrap_or(self).children().filter(|child| child.kind() == NodeKind::Key)
    }

    /// The value of a member, a document or the file.
    pub fn value(self) -> Option<Self> {
        self.children().filter(|child| child.kind().is_value()).last()
    }

    /// Whether a list or a map has brackets.
    pub fn is_bracketed(self) -> bool {
        self.children().next().is_some_and(|first| first.kind() == NodeKind::Open)
    }

    /// Whether a section's header has double brackets, so that it adds an item to a list.
    pub fn is_item_section(self) -> bool {
        self.child(NodeKind::Header).is_some_and(|header| header.text().starts_with("[["))
    }

    /// Whether an entry is YAML's `<<`, which brings in another map's entries.
    pub fn is_merge(self) -> bool {
        let value = self.value().filter(|value| !value.kind().is_scalar());
        value.is_some()
            && self.keys().any(|key| key.text() == "<<")
            && self.child(NodeKind::Tag).is_none()
    }

    /// Whether only blanks stand before it on its line.
    pub fn starts_line(self) -> bool {
        let mut before = self.tree.source.text()[..self.start()].bytes();
        before.rfind(|byte| !matches!(byte, b' ' | b'\t')).is_none_or(|byte| byte == b'\n')
    }
}

impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index && std::ptr::eq(self.tree, other.tree)
    }
}

impl Eq for Node<'_> {}

impl std::hash::Hash for Node<'_> {
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        self.index.hash(hasher);
    }
}

/// As `Entry(Key"a" Assign"=" Number"1")`, without the white space.
impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_leaf() {
            return write!(f, "{:?}{:?}", self.kind(), self.text());
        }
        write!(f, "{:?}(", self.kind())?;
        let shown = self.children().filter(|child| child.kind() != NodeKind::Space);
        for (position, child) in shown.enumerate() {
            write!(f, "{}{child:?}", if position > 0 { " " } else { "" })?;
        }
        f.write_str(")")
    }
}
