//! A parse tree in one flat vector, a fifth the size of pest's.

use super::Span;

pub(super) struct ParseTree<'s, R> {
    pub text: &'s str,
    pub nodes: Vec<Raw<R>>,
    pub comments: Vec<Span>,
}

pub(super) struct Raw<R> {
    pub rule: R,
    pub start: u32,
    pub end: u32,
    /// The nodes in this subtree, itself included.
    pub size: u32,
}

/// A matched rule.
#[derive(Clone, Copy)]
pub struct ParseNode<'t, R> {
    text: &'t str,
    raw: &'t Raw<R>,
    below: &'t [Raw<R>],
}

/// The children of a [`ParseNode`], in order.
#[derive(Clone)]
pub struct Children<'t, R> {
    text: &'t str,
    rest: &'t [Raw<R>],
}

impl<R> ParseTree<'_, R> {
    pub fn root(&self) -> Option<ParseNode<'_, R>> {
        Children { text: self.text, rest: &self.nodes }.next()
    }

    /// Every node's span, and whether it is a leaf, in the order they start.
    pub fn nodes(&self) -> impl Iterator<Item = (Span, bool)> + Clone {
        self.nodes.iter().map(|raw| (raw.start as usize..raw.end as usize, raw.size == 1))
    }
}

impl<'t, R: Copy> ParseNode<'t, R> {
    /// The rule that matched.
    #[inline]
    pub fn rule(self) -> R {
        self.raw.rule
    }

    /// Where the match starts.
    #[inline]
    pub fn start(self) -> usize {
        self.raw.start as usize
    }

    /// Where the match ends.
    #[inline]
    pub fn end(self) -> usize {
        self.raw.end as usize
    }

    /// The range of the match.
    #[inline]
    pub fn span(self) -> Span {
        self.start()..self.end()
    }

    /// The matched text.
    #[inline]
    pub fn text(self) -> &'t str {
        self.text.get(self.span()).unwrap_or_default()
    }

    /// The matched text without its first and last byte: the inside of a quoted string.
    #[inline]
    pub fn unquoted(self) -> &'t str {
        self.text.get(self.start() + 1..self.end().saturating_sub(1)).unwrap_or_default()
    }

    /// The text between this node and a later one.
    pub fn gap_to(self, later: Self) -> &'t str {
        self.text.get(self.end()..later.start()).unwrap_or_default()
    }

    /// The rules that matched inside this one.
    #[inline]
    pub fn children(self) -> Children<'t, R> {
        Children { text: self.text, rest: self.below }
    }

    /// This node and all inside it, in the order they start.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        let at = move |index| Children { text: self.text, rest: &self.below[index..] }.next();
        std::iter::once(self).chain((0..self.below.len()).filter_map(at))
    }
}

impl<'t, R: Copy> Children<'t, R> {
    /// Each child with the one before it.
    pub fn with_previous(
        self,
    ) -> impl Iterator<Item = (Option<ParseNode<'t, R>>, ParseNode<'t, R>)> {
        self.scan(None, |previous, child| Some((previous.replace(child), child)))
    }

    /// The next child, without moving on.
    #[inline]
    pub fn peek(&self) -> Option<ParseNode<'t, R>> {
        self.clone().next()
    }

    /// The next child, which the grammar guarantees after `previous`. Were it ever missing,
    /// `previous` stands in, and is reported as out of place.
    #[inline]
    pub fn after(&mut self, previous: ParseNode<'t, R>) -> ParseNode<'t, R> {
        self.next().unwrap_or(previous)
    }
}

impl<'t, R> Iterator for Children<'t, R> {
    type Item = ParseNode<'t, R>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (raw, following) = self.rest.split_first()?;
        let (below, rest) = following.split_at_checked(raw.size as usize - 1)?;
        self.rest = rest;
        Some(ParseNode { text: self.text, raw, below })
    }
}
