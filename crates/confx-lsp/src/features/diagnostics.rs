//! Every error, strict report and schema violation of a buffer.

use crate::workspace::Analysis;
use confval::error::Flag;
use confval::tree::NodeKind;
use confval::{Error, ErrorKind, Origin, Span, Step, Value};
use confx_project::rules::Level;
use confx_project::{Finding, Policy};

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
    let violations = violations(analysis);
    let mut found = analysis.faults.clone();
    found.extend(analysis.errors.iter().chain(&violations).flat_map(Finding::of_errors));
    let (format, file) = (analysis.setup.opened.format, analysis.buffer.path.as_deref());
    if let Some(document) = &analysis.document {
        found.extend(document.notices.iter().map(Finding::of_notice));
        if analysis.section().is_none() {
            found.extend(confx_project::lints(format, &document.value));
        }
        found.extend(
            analysis.setup.program.iter().flat_map(|it| it.lints(file, format, &document.value)),
        );
        let schema = analysis.schema.iter();
        found.extend(
            schema.flat_map(|schema| confx_project::schema_warnings(schema, &document.value)),
        );
    }
    let is_here =
        |it: &&Finding| it.error.origin().is_some_and(|at| analysis.span_of(at).is_some());
    let section = analysis.section();
    let of_whole = analysis.whole.iter().flat_map(|whole| &whole.lints).filter(is_here);
    // The main file's own reading has found what is in its value.
    found.extend(
        of_whole.filter(|it| section.is_some() || it.error.kind() == ErrorKind::Import).cloned(),
    );
    let apply = |policy: &Policy<'_>| policy.apply(found, format, Some(analysis.source()));
    let shown = analysis.setup.project.with_policy(file, true, apply);
    shown.iter().filter_map(|finding| of_finding(analysis, finding)).collect()
}

/// Of the findings in an imported file, all but the errors are left for when that is opened.
fn of_finding(analysis: &Analysis, finding: &Finding) -> Option<Diagnostic> {
    let (error, place) = (&finding.error, finding.error.origin());
    if finding.level == Level::Error {
        let is_here = place.is_some_and(|origin| origin.is_in(analysis.source()));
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

fn violations(analysis: &Analysis) -> Vec<Error> {
    let (Some(schema), Some(value)) = (&analysis.schema, analysis.value()) else {
        return Vec::new();
    };
    let mut found = Vec::new();
    for document in value.documents() {
        let outcome = schema.validate(&mut analysis.secrets.reveal_value(document));
        let all = outcome.as_ref().err().into_iter().flat_map(Error::iter);
        found.extend(all.filter_map(|violation| fit_to_show(analysis, document, violation)));
    }
    found
}

/// `violation` with no value from the environment in it, unless it may come of another error.
fn fit_to_show(analysis: &Analysis, document: &Value, violation: &Error) -> Option<Error> {
    let steps = violation.path().map_or(&[][..], |path| path.steps());
    if let Some((Step::Key(key), parents)) = steps.split_last()
        && let Some(own) = document.at(parents).and_then(|map| map.as_map()?.key_origin(key))
        && violation.origin().is_some_and(|at| at.is_in(own.source()) && at.range() == own.range())
    {
        return Some(violation.clone().alone());
    }
    // The schema may have had a text read as a list or a map, so the path may lead on past it.
    let value = (0..=steps.len()).rev().find_map(|length| document.at(&steps[..length]))?;
    // What a list or a map lacks may be the very entry that is being typed.
    if value.is_container() && !analysis.errors.is_empty() {
        return None;
    }
    let text = value.as_str().unwrap_or_default();
    let names: Vec<String> = analysis.secrets.names_in(text).map(confval::error::quoted).collect();
    if names.is_empty() {
        return Some(violation.clone().alone());
    }
    let names = names.join(" and ");
    let message =
        format!("the schema does not allow this value, with {names} from the environment");
    Some(Error::new(ErrorKind::Mismatch, message).with_code(violation.code()).or_at(value.origin()))
}
