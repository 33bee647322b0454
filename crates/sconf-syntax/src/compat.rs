//! Where sconf's Go parser reads a file differently, or not at all.

use crate::ParseNode;
use crate::line::{Line, indentation, lines};
use confval::Code;
use confval::syntax::Linter;

pub(crate) fn file(cx: &mut Linter<'_, '_>, file: ParseNode<'_>) {
    let lines = lines(cx, file);
    indents(cx, &lines);
    for (index, line) in lines.iter().enumerate() {
        let has_block = lines.get(index + 1).is_some_and(|next| next.indent > line.indent);
        if !has_block {
            text(cx, line.text);
        } else if !line.text.text().is_empty() {
            let blanks = line.text.start() - 1..line.text.end();
            let does = "takes these blanks for a value, and then finds no block";
            cx.fixable(line.text.span(), does, "remove them", (blanks, ""));
        }
    }
    blank_lines(cx);
}

/// Reports the first line that is not indented by one tab a level. One fix mends them all.
fn indents(cx: &mut Linter<'_, '_>, lines: &[Line<'_>]) {
    let (mut open, mut wrong) = (Vec::new(), Vec::new());
    for line in lines {
        open.truncate(open.partition_point(|&indent| indent < line.indent));
        let indent = indentation(cx, line.head);
        if indent.len() != open.len() || indent.contains(&b' ') {
            wrong.push((line.head.start() - line.indent..line.head.start(), open.len()));
        }
        open.push(line.indent);
    }
    let Some((first, _)) = wrong.first().cloned() else { return };
    let (mut mended, mut copied) = (String::new(), first.start);
    for (span, level) in wrong {
        mended.push_str(&cx.text()[copied..span.start]);
        mended.extend(std::iter::repeat_n('\t', level));
        copied = span.end;
    }
    let (does, instead) = match cx.rest(first.start).starts_with(' ') {
        true => ("takes only tabs for indentation", "indent with one tab a level"),
        false => (
            "makes the extra tab part of the key, or rejects it",
            "indent the block by one tab more than its parent",
        ),
    };
    cx.fixable(first.clone(), does, instead, (first.start..copied, mended));
}

fn text(cx: &mut Linter<'_, '_>, node: ParseNode<'_>) {
    let text = node.text();
    if let Some(offset) = text.find(" #") {
        cx.hint(
            Code::STRAY_CHARACTERS,
            node.start() + offset + 1..node.end(),
            "this `#` and what follows are part of the value",
            "a comment takes a line of its own",
        );
    } else if text.ends_with([' ', '\t']) {
        cx.hint(
            Code::STRAY_CHARACTERS,
            node.span(),
            "the blanks at the end are part of the value",
            "remove them unless they are meant",
        );
    }
}

fn blank_lines(cx: &mut Linter<'_, '_>) {
    let mut start = 0;
    for line in cx.text().split('\n') {
        if !line.is_empty() && line.bytes().all(|byte| byte == b' ' || byte == b'\t') {
            let span = start..start + line.len();
            cx.fixable(
                span.clone(),
                "rejects a line that holds only blanks",
                "make the line empty",
                (span, ""),
            );
        }
        start += line.len() + 1;
    }
}
