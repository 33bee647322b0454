//! A parse tree in one flat vector. It is a fifth the size of pest's, which is freed before
//! any value is built.

use super::{Lowering, Span};
use crate::Result;
use pest::{RuleType, Token, error::InputLocation};

/// What a grammar rule is to the tree.
pub enum Role<R> {
    /// A node with this rule, which lets a variant's rules stand for the main grammar's.
    Node(R),
    /// A comment, which is set aside.
    Comment,
    /// Nothing that lowering needs; its children go to its parent.
    Skip,
}

pub(super) struct Tree<'s, R> {
    text: &'s str,
    nodes: Vec<Raw<R>>,
    pub comments: Vec<Span>,
}

struct Raw<R> {
    rule: R,
    start: u32,
    end: u32,
    /// The nodes in this subtree, itself included.
    size: u32,
}

/// A matched rule.
#[derive(Clone, Copy)]
pub struct Node<'t, R> {
    text: &'t str,
    raw: &'t Raw<R>,
    below: &'t [Raw<R>],
}

/// The children of a [`Node`], in order.
#[derive(Clone)]
pub struct Children<'t, R> {
    text: &'t str,
    rest: &'t [Raw<R>],
}

impl<'s, R: RuleType> Tree<'s, R> {
    pub fn parse<P: pest::Parser<R>>(
        cx: &Lowering<'s>,
        entry: R,
        role: impl Fn(R) -> Role<R>,
    ) -> Result<Self> {
        let text = cx.text();
        let too_deep = |at| cx.limits().too_deep().at(cx.origin(at..at));
        // The grammars accept everything, so the one failure left is pest's guard on the stack.
        let pairs = P::parse(entry, text).map_err(|error| match error.location {
            InputLocation::Pos(at) | InputLocation::Span((at, _)) => too_deep(at),
        })?;
        let tokens = pairs.tokens();
        let mut nodes = Vec::with_capacity(tokens.len() / 2);
        let (mut comments, mut open_nodes, mut open_comments) = (vec![], vec![], vec![]);
        for token in tokens {
            match token {
                Token::Start { rule, pos } => match (role(rule), open_comments.first()) {
                    (Role::Node(rule), None) => {
                        open_nodes.push(nodes.len());
                        nodes.push(Raw { rule, start: pos.pos() as u32, end: 0, size: 0 });
                    }
                    (Role::Node(_), Some(&at)) => {
                        let error = cx.error(at..at + 2, "this comment is never closed");
                        return Err(
                            error.with_hint("end it, and each comment inside it, with `*/`")
                        );
                    }
                    (Role::Comment, _) if open_comments.len() >= cx.limits().deepest() => {
                        return Err(too_deep(pos.pos()));
                    }
                    (Role::Comment, _) => open_comments.push(pos.pos()),
                    (Role::Skip, _) => {}
                },
                Token::End { rule, pos } => match role(rule) {
                    Role::Node(_) => {
                        if let Some(index) = open_nodes.pop() {
                            nodes[index].size = (nodes.len() - index) as u32;
                            nodes[index].end = pos.pos() as u32;
                        }
                    }
                    Role::Comment => {
                        let start = open_comments.pop();
                        if cx.wants_comments() && open_comments.is_empty() {
                            comments.extend(start.map(|start| start..pos.pos()));
                        }
                    }
                    Role::Skip => {}
                },
            }
        }
        Ok(Self { text, nodes, comments })
    }

    pub fn root(&self) -> Option<Node<'_, R>> {
        Children { text: self.text, rest: &self.nodes }.next()
    }

    /// Every node's span, and whether it is a leaf, in the order they start.
    pub fn nodes(&self) -> impl Iterator<Item = (Span, bool)> + Clone {
        self.nodes.iter().map(|raw| (raw.start as usize..raw.end as usize, raw.size == 1))
    }
}

impl<'t, R: Copy> Node<'t, R> {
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
}

impl<'t, R: Copy> Children<'t, R> {
    /// The next child, without moving on.
    #[inline]
    pub fn peek(&self) -> Option<Node<'t, R>> {
        self.clone().next()
    }

    /// The next child, which the grammar guarantees after `previous`. Were it ever missing,
    /// `previous` stands in, and is reported as out of place.
    #[inline]
    pub fn after(&mut self, previous: Node<'t, R>) -> Node<'t, R> {
        self.next().unwrap_or(previous)
    }
}

impl<'t, R> Iterator for Children<'t, R> {
    type Item = Node<'t, R>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (raw, following) = self.rest.split_first()?;
        let (below, rest) = following.split_at_checked(raw.size as usize - 1)?;
        self.rest = rest;
        Some(Node { text: self.text, raw, below })
    }
}
