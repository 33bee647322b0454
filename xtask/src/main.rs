//! The project's chores.

mod bench;
mod dist;
mod layers;
mod neovim;
mod packages;
mod rspamd;
mod tidy;
mod vscode;
mod wasm;

use anyhow::{Result, bail};
use xshell::{Shell, cmd};

const HELP: &str = "\
cargo xtask TASK

  ci        everything that CI runs
  tidy      check the layering, the modules, the grammar links and the dependencies
  features  build the library with each feature alone
  examples  run the library's example programs
  packages  package the crates, and use the binary and the library from git, elsewhere
  bench     time confx against its peers; `bench quick` leaves out the scaling
  dist      build an archive with the binary, man pages and completions, and the .vsix
  neovim    drive the language server from a headless Neovim, set up as the manual shows
  rspamd    hold `set` and the templates against an installed rspamd
  vscode    check the VS Code extension, and package it as a .vsix
  wasm      build the npm package and the playground; `wasm test` also tests them";

fn main() -> Result<()> {
    let sh = Shell::new()?;
    sh.change_dir(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("..").canonicalize()?);
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["ci"] => Ok(cmd!(sh, "bash .ci/run").run()?),
        ["tidy"] => tidy::check(&sh),
        ["features"] => packages::features(&sh),
        ["examples"] => packages::examples(&sh),
        ["packages"] => packages::check(&sh),
        ["bench"] => bench::run(&sh, true),
        ["bench", "quick"] => bench::run(&sh, false),
        ["dist"] => dist::build(&sh),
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
fn target_folder(sh: &Shell) -> Result<std::path::PathBuf> {
    Ok(metadata(sh, &["--no-deps"])?["target_directory"].as_str().unwrap_or("target").into())
}

/// Builds the release binary, and returns its path.
fn release_binary(sh: &Shell) -> Result<std::path::PathBuf> {
    cmd!(sh, "cargo build --release --locked --package confx").run()?;
    Ok(target_folder(sh)?.join(format!("release/confx{}", std::env::consts::EXE_SUFFIX)))
}
