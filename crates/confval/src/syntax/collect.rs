//! Copying pest's tokens into tree nodes, with the comments set aside.

use super::parsed::Raw;
use super::{Lowering, Role, Span};
use crate::Result;
use pest::{RuleType, Token};

pub(super) struct Collector<'a, 's, R> {
    cx: &'a Lowering<'s>,
    role: fn(R) -> Role<R>,
    pub nodes: Vec<Raw<R>>,
    pub comments: Vec<Span>,
    open_nodes: Vec<usize>,
    open_comments: Vec<usize>,
}

impl<'a, 's, R: RuleType> Collector<'a, 's, R> {
    pub fn new(cx: &'a Lowering<'s>, role: fn(R) -> Role<R>) -> Self {
        Self {
            cx,
            role,
            nodes: vec![],
            comments: vec![],
            open_nodes: vec![],
            open_comments: vec![],
        }
    }

    #[inline]
    pub fn add(&mut self, token: Token<'_, R>, offset: usize) -> Result<()> {
        match token {
            Token::Start { rule, pos } => return self.open((self.role)(rule), offset + pos.pos()),
            Token::End { rule, pos } => self.close((self.role)(rule), offset + pos.pos()),
        }
        Ok(())
    }

    #[inline]
    fn open(&mut self, role: Role<R>, at: usize) -> Result<()> {
        let cx = self.cx;
        match (role, self.open_comments.first()) {
            (Role::Node(rule), None) => {
                self.open_nodes.push(self.nodes.len());
                self.nodes.push(Raw { rule, start: at as u32, end: 0, size: 0 });
            }
            (Role::Node(_), Some(&start)) => {
                let error = cx.error(start..start + 2, "this comment is never closed");
                let error = error.with_code(crate::Code::UNCLOSED_TEXT);
                return Err(error.with_hint("end it, and each comment inside it, with `*/`"));
            }
            (Role::Comment, _) if self.open_comments.len() >= cx.limits().max_depth() => {
                return Err(cx.limits().too_deep().at(cx.origin(at..at)));
            }
            (Role::Comment, _) => self.open_comments.push(at),
            (Role::Skip, _) => {}
        }
        Ok(())
    }

    #[inline]
    fn close(&mut self, role: Role<R>, at: usize) {
        match role {
            Role::Node(_) => {
                if let Some(index) = self.open_nodes.pop() {
                    let size = (self.nodes.len() - index) as u32;
                    (self.nodes[index].size, self.nodes[index].end) = (size, at as u32);
                }
            }
            Role::Comment => {
                let start = self.open_comments.pop();
                if self.cx.wants_comments() && self.open_comments.is_empty() {
                    self.comments.extend(start.map(|start| start..at));
                }
            }
            Role::Skip => {}
        }
    }

    pub fn is_inside_root(&self) -> bool {
        !self.open_nodes.is_empty()
    }

    /// Adds finished nodes as the next children of the open one.
    pub fn graft(&mut self, mut other: Self) {
        // The longer list stays where it is.
        if other.nodes.len() > self.nodes.len() {
            other.nodes.splice(0..0, self.nodes.drain(..));
            self.nodes = other.nodes;
        } else {
            self.nodes.append(&mut other.nodes);
        }
        self.comments.append(&mut other.comments);
    }
}
