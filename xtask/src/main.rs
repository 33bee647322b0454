//! The project's chores.

mod bench;
mod boundaries;
mod dist;
mod installs;
mod layers;
mod neovim;
mod notices;
mod packages;
mod rspamd;
mod tidy;
mod vscode;
mod wasm;

use anyhow::{Result, bail, ensure};
use std::path::{Path, PathBuf};
use xshell::{Cmd, Shell, cmd};

const HELP: &str = "\
cargo xtask TASK

  ci        everything that CI runs
  tidy      check the layering and its boundaries, the modules, the grammar links and the dependencies
  features  build the library with each feature alone
  examples  run the library's example programs
  packages  package the crates, and use the binary and the library from git, elsewhere
  bench     time confx against its peers; `bench quick` leaves out the scaling
  platforms type-check the workspace for FreeBSD and Windows
dist      build the archive, the wheel and the .vsix; `dist test` also installs the first two,
          and runs the pre-commit hooks
  neovim    drive the language server from a headless Neovim, set up as the manual shows
  rspamd    hold `set` and the templates against an installed rspamd
  vscode    check the VS Code extension, and package it as a .vsix
  wasm      build the npm package and the playground; `wasm test` also tests them";

fn main() -> Result<()> {
    let sh = Shell::new()?;
    sh.change_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("..").canonicalize()?);
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["ci"] => Ok(cmd!(sh, "bash .ci/run").run()?),
        ["tidy"] => tidy::check(&sh),
        ["features"] => packages::features(&sh),
        ["examples"] => packages::examples(&sh),
        ["packages"] => packages::check(&sh),
        ["bench"] => bench::run(&sh, true),
        ["bench", "quick"] => bench::run(&sh, false),
        ["platforms"] => packages::platforms(&sh),
        ["dist"] => dist::build(&sh).map(drop),
        ["dist", "test"] => installs::test(&sh),
        ["neovim"] => neovim::test(&sh),
        ["rspamd"] => rspamd::test(&sh),
        ["vscode"] => vscode::package(&sh).map(drop),
        ["wasm"] => wasm::build(&sh).map(drop),
        ["wasm", "test"] => wasm::test(&sh),
        [] | ["help"] => {
            println!("{HELP}");
            Ok(())
        }
        _ => bail!("no such task\n\n{HELP}"),
    }
}

/// What `cargo metadata` says with these arguments.
fn metadata(sh: &Shell, arguments: &[&str]) -> Result<serde_json::Value> {
    Ok(serde_json::from_str(
        &cmd!(sh, "cargo metadata --format-version 1 --locked {arguments...}").read()?,
    )?)
}

/// The folder that cargo builds into.
fn target_folder(sh: &Shell) -> Result<PathBuf> {
    Ok(metadata(sh, &["--no-deps"])?["target_directory"].as_str().unwrap_or("target").into())
}

/// Cargo for a `target` other than this machine's: with rustup's standard library if that is
/// installed, and else Debian's compiler, which builds one from its sources.
fn cargo_for<'a>(sh: &'a Shell, target: &str, command: &str) -> Result<Cmd<'a>> {
    if Path::new(&cmd!(sh, "rustc --print target-libdir --target {target}").read()?).exists() {
        return Ok(cmd!(sh, "cargo {command} --locked --target {target}"));
    }
    ensure!(
        Path::new("/usr/bin/rustc").exists(),
        "run `rustup target add {target}`; see docs/development.md for another way"
    );
    Ok(cmd!(sh, "/usr/bin/cargo {command} --locked --target {target} -Zbuild-std=std,panic_abort")
        .env("RUSTC", "/usr/bin/rustc")
        .env("RUSTC_BOOTSTRAP", "1")
        .env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "wasm-ld")
        .env_remove("LD_LIBRARY_PATH"))
}
