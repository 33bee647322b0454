//! Errors and notices as other programs read them.

use confval::error::Flag;
use confx::{Error, Format, Map, Origin, Result, Value, Writer};
use confx_project::Finding;
use confx_project::rules::Level;
use std::path::Path;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum OutputFormat {
    /// A line each: `file:line:column: severity: message [rule]`
    Short,
    /// A JSON list of objects
    Json,
    /// Annotations for GitHub Actions
    Github,
}

pub struct Listed {
    severity: &'static str,
    level: Level,
    file: String,
    error: Error,
}

impl Listed {
    pub fn new(finding: &Finding, checked: Option<&Path>) -> Self {
        let severity = match finding.level {
            _ if finding.is_error() => "error",
            Level::Hint => "notice",
            _ => "warning",
        };
        let error = finding.error.clone().worded(Flag::on_command_line);
        Self { severity, level: finding.level, file: name(error.origin(), checked), error }
    }

    /// The line and column where it starts, then those just past its end.
    fn extent(&self) -> Option<[usize; 4]> {
        let start = self.error.origin()?;
        let end = start.source().origin(start.range().end..start.range().end);
        Some([start.line(), start.column(), end.line(), end.column()])
    }

    fn sentence(&self) -> String {
        let path = self.error.path().filter(|path| !path.steps().is_empty());
        let path =
            path.map(|path| confval::error::printable(&format!("{path}: "))).unwrap_or_default();
        let hint = self.error.hint().map(|hint| format!(" ({hint})")).unwrap_or_default();
        format!("{path}{}{hint} [{}]", self.error.message(), self.error.rule())
    }

    fn short(&self) -> String {
        let place = self
            .error
            .origin()
            .map_or_else(|| confval::error::printable(&self.file), Origin::to_string);
        format!("{place}: {}: {}\n", self.severity, self.sentence())
    }

    fn github(&self) -> String {
        let escaped =
            |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
        let file = escaped(&self.file).replace(':', "%3A").replace(',', "%2C");
        let place = match self.extent() {
            Some([line, column, end_line, end]) if line == end_line => {
                format!(",line={line},col={column},endColumn={end}")
            }
            Some([line, _, end_line, _]) => format!(",line={line},endLine={end_line}"),
            None => String::new(),
        };
        format!("::{} file={file}{place}::{}\n", self.severity, escaped(&self.sentence()))
    }

    fn value(&self) -> Value {
        let number = |index: usize| self.extent().map(|extent| Value::from(extent[index] as u64));
        let fields = [
            ("file", Some(self.file.as_str().into())),
            ("line", number(0)),
            ("column", number(1)),
            ("end_line", number(2)),
            ("end_column", number(3)),
            ("severity", Some(self.severity.into())),
            ("level", Some(self.level.name().into())),
            ("rule", Some(self.error.rule().into())),
            ("path", self.error.path().map(|path| path.to_string().into())),
            ("message", Some(self.error.message().into())),
            ("hint", self.error.hint().map(Value::from)),
        ];
        Map::from_iter(fields.map(|(key, value)| (key, value.unwrap_or_default()))).into()
    }
}

fn name(origin: Option<&Origin>, checked: Option<&Path>) -> String {
    let checked = || checked.map_or("<stdin>".into(), |file| file.display().to_string());
    origin.map_or_else(checked, |origin| origin.name().into())
}

pub fn write(findings: &[Listed], format: OutputFormat) -> Result<String> {
    Ok(match format {
        OutputFormat::Short => findings.iter().map(Listed::short).collect(),
        OutputFormat::Github => findings.iter().map(Listed::github).collect(),
        OutputFormat::Json => {
            let list: Vec<Value> = findings.iter().map(Listed::value).collect();
            Writer::new(Format::Json).write(&list.into())?.text
        }
    })
}
