//! A parsed YAML text, which each later pass walks.

use super::tag::Tag;
use confval::Text;
use confval::syntax::Span;
use std::borrow::Cow;

/// Every document of a text.
#[derive(Default)]
pub(super) struct Stream<'s> {
    /// In the order they start, so that a node's descendants follow it.
    pub nodes: Vec<YamlNode<'s>>,
    /// The empty ones too.
    pub documents: Vec<Document>,
}

pub(super) struct Document {
    /// Its `---`, or an empty span where the previous one ended.
    pub opening: Span,
    /// Its `...`, or an empty span where the next one starts or the text ends.
    pub closing: Span,
    /// The position of its value among the nodes.
    pub root: usize,
}

/// A key or a value.
pub(super) struct YamlNode<'s> {
    pub content: Content<'s>,
    /// Where it is written, without its anchor and tag.
    pub span: Span,
    /// The nodes in this subtree, itself included.
    pub size: usize,
    pub properties: Option<Box<Properties>>,
}

pub(super) enum Content<'s> {
    Scalar(Cow<'s, str>, YamlStyle),
    List,
    Map,
    /// An alias of the node at this position.
    Alias(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum YamlStyle {
    /// With no quotes. A value that is left out is plain, and has no text.
    Plain,
    Quoted,
    /// After `|` or `>`.
    Block,
}

#[derive(Default)]
pub(super) struct Properties {
    /// With its `&`.
    pub anchor: Option<Span>,
    /// Whether some alias that is a value names the anchor.
    pub is_copied: bool,
    pub tag: Option<(Span, Tag)>,
}

impl<'s> Stream<'s> {
    /// The documents that hold something.
    pub fn filled(&self) -> impl Iterator<Item = &Document> + Clone {
        self.documents.iter().filter(|document| {
            self.nodes
                .get(document.root)
                .is_some_and(|root| !root.is_missing() || root.tag().is_some())
        })
    }

    /// Where the empty map is that a text of `length` reads as, if no document holds anything.
    pub fn empty_root(&self, length: usize) -> Span {
        self.documents.last().map_or(0..length, |last| last.opening.end..last.closing.start)
    }

    /// The positions of a list's items, or of a map's keys and values in turn.
    #[inline]
    pub fn children(&self, parent: usize) -> impl Iterator<Item = usize> + Clone {
        let (mut next, end) = (parent + 1, parent + self.nodes[parent].size);
        std::iter::from_fn(move || {
            let child = (next < end).then_some(next)?;
            next += self.nodes[child].size;
            Some(child)
        })
    }

    /// The positions of each key of a map and of its value.
    #[inline]
    pub fn entries(&self, map: usize) -> impl Iterator<Item = (usize, usize)> {
        let mut children = self.children(map);
        std::iter::from_fn(move || children.next().zip(children.next()))
    }

    /// The position of the node that an alias names, or of any other node itself.
    #[inline]
    pub fn resolved(&self, node: usize) -> usize {
        if let Content::Alias(target) = self.nodes[node].content { target } else { node }
    }
}

impl YamlNode<'_> {
    /// Whether this is a value that is left out.
    pub fn is_missing(&self) -> bool {
        self.span.is_empty() && matches!(self.content, Content::Scalar(..))
    }

    /// The text of a scalar that has neither quotes nor a tag.
    #[inline]
    pub fn untagged_plain(&self) -> Option<&str> {
        match &self.content {
            Content::Scalar(text, YamlStyle::Plain) if self.tag().is_none() => Some(text),
            _ => None,
        }
    }

    #[inline]
    pub fn tag(&self) -> Option<&Tag> {
        self.properties.as_ref()?.tag.as_ref().map(|(_, tag)| tag)
    }

    /// The tag, unless it is a standard one.
    #[inline]
    pub fn own_tag(&self) -> Option<&Text> {
        if let Tag::Own(tag) = self.tag()? { Some(tag) } else { None }
    }

    pub fn anchor(&self) -> Option<Span> {
        self.properties.as_ref()?.anchor.clone()
    }

    /// The anchor, if its value is used elsewhere.
    #[inline]
    pub fn copied_anchor(&self) -> Option<Span> {
        self.properties.as_ref().filter(|properties| properties.is_copied)?.anchor.clone()
    }

    /// Where the anchor and the tag are written, in the order of the text.
    pub fn property_spans(&self) -> impl Iterator<Item = Span> + use<> {
        let tag = self.properties.as_ref().and_then(|properties| properties.tag.as_ref());
        let mut spans = [self.anchor(), tag.map(|(span, _)| span.clone())];
        spans.sort_by_key(|span| span.as_ref().map(|span| span.start));
        spans.into_iter().flatten()
    }
}

/// The name in an anchor or an alias that is written at `span`.
pub(super) fn name_at<'t>(text: &'t str, span: &Span) -> &'t str {
    text.get(span.start + 1..span.end).unwrap_or_default()
}
