//! Formatting a language of indented lines, in which all after a key belongs to its value.

use confval::Lines;
use confval::tree::{Node, NodeKind, Tree};

pub(super) fn print(tree: &Tree, indent: &str) -> String {
    let source = Lines(tree.source().text());
    let is_line = |node: &Node<'_>| node.kind().is_member() || node.kind() == NodeKind::Comment;
    let lines: Vec<Node<'_>> = tree.root().descendants().filter(is_line).collect();
    let width = |node: Node<'_>| source.indent(node.start()).len();
    // To the reference parser an extra tab is part of a key, so only spaces give way.
    let has_spaces = lines
        .iter()
        .any(|line| line.kind().is_member() && source.indent(line.start()).contains(' '));
    let (mut out, mut end) = (String::new(), 0);
    // The widths of the members that are open, the outermost first.
    let mut open: Vec<usize> = Vec::new();
    for run in lines.split_inclusive(|line| line.kind().is_member()) {
        let next = run.last().filter(|line| line.kind().is_member()).map(|member| width(*member));
        let next_level = next.map_or(0, |next| open.partition_point(|&outer| outer < next));
        for &line in run {
            // A comment stays with the block that it is level with, or else goes with the next line.
            let level = match open.binary_search(&width(line)) {
                Ok(level) if next != Some(width(line)) => level,
                _ if Some(width(line)) > next && Some(&width(line)) > open.last() => open.len(),
                _ => next_level,
            };
            if !out.is_empty() && source.slice(end..line.start()).matches('\n').nth(1).is_some() {
                out.push('\n');
            }
            end = source.line_end(line.start());
            let text = source.slice(line.start()..end);
            let has_value = line.value().is_some_and(|value| value.kind().is_scalar());
            match source.indent(line.start()) {
                own if !has_spaces && !own.contains(' ') => out.push_str(own),
                _ => out.extend(std::iter::repeat_n(indent, level)),
            }
            out.extend([if has_value { text } else { text.trim_end() }, "\n"]);
        }
        open.truncate(next_level);
        open.extend(next);
    }
    out
}
