//! Finding a file's schema, and what that schema finds in the file.

use super::FileSettings;
use crate::rules::Level;
use crate::{Checked, Finding, Reading};
use confval::error::{quoted, shortened};
use confval::host::{Secrets, encoding, reason};
use confval::tree::NodeKind;
use confval::{Code, Input};
use confx_core::{Error, ErrorKind, OpenFile, Origin, Result, Schema, Step, Value};
use std::path::{Path, PathBuf};

/// The key that names a file's schema.
const SCHEMA_KEY: &str = "$schema";

/// What stands between a comment's marker and the schema's name.
const MODELINES: [&str; 2] = [":schema ", "yaml-language-server: $schema="];

/// A schema's file, and what it is read with.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct SchemaFile {
    pub(super) path: PathBuf,
    /// The variables of the file that the schema is for. A schema may be in any format.
    pub(super) variables: Vec<(String, String)>,
    /// False for a schema that a file names itself. The env files have been read for that file
    /// already, and one may be a pipe.
    pub(super) reads_env_files: bool,
}

/// Gives the schema in a file, perhaps from a cache.
pub type ReadSchema<'a> = &'a dyn Fn(&SchemaFile) -> Result<Schema>;

/// A schema's name in a file.
struct SchemaName {
    text: String,
    origin: Origin,
}

/// Whether `input` has any of the words that a file names its schema with.
pub(super) fn may_name_schema(input: &Input) -> bool {
    let text = encoding::readable(&input.bytes);
    text.contains(SCHEMA_KEY) || MODELINES.iter().any(|modeline| text.contains(modeline))
}

/// The schema of a file, or the findings that say why it cannot be used. The settings win over
/// what the file says itself.
pub(super) fn schema_of(
    settings: &FileSettings,
    reading: &Reading,
    read: ReadSchema<'_>,
) -> Result<Option<Schema>, Vec<Finding>> {
    if let Some(file) = &settings.schema {
        return read(file).map(Some).map_err(|error| Finding::of_errors(&error).collect());
    }
    match own_schema_name(settings, reading) {
        Some(name) if name.text != "none" => {
            name.read(&reading.file, read).map(Some).map_err(|finding| vec![finding])
        }
        _ => Ok(None),
    }
}

/// The schema that the file names. If it names none, or only a URL, this is the schema that the
/// users of its program keep beside it.
fn own_schema_name(settings: &FileSettings, reading: &Reading) -> Option<SchemaName> {
    let named = name_in_modeline(&reading.file).or_else(|| name_in_key(reading.value()?));
    if named.as_ref().is_some_and(|name| !name.is_url()) {
        return named;
    }
    let source = &reading.file.source;
    let beside = settings.program.and_then(|program| program.schema_beside(source.path()?));
    beside.map(|name| SchemaName { text: name.into(), origin: source.origin(0..0) }).or(named)
}

fn name_in_key(value: &Value) -> Option<SchemaName> {
    let name = &value.documents().first()?[SCHEMA_KEY];
    Some(SchemaName { text: name.as_str()?.into(), origin: name.origin()?.clone() })
}

fn name_in_modeline(file: &OpenFile) -> Option<SchemaName> {
    if !MODELINES.iter().any(|modeline| file.source.text().contains(modeline)) {
        return None;
    }
    let tree = confx_text::recover_syntax(file.language(), &file.source).tree;
    let mut comments = tree.root().leaves().filter(|leaf| leaf.kind() == NodeKind::Comment);
    comments.find_map(|comment| {
        let text = comment.text().trim_start_matches(['#', '/', ' ']);
        let name = MODELINES.iter().find_map(|modeline| text.strip_prefix(modeline))?;
        Some(SchemaName { text: name.trim().into(), origin: comment.origin() })
    })
}

impl SchemaName {
    fn without_scheme(&self) -> &str {
        self.text.strip_prefix("file://").unwrap_or(&self.text)
    }

    fn is_url(&self) -> bool {
        self.without_scheme().contains("://")
    }

    fn read(&self, file: &OpenFile, read: ReadSchema<'_>) -> Result<Schema, Finding> {
        if self.is_url() {
            return Err(self.unused(
                Level::Hint,
                Code::REMOTE_SCHEMA,
                "confx does not fetch a URL",
            ));
        }
        let folder = self.origin.path().unwrap_or(Path::new("")).with_file_name("");
        let path = folder.join(self.without_scheme().trim_start_matches("./"));

        // The file chose this path, so it must be one that the file could import.
        if let Err(error) = file.host.locate(&path) {
            return Err(self.unused(Level::Warning, Code::UNUSABLE_SCHEMA, &reason(&error)));
        }
        read(&SchemaFile { path, variables: Vec::new(), reads_env_files: false }).map_err(|error| {
            self.unused(Level::Warning, Code::UNUSABLE_SCHEMA, &format!("{error:#}"))
        })
    }

    fn unused(&self, level: Level, code: Code, why: &str) -> Finding {
        let name = shortened(&self.text, 300);
        let message = format!("this file is not checked against `{name}`: {why}");
        Finding::new(
            level,
            Error::new(ErrorKind::Import, message).with_code(code).at(self.origin.clone()),
        )
    }
}

/// Adds to `checked` the violations of `schema` in each document of the file, and its warnings.
pub(super) fn check(
    schema: &Schema,
    reading: &Reading,
    secrets: Option<&Secrets>,
    checked: &mut Checked,
) {
    let documents = reading.value().map_or(&[][..], Value::documents);
    for document in documents {
        let mut copy = document.clone();
        if let Some(secrets) = secrets {
            secrets.reveal_value(&mut copy);
        }
        let Err(violations) = schema.validate(&mut copy) else { continue };
        checked.omitted += violations.count() - violations.iter().count();
        for violation in violations.iter() {
            let shown = fit_to_show(violation, document, reading, secrets);
            checked.findings.extend(shown.map(|error| Finding::new(Level::Error, error)));
        }
    }
    for document in documents {
        let warnings = confx_core::schema_warnings(schema, document);
        checked.findings.extend(warnings.iter().map(Finding::of_notice));
    }
}

/// `violation` without any secret in its message. `None` if it may only follow from another error.
fn fit_to_show(
    violation: &Error,
    document: &Value,
    reading: &Reading,
    secrets: Option<&Secrets>,
) -> Option<Error> {
    let steps = violation.path().map_or(&[][..], |path| path.steps());
    if is_about_key(violation, document, steps) {
        return Some(violation.clone().alone());
    }
    // The schema may have had a text read as a list or a map, so the path may lead on past it.
    let value = (0..=steps.len()).rev().find_map(|length| document.at(&steps[..length]))?;
    // What a list or a map lacks may be the very entry that is being typed.
    if value.is_container() && !reading.errors.is_empty() {
        return None;
    }

    let text = value.as_str().unwrap_or_default();
    let names = secrets.map(|secrets| secrets.names_in(text)).unwrap_or_default();
    if names.is_empty() {
        return Some(violation.clone().alone());
    }
    let names = names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(" and ");
    let message =
        format!("the schema does not allow this value, with {names} from the environment");
    Some(Error::new(ErrorKind::Mismatch, message).with_code(violation.code()).or_at(value.origin()))
}

/// Whether `violation` points at the key that `steps` end in, rather than at its value.
fn is_about_key(violation: &Error, document: &Value, steps: &[Step]) -> bool {
    let Some((Step::Key(key), parents)) = steps.split_last() else { return false };
    let Some(key_origin) = document.at(parents).and_then(|map| map.as_map()?.key_origin(key))
    else {
        return false;
    };
    violation.origin().is_some_and(|origin| {
        origin.is_in(key_origin.source()) && origin.range() == key_origin.range()
    })
}
