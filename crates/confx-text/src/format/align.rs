//! Keeping the comments at the ends of lines aligned, where they were.

use crate::lines::Lines;
use confval::Span;
use confval::tree::Node;

const TAB_STOP: usize = 8;

/// A comment that ends its line in the printed text.
pub(super) struct Remark {
    line: usize,
    line_start: usize,
    /// The blanks before it.
    blanks: Span,
    old_column: usize,
    was_padded: bool,
}

impl Remark {
    pub fn new(
        source: Lines<'_>,
        comment: Node<'_>,
        line: usize,
        line_start: usize,
        blanks: Span,
    ) -> Self {
        let before = source.slice(source.line_start(comment.start())..comment.start());
        let was_padded = before.ends_with("  ") || before.ends_with('\t');
        Self { line, line_start, blanks, old_column: width(before), was_padded }
    }

    fn is_alone(&self) -> bool {
        self.blanks.start == self.line_start
    }
}

/// `text` with each run of comments that shared a column sharing one again: the same if it can be.
pub(super) fn comments(text: String, remarks: &[Remark]) -> String {
    // A comment on a line of its own counts only where it continues one at the end of a line.
    let mut aligned: Vec<&Remark> = Vec::new();
    for remark in remarks {
        let continues = |above: &&Remark| {
            above.line + 1 == remark.line && above.old_column == remark.old_column
        };
        if !remark.is_alone() || aligned.last().is_some_and(continues) {
            aligned.push(remark);
        }
    }
    let code_width = |remark: &Remark| width(&text[remark.line_start..remark.blanks.start]);
    let (mut out, mut copied) = (String::new(), 0);
    for run in aligned.chunk_by(|above, below| above.old_column == below.old_column) {
        let is_meant = |pair: &[&Remark]| {
            pair[0].line + 1 == pair[1].line || pair.iter().any(|one| one.was_padded)
        };
        if !run.windows(2).any(is_meant) {
            continue;
        }
        let column =
            run.iter().map(|remark| code_width(remark) + 1).fold(run[0].old_column, usize::max);
        for remark in run {
            out.push_str(&text[copied..remark.blanks.start]);
            out.extend(std::iter::repeat_n(' ', column - code_width(remark)));
            copied = remark.blanks.end;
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
