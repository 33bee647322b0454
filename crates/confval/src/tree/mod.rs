//! The file as it is written: one lossless tree for every format.
//!
//! The leaves of a tree, in order, are its text. Nothing in it is evaluated. Text with an error is
//! an [`Error`](NodeKind::Error) leaf, and the entries round it are as they would be without it.
//!
//! White space, comments and errors may stand between any two children, and are left out here:
//!
//! ```text
//! File        (Keyword Definitions Keyword)? value         Document+, in YAML
//! Document    Mark* value Mark?
//! value       Map | List | Reference | Default | Choice | a scalar
//! Map         Open? (member | Separator)* Close?
//! member      Entry | Definition | Spread | Directive | Section
//! List        Open? (Item | Spread | Separator)* Close?
//! Entry       Key (Mark? Key)* Assign? Name? Tag? value    `a.b = 1`, `worker "w" { }`
//! Item        Mark? Name? Tag? value                       `1`, `- &anchor 1`
//! Definitions Open Definition* Close
//! Definition  Name Assign value
//! Spread      Mark Reference                               `..$base`
//! Directive   Keyword (Map | List)? scalar                 an include or an import
//! Section     Header? Map                                  TOML's `[a.b]`; a `{ }` with no key
//! Header      Open+ Key (Mark Key)* Close+
//! Default     Reference Mark value                         `$a ? 1`
//! Choice      value Mark value Mark value                  `$a ~ 1 | 2`
//! ```
//!
//! A root with no brackets spans the whole file. Any other list or map with none runs from its
//! first member to its last. A value that is left out is a scalar with no text.

mod builder;
mod carry;
mod comments;
mod node;
mod templates;

pub use builder::TreeBuilder;
pub use carry::{Fate, Output, Placed, carry_comments};
pub use comments::{CommentMap, comment_lines, without_marker};
pub use node::Node;

use crate::{Source, Text};
use std::fmt;
use std::sync::Arc;

/// The written tree of one source.
#[derive(Clone)]
pub struct Tree {
    source: Arc<Source>,
    /// In the order they start, so that a node's descendants follow it.
    nodes: Vec<Raw>,
    /// The decoded text of the keys and names that are not called as they are written, by node.
    names: Vec<(u32, Text)>,
    /// Where each template that can produce text starts.
    templates: Vec<usize>,
}

/// A node ends where the first one after its descendants starts.
#[derive(Clone, Copy)]
struct Raw {
    kind: NodeKind,
    is_named: bool,
    start: u32,
    /// The nodes in this subtree, itself included.
    size: u32,
    parent: u32,
}

/// What a node is. The [module](self) shows how they nest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NodeKind {
    /// The whole text.
    File,
    /// One of a YAML file's documents.
    Document,
    /// Members, with brackets or without.
    Map,
    /// Items, with brackets or without.
    List,
    /// One key or several, and a value.
    Entry,
    /// A value in a list.
    Item,
    /// A block of definitions.
    Definitions,
    /// A variable and its value.
    Definition,
    /// Another list's items or map's entries, copied in.
    Spread,
    /// An import or a macro.
    Directive,
    /// Members that count as those of the map round them, or of the one that a header names.
    Section,
    /// The keys of a section, in brackets.
    Header,
    /// A variable, and the value to use if it has none.
    Default,
    /// A condition and two values.
    Choice,

    /// A key.
    Key,
    /// A variable's name where it is defined, with its sigil.
    Name,
    /// A variable's name where it is used, with its sigil.
    Reference,
    /// A YAML tag.
    Tag,
    /// Text in quotes.
    Quoted,
    /// Text without quotes.
    Bare,
    /// Text on lines of its own, such as a here-document.
    TextBlock,
    /// A number, a size, a duration or a date-time.
    Number,
    /// A boolean or null.
    Literal,
    /// What stands between the references of a key or a text that has any.
    Fragment,

    /// An opening bracket.
    Open,
    /// A closing bracket.
    Close,
    /// What stands between a key or a name and its value.
    Assign,
    /// A comma or a semicolon.
    Separator,
    /// A word of the language, such as `let`.
    Keyword,
    /// Any other punctuation.
    Mark,
    /// A comment, with its markers but not its line end; or a template that is in no key or scalar.
    Comment,
    /// Blanks and line ends.
    Space,
    /// Text that could not be read.
    Error,
}

impl NodeKind {
    /// Whether this is a value with no other values in it.
    pub fn is_scalar(self) -> bool {
        matches!(self, Self::Quoted | Self::Bare | Self::TextBlock | Self::Number | Self::Literal)
    }

    /// Whether this is a list or a map.
    pub fn is_container(self) -> bool {
        matches!(self, Self::Map | Self::List)
    }

    /// Whether this may stand where a value is due.
    pub fn is_value(self) -> bool {
        self.is_scalar()
            || self.is_container()
            || matches!(self, Self::Reference | Self::Default | Self::Choice)
    }

    /// Whether this is one of the things that a list, a map or a block of definitions holds.
    pub fn is_member(self) -> bool {
        use NodeKind::{Definition, Directive, Entry, Item, Section, Spread};
        matches!(self, Entry | Item | Definition | Spread | Directive | Section)
    }
}

impl Tree {
    /// The tree of a source of which nothing could be read. It is one error node.
    pub fn unreadable(source: &Arc<Source>) -> Self {
        let whole = 0..source.text().len();
        TreeBuilder::new(source, &[whole]).finish()
    }

    /// The source, whose text the tree's offsets count in.
    pub fn source(&self) -> &Arc<Source> {
        &self.source
    }

    /// The [`File`](NodeKind::File) node.
    pub fn root(&self) -> Node<'_> {
        Node::new(self, 0)
    }

    /// The leaf that holds the byte at `offset`, or the last one.
    pub fn leaf_at(&self, offset: usize) -> Node<'_> {
        let after = self.nodes.partition_point(|raw| raw.start as usize <= offset);
        Node::new(self, after.saturating_sub(1))
    }

    /// The nodes that start at `offset`, the outermost first.
    pub fn starting_at(&self, offset: usize) -> impl Iterator<Item = Node<'_>> {
        let first = self.nodes.partition_point(|raw| (raw.start as usize) < offset);
        let nodes = (first..self.nodes.len()).map(|index| Node::new(self, index));
        nodes.take_while(move |node| node.start() == offset)
    }
}

/// The leaves, which are the text.
impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().leaves().try_for_each(|leaf| f.write_str(leaf.text()))
    }
}

impl fmt::Debug for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}
