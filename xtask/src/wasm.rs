//! The npm package and the playground.

use anyhow::Result;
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
    sh.write_file(
        package.join("THIRD-PARTY-NOTICES"),
        crate::notices::of(sh, "confx-wasm", TARGET)?,
    )?;
    let tarball =
        output.join(cmd!(sh, "npm pack --silent {package} --pack-destination {output}").read()?);

    let page = output.join("playground.html");
    let _crate = sh.push_dir(CRATE);
    cmd!(sh, "npm ci --no-audit --no-fund").run()?;
    cmd!(sh, "node playground/build.js {package} {page}").run()?;
    println!("{}\n{}", tarball.display(), page.display());
    Ok((tarball, page))
}

fn compile(sh: &Shell, folder: &Path) -> Result<PathBuf> {
    let build = crate::cargo_for(sh, TARGET, "build")?;
    build
        .args(["--profile", "wasm", "--package", "confx-wasm", "--target-dir"])
        .arg(folder)
        .run()?;
    Ok(folder.join(TARGET).join("wasm/confx_wasm.wasm"))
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
