//! Changing a buffer: formatting it, and mending what the diagnostics report.

use super::Edit;
use super::diagnostics::{Diagnostic, diagnostics};
use crate::workspace::{Analysis, Workspace};
use confval::error::{quoted, shortened};
use confval::{Input, Limits, Result, Source, Span};

pub struct Fix {
    pub title: String,
    pub edit: Edit,
    pub diagnostic: Diagnostic,
}

/// The change that `confx fmt` would make.
pub fn format(workspace: &Workspace, analysis: &Analysis) -> Result<Option<Edit>> {
    let bytes = workspace.with_file(analysis, |file, setup| {
        file.format(setup.indent.as_deref(), &setup.opened.candidates())
    });
    difference(analysis, bytes?.bytes)
}

/// The change that `confx check --fix` would make.
pub fn fix_all(workspace: &Workspace, analysis: &Analysis) -> Option<Edit> {
    analysis.document.as_ref()?.notices.iter().find_map(|notice| notice.fix())?;
    let bytes = workspace.with_file(analysis, |file, setup| file.fix(&setup.opened.candidates()));
    difference(analysis, bytes.ok()?.bytes).ok()?
}

/// The fixes for the diagnostics that touch `span`.
pub fn quick_fixes(analysis: &Analysis, span: &Span) -> Vec<Fix> {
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
    diagnostics(analysis).into_iter().filter(touches).filter_map(fix).collect()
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
