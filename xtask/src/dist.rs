//! The release archive, and the extension beside it.

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

const COMPLETIONS: [(&str, &str); 4] = [
    ("bash", "confx.bash"),
    ("zsh", "_confx"),
    ("fish", "confx.fish"),
    ("powershell", "_confx.ps1"),
];

pub fn build(sh: &Shell) -> Result<()> {
    let binary = crate::release_binary(sh)?;
    let compiler = cmd!(sh, "rustc -vV").read()?;
    let host = compiler
        .lines()
        .find_map(|line| line.strip_prefix("host: "))
        .context("rustc names no host")?;
    let name = format!("confx-{}-{host}", env!("CARGO_PKG_VERSION"));
    let dist = crate::target_folder(sh)?.join("dist");
    let folder = dist.join(&name);

    sh.remove_path(&folder)?;
    let man = sh.create_dir(folder.join("man"))?;
    cmd!(sh, "{binary} manpages {man}").run()?;
    for (shell, file) in COMPLETIONS {
        sh.write_file(
            folder.join("completions").join(file),
            cmd!(sh, "{binary} completions {shell}").output()?.stdout,
        )?;
    }
    cmd!(sh, "cp -R {binary} README.md LICENSE-APACHE LICENSE-MIT docs examples {folder}").run()?;
    cmd!(sh, "tar -czf {folder}.tar.gz -C {dist} {name}").run()?;
    println!("{}.tar.gz\n{}", folder.display(), crate::vscode::package(sh)?.display());
    Ok(())
}
