//! The release archive, the wheel, and the extension beside them.

use anyhow::{Context, Result};
use std::env::consts::EXE_SUFFIX;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use xshell::{Cmd, Shell, cmd};

const COMPLETIONS: [(&str, &str); 4] = [
    ("bash", "confx.bash"),
    ("zsh", "_confx"),
    ("fish", "confx.fish"),
    ("powershell", "_confx.ps1"),
];

pub struct Release {
    pub archive: PathBuf,
    pub wheel: PathBuf,
}

pub fn build(sh: &Shell) -> Result<Release> {
    let (binary, dist) = (binary(sh)?, crate::target_folder(sh)?.join("dist"));
    let host = cmd!(sh, "rustc --print host-tuple").read()?;
    let name = format!("confx-{}-{host}", env!("CARGO_PKG_VERSION"));
    let folder = dist.join(&name);
    let man = sh.create_dir(folder.join("man"))?;
    cmd!(sh, "{binary} manpages {man}").run()?;
    for (shell, file) in COMPLETIONS {
        sh.write_file(
            folder.join("completions").join(file),
            cmd!(sh, "{binary} completions {shell}").output()?.stdout,
        )?;
    }
    cmd!(
        sh,
        "cp -R {binary} README.md LICENSE-APACHE LICENSE-MIT {NOTICES} docs examples {folder}"
    )
    .run()?;
    let archive = dist.join(format!("{name}.tar.gz"));
    cmd!(sh, "tar -czf {archive} -C {dist} {name}").run()?;
    let is_wheel = |file: &PathBuf| file.extension().is_some_and(|it| it == "whl");
    let wheel = sh.read_dir(&dist)?.into_iter().find(is_wheel).context("no wheel was built")?;
    for file in [&archive, &wheel, &crate::vscode::package(sh)?] {
        println!("{}", file.display());
    }
    Ok(Release { archive, wheel })
}

/// Where `pyproject.toml` looks for the licences of the crates in the binary.
const NOTICES: &str = "THIRD-PARTY-NOTICES";

/// Builds the wheel, and returns the path of the binary in it. On Linux that needs no library.
pub fn binary(sh: &Shell) -> Result<PathBuf> {
    let target = crate::target_folder(sh)?;
    let (maturin, dist) = (python_tool(sh, "maturin", "maturin>=1.9,<2")?, target.join("dist"));
    sh.remove_path(&dist)?;
    let host = cmd!(sh, "rustc --print host-tuple").read()?;
    sh.write_file(NOTICES, crate::notices::of(sh, "confx", &host)?)?;
    // Only the last step takes these flags, so the crates are shared with an ordinary release build.
    let mut linking = Vec::new();
    if cfg!(target_os = "linux") {
        linking.extend(["--", "-Ctarget-feature=+crt-static"]);
        // Packed relocations are fewer pages to read at each start.
        linking.extend(
            reads_packed_relocations(sh).then_some("-Clink-arg=-Wl,-z,pack-relative-relocs"),
        );
    }
    cmd!(sh, "{maturin} build --release --locked --out {dist} {linking...}").run()?;
    Ok(target.join(format!("release/confx{EXE_SUFFIX}")))
}

/// Whether the C library is glibc 2.36 or later.
fn reads_packed_relocations(sh: &Shell) -> bool {
    let version = cmd!(sh, "getconf GNU_LIBC_VERSION").read().unwrap_or_default();
    version.split('.').nth(1).and_then(|minor| minor.parse::<u32>().ok()) >= Some(36)
}

/// The path of the program `name`, which `requirement` installs under the target folder.
pub fn python_tool(sh: &Shell, name: &str, requirement: &str) -> Result<PathBuf> {
    let folder = crate::target_folder(sh)?.join("python");
    let tool = folder.join("bin").join(name);
    if !tool.exists() {
        pip_install(sh, &folder, requirement)?.run()?;
    }
    Ok(tool)
}

/// Makes a virtual environment in `folder`, and returns the command that installs `what` there.
pub fn pip_install<'a>(sh: &'a Shell, folder: &Path, what: impl AsRef<OsStr>) -> Result<Cmd<'a>> {
    cmd!(sh, "python3 -m venv {folder}").run()?;
    Ok(cmd!(sh, "{folder}/bin/pip install --quiet --disable-pip-version-check {what}"))
}
