//! Taking members out, each with its separator and the comment on its line, and no other comment.

use super::plan::{Attempt, Planner, Writing};
use crate::splice::Splice;
use crate::trivia::{end_of, rest_is_comment, separator};
use confval::tree::{Node, NodeKind};
use confval::{Step, Value};
use std::collections::HashSet;

impl Planner<'_> {
    pub(super) fn remove_path(&self, steps: &[Step], wanted: &Value) -> Vec<Attempt> {
        let writings = self.writings(steps);
        let Some((first, others)) = writings.split_first() else { return Vec::new() };
        let mut attempts = self.removals(&writings);

        // Without `a.b = 1`, or its last line, there may be no `a`, which must stay, as `a = {}`.
        let parent = wanted
            .at(&steps[..steps.len() - 1])
            .filter(|parent| parent.children().next().is_none());
        let Some(empty) = parent else { return attempts };
        if first.keys > 1 {
            let rest = self.removals(others).into_iter().next().unwrap_or_default();
            let emptied = self.replace(Writing { keys: first.keys - 1, ..*first }, empty);
            attempts.extend(
                emptied.into_iter().take(1).map(|attempt| [attempt, rest.clone()].concat()),
            );
        } else if let Some(block) = first.member.parent().filter(|parent| self.is_block(*parent)) {
            attempts.extend(self.empty_block(block, first.member, empty));
        }
        attempts
    }

    /// The ways to take `writings` out.
    pub(super) fn removals(&self, writings: &[Writing<'_>]) -> Vec<Attempt> {
        let gone: HashSet<usize> = writings.iter().map(|writing| writing.member.id()).collect();
        let (mut splices, mut apart) = (Vec::new(), Vec::new());
        for &Writing { member, .. } in writings {
            splices.extend(self.removal(member));
            splices.extend(dangling_separator(member, &gone));
            apart.push(Splice(member.span(), " ".into()));
        }
        vec![splices, apart]
    }

    pub(super) fn removal(&self, member: Node<'_>) -> Vec<Splice> {
        let own = separator(member);
        let is_near = |own: &Node<'_>| !self.text.slice(member.end()..own.start()).contains('\n');
        let last = own.filter(is_near).unwrap_or(member);
        let (start, end) = (member.start(), end_of(last));
        let next = member.following().find(|node| node.kind().is_member());
        let has_previous = member.preceding().any(|node| node.kind().is_member());
        // The next line moves up beside the dash that this one stood beside.
        let moves_up = next.filter(|next| {
            let is_in_block = member.parent().is_some_and(|parent| self.is_block(parent));
            is_in_block && self.text.slice(self.text.line_end(end)..next.start()).trim().is_empty()
        });
        let span = match (member.starts_line(), rest_is_comment(last), moves_up) {
            (true, Some(line_end), _) => self.text.whole_lines(start, line_end),
            (false, Some(_), Some(next)) => start..next.start(),
            (false, Some(line_end), None) => self.text.before_blanks(start)..line_end,
            (false, None, _) if next.is_none() && has_previous => {
                self.text.before_blanks(start)..end
            }
            (_, None, _) => start..self.text.after_blanks(end),
        };
        let far = own.filter(|own| !is_near(own));
        std::iter::once(span).chain(far.map(Node::span)).map(Splice::delete).collect()
    }
}

/// If the last member goes and had no separator, the new last one loses its own.
fn dangling_separator(member: Node<'_>, gone: &HashSet<usize>) -> Option<Splice> {
    if member.following().any(|node| node.kind().is_member() || node.kind() == NodeKind::Separator)
    {
        return None;
    }
    let kept =
        member.preceding().find(|node| node.kind().is_member() && !gone.contains(&node.id()))?;
    let dangles = |mark: &Node<'_>| mark.text() == "," || !member.starts_line();
    separator(kept).filter(dangles).map(|mark| Splice::delete(mark.span()))
}
