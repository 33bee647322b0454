//! Changing a buffer: formatting it, and mending what the diagnostics report.

use super::Edit;
use super::diagnostics::{Diagnostic, diagnostics};
use crate::workspace::{Analysis, Workspace};
use confval::error::{quoted, shortened};
use confval::{Input, Limits, Lines, Result, Source, Span};
use confx_text::{File, Rewritten};

/// Each fix that adds a comment is tried by reading the file again.
const MAX_IGNORE_FIXES: usize = 8;

pub struct Fix {
    pub title: String,
    pub edit: Edit,
    pub diagnostic: Diagnostic,
}

/// The change that `confx fmt` would make.
pub fn format(workspace: &Workspace, analysis: &Analysis) -> Result<Option<Edit>> {
    let indent = analysis.settings().indent.as_deref();
    rewrite(workspace, analysis, |file| file.format(indent))
}

/// The change that `confx check --fix` would make.
pub fn fix_all(workspace: &Workspace, analysis: &Analysis) -> Option<Edit> {
    analysis.document()?.notices.iter().find_map(|notice| notice.fix())?;
    rewrite(workspace, analysis, |file| file.fix()).ok()?
}

/// The change that `tool` makes to the buffer.
fn rewrite(
    workspace: &Workspace,
    analysis: &Analysis,
    tool: impl FnOnce(File<'_>) -> Result<Rewritten>,
) -> Result<Option<Edit>> {
    let fresh = workspace.detected_anew(analysis);
    let file = fresh.as_ref().unwrap_or(analysis).file();
    let rewritten = tool(file.with_content(&analysis.buffer.input()))?;
    difference(analysis, rewritten.bytes)
}

/// The fixes for the diagnostics that touch `span`.
pub fn quick_fixes(workspace: &Workspace, analysis: &Analysis, span: &Span) -> Vec<Fix> {
    let touches = |own: &Diagnostic| own.span.start <= span.end && span.start <= own.span.end;
    let fix = |mut diagnostic: Diagnostic| {
        let edit = diagnostic.fix.take().or_else(|| respelling(analysis, &diagnostic))?;
        let title = match (analysis.text().get(edit.span.clone())?, edit.text.as_str()) {
            ("", text) => format!("Insert {}", quoted(text)),
            (old, "") => format!("Remove {}", quoted(old)),
            (_, text) => format!("Change to `{}`", shortened(text, 40)),
        };
        Some(Fix { title, edit, diagnostic })
    };
    let touched: Vec<Diagnostic> = diagnostics(analysis).into_iter().filter(touches).collect();
    let ignorable = touched.iter().filter(|one| one.can_be_ignored).take(MAX_IGNORE_FIXES);
    let ignores = ignorable.filter_map(|one| ignoring(workspace, analysis, one));
    touched.iter().cloned().filter_map(fix).chain(ignores).collect()
}

/// A comment that silences `diagnostic`, above the innermost member where one changes nothing.
fn ignoring(workspace: &Workspace, analysis: &Analysis, diagnostic: &Diagnostic) -> Option<Fix> {
    let marker = analysis.language.writer.comment_marker().filter(|_| analysis.is_sound())?;
    let (text, comment) = (Lines(analysis.text()), confx_project::ignore_comment(diagnostic.rule));
    let round = analysis.tree.leaf_at(diagnostic.span.start).ancestors();
    let members = round.filter(|node| node.kind().is_member() && node.starts_line());
    let mut edits = members.map(|member| {
        let start = text.line_start(member.start());
        Edit { span: start..start, text: format!("{}{marker} {comment}\n", text.indent(start)) }
    });
    let edit = edits.find(|edit| {
        let buffer = analysis.buffer.with_text(&super::applied(text.0, std::slice::from_ref(edit)));
        let after = workspace.suppose(&buffer, analysis.format, &workspace.buffers);
        after.is_some_and(|after| super::reads_alike(analysis, &after, std::slice::from_ref(edit)))
    })?;
    let title = format!("Ignore `{}` here", diagnostic.rule);
    Some(Fix { title, edit, diagnostic: diagnostic.clone() })
}

/// The edit that takes up a hint of the name that was probably meant.
fn respelling(analysis: &Analysis, diagnostic: &Diagnostic) -> Option<Edit> {
    let meant = diagnostic.meant.as_deref()?;
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '-';
    let meant = meant.strip_prefix(analysis.rules.sigil).unwrap_or(meant);
    // The sigil, braces and quotes round the word stay as they are.
    let written = analysis.text().get(diagnostic.span.clone())?;
    let word = written.trim_matches(|c| !is_in_word(c));
    let start = diagnostic.span.start + written.find(word)?;
    let is_plain = |word: &str| !word.is_empty() && word.chars().all(is_in_word);
    let is_own = diagnostic.related.is_empty() && is_plain(word) && is_plain(meant);
    is_own.then(|| Edit { span: start..start + word.len(), text: meant.into() })
}

/// One edit from the buffer to `bytes` that spares what they start and end with alike.
fn difference(analysis: &Analysis, bytes: Vec<u8>) -> Result<Option<Edit>> {
    let source = Source::decode(Input::named("", bytes), &Limits::default())?;
    let (old, new) = (analysis.text(), source.text());
    let alike = |pairs: &mut dyn Iterator<Item = (char, char)>| -> usize {
        pairs.take_while(|(old, new)| old == new).map(|(c, _)| c.len_utf8()).sum()
    };
    let head = alike(&mut old.chars().zip(new.chars()));
    let tail = alike(&mut old[head..].chars().rev().zip(new[head..].chars().rev()));
    let text = new[head..new.len() - tail].into();
    Ok((old != new).then(|| Edit { span: head..old.len() - tail, text }))
}
