//! The licences that go with a binary.

use anyhow::{Context, Result};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use xshell::{Shell, cmd};

/// The licences of the published crates that `package` is built from for `target`, each text once.
pub fn of(sh: &Shell, package: &str, target: &str) -> Result<String> {
    let tree = cmd!(
        sh,
        "cargo tree --locked --package {package} --target {target} --edges normal,no-proc-macro --prefix none"
    )
    .read()?;
    let linked: BTreeSet<&str> = tree.lines().map(|line| line.trim_end_matches(" (*)")).collect();
    let metadata = crate::metadata(sh, &["--filter-platform", target])?;
    let mut users: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for package in metadata["packages"].as_array().context("cargo listed no packages")? {
        let field = |name: &str| package[name].as_str().unwrap_or_default();
        let name = format!("{} v{}", field("name"), field("version"));
        // The tree shows a path after each of our own crates, so none of them is found in it.
        if !linked.contains(name.as_str()) {
            continue;
        }
        let mut texts = licences(sh, &Path::new(field("manifest_path")).with_file_name(""))?;
        if texts.is_empty() {
            texts.push(format!("Licensed under {}.", field("license")));
        }
        for text in texts {
            users.entry(text.trim().into()).or_default().push(name.clone());
        }
    }
    let sections =
        users.iter().map(|(text, names)| format!("== {} ==\n\n{text}\n\n", names.join(", ")));
    Ok(sections.collect())
}

fn licences(sh: &Shell, folder: &Path) -> Result<Vec<String>> {
    let is_licence = |file: &PathBuf| {
        let name = file.file_name().unwrap_or_default().to_string_lossy().to_uppercase();
        file.is_file() && ["LICEN", "COPYING", "NOTICE"].iter().any(|start| name.starts_with(start))
    };
    let files = sh.read_dir(folder)?.into_iter().filter(is_licence);
    Ok(files.map(|file| sh.read_file(file)).collect::<Result<_, _>>()?)
}
