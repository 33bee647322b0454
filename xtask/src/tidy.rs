//! The rules of the layout that a compiler does not check.

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::path::Path;
use xshell::Shell;

/// Each crate may use only those before it.
const CRATES: [&str; 9] = [
    "confval",
    "-syntax",
    "confx-formats",
    "confx-text",
    "confx-core",
    "confx-project",
    "confx-lsp",
    "confx",
    "confx-wasm",
];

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
        orphans(sh, &manifest.with_file_name("src"))?;
    }
    orphans(sh, &sh.current_dir().join("tests"))?;
    crate::layers::check(sh)?;
    crate::boundaries::check(sh)?;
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
        let allowed = match (rank(used), rank(name)) {
            _ if name == "confx-formats" => used == "confval",
            _ if name == "confx-text" => used == "confval" || used == "confx-formats",
            (Some(lower), Some(own)) => lower < own,
            _ => false,
        };
        ensure!(allowed, "`{name}` must not depend on `{used}`");
        let is_pinned = dependency["path"].is_string()
            && dependency["req"].as_str().is_some_and(|req| req.starts_with('='));
        ensure!(is_pinned, "`{name}` must depend on `{used}` by path, with an exact version");
    }
    Ok(())
}

/// The position of a crate among [`CRATES`].
fn rank(name: &str) -> Option<usize> {
    CRATES.iter().position(|own| *own == name || (own.starts_with('-') && name.ends_with(own)))
}

/// Refuses a Rust file that no module declares, since no compiler ever reads it.
fn orphans(sh: &Shell, sources: &Path) -> Result<()> {
    for file in crate::layers::rust_files(sh, sources)? {
        let stem = file.with_extension("");
        let module = if stem.ends_with("mod") { stem.parent().unwrap_or(&stem) } else { &stem };
        let (Some(name), Some(folder)) = (module.file_name(), module.parent()) else { continue };
        if name == "lib" || name == "main" || folder.ends_with("bin") {
            continue;
        }
        let declaration = format!("mod {};", name.display());
        let parents = ["mod.rs", "lib.rs", "main.rs"].map(|parent| folder.join(parent));
        let mut parents = parents.into_iter().chain([folder.with_extension("rs")]);
        let declares = |parent| sh.read_file(parent).is_ok_and(|text| text.contains(&declaration));
        ensure!(parents.any(declares), "{} is in no module", file.display());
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
