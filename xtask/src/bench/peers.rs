//! Building the programs that confx is timed against, from their published crates.

use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use xshell::{Shell, cmd};

const MANIFEST: &str = "xtask/peers/Cargo.toml";

/// The headers that libucl's own configure step would look for.
const HEADERS: &str = "CTYPE ERRNO FCNTL FLOAT INTTYPES LIMITS MATH STDARG STDBOOL STDINT STDIO STDLIB \
                       STRING SYS_MMAN SYS_STAT SYS_TYPES UNISTD";

pub struct Peers {
    pub corn: PathBuf,
    pub ucl: PathBuf,
    pub json: PathBuf,
    /// The TOML formatter, if `TOMBI` names it.
    pub tombi: Option<PathBuf>,
}

pub fn build(sh: &Shell, folder: &Path) -> Result<Peers> {
    let binary = |name| folder.join("bin").join(name);
    // No crate holds a libucl later than 0.8, so `UCL_TOOL` may name a build of one.
    let given = |name| std::env::var_os(name).map(PathBuf::from);
    let (ucl, tombi) = (given("UCL_TOOL").unwrap_or(binary("ucl_tool")), given("TOMBI"));
    let peers = Peers { corn: binary("corn"), ucl, json: binary("serde-json-floor"), tombi };
    if !peers.corn.exists() {
        cmd!(sh, "cargo install --quiet corn-cli@0.10.0 --root {folder}").run()?;
    }
    if !peers.json.exists() {
        cmd!(sh, "cargo install --quiet --locked --path xtask/peers --root {folder} --target-dir {folder}/build").run()?;
    }
    if !peers.ucl.exists() {
        compile_ucl_tool(sh, &peers.ucl)?;
    }
    Ok(peers)
}

fn compile_ucl_tool(sh: &Shell, output: &Path) -> Result<()> {
    let metadata = crate::metadata(sh, &["--manifest-path", MANIFEST])?;
    let package = metadata["packages"]
        .as_array()
        .into_iter()
        .flatten()
        .find(|package| package["name"] == "uclicious-libucl-sys");
    let manifest = package
        .and_then(|package| package["manifest_path"].as_str())
        .context("libucl was not fetched")?;
    let _libucl = sh.push_dir(Path::new(manifest).with_file_name("libucl"));
    let sources = sh
        .read_dir("src")?
        .into_iter()
        .filter(|file| file.extension().is_some_and(|extension| extension == "c"));
    let defines = HEADERS.split_whitespace().map(|header| format!("-DHAVE_{header}_H"));
    cmd!(sh, "cc -O3 -w -std=gnu99 {defines...} -Iinclude -Isrc -Iuthash -Iklib {sources...} utils/ucl-tool.c -lm -o {output}").quiet().run()?;
    Ok(())
}
