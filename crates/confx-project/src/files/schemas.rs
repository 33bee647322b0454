//! The schema that a file names itself, and what any schema finds in a file.

use crate::rules::Level;
use crate::{Checked, Finding, Program};
use confval::error::shortened;
use confval::tree::NodeKind;
use confval::{Code, Source};
use confx_core::{Error, ErrorKind, Format, Origin, Result, Schema, Value};
use std::path::Path;
use std::sync::Arc;

/// What stands between a comment's marker and the schema's name.
const MODELINES: [&str; 2] = [":schema ", "yaml-language-server: $schema="];

/// The schema that `source` names, or that its `program` keeps beside it, as `read` gives it, or the finding that says why it is not used.
/// `value` is what `source` holds in `format`.
pub fn own_schema(
    source: &Arc<Source>,
    format: Format,
    program: Option<&Program>,
    value: Option<&Value>,
    read: impl FnOnce(&Path) -> Result<Schema>,
) -> Option<Result<Schema, Finding>> {
    let key = value.and_then(|value| value.documents().first()).map(|first| &first["$schema"]);
    let by_key = || Some((key?.as_str()?.to_owned(), key?.origin()?.clone()));
    let beside = || Some((program?.schema_beside(source.path()?)?.to_owned(), source.origin(0..0)));
    let named = modeline(source, format).or_else(by_key);
    let is_remote =
        named.as_ref().is_none_or(|(name, _)| name.contains("://") && !name.starts_with("file:"));
    let (name, place) =
        is_remote.then(beside).flatten().or(named).filter(|(name, _)| name != "none")?;
    let (name, shown) = (name.strip_prefix("file://").unwrap_or(&name), shortened(&name, 300));
    let unused = |level, code, why: &str| {
        let message = format!("this file is not checked against `{shown}`: {why}");
        Finding::new(
            level,
            Error::new(ErrorKind::Import, message).with_code(code).at(place.clone()),
        )
    };
    if name.contains("://") {
        return Some(Err(unused(Level::Hint, Code::REMOTE_SCHEMA, "confx does not fetch a URL")));
    }
    let path =
        place.path().unwrap_or("".as_ref()).with_file_name("").join(name.trim_start_matches("./"));
    Some(
        read(&path)
            .map_err(|error| unused(Level::Warning, Code::UNUSABLE_SCHEMA, &format!("{error:#}"))),
    )
}

fn modeline(source: &Arc<Source>, format: Format) -> Option<(String, Origin)> {
    MODELINES.iter().find(|lead| source.text().contains(*lead))?;
    let tree = confx_text::recover_syntax(confx_core::language(format), source).tree;
    let mut comments = tree.root().leaves().filter(|leaf| leaf.kind() == NodeKind::Comment);
    comments.find_map(|comment| {
        let text = comment.text().trim_start_matches(['#', '/', ' ']);
        let name = MODELINES.iter().find_map(|lead| text.strip_prefix(lead))?;
        Some((name.trim().into(), comment.origin()))
    })
}

/// The violations of `schema` in each document of `value`, and its warnings.
pub(super) fn check(schema: &Schema, value: &Value) -> Checked {
    let mut checked = Checked::default();
    for error in value.documents().iter().filter_map(|one| schema.validate(&mut one.clone()).err())
    {
        let Checked { findings, omitted, .. } = Checked::failed(&error);
        checked.findings.extend(findings);
        checked.omitted += omitted;
    }
    checked.findings.extend(schema_warnings(schema, value));
    checked
}

/// What `schema` lets pass in `value`, and yet warns of.
pub fn schema_warnings(schema: &Schema, value: &Value) -> Vec<Finding> {
    let notices = value.documents().iter().flat_map(|it| confx_core::schema_warnings(schema, it));
    notices.map(|notice| Finding::of_notice(&notice)).collect()
}
