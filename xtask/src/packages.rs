//! Checks that the crates work as users get them: by feature, by platform, packaged, and installed.

use anyhow::{Context, Result, ensure};
use std::path::Path;
use xshell::{Shell, cmd};

pub fn features(sh: &Shell) -> Result<()> {
    for feature in
        ["", "moon", "corn", "mconf", "ucl", "sconf", "schema", "cli", "config", "figment"]
    {
        cmd!(sh, "cargo clippy --locked --package confx --no-default-features --features={feature} -- -D warnings").run()?;
    }
    let library = "--no-default-features --features=moon,corn,mconf,ucl,sconf,schema".split(' ');
    let tree =
        cmd!(sh, "cargo tree --locked --package confx --edges normal --prefix none {library...}")
            .read()?;
    for unwanted in
        ["clap", "anstream", "owo-colors", "terminal_size", "reqwest", "confx-project", "ignore"]
    {
        ensure!(
            !tree.lines().any(|line| line.starts_with(unwanted)),
            "the library alone pulls in `{unwanted}`"
        );
    }
    Ok(())
}

pub fn platforms(sh: &Shell) -> Result<()> {
    let folder = crate::target_folder(sh)?.join("platforms");
    for target in ["x86_64-unknown-freebsd", "x86_64-pc-windows-gnu"] {
        let check = crate::cargo_for(sh, target, "check")?.env("RUSTFLAGS", "-Dwarnings");
        check.args(["--workspace", "--target-dir"]).arg(&folder).run()?;
    }
    Ok(())
}

/// The install is of the last commit, not of the working files.
pub fn check(sh: &Shell) -> Result<()> {
    // In a folder that it has used before, cargo verifies against its old copies of our crates.
    let fresh = tempfile::tempdir()?;
    let folder = fresh.path();
    cmd!(sh, "cargo package --workspace --locked --allow-dirty --target-dir {folder}").run()?;

    let (elsewhere, target) = (tempfile::tempdir()?, crate::target_folder(sh)?);
    let (root, url) = (elsewhere.path(), format!("file://{}", sh.current_dir().display()));
    outside_program(sh, &root.join("program"), &url, &target)?;
    // cargo takes a checkout of git for unchanged, and would use our crates from an earlier commit.
    cmd!(sh, "cargo clean --workspace --target-dir {target}/installed").run()?;
    let _elsewhere = sh.push_dir(root);
    cmd!(sh, "cargo install --locked --git {url} confx --debug --root {root} --target-dir {target}/installed").run()?;
    let json = cmd!(sh, "{root}/bin/confx to json --compact").stdin("{ a.b = 1 }").read()?;
    ensure!(json == r#"{"a":{"b":1}}"#, "the installed binary printed {json}");
    Ok(())
}

/// Runs the README's library example, and one struct over every syntax, from outside the workspace.
fn outside_program(sh: &Shell, folder: &Path, url: &str, target: &Path) -> Result<()> {
    let manifest = format!(
        "[package]\nname = 'outside'\nedition = '2024'\n[dependencies]\n\
         serde = {{ version = '1', features = ['derive'] }}\n\
         [dependencies.confx]\ngit = '{url}'\ndefault-features = false\n\
         features = ['moon', 'corn', 'mconf', 'ucl', 'sconf']\n"
    );
    let readme = sh.read_file("README.md")?;
    let lines = readme
        .split("```")
        .find_map(|block| block.strip_prefix("rust\n"))
        .context("the README has no Rust")?;
    sh.write_file(folder.join("Cargo.toml"), manifest)?;
    sh.write_file(folder.join("src/bin/readme.rs"), format!("fn main() -> confx::Result<()> {{ {lines} print!(\"{{}} {{}}\", app.name, app.mirrors.len()); Ok(()) }}"))?;
    sh.copy_file("crates/confx/examples/any_syntax.rs", folder.join("src/bin"))?;
    sh.copy_file("Cargo.lock", folder)?;

    let run = |name| {
        cmd!(
            sh,
            "cargo run --quiet --manifest-path {folder}/Cargo.toml --target-dir {target}/installed --bin {name}"
        )
    };
    ensure!(run("readme").read()? == "web 2", "the README's program read something else");
    let files = ["moon", "corn", "mconf", "ucl", "sconf"]
        .map(|extension| format!("examples/app.{extension}"));
    let printed = run("any_syntax").args(&files).read()?;
    let wanted = files.map(|file| format!("{file}: web uses db.example.com:5432 and 2 mirrors"));
    ensure!(printed == wanted.join("\n"), "the outside program printed {printed}");
    Ok(())
}

/// Runs the crate's examples, feeding `describe` its own output.
pub fn examples(sh: &Shell) -> Result<()> {
    let run = |name| cmd!(sh, "cargo run --quiet --locked --example {name}");
    ensure!(
        run("timetable").read()?.ends_with("Outer Light: 70 minutes"),
        "the timetable is wrong"
    );
    let folder = tempfile::tempdir()?;
    let settings = folder.path().join("server.toml");
    sh.write_file(&settings, "host = 'file'\nport = 1\nworkers = 1\n")?;
    let layered = run("arguments").args(["--", "--port", "3", "--config"]).arg(settings);
    let layered = layered.envs([("SERVER_PORT", "2"), ("SERVER_WORKERS", "2")]).read()?;
    let wanted = ["host = \"file\"", "workers = 2", "port = 3", "verbose = false"];
    ensure!(wanted.iter().all(|line| layered.contains(line)), "the layers gave {layered}");
    let file = tempfile::NamedTempFile::new()?;
    sh.write_file(file.path(), run("describe").output()?.stdout)?;
    ensure!(
        run("describe").arg(file.path()).read()?.contains("TLS false"),
        "the example file is not read back"
    );
    Ok(())
}
