//! The npm package and the playground.

use anyhow::{Context, Result, ensure};
use base64::{Engine, engine::general_purpose::STANDARD};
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
    let tarball =
        output.join(cmd!(sh, "npm pack --silent {package} --pack-destination {output}").read()?);

    let page = output.join("playground.html");
    sh.write_file(&page, playground(sh, &package)?)?;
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

/// The page with everything inside it, since a page opened from disk may load no other file.
fn playground(sh: &Shell, package: &Path) -> Result<String> {
    let wasm = STANDARD.encode(sh.read_binary_file(package.join("bindings_bg.wasm"))?);
    let bindings = STANDARD.encode(sh.read_file(package.join("bindings.js"))?);
    // Browsers limit the length of a URL, so the binary is in an element of its own.
    let module = "import init from 'bindings'; export * from 'bindings';\
         const binary = atob(document.getElementById('wasm').textContent);\
         await init({ module_or_path: Uint8Array.from(binary, (c) => c.charCodeAt(0)) });";
    let imports = serde_json::json!({ "imports": {
        "bindings": format!("data:text/javascript;base64,{bindings}"),
        "confx": format!("data:text/javascript,{module}"),
    }});
    let mut examples = serde_json::Map::new();
    for file in sh
        .read_dir("examples")?
        .iter()
        .filter(|file| file.file_stem().is_some_and(|stem| stem == "app"))
    {
        let format = file.extension().context("an example has no extension")?.to_string_lossy();
        examples.insert(format.into(), sh.read_file(file)?.into());
    }
    let part = |name| sh.read_file(format!("{CRATE}/playground/{name}"));
    Ok(part("index.html")?
        .replace("/* style.css */", &part("style.css")?)
        .replace("/* app.js */", &part("app.js")?)
        .replace("\"EXAMPLES\"", &serde_json::to_string(&examples)?.replace('<', "\\u003c"))
        .replace("\"IMPORTS\"", &imports.to_string())
        .replace("WASM_IN_BASE64", &wasm))
}

/// Lints and type-checks the JavaScript, and tests the package as a user installs it.
pub fn test(sh: &Shell) -> Result<()> {
    let (tarball, page) = build(sh)?;
    let _crate = sh.push_dir(CRATE);
    cmd!(sh, "npm ci --no-audit --no-fund").run()?;
    cmd!(sh, "npm install --no-save --no-audit --no-fund {tarball}").run()?;
    cmd!(sh, "npx eslint --max-warnings 0 .").run()?;
    cmd!(sh, "npx tsc").run()?;
    cmd!(sh, "node --test tests/package.test.js tests/playground.test.js")
        .env("PLAYGROUND", page)
        .run()?;
    Ok(())
}
