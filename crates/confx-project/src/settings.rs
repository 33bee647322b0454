//! Reading `.confx.toml`.

use confval::error::{did_you_mean, quoted};
use confx_core::{Error, ErrorKind, Format, Kind, Loader, Map, Result, Value};
use globset::{GlobBuilder, GlobMatcher};
use std::path::{Path, PathBuf};

const KEYS: [&str; 5] = ["match", "from", "vars", "schema", "indent"];

/// What a project says of a file.
#[derive(Clone, Default)]
pub struct Settings {
    /// The project's folder, if any of its tables matches the file.
    pub root: Option<PathBuf>,
    /// The format.
    pub from: Option<Format>,
    /// The variables to supply.
    pub vars: Vec<(String, String)>,
    /// The schema's file.
    pub schema: Option<PathBuf>,
    /// One level of indentation.
    pub indent: Option<String>,
}

/// One project file.
pub struct ProjectFile {
    root: PathBuf,
    tables: Vec<(Vec<GlobMatcher>, Settings)>,
}

impl ProjectFile {
    /// Reads `file`, which stands in the folder `root`.
    pub fn read(file: &Path, root: &Path) -> Result<Self> {
        let config = Loader::new().file_as(file, Format::Toml).read()?;
        let mut tables = Vec::new();
        for (_, files) in entries(config.value(), &["files"])? {
            let items =
                files.as_list().ok_or_else(|| wrong(files, "a list of `[[files]]` tables"))?;
            for item in items {
                tables.push(table(item, confval::host::folder_of(file))?);
            }
        }
        Ok(Self { root: root.into(), tables })
    }

    /// The settings for `file`, an absolute path. Later tables win.
    pub fn settings(&self, file: &Path) -> Settings {
        let inside = file.strip_prefix(&self.root).unwrap_or(file);
        let matching =
            self.tables.iter().filter(|(globs, _)| globs.iter().any(|glob| glob.is_match(inside)));
        matching.map(|(_, own)| own.clone()).fold(Settings::default(), |earlier, own| Settings {
            root: Some(self.root.clone()),
            from: own.from.or(earlier.from),
            vars: [earlier.vars, own.vars].concat(),
            schema: own.schema.or(earlier.schema),
            indent: own.indent.or(earlier.indent),
        })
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
    let (mut globs, mut settings) = (None, Settings::default());
    for (key, value) in entries(table, &KEYS)? {
        match key {
            "match" => {
                let patterns = value.as_list().unwrap_or(std::slice::from_ref(value));
                globs = Some(patterns.iter().map(glob).collect::<Result<_>>()?);
            }
            "from" => {
                let format =
                    text(value)?.parse().map_err(|error: Error| error.or_at(value.origin()));
                settings.from = Some(format?);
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
    Ok((globs.ok_or_else(unmatched)?, settings))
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
    Error::new(ErrorKind::Usage, message).or_at(at.origin())
}
