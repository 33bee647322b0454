//! Where libucl takes the keys, marks and comments of a file differently.

use super::{nested, scalars};
use crate::ParseNode;
use crate::grammar::Rule;
use crate::member::Entry;
use confval::Code;
use confval::syntax::{Linter, Lowering, Span, indent_of};

pub(super) fn file(cx: &mut Linter<'_, '_>, outer: Option<ParseNode<'_>>) {
    for comment in cx.comments().to_vec() {
        let cx = &mut cx.under(Code::UNPORTABLE_COMMENT);
        let (text, marker) = (&cx.text()[comment.clone()], comment.start..comment.start + 2);
        if text.starts_with("//") {
            let does = "has no `//` comments, and reads this as a key or as text";
            cx.respell(marker, does, "#");
        } else if text.starts_with("/*")
            && (text.matches('"').count() - text.matches("\\\"").count()) % 2 == 1
        {
            let does = "does not end a comment that has an unmatched `\"`";
            cx.departs(marker, does, "use `#`, or match the quote");
        }
    }
    let Some(start) = outer.map(ParseNode::start) else { return };
    if !cx.text()[..start].trim().is_empty() && end_of_comments(cx, 0) != start {
        let ended = |text| [text, if str::starts_with(text, "/*") { "" } else { "\n" }];
        let heading: String = comments_in(cx, 0..start).flat_map(ended).collect();
        cx.fixable(
            start..start + 1,
            "takes an outer bracket only directly after the comments before it",
            "remove the blank lines and indentation above",
            (0..start, heading),
        );
    }
}

pub(super) fn entry(cx: &mut Linter<'_, '_>, entry: Entry<'_>) {
    let Entry { key, value, .. } = entry;
    let keys = || std::iter::once(key).chain(entry.names.into_iter().flat_map(ParseNode::children));
    keys().for_each(|key| scalars::key(cx, key));
    let Some(last) = keys().last() else { return };
    let (gap, after_key) = (entry.gap(), last.end()..last.end());
    let mark = end_of_inline_gap(cx, last.end());
    let has_assign = mark < value.start() && cx.rest(mark).starts_with(['=', ':']);
    let value_due = end_of_inline_gap(cx, mark + usize::from(has_assign));
    // The look ahead is bounded, since every entry of a very long line would repeat it.
    let line = cx.rest(mark).bytes().take(1000).take_while(|byte| !b",;\n\r".contains(byte));
    // The gap as one line, if it holds no comment.
    let joined = match gap.trim() {
        "=" | ":" if entry.names.is_none() => Some(" = "),
        "" | "=" | ":" => Some(" "),
        _ => None,
    };
    let joined = joined.map(|text| (last.end()..value.start(), text));
    if last.rule() == Rule::bare_key && !gap.starts_with([' ', '\t', '=', ':']) {
        cx.fixable(
            last.span(),
            "needs a space, `=` or `:` directly after a key",
            "put a space after the key, and any `{` on its line",
            joined.unwrap_or((after_key, " ")),
        );
    } else if entry.names.is_some() && has_assign {
        let fix = joined.unwrap_or((mark..mark + 1, " "));
        cx.fixable(mark..mark + 1, "rejects this after a section's name", "remove it", fix);
    } else if entry.names.is_some() && gap.contains('\n') {
        let opened = || (last.end()..value.start() + 1, format!(" {{{gap}"));
        let fix = joined.map_or_else(opened, |(span, text)| (span, text.into()));
        cx.fixable(last.span(), "takes this name for the value", "put the `{` on this line", fix);
    } else if keys().skip(1).any(|name| name.text().contains([',', ';'])) {
        let does = "does not see a section whose name holds `,` or `;`";
        cx.fixable(last.span(), does, "write nested braces", nested(entry));
    } else if !has_assign && !entry.is_block() && line.into_iter().any(|byte| b"{[".contains(&byte))
    {
        let does = "takes this for a section's name, since a bracket follows on its line";
        cx.fixable(value.span(), does, "put `=` after the key", (after_key, " ="));
    } else if !has_assign && gap.trim_end().ends_with(['=', ':']) && !gap.contains('#') {
        let assign = last.end() + gap.trim_end().len() - 1;
        let moved = (last.end()..assign + 1, format!(" ={}", &cx.text()[last.end()..assign]));
        let fix = joined.map_or(moved, |(span, text)| (span, text.into()));
        let does = "takes an `=` on the next line for text";
        cx.fixable(last.span(), does, "put the `=` on the key's line", fix);
    } else if value_due == value.start() && value.text().starts_with(['=', ':']) {
        scalars::needs_quotes(cx, value, "rejects a bare value that starts with `:` or `=`");
    } else {
        before_value(cx, value_due, value);
    }
    if value.rule() == Rule::bare && gap.contains('\n') {
        cx.hint(
            Code::VALUE_ON_NEXT_LINE,
            key.span(),
            "this key takes the next line as its value",
            "give it a value on its own line, such as `\"\"`",
        );
    }
}

/// libucl skips white space and then one run of comments before a value, and no more.
pub(super) fn before_value(cx: &mut Linter<'_, '_>, from: usize, value: ParseNode<'_>) {
    let start = cx.text().len() - cx.rest(from).trim_start().len();
    if start < value.start()
        && end_of_comments(cx, start) != value.start()
        && !cx.rest(start).starts_with("//")
    {
        let does = "reads the value after this comment as text, with the blanks before it";
        let instead = "move the comment after the value, or above the key";
        hoist(cx, start..value.start(), does, instead);
        cx.also_at(value.span(), "this is the value");
    }
}

pub(super) fn empty_list(cx: &mut Linter<'_, '_>, list: ParseNode<'_>) {
    let start = list.end() - 1 - list.unquoted().trim_start().len();
    if end_of_comments(cx, start) != list.end() - 1 {
        let does = "rejects a list that holds only a comment";
        hoist(cx, start..list.end() - 1, does, "move the comment above the key");
    }
}

/// Notes a departure that is mended by moving the comments of `gap` above the line before them.
fn hoist(cx: &mut Linter<'_, '_>, gap: Span, does: &str, instead: &str) {
    let cx = &mut cx.under(Code::UNPORTABLE_COMMENT);
    let (text, place) = (cx.text(), gap.start..gap.start + 1);
    let head = text[..gap.start].trim_end();
    // A long line may have many such gaps, and is not copied for each.
    let length = head.bytes().rev().take(200).take_while(|&byte| byte != b'\n').count();
    if length == 200 {
        return cx.departs(place, does, instead);
    }
    let (start, line) = (head.len() - length, &head[head.len() - length..]);
    let margin = &line[..indent_of(line)];
    let above = comments_in(cx, gap.clone()).flat_map(|comment| [margin, comment, "\n"]);
    let moved: String = above.chain([line]).collect();
    let end = gap.start + text[gap].trim_end().len();
    cx.fixable(place, does, instead, (start..end, moved));
}

fn comments_in<'a>(cx: &'a Lowering<'_>, span: Span) -> impl Iterator<Item = &'a str> {
    let first = cx.comments().partition_point(|comment| comment.start < span.start);
    let inside = cx.comments()[first..].iter().take_while(move |comment| comment.end <= span.end);
    inside.map(|comment| &cx.text()[comment.clone()])
}

/// The end of the comments that follow one another from `at` with nothing between them.
fn end_of_comments(cx: &Lowering<'_>, mut at: usize) -> usize {
    while let Ok(index) = cx.comments().binary_search_by_key(&at, |comment| comment.start) {
        let is_line = !cx.rest(at).starts_with("/*");
        at = cx.comments()[index].end + usize::from(is_line);
    }
    at
}

/// The end of the blanks and comments that libucl passes over round an `=`.
fn end_of_inline_gap(cx: &Lowering<'_>, mut at: usize) -> usize {
    loop {
        let next = end_of_comments(cx, at + indent_of(cx.rest(at)));
        if next == at {
            return at;
        }
        at = next;
    }
}
