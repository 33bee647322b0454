//! The layers inside confval: each folder uses only those below it.

use anyhow::{Context, Result, ensure};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use xshell::Shell;

/// The lowest first.
const LAYERS: [&str; 15] = [
    "source", "path", "error", "limits", "value", "host", "expr", "tree", "syntax", "eval",
    "write", "export", "layers", "serde", "language",
];

pub fn check(sh: &Shell) -> Result<()> {
    let sources = Path::new("crates/confval/src");
    let root = sh.read_file(sources.join("lib.rs"))?;
    let mut homes = homes(&root);
    // An exported macro stands at the root, with no `pub use` to tell its layer.
    homes.insert("phrase", "error");
    for entry in sh.read_dir(sources)? {
        let name = entry.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default();
        if name == "lib" {
            continue;
        }
        let own =
            rank(name).with_context(|| format!("confval's `{name}` is not among the layers"))?;
        for file in rust_files(sh, &entry)? {
            let text = sh.read_file(&file)?;
            for used in imports(&text) {
                let home = homes.get(used).copied().unwrap_or(used);
                let is_below = rank(home).is_some_and(|rank| rank <= own);
                ensure!(is_below, "{} uses `{used}`, but `{home}` is not below it", file.display());
            }
        }
    }
    Ok(())
}

fn rank(layer: &str) -> Option<usize> {
    LAYERS.iter().position(|own| *own == layer)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The layer of each name that the crate's root exports.
fn homes(root: &str) -> HashMap<&str, &str> {
    let exports = root.split("pub use ").skip(1).filter_map(|rest| rest.split(';').next());
    let named = exports.filter_map(|export| {
        let home = words(export).find(|word| *word != "self")?;
        let names = export.split_once('{').or(export.rsplit_once("::"))?.1;
        Some(words(names).map(move |name| (name, home)))
    });
    named.flatten().collect()
}

/// The first name after each `crate::` in `text`, outside its comments and its unit tests.
fn imports(text: &str) -> Vec<&str> {
    let code = text.split("#[cfg(test)]").next().unwrap_or_default();
    let is_comment =
        |at: usize| code[..at].rsplit('\n').next().is_some_and(|line| line.contains("//"));
    let paths = code.match_indices("crate::").filter(|(at, _)| !is_comment(*at));
    let first_names = |rest| match str::strip_prefix(rest, '{') {
        Some(group) => group
            .split(';')
            .next()
            .unwrap_or_default()
            .split(',')
            .filter_map(|path| words(path).next())
            .collect(),
        None => words(rest).take(1).collect::<Vec<_>>(),
    };
    paths.flat_map(|(at, prefix)| first_names(&code[at + prefix.len()..])).collect()
}

pub fn rust_files(sh: &Shell, path: &Path) -> Result<Vec<PathBuf>> {
    if path.is_file() {
        return Ok(path
            .extension()
            .filter(|own| *own == "rs")
            .map(|_| path.into())
            .into_iter()
            .collect());
    }
    let inside =
        sh.read_dir(path)?.iter().map(|entry| rust_files(sh, entry)).collect::<Result<Vec<_>>>()?;
    Ok(inside.concat())
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_name_is_traced_to_its_layer() {
        let text = "use crate::{Value, eval::run};\n// crate::formats\nfn f() { crate::host::g() }";
        assert_eq!(super::imports(text), ["Value", "eval", "host"]);
        assert_eq!(super::homes("pub use value::{Map, Value};")["Value"], "value");
    }
}
