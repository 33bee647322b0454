//! Checks each way to get the command without cargo: the archive, the wheel, pip and pre-commit.

use crate::dist::{self, pip_install};
use anyhow::{Result, ensure};
use std::path::Path;
use xshell::{Cmd, Shell, cmd};

pub fn test(sh: &Shell) -> Result<()> {
    let (release, scratch) = (dist::build(sh)?, tempfile::tempdir()?);
    let scratch = scratch.path();
    in_an_empty_root(sh, &release.archive, &sh.create_dir(scratch.join("root"))?)?;

    pip_install(sh, &scratch.join("wheel"), &release.wheel)?.arg("--no-index").run()?;
    converts(cmd!(sh, "{scratch}/wheel/bin/confx"))?;

    // These two compile. An optimised build would take minutes more, and prove nothing new.
    let _profile = sh.push_env("MATURIN_PEP517_ARGS", "--profile dev --locked");
    let _folder = sh.push_env("CARGO_TARGET_DIR", crate::target_folder(sh)?.join("installed"));
    pip_install(sh, &scratch.join("source"), ".")?.run()?;
    converts(cmd!(sh, "{scratch}/source/bin/confx"))?;
    hooks(sh, scratch)
}

fn converts(confx: Cmd<'_>) -> Result<()> {
    let json =
        confx.args(["get", "db", "examples/app.corn", "--to", "json", "--compact"]).read()?;
    ensure!(json == r#"{"host":"db.example.com","port":5432}"#, "confx printed {json}");
    Ok(())
}

fn in_an_empty_root(sh: &Shell, archive: &Path, root: &Path) -> Result<()> {
    cmd!(sh, "tar -xzf {archive} --strip-components=1 -C {root}").run()?;
    let header = cmd!(sh, "readelf --file-header {root}/confx").env("LC_ALL", "C").read()?;
    ensure!(header.contains("DYN"), "the binary is not position-independent");
    let as_root = (cmd!(sh, "id -u").read()? != "0").then_some("--map-root-user");
    converts(cmd!(sh, "unshare {as_root...} --root {root} /confx"))
}

/// The hooks are those of the last commit, not of the working files.
fn hooks(sh: &Shell, scratch: &Path) -> Result<()> {
    let pre_commit = dist::python_tool(sh, "pre-commit", "pre-commit>=4,<5")?;
    let (source, commit) = (sh.current_dir(), cmd!(sh, "git rev-parse HEAD").read()?);
    let _home = sh.push_env("PRE_COMMIT_HOME", scratch.join("cache"));
    let _repository = sh.push_dir(sh.create_dir(scratch.join("repository"))?);
    let hooks = "[{id: confx-check, args: [--deny, warnings]}, {id: confx-fmt}]";
    let config = format!("repos: [{{repo: {source:?}, rev: {commit:?}, hooks: {hooks}}}]\n");
    for (name, text) in [
        (".pre-commit-config.yaml", config.as_str()),
        (".confx.toml", "exclude = ['old']\n"),
        ("old/broken.corn", "{"),
        ("nginx.conf", "}"),
        ("rspamd/local.d/greylist.conf", "timeout=10m\n"),
    ] {
        sh.write_file(name, text)?;
    }
    cmd!(sh, "git init --quiet").run()?;
    let run = || {
        cmd!(sh, "git add .").run()?;
        anyhow::Ok(cmd!(sh, "{pre_commit} run --all-files").ignore_status().output()?)
    };
    let first = run()?;
    let printed = String::from_utf8_lossy(&first.stdout);
    ensure!(!first.status.success() && printed.contains("10min"), "the hooks printed {printed}");
    let file = "rspamd/local.d/greylist.conf";
    ensure!(sh.read_file(file)? == "timeout = 10m;\n", "confx-fmt left {file} alone");
    sh.write_file(file, "timeout = 10min;\n")?;
    let second = run()?;
    ensure!(
        second.status.success(),
        "the hooks printed {}",
        String::from_utf8_lossy(&second.stdout)
    );
    Ok(())
}
