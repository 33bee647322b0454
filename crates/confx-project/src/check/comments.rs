//! The comments `confx: ignore[NAME, ...]`.

use super::Finding;
use crate::rules::{self, Level};
use confval::tree::{Node, NodeKind};
use confval::{Code, Lines, Source, Span};
use confx_core::{Error, ErrorKind, Format};
use std::sync::Arc;

const OPENING: &str = "confx: ignore[";

/// The text of a comment, without its marker, that silences `rule`.
pub fn ignore_comment(rule: &str) -> String {
    format!("{OPENING}{rule}]")
}

/// Each rule that the comments of one file silence, and the text that they silence it in.
pub(super) struct Silences(Vec<(Code, Span)>);

impl Silences {
    /// Reads the comments of `source`, and adds to `errors` each name that is no rule's.
    pub fn of(source: &Arc<Source>, format: Format, errors: &mut Vec<Finding>) -> Self {
        let mut silences = Vec::new();
        if !source.text().contains(OPENING) {
            return Self(silences);
        }
        let tree = confx_text::recover_syntax(confx_core::language(format), source).tree;
        for comment in tree.root().leaves().filter(|leaf| leaf.kind() == NodeKind::Comment) {
            for span in names(comment) {
                match rules::named(&source.text()[span.clone()]) {
                    Ok(rule) => silences.push((rule.code, reach(comment, Lines(source.text())))),
                    // The file is at fault, and not the command line.
                    Err(unknown) => {
                        let error = Error::new(ErrorKind::Evaluation, unknown.message());
                        let error =
                            error.with_code(unknown.code()).or_hint(unknown.advice().cloned());
                        errors.push(Finding::new(Level::Error, error.at(source.origin(span))));
                    }
                }
            }
        }
        Self(silences)
    }

    pub fn covers(&self, code: Code, offset: usize) -> bool {
        self.0.iter().any(|(own, span)| *own == code && span.contains(&offset))
    }
}

/// Where each name in the brackets of `comment` stands.
fn names(comment: Node<'_>) -> Vec<Span> {
    let mut found = Vec::new();
    for (at, _) in comment.text().match_indices(OPENING) {
        let mut start = comment.start() + at + OPENING.len();
        let list =
            comment.text()[at + OPENING.len()..].split_once(']').map_or("", |(list, _)| list);
        for name in list.split(',') {
            let first = start + name.len() - name.trim_start().len();
            found.extend(Some(first..first + name.trim().len()).filter(|span| !span.is_empty()));
            start += name.len() + 1;
        }
    }
    found
}

/// The line of `comment`, and if it stands alone, all up to the end of the next member.
fn reach(comment: Node<'_>, text: Lines<'_>) -> Span {
    let later = comment.ancestors().flat_map(Node::following).flat_map(Node::descendants);
    let mut later =
        later.filter(|_| comment.starts_line()).take_while(|it| it.kind() != NodeKind::Close);
    let next = later.find(|node| node.kind().is_member()).map(|member| member.end());
    text.line_start(comment.start())..next.unwrap_or(0).max(text.line_end(comment.end()) + 1)
}
