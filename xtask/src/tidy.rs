//! The rules of the layout that a compiler does not check.

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::path::Path;
use xshell::Shell;

/// Features that would change how a crate behaves for everyone else in a user's program.
const FORBIDDEN_FEATURES: [(&str, &str); 2] =
    [("serde_json", "arbitrary_precision"), ("serde_json", "preserve_order")];

pub fn check(sh: &Shell) -> Result<()> {
    let metadata = crate::metadata(sh, &[])?;
    let packages = metadata["packages"].as_array().context("cargo listed no packages")?;
    let (own, published): (Vec<&Value>, Vec<&Value>) =
        packages.iter().partition(|package| package["source"].is_null());
    let own_names: Vec<&str> = own.iter().filter_map(|package| package["name"].as_str()).collect();
    for name in published.iter().filter_map(|package| package["name"].as_str()) {
        ensure!(!own_names.contains(&name), "a published `{name}` is resolved in place of ours");
    }
    for package in own {
        layering(package, &own_names)?;
        let manifest =
            Path::new(package["manifest_path"].as_str().context("a package has no manifest")?);
        grammar_links(sh, &manifest.with_file_name("src"))?;
    }
    crate::layers::check(sh)?;
    let tree = xshell::cmd!(
        sh,
        "cargo tree --locked --package confx --edges normal --prefix none --format '{p} {f}'"
    )
    .read()?;
    for (name, feature) in FORBIDDEN_FEATURES {
        let is_on = tree
            .lines()
            .any(|line| line.starts_with(&format!("{name} v")) && line.contains(feature));
        ensure!(!is_on, "the feature `{feature}` of `{name}` is on");
    }
    println!("tidy: {} crates are in order", own_names.len());
    Ok(())
}

fn layering(package: &Value, own_names: &[&str]) -> Result<()> {
    let name = package["name"].as_str().unwrap_or_default();
    for dependency in package["dependencies"].as_array().into_iter().flatten() {
        let Some(used) = dependency["name"].as_str().filter(|used| own_names.contains(used)) else {
            continue;
        };
        let allowed = match name {
            "confx" => {
                matches!(used, "confval" | "confx-text" | "confx-lsp") || used.ends_with("-syntax")
            }
            "confx-text" => used == "confval",
            "confx-lsp" => matches!(used, "confval" | "confx-text"),
            "confx-wasm" => matches!(used, "confx" | "confval" | "confx-text"),
            _ => name.ends_with("-syntax") && used == "confval",
        };
        ensure!(allowed, "`{name}` must not depend on `{used}`");
        let is_pinned = dependency["path"].is_string()
            && dependency["req"].as_str().is_some_and(|req| req.starts_with('='));
        ensure!(is_pinned, "`{name}` must depend on `{used}` by path, with an exact version");
    }
    Ok(())
}

fn grammar_links(sh: &Shell, sources: &Path) -> Result<()> {
    let grammars = sh.current_dir().join("grammars");
    for file in sh
        .read_dir(sources)?
        .iter()
        .filter(|file| file.extension().is_some_and(|extension| extension == "pest"))
    {
        let is_link = file.is_symlink() && file.canonicalize()?.starts_with(&grammars);
        ensure!(is_link, "{} must be a link into grammars/", file.display());
    }
    Ok(())
}
