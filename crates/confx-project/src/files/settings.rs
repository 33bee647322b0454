//! Reading `.confx.toml`.

use super::discovery::NAME;
use crate::programs::rspamd::Layout;
use crate::rules::INVALID_PROJECT_FILE;
use crate::{Choices, Program};
use confval::error::{did_you_mean, quoted};
use confx_core::{Error, ErrorKind, Format, Kind, Loader, Map, Result, Value};
use globset::{GlobBuilder, GlobMatcher};
use std::path::{Path, PathBuf};

const KEYS: [&str; 8] = ["match", "from", "program", "vars", "schema", "indent", "deny", "ignore"];

/// What a project says of a file.
#[derive(Clone, Default)]
pub struct Settings {
    /// The project's folder, by a path that works from the working folder.
    pub(super) root: PathBuf,
    /// Whether a table says that it is a configuration file.
    pub(super) is_claimed: bool,
    /// Whether that table's pattern spells out the end of its name.
    pub(super) is_claimed_by_name: bool,
    /// Whether a folder's walk leaves it out.
    pub(super) is_excluded: bool,
    /// The tree that it is part of, if its program has one.
    pub(super) layout: Option<Layout>,
    /// The rules that are denied or ignored.
    pub choices: Choices,
    /// The format.
    pub from: Option<Format>,
    /// The program that reads it.
    pub program: Option<&'static Program>,
    /// The variables to supply.
    pub vars: Vec<(String, String)>,
    /// The schema's file.
    pub schema: Option<PathBuf>,
    /// One level of indentation.
    pub indent: Option<String>,
}

/// One project file.
pub struct ProjectFile {
    /// Its folder's real path.
    real_root: PathBuf,
    root: PathBuf,
    exclude: Vec<GlobMatcher>,
    tables: Vec<(Vec<GlobMatcher>, Settings)>,
}

/// What is wrong with `value`, the content of the project file at `file`, if that is one.
pub fn project_file_error(file: &Path, value: &Value) -> Option<Error> {
    file.ends_with(NAME).then(|| ProjectFile::of(file, value).err())?
}

impl ProjectFile {
    /// Reads `file`, which stands in the folder whose real path is `root`.
    pub fn read(file: &Path, root: &Path) -> Result<Self> {
        let config = Loader::new().file_as(file, Format::Toml).read()?;
        Ok(Self { real_root: root.into(), ..Self::of(file, config.value())? })
    }

    fn of(file: &Path, value: &Value) -> Result<Self> {
        let (mut exclude, mut tables) = (Vec::new(), Vec::new());
        for (key, value) in entries(value, &["files", "exclude"])? {
            if key == "exclude" {
                exclude = globs(value)?;
                continue;
            }
            let items =
                value.as_list().ok_or_else(|| wrong(value, "a list of `[[files]]` tables"))?;
            for item in items {
                tables.push(table(item, confval::host::folder_of(file))?);
            }
        }
        Ok(Self { real_root: PathBuf::new(), root: file.with_file_name(""), exclude, tables })
    }

    /// The settings for `file`, an absolute path. Later tables win.
    pub fn settings(&self, file: &Path) -> Settings {
        let inside = file.strip_prefix(&self.real_root).unwrap_or(file);
        let is_excluded = inside.ancestors().any(|path| {
            // `charts/` names a folder, as `charts` does.
            self.exclude
                .iter()
                .any(|glob| glob.is_match(path) || (path != inside && glob.is_match(path.join(""))))
        });
        let mut all = Settings { root: self.root.clone(), is_excluded, ..Settings::default() };
        for (globs, own) in &self.tables {
            let mut matching = globs.iter().filter(|glob| glob.is_match(inside)).peekable();
            if matching.peek().is_none() {
                continue;
            }
            all.is_claimed |= own.is_claimed;
            all.is_claimed_by_name |=
                own.is_claimed && matching.any(|it| !it.glob().glob().ends_with('*'));
            all.choices = all.choices.then(&own.choices);
            all.from = own.from.or(all.from);
            all.program = own.program.or(all.program);
            all.vars.extend_from_slice(&own.vars);
            all.schema = own.schema.clone().or(all.schema);
            all.indent = own.indent.clone().or(all.indent);
        }
        all
    }
}

/// One level of indentation, from a number of spaces or `tab`.
pub fn indent(text: &str) -> Result<String, &'static str> {
    match text.parse() {
        Ok(spaces @ 1..=16) => Ok(" ".repeat(spaces)),
        _ if text == "tab" => Ok("\t".into()),
        _ => Err("a number of spaces from 1 to 16, or `tab`"),
    }
}

fn table(table: &Value, folder: &Path) -> Result<(Vec<GlobMatcher>, Settings)> {
    // A table that only chooses the rules or the program says nothing of what its files are.
    let is_choice = |key: &str| matches!(key, "deny" | "ignore" | "program");
    let keys = || table.as_map().into_iter().flat_map(Map::keys).filter(|key| *key != "match");
    let is_claimed = !keys().any(is_choice) || !keys().all(is_choice);
    let (mut patterns, mut settings) = (None, Settings { is_claimed, ..Settings::default() });
    for (key, value) in entries(table, &KEYS)? {
        match key {
            "match" => patterns = Some(globs(value)?),
            "deny" | "ignore" => {
                let choose = if key == "deny" { Choices::deny } else { Choices::ignore };
                for name in one_or_many(value) {
                    choose(&mut settings.choices, text(name)?)
                        .map_err(|it| it.or_at(name.origin()))?;
                }
            }
            "from" => {
                let format = text(value)?.parse().map_err(|error: Error| {
                    error.with_code(INVALID_PROJECT_FILE).or_at(value.origin())
                });
                settings.from = Some(format?);
            }
            "program" => {
                let program = Program::named(text(value)?);
                settings.program = Some(
                    program
                        .map_err(|it| it.with_code(INVALID_PROJECT_FILE).or_at(value.origin()))?,
                );
            }
            "vars" => {
                let vars =
                    map(value)?.iter().map(|(name, value)| Ok((name.into(), text(value)?.into())));
                settings.vars = vars.collect::<Result<_>>()?;
            }
            "schema" => {
                let path = folder.join(text(value)?);
                let missing = || mistake(format!("there is no file {}", path.display()), value);
                settings.schema = Some(path.is_file().then(|| path.clone()).ok_or_else(missing)?);
            }
            _ => {
                let written = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
                settings.indent = Some(indent(&written).map_err(|wanted| wrong(value, wanted))?);
            }
        }
    }
    let hint = "say which files it is for, as in `match = \"**/*.conf\"`";
    let unmatched = || mistake("this table has no `match`".into(), table).with_hint(hint);
    Ok((patterns.ok_or_else(unmatched)?, settings))
}

fn one_or_many(value: &Value) -> &[Value] {
    value.as_list().unwrap_or(std::slice::from_ref(value))
}

fn globs(patterns: &Value) -> Result<Vec<GlobMatcher>> {
    one_or_many(patterns).iter().map(glob).collect()
}

fn glob(pattern: &Value) -> Result<GlobMatcher> {
    let written = text(pattern)?;
    let relative = written.strip_prefix("./").or(written.strip_prefix('/')).unwrap_or(written);
    let glob = GlobBuilder::new(relative).literal_separator(true).build();
    let invalid = |error: globset::Error| {
        mistake(format!("this is not a valid pattern: {}", error.kind()), pattern)
    };
    Ok(glob.map_err(invalid)?.compile_matcher())
}

/// The entries of `table`, all of whose keys must be `known`.
fn entries<'v>(
    table: &'v Value,
    known: &[&str],
) -> Result<impl Iterator<Item = (&'v str, &'v Value)>> {
    let map = map(table)?;
    let Some(key) = map.keys().find(|key| !known.contains(key)) else { return Ok(map.iter()) };
    let listed = || format!("it takes `{}`", known.join("`, `"));
    let error =
        Error::new(ErrorKind::Usage, format!("a project file has no key {} here", quoted(key)));
    Err(error
        .with_code(INVALID_PROJECT_FILE)
        .or_at(map.key_origin(key))
        .or_hint(did_you_mean(key, "", known.iter().copied()))
        .or_hint(Some(listed())))
}

fn map(value: &Value) -> Result<&Map> {
    if let Kind::Map(map) = value.kind() { Ok(map) } else { Err(wrong(value, "a table")) }
}

fn text(value: &Value) -> Result<&str> {
    value.as_str().ok_or_else(|| wrong(value, "a string"))
}

fn wrong(value: &Value, wanted: &str) -> Error {
    let found = if value.is_container() {
        value.kind().describe().into()
    } else {
        quoted(&value.to_string())
    };
    mistake(format!("expected {wanted}, found {found}"), value)
}

fn mistake(message: String, at: &Value) -> Error {
    Error::new(ErrorKind::Usage, message).with_code(INVALID_PROJECT_FILE).or_at(at.origin())
}
