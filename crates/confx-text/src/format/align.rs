//! Keeping values, and the comments at the ends of lines, aligned where they were.

use confval::Lines;
use confval::Span;
use confval::tree::{Node, NodeKind, Tree};
use std::collections::HashMap;

const TAB_STOP: usize = 8;
/// An entry with more keys and marks than this is not aligned with others.
const MAX_PARTS: usize = 16;

/// The gaps that line up a map's `=` or its values, by where they end, each with its width.
pub(super) fn value_gaps(tree: &Tree) -> HashMap<usize, usize> {
    let (source, mut gaps) = (Lines(tree.source().text()), HashMap::new());
    let maps = tree
        .root()
        .descendants()
        .filter(|node| matches!(node.kind(), NodeKind::Map | NodeKind::Definitions));
    for map in maps {
        let entries = || {
            map.members().filter(|member| {
                matches!(member.kind(), NodeKind::Entry | NodeKind::Definition)
                    && member.starts_line()
            })
        };
        let is_wide = |part: Node<'_>| part.kind() == NodeKind::Space && part.text() != " ";
        if !entries().flat_map(Node::children).any(is_wide) {
            continue;
        }
        // For each mark and column: whether any gap is wide, and each entry's gaps up to there.
        let mut columns: HashMap<(bool, usize), (bool, Vec<Gaps>)> = HashMap::new();
        for entry in entries() {
            let column = |at: usize| width(source.slice(source.line_start(entry.start())..at));
            let (mut before, mut end) = (Gaps::new(), entry.start());
            for part in
                entry.children().filter(|part| part.kind() != NodeKind::Space).take(MAX_PARTS)
            {
                if part.kind() == NodeKind::Comment
                    || source.slice(entry.start()..part.start()).contains('\n')
                {
                    break;
                }
                if end > entry.start() {
                    before.push((part.start(), column(part.start()) - column(end)));
                }
                if part.kind() == NodeKind::Assign || part.kind().is_value() {
                    let place =
                        (part.kind().is_value(), column(part.start()) - column(entry.start()));
                    let (is_padded, all) = columns.entry(place).or_default();
                    *is_padded |= before.last().is_some_and(|(_, width)| *width > 1);
                    all.push(before.clone());
                }
                end = part.end();
            }
        }
        let aligned = columns.into_values().filter(|(is_padded, all)| *is_padded && all.len() > 1);
        gaps.extend(aligned.flat_map(|(_, all)| all).flatten());
    }
    gaps
}

/// Where each of an entry's gaps ends, and its width.
type Gaps = Vec<(usize, usize)>;

/// A comment that ends its line in the printed text.
pub(super) struct Comment {
    line: usize,
    line_start: usize,
    /// The blanks before it.
    blanks: Span,
    /// Those blanks in the source.
    old_blanks: Span,
    old_column: usize,
    was_padded: bool,
}

impl Comment {
    pub fn new(
        source: Lines<'_>,
        comment: Node<'_>,
        line: usize,
        line_start: usize,
        blanks: Span,
    ) -> Self {
        let before = source.slice(source.line_start(comment.start())..comment.start());
        let was_padded = before.ends_with("  ") || before.ends_with('\t');
        let old_blanks = source.before_blanks(comment.start())..comment.start();
        Self { line, line_start, blanks, old_blanks, old_column: width(before), was_padded }
    }

    fn is_alone(&self) -> bool {
        self.blanks.start == self.line_start
    }
}

/// `text` with each run of comments that shared a column sharing one again: the same if it can be.
pub(super) fn comments(source: Lines<'_>, text: String, comments: &[Comment]) -> String {
    // A comment on a line of its own counts only where it continues one at the end of a line.
    let mut aligned: Vec<&Comment> = Vec::new();
    for comment in comments {
        let continues = |above: &&Comment| {
            above.line + 1 == comment.line && above.old_column == comment.old_column
        };
        if !comment.is_alone() || aligned.last().is_some_and(continues) {
            aligned.push(comment);
        }
    }
    let code_width = |comment: &Comment| width(&text[comment.line_start..comment.blanks.start]);
    let (mut out, mut copied) = (String::new(), 0);
    for run in aligned.chunk_by(|above, below| above.old_column == below.old_column) {
        let is_meant = |pair: &[&Comment]| {
            pair[0].line + 1 == pair[1].line || pair.iter().any(|one| one.was_padded)
        };
        if !run.windows(2).any(is_meant) {
            continue;
        }
        let column =
            run.iter().map(|comment| code_width(comment) + 1).fold(run[0].old_column, usize::max);
        for comment in run {
            out.push_str(&text[copied..comment.blanks.start]);
            // Tabs stay wherever they still reach the column.
            let (code, old) = (
                &text[comment.line_start..comment.blanks.start],
                source.slice(comment.old_blanks.clone()),
            );
            match width(&[code, old].concat()) == column {
                true => out.push_str(old),
                false => out.extend(std::iter::repeat_n(' ', column - code_width(comment))),
            }
            copied = comment.blanks.end;
        }
    }
    if copied == 0 { text } else { out + &text[copied..] }
}

fn width(line: &str) -> usize {
    line.chars().fold(
        0,
        |column, c| if c == '\t' { (column / TAB_STOP + 1) * TAB_STOP } else { column + 1 },
    )
}
