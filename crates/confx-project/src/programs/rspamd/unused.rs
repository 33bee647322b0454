//! The files of an installation that nothing includes.

use super::{Installation, OWN_FOLDERS, has_own_name, stock};
use crate::Finding;
use crate::programs::rules::UNUSED_FILE;
use crate::rules::Level;
use confval::error::{did_you_mean, quoted};
use confval::host::encoding::readable;
use confval::{Error, ErrorKind, Host, Input, Limits, Source, Value};
use std::cell::LazyCell;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// This much of a file shows what it is, and which files it names.
const MAX_BYTES: usize = 1 << 20;

pub struct Unread {
    pub path: PathBuf,
    pub real: PathBuf,
    /// Whether it is data that rspamd loads, or could be nothing else.
    pub is_map: bool,
    pub finding: Option<Finding>,
}

/// The files with a name like configuration's that `installation` has not read. None is called unused
/// unless the reading `is_whole`, since a broken file may include it.
pub fn unread(installation: &Installation, host: &dyn Host, is_whole: bool) -> Vec<Unread> {
    let root = &installation.layout.root;
    let all = files_below(root, host, super::MAX_DEPTH);
    let text = |path: &Path| {
        host.read(path, MAX_BYTES).map(|bytes| readable(&bytes).into_owned()).unwrap_or_default()
    };
    let named = LazyCell::new(|| {
        let mut names = HashSet::new();
        add_file_names(&installation.document.value, &mut names);
        // Lua code may load a file, and a broken file's values are not known.
        let is_broken = |path: &Path| {
            installation
                .findings
                .iter()
                .any(|it| it.is_error() && it.error.origin().and_then(|at| at.path()) == Some(path))
        };
        for path in all
            .iter()
            .filter(|path| path.extension().is_some_and(|it| it == "lua") || is_broken(path))
        {
            names.extend(text(path).split(['"', '\'', '/']).map(String::from));
        }
        names
    });
    let is_candidate =
        |path: &&PathBuf| has_own_name(path) && !installation.files.contains_key(*path);
    let describe = |path: &PathBuf| {
        let real = host.locate(path).ok().filter(|real| !installation.reads(real))?;
        let (name, text) = (path.file_name()?.to_str()?, text(path));
        let is_named = named.contains(name);
        let finding =
            (is_whole && !is_named).then(|| unused(installation, path, name, &text)).flatten();
        Some(Unread {
            path: path.clone(),
            real,
            is_map: is_named || !looks_like_ucl(&text),
            finding,
        })
    };
    all.iter().filter(is_candidate).filter_map(describe).collect()
}

fn files_below(folder: &Path, host: &dyn Host, depth: usize) -> Vec<PathBuf> {
    let mut names = host.list(folder).unwrap_or_default();
    names.retain(|name| !name.starts_with('.') && name != super::MAPS_FOLDER && depth > 0);
    names.sort();
    let inside = |path: PathBuf| {
        if path.is_dir() { files_below(&path, host, depth - 1) } else { vec![path] }
    };
    names.into_iter().flat_map(|name| inside(folder.join(name))).collect()
}

fn add_file_names(value: &Value, names: &mut HashSet<String>) {
    names.extend(value.as_str().and_then(|text| text.rsplit('/').next()).map(String::from));
    value.children().chain(value.overrode()).for_each(|inner| add_file_names(inner, names));
}

fn content(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// A map has a domain, an address or a `/pattern/` on each line.
fn looks_like_ucl(text: &str) -> bool {
    let is_entry = |line: &str| {
        !line.starts_with('/') && (line.contains(['=', '{', '"']) || line.ends_with(';'))
    };
    content(text).take(5).any(is_entry)
}

fn unused(installation: &Installation, path: &Path, name: &str, text: &str) -> Option<Finding> {
    let (layout, folder) =
        (&installation.layout, path.parent()?.strip_prefix(&installation.layout.root).ok()?);
    content(text).next()?;
    let includes = installation.document.includes.iter().filter(|it| {
        OWN_FOLDERS.iter().any(|own| it.path.parent().is_some_and(|it| it.ends_with(own)))
    });
    let known: Vec<&str> =
        includes.filter_map(|include| include.path.file_name()?.to_str()).collect();
    let is_of_other_release = stock::files().iter().any(|file| file.name == name);
    let hint = match folder.iter().count() {
        // Without the stock files, a folder of one's own may be mounted anywhere.
        0 | 2.. if !layout.has_stock => return None,
        0 if known.contains(&name) => {
            Some(format!("move it to {}", quoted(&format!("local.d/{name}"))).into())
        }
        _ if !layout.is_own(path) => return None,
        2.. => None,
        _ if is_of_other_release => Some("it is for another release of rspamd".into()),
        _ => {
            let stem = |name: &str| name.rsplit_once('.').map(|(stem, _)| stem.replace('-', "_"));
            let nearest =
                did_you_mean(&stem(name)?, "", known.iter().filter_map(|it| it.split('.').next()));
            let is_meant = |it: &&&str| {
                stem(it) == stem(name)
                    || nearest.as_ref().is_some_and(|near| near.meant() == it.split('.').next())
            };
            known.iter().find(is_meant).map(|meant| {
                confval::error::Phrase::from(format!("did you mean {}?", quoted(meant)))
            })
        }
    };
    // A later release may have a module that confx does not know.
    if !layout.has_stock && hint.is_none() {
        return None;
    }
    let source = Source::decode(Input::file(path, text.into()), &Limits::default()).ok()?;
    let error = Error::new(
        ErrorKind::Import,
        format!("nothing includes {}, so rspamd does not read it", quoted(name)),
    );
    let error =
        error.with_code(UNUSED_FILE).at(source.origin(0..source.text().find('\n').unwrap_or(0)));
    Some(Finding::new(Level::Warning, error.or_hint(hint)))
}
