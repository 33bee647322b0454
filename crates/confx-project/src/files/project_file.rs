//! Reading `.confx.toml`.

use super::{Declarations, indent};
use crate::rules::INVALID_PROJECT_FILE;
use crate::{Choices, Program};
use confval::error::{did_you_mean, quoted};
use confx_core::{Error, ErrorKind, Format, Kind, Loader, Map, Result, Value};
use globset::{GlobBuilder, GlobMatcher};
use std::path::{Path, PathBuf};

const KEYS: [&str; 8] = ["match", "from", "program", "vars", "schema", "indent", "deny", "ignore"];

/// What a project file says of one file.
#[derive(Clone, Default)]
pub(super) struct ProjectEntry {
    /// The project's folder, by a path that works from the working folder.
    pub root: PathBuf,
    /// The declarations of all the tables that match the file.
    pub declarations: Declarations,
    /// Whether a table says that it is a configuration file.
    pub is_claimed: bool,
    /// Whether that table's pattern spells out the end of its name.
    pub is_claimed_by_name: bool,
    /// Whether a folder's walk leaves it out.
    pub is_excluded: bool,
}

/// One `[[files]]` table.
struct Table {
    patterns: Vec<GlobMatcher>,
    declarations: Declarations,
    /// Whether it says that its files are configuration files.
    claims_files: bool,
}

/// One project file.
pub(super) struct ProjectFile {
    /// Its folder's real path.
    real_root: PathBuf,
    root: PathBuf,
    exclude: Vec<GlobMatcher>,
    tables: Vec<Table>,
}

impl ProjectFile {
    /// Reads `file`, which stands in the folder whose real path is `root`.
    pub fn read(file: &Path, root: &Path) -> Result<Self> {
        let config = Loader::new().file_as(file, Format::Toml).read()?;
        Ok(Self { real_root: root.into(), ..Self::of(file, config.value())? })
    }

    /// The project file at `file`, which holds `value`.
    pub fn of(file: &Path, value: &Value) -> Result<Self> {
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

    /// What this says of `file`, an absolute path. Later tables win.
    pub fn entry(&self, file: &Path) -> ProjectEntry {
        let inside = file.strip_prefix(&self.real_root).unwrap_or(file);
        let is_excluded = inside.ancestors().any(|path| {
            // `charts/` names a folder, as `charts` does.
            self.exclude
                .iter()
                .any(|glob| glob.is_match(path) || (path != inside && glob.is_match(path.join(""))))
        });
        let mut entry =
            ProjectEntry { root: self.root.clone(), is_excluded, ..ProjectEntry::default() };
        for table in &self.tables {
            let mut matching =
                table.patterns.iter().filter(|glob| glob.is_match(inside)).peekable();
            if matching.peek().is_none() {
                continue;
            }
            if table.claims_files {
                entry.is_claimed = true;
                entry.is_claimed_by_name |= matching.any(|glob| !glob.glob().glob().ends_with('*'));
            }
            entry.declarations = entry.declarations.then(&table.declarations);
        }
        entry
    }
}

fn table(table: &Value, folder: &Path) -> Result<Table> {
    // A table that only chooses the rules or the program says nothing of what its files are.
    let is_choice = |key: &str| matches!(key, "deny" | "ignore" | "program");
    let keys = || table.as_map().into_iter().flat_map(Map::keys).filter(|key| *key != "match");
    let claims_files = !keys().any(is_choice) || !keys().all(is_choice);
    let mut patterns = None;
    let mut declarations = Declarations::default();
    for (key, value) in entries(table, &KEYS)? {
        match key {
            "match" => patterns = Some(globs(value)?),
            "deny" | "ignore" => {
                let choose = if key == "deny" { Choices::deny } else { Choices::ignore };
                for name in one_or_many(value) {
                    choose(&mut declarations.rules, text(name)?)
                        .map_err(|it| it.or_at(name.origin()))?;
                }
            }
            "from" => {
                let format = text(value)?.parse().map_err(|error: Error| {
                    error.with_code(INVALID_PROJECT_FILE).or_at(value.origin())
                });
                declarations.format = Some(format?);
            }
            "program" => {
                let program = Program::named(text(value)?);
                declarations.program = Some(
                    program
                        .map_err(|it| it.with_code(INVALID_PROJECT_FILE).or_at(value.origin()))?,
                );
            }
            "vars" => {
                let vars =
                    map(value)?.iter().map(|(name, value)| Ok((name.into(), text(value)?.into())));
                declarations.variables = vars.collect::<Result<_>>()?;
            }
            "schema" => {
                let path = folder.join(text(value)?);
                let missing = || mistake(format!("there is no file {}", path.display()), value);
                declarations.schema =
                    Some(path.is_file().then(|| path.clone()).ok_or_else(missing)?);
            }
            _ => {
                let written = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
                declarations.indent =
                    Some(indent(&written).map_err(|wanted| wrong(value, wanted))?);
            }
        }
    }
    let hint = "say which files it is for, as in `match = \"**/*.conf\"`";
    let unmatched = || mistake("this table has no `match`".into(), table).with_hint(hint);
    Ok(Table { patterns: patterns.ok_or_else(unmatched)?, declarations, claims_files })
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
