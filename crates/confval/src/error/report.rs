//! Errors as miette diagnostics.

use super::{Code, Error, printable};
use crate::Origin;
use crate::source::push_printable;
use miette::{
    Diagnostic, LabeledSpan, MietteError, MietteSpanContents, Severity, SourceCode, SourceSpan,
    SpanContents,
};
use std::fmt;

/// How many characters of a long line are shown on each side of the place.
const CONTEXT: usize = 100;

#[derive(Clone, Debug)]
pub(super) struct Report {
    severity: Severity,
    headline: String,
    hint: Option<String>,
    excerpt: Option<Excerpt>,
    related: Vec<Report>,
    /// The import that brought the file in, which miette shows in one line, as a cause.
    import: Option<Box<Report>>,
}

/// The one line that a report shows, made safe to print.
#[derive(Clone, Debug)]
struct Excerpt {
    name: String,
    text: String,
    marked: SourceSpan,
    line: usize,
    column: usize,
}

impl Report {
    pub fn of(error: &Error, code: Code, severity: Severity) -> Self {
        let aside = |(place, label): (&Origin, &str)| Self {
            excerpt: Some(Excerpt::of(place)),
            ..Self::line(Severity::Advice, label.into())
        };
        Self {
            hint: error.hint().map(String::from),
            excerpt: error.origin().map(Excerpt::of),
            related: error.other_places().map(aside).collect(),
            import: error.origin().and_then(Self::import),
            ..Self::line(severity, format!("{} [{}]", error.headline(), code.0))
        }
    }

    fn line(severity: Severity, headline: String) -> Self {
        Self { severity, headline, hint: None, excerpt: None, related: Vec::new(), import: None }
    }

    fn import(place: &Origin) -> Option<Box<Self>> {
        let at = place.imported_at()?;
        let line = Self::line(Severity::Advice, format!("imported from {at}"));
        Some(Box::new(Self { import: Self::import(at), ..line }))
    }
}

impl Excerpt {
    fn of(place: &Origin) -> Self {
        let source = place.source().text();
        let (before, after) = source.split_at_checked(place.range().start).unwrap_or((source, ""));
        let mut text = String::new();
        let push = |c, text: &mut String| match c {
            '\t' => text.push(c),
            _ => push_printable(c, text),
        };

        let lead: Vec<char> =
            before.chars().rev().take_while(|&c| c != '\n').take(CONTEXT).collect();
        if lead.len() == CONTEXT {
            text.push('…');
        }
        lead.into_iter().rev().for_each(|c| push(c, &mut text));

        let start = text.len();
        let mut end = start;
        for (count, (at, c)) in after.char_indices().take_while(|&(_, c)| c != '\n').enumerate() {
            if count == CONTEXT {
                text.push('…');
                break;
            }
            push(c, &mut text);
            if at < place.range().len().max(1) {
                end = text.len();
            }
        }
        if end == start {
            text.push(' ');
            end += 1;
        }
        let (line, column) = (place.line() - 1, place.column() - 1);
        Self { name: printable(place.name()), text, marked: (start..end).into(), line, column }
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        _span: &SourceSpan,
        _lines_before: usize,
        _lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let (name, bytes) = (self.name.clone(), self.text.as_bytes());
        let span = (0..bytes.len()).into();
        Ok(Box::new(MietteSpanContents::new_named(name, bytes, span, self.line, self.column, 1)))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.headline)
    }
}

impl std::error::Error for Report {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.import.as_deref()?)
    }
}

type Related<'a> = Box<dyn Iterator<Item = &'a dyn Diagnostic> + 'a>;

impl Diagnostic for Report {
    fn severity(&self) -> Option<Severity> {
        Some(self.severity)
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        Some(Box::new(self.hint.as_ref()?))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.excerpt.as_ref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label = LabeledSpan::new_primary_with_span(None, self.excerpt.as_ref()?.marked);
        Some(Box::new(std::iter::once(label)))
    }

    fn related(&self) -> Option<Related<'_>> {
        Some(Box::new(self.related.iter().map(|report| report as &dyn Diagnostic)))
    }
}

/// miette prints `Display` as the headline, which has the hint, the imports and the other errors
/// already. So this adds only the excerpts.
impl Diagnostic for Error {
    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.report().source_code()
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.report().labels()
    }

    fn related(&self) -> Option<Related<'_>> {
        self.report().related()
    }
}
