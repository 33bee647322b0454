//! Printing a tree's tokens with new white space between them.

use super::align::{self, Comment};
use crate::trivia::{is_trivia, separator};
use confval::Lines;
use confval::tree::{Node, NodeKind, Tree};
use confval::{Punctuation, Separator};
use std::collections::HashMap;

/// A list or map that was on one line stays there if it ends within this column.
const WIDTH: usize = 120;

/// The gaps that must stay as they are, by where they end. One that was frozen once keeps its line
/// break or its blanks, and one that was frozen again its indentation too.
#[derive(Default)]
pub(super) struct Frozen(HashMap<usize, usize>);

impl Frozen {
    /// Freezes the gaps round each of `nodes`, and those in and after its member. Where that was
    /// not enough twice, it freezes all of that member and of the one before.
    pub fn add(&mut self, nodes: &[Node<'_>]) {
        let mut ends = Vec::new();
        for &node in nodes {
            let member = node.ancestors().find(|node| node.kind().is_member()).unwrap_or(node);
            let parts = member.children().filter(|part| part.kind() != NodeKind::Space);
            ends.extend(parts.chain([node]).chain(separator(member)).map(next_token));
            ends.push(node.start());
            if self.0.get(&node.start()).is_some_and(|&times| times > 1) {
                let previous = member.preceding().find(|node| node.kind().is_member());
                ends.extend(
                    previous.into_iter().chain([member]).flat_map(Node::leaves).map(Node::end),
                );
            }
        }
        ends.sort_unstable();
        ends.dedup();
        ends.into_iter().for_each(|end| *self.0.entry(end).or_default() += 1);
    }
}

/// Where the first token after `node` starts.
fn next_token(node: Node<'_>) -> usize {
    let mut following = node.ancestors().flat_map(Node::following);
    following.next().filter(|next| next.kind() == NodeKind::Space).unwrap_or(node).end()
}

pub(super) struct Printed {
    pub text: String,
    /// For each line, where its first token starts in the source.
    lines: Vec<usize>,
}

impl From<String> for Printed {
    fn from(text: String) -> Self {
        Self { text, lines: Vec::new() }
    }
}

impl Printed {
    /// The tokens of `tree` that went on `line` and the one before, or else the last before them.
    pub fn near<'t>(&self, tree: &'t Tree, line: usize) -> Vec<Node<'t>> {
        let start_of = |index| self.lines.get(index).copied().unwrap_or(usize::MAX);
        let (start, end) = (start_of(line.saturating_sub(2)), start_of(line));
        let is_earlier = |leaf: &Node<'_>| leaf.kind() != NodeKind::Space && leaf.start() < end;
        let mut earlier = tree.root().leaves().rev().filter(is_earlier);
        earlier.next().into_iter().chain(earlier.take_while(|leaf| leaf.start() >= start)).collect()
    }
}

pub(super) fn print(
    tree: &Tree,
    punctuation: &Punctuation,
    indent: &str,
    frozen: &Frozen,
) -> Printed {
    let source = Lines(tree.source().text());
    let out = String::with_capacity(source.0.len() * 9 / 8);
    let (lines, comments) = (vec![0], Vec::new());
    let state = State {
        gap: Gap::None,
        last: None,
        line_start: 0,
        depth: 0,
        is_flat: false,
        is_indented: false,
    };
    let mut printer = Printer {
        source,
        punctuation,
        indent,
        frozen,
        aligned: align::value_gaps(tree),
        out,
        lines,
        comments,
        state,
        comment_margin: None,
    };
    printer.node(tree.root());
    if !printer.out.is_empty() {
        printer.state.gap = Gap::Line;
        printer.write_gap(source.0.len(), false);
    }
    Printed { text: align::comments(source, printer.out, &printer.comments), lines: printer.lines }
}

/// A token's text. A comment's blanks at the end of its line are not part of it.
pub(super) fn text_of(token: Node<'_>) -> &str {
    if token.kind() == NodeKind::Comment { token.text().trim_end() } else { token.text() }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Gap {
    None,
    Space,
    Line,
}

#[derive(Clone, Copy)]
struct State<'t> {
    /// What goes before the next token.
    gap: Gap,
    /// The token printed last.
    last: Option<Node<'t>>,
    line_start: usize,
    depth: usize,
    /// Whether a list or map round this place is known to stay on one line.
    is_flat: bool,
    /// Whether the source indents the members of the list or map round this place.
    is_indented: bool,
}

struct Printer<'a, 't> {
    source: Lines<'t>,
    punctuation: &'a Punctuation,
    indent: &'a str,
    frozen: &'a Frozen,
    /// The width of each gap that lines something up, by where it ends.
    aligned: HashMap<usize, usize>,
    out: String,
    lines: Vec<usize>,
    comments: Vec<Comment>,
    state: State<'t>,
    /// The indentation of the first of the comment lines just printed.
    comment_margin: Option<&'t str>,
}

impl<'t> Printer<'_, 't> {
    fn node(&mut self, node: Node<'t>) {
        match node.kind() {
            NodeKind::Comment => self.comment(node),
            NodeKind::Map | NodeKind::List | NodeKind::Definitions if !is_options(node) => {
                self.container(node)
            }
            kind if kind.is_member()
                || matches!(kind, NodeKind::File | NodeKind::Default | NodeKind::Choice) =>
            {
                self.parts(node);
            }
            _ => self.token(node),
        }
    }

    fn parts(&mut self, node: Node<'t>) {
        let mut previous = None;
        for part in
            node.children().filter(|part| part.kind() != NodeKind::Space && !part.span().is_empty())
        {
            if part.kind() != NodeKind::Comment
                && let Some(previous) = previous.replace(part)
            {
                self.state.gap =
                    if is_joined(node, previous, part) { Gap::None } else { Gap::Space };
            }
            self.node(part);
        }
    }

    fn container(&mut self, container: Node<'t>) {
        if !container.is_bracketed() {
            return self.members(container, Gap::Line, false);
        }
        if self.state.is_flat || is_hugging(container) {
            return self.members(container, Gap::Space, false);
        }
        let was_flat = !container.text().contains('\n');
        let may_fit =
            || container.text().chars().filter(|c| !c.is_whitespace()).nth(WIDTH).is_none();
        if was_flat && may_fit() {
            let (state, lengths) =
                (self.state, (self.out.len(), self.lines.len(), self.comments.len()));
            self.state.is_flat = true;
            self.members(container, Gap::Space, false);
            self.state.is_flat = false;
            let fits = self.out[self.state.line_start..].chars().nth(WIDTH).is_none();
            if fits || container.members().next().is_none() {
                return;
            }
            self.out.truncate(lengths.0);
            self.lines.truncate(lengths.1);
            self.comments.truncate(lengths.2);
            self.state = state;
        }
        self.members(container, Gap::Line, !was_flat);
    }

    /// Prints the members with `between` between them. With `keeps_rows`, scalar items that shared
    /// a line go on sharing it.
    fn members(&mut self, container: Node<'t>, between: Gap, keeps_rows: bool) {
        let padding = if container.text().starts_with('[') {
            self.punctuation.list_padding
        } else {
            self.punctuation.map_padding
        };
        let edge = if between == Gap::Space && padding.is_empty() { Gap::None } else { between };
        let levels = usize::from(between == Gap::Line);
        let mut previous: Option<Node<'_>> = None;
        let is_flush = |member: Node<'_>| {
            member.start() == 0 || self.source.slice(0..member.start()).ends_with('\n')
        };
        let is_indented = container.is_bracketed() && !container.members().any(is_flush);
        let outer = std::mem::replace(&mut self.state.is_indented, is_indented);
        for part in container.children().filter(|part| part.kind() != NodeKind::Space) {
            match (part.kind(), previous) {
                (NodeKind::Open, _) => {
                    self.token(part);
                    (self.state.gap, self.state.depth) = (edge, self.state.depth + levels);
                }
                (NodeKind::Close, _) => {
                    let is_empty = previous.is_none() && between == Gap::Space;
                    self.state.gap = if is_empty { Gap::None } else { edge };
                    self.state.depth -= levels;
                    self.token(part);
                }
                (NodeKind::Comment, _) => self.comment(part),
                (NodeKind::Separator, _) => {
                    self.state.gap = Gap::None;
                    self.token(part);
                    self.state.gap = between;
                }
                (_, earlier) => {
                    if earlier.is_some_and(|earlier| keeps_rows && self.share_row(earlier, part)) {
                        self.state.gap = Gap::Space;
                    }
                    self.node(part);
                    self.terminate(part, earlier);
                    (self.state.gap, previous) = (between, Some(part));
                }
            }
        }
        self.state.is_indented = outer;
    }

    fn share_row(&self, first: Node<'_>, second: Node<'_>) -> bool {
        let is_simple = |item: Node<'_>| {
            item.kind() == NodeKind::Item
                && item.value().is_some_and(|value| !value.kind().is_container())
        };
        is_simple(first)
            && is_simple(second)
            && !self.source.slice(first.start()..second.start()).contains('\n')
    }

    /// Ends `key = value` as the language usually does, unless it is in the manner of JSON.
    fn terminate(&mut self, entry: Node<'_>, previous: Option<Node<'_>>) {
        let Separator::After(mark) = self.punctuation.in_maps else { return };
        let value = entry.value().map(Node::kind).filter(|_| entry.kind() == NodeKind::Entry);
        let is_simple =
            value.is_some_and(|value| value.is_scalar() && value != NodeKind::TextBlock);
        let is_like_json = || {
            entry.child(NodeKind::Assign).is_some_and(|assign| assign.text() == ":")
                || previous.and_then(separator).is_some_and(|earlier| earlier.text() != mark)
        };
        if is_simple
            && separator(entry).is_none()
            && !is_like_json()
            && !self.frozen.0.contains_key(&next_token(entry))
        {
            self.out.push_str(mark);
        }
    }

    fn comment(&mut self, comment: Node<'t>) {
        let waiting = self.state.gap;
        let is_alone = comment.starts_line();
        let was_spaced = self.source.slice(0..comment.start()).ends_with([' ', '\t']);
        let is_attached = waiting == Gap::None && self.state.is_flat && !was_spaced;
        self.state.gap = match (is_alone, is_attached) {
            (true, _) => Gap::Line,
            (false, true) => Gap::None,
            (false, false) => Gap::Space,
        };
        let ends_line = self
            .source
            .from(self.source.after_blanks(comment.end()))
            .chars()
            .next()
            .is_none_or(|c| c == '\n');
        let (code_end, is_first) = (self.out.len(), self.out.is_empty());
        let (depth, extra) = self.margin_of(comment);
        let outer = std::mem::replace(&mut self.state.depth, depth);
        self.open_token(comment);
        self.state.depth = outer;
        self.out.push_str(extra);
        self.write(text_of(comment), comment.end());
        if ends_line
            && !is_first
            && !comment.text().contains('\n')
            && !self.frozen.0.contains_key(&comment.start())
        {
            let blanks =
                code_end.max(self.state.line_start)..self.out.len() - text_of(comment).len();
            self.comments.push(Comment::new(
                self.source,
                comment,
                self.lines.len(),
                self.state.line_start,
                blanks,
            ));
        }
        self.state.gap = if is_alone && !ends_line { Gap::Space } else { waiting };
    }

    /// The depth of `comment`, and any blanks beyond that. What is commented out keeps its shape:
    /// at the left edge of an indented block, or further in than the comment lines above.
    fn margin_of(&mut self, comment: Node<'t>) -> (usize, &'t str) {
        if !comment.starts_line() || self.frozen.0.contains_key(&comment.start()) {
            self.comment_margin = None;
            return (self.state.depth, "");
        }
        let own = self.source.indent(comment.start());
        if own.is_empty() && self.state.is_indented {
            return (0, "");
        }
        let extra = self.comment_margin.and_then(|first| own.strip_prefix(first));
        if extra.is_none() {
            self.comment_margin = Some(own);
        }
        (self.state.depth, extra.unwrap_or_default())
    }

    fn token(&mut self, token: Node<'t>) {
        self.comment_margin = None;
        self.open_token(token);
        self.write(text_of(token), token.end());
    }

    /// Writes the gap before `token`.
    fn open_token(&mut self, token: Node<'t>) {
        if let Some(last) = self.state.last {
            if last.kind() == NodeKind::Comment
                && self.source.slice(last.end()..token.start()).contains('\n')
            {
                self.state.gap = Gap::Line;
            }
            self.write_gap(
                token.start(),
                last.kind() != NodeKind::Open && token.kind() != NodeKind::Close,
            );
        }
        self.state.last = Some(token);
    }

    /// Writes the gap that in the source ends at `end`.
    fn write_gap(&mut self, end: usize, keeps_blank_line: bool) {
        let (source, last) = (self.source, self.state.last);
        let old = || source.slice(last.map_or(0, Node::end)..end);
        match (self.frozen.0.get(&end), self.state.gap) {
            (None | Some(1), _) if let Some(&width) = self.aligned.get(&end) => {
                // Tabs line up only while the text before them stays as it was.
                let is_in_place = self.out[self.state.line_start..]
                    == *source.slice(source.line_start(end)..end - old().len());
                return self.out.push_str(&if is_in_place {
                    old().into()
                } else {
                    " ".repeat(width)
                });
            }
            (None, Gap::None) => return,
            (None, Gap::Space) => return self.out.push(' '),
            (None, Gap::Line) => {}
            (Some(times), _) => match old().split_once('\n') {
                Some((blanks, _)) if *times == 1 => self.out.push_str(blanks),
                _ => return self.write(old(), end),
            },
        }
        let is_parted = keeps_blank_line && old().bytes().filter(|&byte| byte == b'\n').count() > 1;
        self.write(if is_parted { "\n\n" } else { "\n" }, end);
        self.out.extend(std::iter::repeat_n(self.indent, self.state.depth));
    }

    /// Writes `text`, after which the source's next token starts at `next` or later.
    fn write(&mut self, text: &str, next: usize) {
        let start = self.out.len();
        self.out.push_str(text);
        for (at, _) in text.bytes().enumerate().filter(|(_, byte)| *byte == b'\n') {
            self.lines.push(next);
            self.state.line_start = start + at + 1;
        }
    }
}

/// Whether `node` is a macro's options, which are written in too many ways to choose one.
fn is_options(node: Node<'_>) -> bool {
    node.kind().is_container() && node.is_bracketed() && node.text().starts_with('(')
}

/// Whether `list` is written `[ {`, then lines, then `} ]`.
fn is_hugging(list: Node<'_>) -> bool {
    let fits = |part: Node<'_>| match part.kind() {
        NodeKind::Item => part.value().is_some_and(|value| value.kind() == NodeKind::Map),
        kind => kind != NodeKind::Comment && !(is_trivia(part) && part.text().contains('\n')),
    };
    list.kind() == NodeKind::List && list.children().all(fits) && list.text().contains('\n')
}

/// Whether nothing stands between two parts of `member`.
fn is_joined(member: Node<'_>, previous: Node<'_>, part: Node<'_>) -> bool {
    let is_operation = matches!(member.kind(), NodeKind::Default | NodeKind::Choice);
    let has_mark = previous.kind() == NodeKind::Mark || part.kind() == NodeKind::Mark;
    let is_colon = part.kind() == NodeKind::Assign && part.text() == ":";
    (has_mark && !is_operation)
        || is_colon
        || is_options(part)
        || part.kind() == NodeKind::Separator
}
