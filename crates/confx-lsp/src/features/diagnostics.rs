//! The findings of the project's check, as an editor shows them.

use crate::workspace::Analysis;
use confval::error::Flag;
use confval::tree::NodeKind;
use confval::{Error, ErrorKind, Origin, Span};
use confx_project::Finding;
use confx_project::rules::Level;

#[derive(Clone, Copy)]
pub enum Severity {
    Error = 1,
    Warning = 2,
    Hint = 4,
}

#[derive(Clone)]
pub struct Diagnostic {
    pub span: Span,
    pub severity: Severity,
    pub rule: &'static str,
    /// Whether a comment can silence it.
    pub can_be_ignored: bool,
    pub message: String,
    pub hint: Option<String>,
    /// The name that was probably meant.
    pub meant: Option<String>,
    /// Other places, here or in another file, each with a label.
    pub related: Vec<(Origin, String)>,
    /// The text that mends it, and the bytes that this replaces.
    pub fix: Option<super::Edit>,
}

impl Diagnostic {
    /// `error` at `span`. If it is in another file, that place is named and linked.
    pub fn of(error: &Error, span: Span, is_here: bool) -> Self {
        let error = &error.clone().worded(flag_in_editor);
        let elsewhere = error.origin().filter(|_| !is_here);
        let place = elsewhere.map(|origin| format!("{}: ", super::hover::short(origin)));
        let related = elsewhere.map(|origin| (origin, error.message())).into_iter();
        Self {
            span,
            severity: Severity::Error,
            rule: error.rule(),
            can_be_ignored: false,
            message: place.unwrap_or_default() + error.message(),
            hint: error.hint().map(String::from),
            meant: error.advice().and_then(|advice| advice.meant()).map(String::from),
            related: related
                .chain(error.other_places())
                .map(|(origin, label)| (origin.clone(), label.into()))
                .collect(),
            fix: None,
        }
    }
}

/// The words for `flag` in an editor, where the project file stands in for most flags.
pub fn flag_in_editor(flag: &Flag) -> String {
    match (flag.name, &flag.choice) {
        ("var", _) => "`vars` in `.confx.toml`".into(),
        ("from", Some(format)) => format!("`from = \"{format}\"` in `.confx.toml`"),
        ("from", None) => "`from` in `.confx.toml`".into(),
        _ => flag.on_command_line(),
    }
}

pub fn diagnostics(analysis: &Analysis) -> Vec<Diagnostic> {
    analysis.findings().iter().filter_map(|finding| of_finding(analysis, finding)).collect()
}

/// Of the findings in an imported file, all but the errors are left for when that is opened.
fn of_finding(analysis: &Analysis, finding: &Finding) -> Option<Diagnostic> {
    let (error, place) = (&finding.error, finding.error.origin());
    if finding.level == Level::Error {
        let is_here = place.is_some_and(|origin| analysis.span_of(origin).is_some());
        let span = place.and_then(|origin| analysis.span_leading_to(origin));
        let span = span.unwrap_or(0..analysis.lines.end_of(0));
        let span = if error.kind() == ErrorKind::Mismatch { heading(analysis, span) } else { span };
        return Some(Diagnostic::of(error, span, is_here));
    }
    let severity = match finding.level {
        _ if finding.is_denied => Severity::Error,
        Level::Hint => Severity::Hint,
        _ => Severity::Warning,
    };
    let Some(span) = place.and_then(|origin| analysis.span_of(origin)) else {
        let whole =
            || Diagnostic { severity, ..Diagnostic::of(error, 0..analysis.lines.end_of(0), false) };
        return place.and_then(Origin::imported_at).is_none().then(whole);
    };
    let fix = error.fix().and_then(|(replaced, text)| {
        Some(super::Edit { span: analysis.span_of(replaced)?, text: text.into() })
    });
    let own = Diagnostic::of(error, span, true);
    Some(Diagnostic { severity, can_be_ignored: true, related: Vec::new(), fix, ..own })
}

/// What to underline for a value: all of it, or if it spans lines, its key or its first line.
fn heading(analysis: &Analysis, span: Span) -> Span {
    let line_end = analysis.lines.end_of(analysis.lines.line(span.start));
    if span.end <= line_end {
        return span;
    }
    let container = analysis.tree.starting_at(span.start).find(|node| node.kind().is_container());
    let member = container.and_then(|node| node.parent());
    let key = member.and_then(|member| member.keys().last().or(member.child(NodeKind::Name)));
    key.map_or(span.start..line_end, |key| key.span())
}
