//! What a key, a value or a variable comes to, and why.

use super::place::Place;
use super::variables::Variables;
use crate::workspace::Analysis;
use confval::error::shortened;
use confval::expr::Environment;
use confval::tree::{Node, NodeKind};
use confval::{Kind, Origin, Path, Span, Value};

const MAX_LINES: usize = 20;
const MAX_LINE: usize = 200;
const MAX_OVERRIDDEN: usize = 5;

/// The word at `offset`, and Markdown about it.
pub fn hover(analysis: &Analysis, offset: usize) -> Option<(Span, String)> {
    let word = analysis.word_at(offset)?;
    let is_in_text = word.parent().is_some_and(|parent| !parent.kind().is_member());
    let mut paragraphs = match word.kind() {
        NodeKind::Reference | NodeKind::Name => variable(analysis, word),
        _ => entry(analysis, word),
    };
    if word.kind() != NodeKind::Reference || !is_in_text {
        let allowed = Place::of(analysis, word).allowed(analysis).unwrap_or_default();
        paragraphs.extend(allowed.description);
        paragraphs.extend(allowed.default.map(|value| format!("Default: {}.", inline(&value))));
    }
    (!paragraphs.is_empty()).then(|| (word.span(), paragraphs.join("\n\n")))
}

fn entry(analysis: &Analysis, word: Node<'_>) -> Vec<String> {
    let Place { variable, steps, value: Some(value), .. } = Place::of(analysis, word) else {
        return Vec::new();
    };
    // What other files do to the value is known only to the whole configuration.
    let value = analysis.section().and_then(|section| section.value.at(&steps)).unwrap_or(value);
    let mut name = variable.map(|name| format!("{}{name}", analysis.rules.sigil));
    if !steps.is_empty() {
        let path = Path::from(steps);
        name = Some(name.map_or_else(|| path.to_string(), |name| format!("{name}/{path}")));
    }
    let mut paragraphs = describe(analysis, name.as_deref(), value);
    let member = word.ancestors().find(|node| node.kind().is_member()).unwrap_or(word);
    let is_own = |origin: &Origin| {
        analysis.span_of(origin).is_some_and(|span| member.span().contains(&span.start))
    };
    if let Some(origin) = value.origin().filter(|origin| !is_own(origin)) {
        let via: Vec<String> = value.via().iter().map(short).collect();
        paragraphs.push(match via.is_empty() {
            true => format!("Set at {}.", short(origin)),
            false => format!("Set at {}, by way of {}.", short(origin), via.join(", ")),
        });
    }
    let overridden = value.overrode().iter().rev().take(MAX_OVERRIDDEN);
    paragraphs.extend(overridden.map(|old| {
        let place = old.origin().map(|origin| format!(" from {}", short(origin)));
        format!("Overrides {}{}.", inline(old), place.unwrap_or_default())
    }));
    paragraphs
}

fn variable(analysis: &Analysis, word: Node<'_>) -> Vec<String> {
    let (rules, name) = (analysis.rules, word.name().unwrap_or_default());
    let title = format!("{}{name}", rules.sigil);
    let variables = Variables::of(analysis);
    let home = variables.home(word);
    let outer = match rules.environment {
        Environment::Prefixed(prefix) => name.strip_prefix(prefix),
        Environment::Fallback if home.is_none() => Some(name),
        _ => None,
    };
    let supplied =
        analysis.settings().variables.iter().rfind(|(own, _)| own == outer.unwrap_or(name));
    if let Some((_, value)) = supplied.filter(|_| home.is_none() || outer.is_some()) {
        let mut paragraphs = describe(analysis, Some(&title), &value.as_str().into());
        paragraphs.push("Supplied by `.confx.toml` or `--var`.".into());
        return paragraphs;
    }
    if let Some(outer) = outer {
        let fallback = home.map(|home| format!(", or else the value at {}", short(&home)));
        let (title, outer, fallback) = (code(&title), code(outer), fallback.unwrap_or_default());
        return vec![format!("{title} is the environment variable {outer}{fallback}.")];
    }
    let Some(home) = home else {
        let why = match rules.file_variables {
            Some((folder, _)) if folder == name => "is this file's folder",
            Some((_, file)) if file == name => "is this file's path",
            _ if rules.leaves_variables => "is left for the program that reads this file",
            _ => return Vec::new(),
        };
        return vec![format!("{} {why}.", code(&title))];
    };
    let value = variables.value(name, &home);
    let mut paragraphs = value.map_or(Vec::new(), |value| describe(analysis, Some(&title), value));
    paragraphs.push(format!("Defined at {}.", short(&home)));
    paragraphs
}

fn describe(analysis: &Analysis, name: Option<&str>, value: &Value) -> Vec<String> {
    let kind = match value.kind() {
        Kind::Integer(number) if number.unsigned_abs() >= 10_000 => {
            format!("an integer, {}", grouped(*number))
        }
        Kind::Duration(duration) => format!("a duration of {} seconds", duration.as_secs_f64()),
        kind => kind.describe().into(),
    };
    let plain = value.to_string();
    let laid_out = value.is_container().then(|| super::written(analysis.language, value, false));
    let text = laid_out.flatten().unwrap_or_else(|| plain.clone());
    let name = name.map_or_else(|| "This".into(), code);
    let mut paragraphs = vec![format!("{name} is {kind}:"), block(&text)];
    let names = analysis.secrets_in(&plain);
    paragraphs
        .extend(names.iter().map(|name| format!("{} comes from the environment.", code(name))));
    paragraphs
}

/// `origin` as `name:line:column`, without the file's folder.
pub fn short(origin: &Origin) -> String {
    let name = origin.path().and_then(|path| path.file_name()?.to_str()).unwrap_or(origin.name());
    format!("{}:{}:{}", shortened(name, MAX_LINE), origin.line(), origin.column())
}

fn grouped(number: i128) -> String {
    let mut text = number.to_string();
    let sign = usize::from(number < 0);
    for at in (sign + 1..text.len() - 2).rev().step_by(3) {
        text.insert(at, ',');
    }
    text
}

fn inline(value: &Value) -> String {
    code(&value.to_string())
}

/// More backticks than `text` has in a row, and at least `least`.
fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

fn code(text: &str) -> String {
    let text = shortened(text, MAX_LINE);
    let (fence, padding) = (fence(&text, 1), if text.contains('`') { " " } else { "" });
    format!("{fence}{padding}{text}{padding}{fence}")
}

fn block(text: &str) -> String {
    let cut = |line: &str| shortened(&line.replace('\t', "    "), MAX_LINE);
    let mut lines: Vec<String> = text.lines().take(MAX_LINES).map(cut).collect();
    lines.extend(text.lines().nth(MAX_LINES).map(|_| "…".into()));
    let text = lines.join("\n");
    format!("{0}\n{text}\n{0}", fence(&text, 3))
}
