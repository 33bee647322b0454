//! What is known of a file's format before its content is read.

use crate::Format;
use confval::JsonValues;
use std::path::Path;

/// The names that tell a file's format, by the name of that format. `*` stands for any text.
const WELL_KNOWN_NAMES: &[(&str, &[&str])] = &[
    (
        "ucl",
        &[
            "pkg.conf",
            "FreeBSD.conf",
            "hikari.conf",
            "+MANIFEST",
            "+COMPACT_MANIFEST",
            "rspamd.conf",
            "rspamd.conf.local",
            "rspamd.conf.override",
            "worker-*.inc",
        ],
    ),
    ("nats", &["nats.conf"]),
    ("sconf", &["mox.conf", "moxsubmit.conf"]),
    (
        "jsonc",
        &[
            "tsconfig.json",
            "tsconfig.*.json",
            "jsconfig.json",
            "devcontainer.json",
            ".devcontainer.json",
            ".eslintrc.json",
            ".vscode/*.json",
        ],
    ),
    ("toml", &["Pipfile"]),
];

/// The names that only suggest a format, since the files of nginx and supervisord have them too.
const LOOSE_NAMES: &[(&str, &[&str])] = &[("nats", &["nats-*.conf"])];

/// What a flag, a project file or a file's name says about the format. The variants differ in what
/// happens to a text that is not valid in that format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FormatFact {
    /// The user or the extension has stated the format. Invalid text is an error.
    Stated(Format),
    /// The file has a well-known name. Invalid text cannot be checked or edited. A plain read goes
    /// by the content then, with a warning.
    Named(Format),
    /// The file is where a program keeps its files. This is like [`FormatFact::Named`], but a plain
    /// read takes another format only if the text has that format's own syntax.
    Located(Format),
    /// The name only suggests the format. It counts as [`FormatFact::Named`] if the content agrees.
    Suggested(Format),
    /// The user has said that a well-known name is no fact. It counts only for text that is valid.
    Preferred(Format),
    /// Only the content can tell.
    #[default]
    Unknown,
}

impl FormatFact {
    /// What the name of the file at `path` says.
    pub fn of_name(path: &Path) -> Self {
        let well_known = look_up(WELL_KNOWN_NAMES, path);
        if let Some(extension) = Format::from_extension(path) {
            // A well-known name narrows its extension down, as `tsconfig.json` does to JSONC.
            return Self::Stated(well_known.unwrap_or(extension));
        }
        match well_known {
            Some(format) => Self::Named(format),
            None => look_up(LOOSE_NAMES, path).map_or(Self::Unknown, Self::Suggested),
        }
    }

    /// The format, unless it is unknown.
    pub fn format(self) -> Option<Format> {
        match self {
            Self::Stated(format)
            | Self::Named(format)
            | Self::Located(format)
            | Self::Suggested(format)
            | Self::Preferred(format) => Some(format),
            Self::Unknown => None,
        }
    }
}

impl Format {
    /// The format that the name of `path` suggests: a well-known one such as `pkg.conf`, or else
    /// its extension.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Format> {
        FormatFact::of_name(path.as_ref()).format()
    }
}

/// How many JSON values the file at `path` should hold, going by its extension.
pub(crate) fn json_values(path: &Path) -> JsonValues {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    match extension.to_str() {
        Some("json") => JsonValues::One,
        Some("jsonl" | "ndjson") => JsonValues::Lines,
        _ => JsonValues::Any,
    }
}

/// The format that `table` has for `path`, if that format is in this build.
fn look_up(table: &[(&str, &[&str])], path: &Path) -> Option<Format> {
    let (format, _) =
        table.iter().find(|(_, patterns)| patterns.iter().any(|pattern| matches(pattern, path)))?;
    format.parse().ok()
}

fn matches(pattern: &str, path: &Path) -> bool {
    let Some(name) = path.file_name().and_then(|name| name.to_str()) else { return false };
    let (folder, name_pattern) = pattern.rsplit_once('/').unwrap_or(("", pattern));
    let has_name = match name_pattern.split_once('*') {
        Some((start, end)) => name.strip_prefix(start).is_some_and(|rest| rest.ends_with(end)),
        None => name == name_pattern,
    };
    has_name && path.parent().is_some_and(|parent| parent.ends_with(folder))
}
