//! The npm package and the playground.

use anyhow::{Context, Result, ensure};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use xshell::{Shell, cmd};

const TARGET: &str = "wasm32-unknown-unknown";
const CRATE: &str = "crates/confx-wasm";

/// Returns the paths of the tarball and of the page.
pub fn build(sh: &Shell) -> Result<(PathBuf, PathBuf)> {
    let output = crate::target_folder(sh)?.join("web");
    let (wasm, package) = (compile(sh, &output.join("build"))?, output.join("package"));
    sh.remove_path(&package)?;
    cmd!(sh, "cargo run --quiet --locked --package xtask --features bindgen --bin bindgen -- {wasm} {package}").run()?;
    for file in ["index.js", "node.js", "index.d.ts"] {
        sh.copy_file(format!("{CRATE}/js/{file}"), &package)?;
    }
    let manifest = sh
        .read_file(format!("{CRATE}/js/package.json"))?
        .replace("0.0.0", env!("CARGO_PKG_VERSION"));
    sh.write_file(package.join("package.json"), manifest)?;
    sh.copy_file("docs/javascript.md", package.join("README.md"))?;
    cmd!(sh, "cp LICENSE-APACHE LICENSE-MIT {package}").run()?;
    sh.write_file(package.join("THIRD-PARTY-NOTICES"), notices(sh)?)?;
    let tarball =
        output.join(cmd!(sh, "npm pack --silent {package} --pack-destination {output}").read()?);

    let page = output.join("playground.html");
    let _crate = sh.push_dir(CRATE);
    cmd!(sh, "npm ci --no-audit --no-fund").run()?;
    cmd!(sh, "node playground/build.js {package} {page}").run()?;
    println!("{}\n{}", tarball.display(), page.display());
    Ok((tarball, page))
}

/// Uses the installed target if there is one, else Debian's compiler with its library sources.
fn compile(sh: &Shell, folder: &Path) -> Result<PathBuf> {
    let build = [
        "build",
        "--locked",
        "--profile",
        "wasm",
        "--package",
        "confx-wasm",
        "--target",
        TARGET,
        "--target-dir",
    ];
    if Path::new(&cmd!(sh, "rustc --print target-libdir --target {TARGET}").read()?).exists() {
        cmd!(sh, "cargo {build...} {folder}").run()?;
    } else {
        ensure!(
            Path::new("/usr/bin/rustc").exists(),
            "run `rustup target add {TARGET}`; see docs/javascript.md for another way"
        );
        cmd!(sh, "/usr/bin/cargo {build...} {folder} -Zbuild-std=std,panic_abort")
            .env("RUSTC", "/usr/bin/rustc")
            .env("RUSTC_BOOTSTRAP", "1")
            .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "wasm-ld")
            .env_remove("LD_LIBRARY_PATH")
            .run()?;
    }
    Ok(folder.join(TARGET).join("wasm/confx_wasm.wasm"))
}

/// The licences of the published crates that the WebAssembly is built from, each text once.
fn notices(sh: &Shell) -> Result<String> {
    let tree = cmd!(
        sh,
        "cargo tree --locked --package confx-wasm --target {TARGET} --edges normal,no-proc-macro --prefix none"
    )
    .read()?;
    let linked: BTreeSet<&str> = tree.lines().map(|line| line.trim_end_matches(" (*)")).collect();
    let metadata = crate::metadata(sh, &["--filter-platform", TARGET])?;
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

/// Lints and type-checks the JavaScript, and tests the package as a user installs it.
pub fn test(sh: &Shell) -> Result<()> {
    let (tarball, page) = build(sh)?;
    let _crate = sh.push_dir(CRATE);
    cmd!(sh, "npm install --no-save --no-audit --no-fund {tarball}").run()?;
    cmd!(sh, "npx eslint --max-warnings 0 .").run()?;
    cmd!(sh, "npx tsc").run()?;
    cmd!(sh, "node --test tests/package.test.js tests/playground.test.js")
        .env("PLAYGROUND", page)
        .run()?;
    Ok(())
}
