//! The extension for VS Code.

use anyhow::{Context, Result};
use std::path::PathBuf;
use xshell::{Shell, cmd};

/// Checks and packages the extension, and returns the path of the `.vsix`.
pub fn package(sh: &Shell) -> Result<PathBuf> {
    let (version, root) = (env!("CARGO_PKG_VERSION"), sh.current_dir());
    let dist = sh.create_dir(crate::target_folder(sh)?.join("dist"))?;
    let (vsix, staged) = (dist.join(format!("confx-{version}.vsix")), tempfile::tempdir()?);
    let _extension = sh.push_dir("editors/vscode");
    cmd!(sh, "npm ci --ignore-scripts --no-audit --no-fund").run()?;
    for script in ["check", "test", "build"] {
        cmd!(sh, "npm run --silent {script}").run()?;
    }

    let (vsce, staged) = (sh.current_dir().join("node_modules/.bin/vsce"), staged.path());
    cmd!(sh, "cp -R out languages README.md {root}/LICENSE-APACHE {root}/LICENSE-MIT {staged}")
        .run()?;
    sh.write_file(
        staged.join("package.json"),
        sh.read_file("package.json")?.replace("\"0.0.0\"", &format!("{version:?}")),
    )?;
    sh.write_file(staged.join("LICENSE-BUNDLED"), bundled_licences(sh)?)?;
    let _staged = sh.push_dir(staged);
    cmd!(
        sh,
        "{vsce} package --no-dependencies --allow-missing-repository --skip-license --out {vsix}"
    )
    .run()?;
    Ok(vsix)
}

/// The licences of the packages that are bundled into the extension's one script.
fn bundled_licences(sh: &Shell) -> Result<String> {
    let mut licences = String::new();
    for package in cmd!(sh, "npm ls --omit=dev --all --parseable").read()?.lines().skip(1) {
        let is_licence = |file: &&PathBuf| {
            file.file_stem().is_some_and(|stem| stem.eq_ignore_ascii_case("license"))
        };
        let name = package
            .rsplit("node_modules")
            .next()
            .unwrap_or(package)
            .trim_start_matches(['/', '\\']);
        let files = sh.read_dir(package)?;
        let file =
            files.iter().find(is_licence).with_context(|| format!("{name} has no licence"))?;
        licences += &format!("{name}\n\n{}\n\n", sh.read_file(file)?.trim());
    }
    Ok(licences)
}
