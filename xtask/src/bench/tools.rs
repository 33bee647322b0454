//! The work that people wait for: files called `.conf`, one core, the tools over text, the library.

use super::measure::{Job, compare};
use super::peers::Peers;
use super::workload::Shape;
use super::{Bench, LARGE, MIDDLING, SMALL, keystroke};
use anyhow::Result;
use std::path::{Path, PathBuf};
use xshell::{Shell, cmd};

impl Bench {
    pub(super) fn real_names_and_tools(&self, peers: &Peers) -> Result<()> {
        println!("\n## Real names, one core, and the tools\n");
        println!(
            "| Work | Median | Peak memory | Against | Median | Share of that |\n|---|--:|--:|---|--:|--:|"
        );
        let to_json = |file: &Path| self.confx("to json FILE", file);
        for (size, records, rounds) in [("10 MB", LARGE, 15), ("5 KB", SMALL, 301)] {
            let ucl = self.file(Shape::Records, "ucl", records)?;
            let work = format!("{size} of UCL named `.conf`");
            row(
                &work,
                to_json(&copy(&ucl, "conf")?),
                Some(("named `.ucl`", to_json(&ucl))),
                rounds,
            )?;
        }
        let ucl = self.file(Shape::Records, "ucl", LARGE)?;
        let libucl = Job::new(&peers.ucl, "-i FILE -f json", &ucl).on_one_core();
        row("10 MB of UCL on one core", to_json(&ucl).on_one_core(), Some(("libucl", libucl)), 15)?;

        let tree = Path::new(crate::rspamd::STOCK);
        if tree.is_dir() {
            let arguments = crate::rspamd::offline_rspamadm(tree) + " configtest -c FILE";
            let configtest = Job::new("unshare".as_ref(), &arguments, &tree.join("rspamd.conf"));
            row(
                "`check`, rspamd's stock tree",
                self.confx("check FILE", tree),
                Some(("`rspamadm configtest`", configtest)),
                15,
            )?;
        }

        let corn = self.file(Shape::Records, "corn", MIDDLING[2])?;
        let toml = corn.with_extension("toml");
        self.confx(&format!("to toml FILE -o {}", toml.display()), &corn).run()?;
        let formatted = copy(&corn, "formatted.corn")?;
        self.confx("fmt FILE", &formatted).run()?;
        for (file, what) in
            [(&formatted, "750 KB of Corn"), (&corn, "the same with every list to change")]
        {
            let tombi = peers
                .tombi
                .as_ref()
                .map(|tombi| ("tombi", Job::new(tombi, "format --offline -", &toml)));
            row(&format!("`fmt`, {what}"), self.confx("fmt --from corn", file), tombi, 15)?;
        }
        let translate = self.confx("translate mconf FILE", &corn);
        row(
            "`translate mconf`, 750 KB of Corn",
            translate,
            Some(("`to mconf`", self.confx("to mconf FILE", &corn))),
            15,
        )?;

        let clean = self.file(Shape::Records, "corn", MIDDLING[1])?;
        let broken = clean.with_extension("broken.corn");
        std::fs::write(
            &broken,
            std::fs::read_to_string(&clean)?.replacen("\"service-145\"", "service", 1),
        )?;
        for (file, what) in [(clean, "100 KB of Corn"), (broken, "the same with a mistake")] {
            let time = keystroke::median(&self.confx, &file)?.as_secs_f64() * 1e3;
            println!("| keystroke to diagnostics, {what} | {time:.1} ms | | | | |");
        }
        Ok(())
    }

    pub(super) fn library(&self, sh: &Shell) -> Result<()> {
        println!("\n## `from_str` on 10 KB\n");
        let (file, target) =
            (self.file(Shape::Records, "json", MIDDLING[0])?, self.folder.join("build"));
        let manifest = "xtask/library/Cargo.toml";
        Ok(cmd!(sh, "cargo run --quiet --release --locked --manifest-path {manifest} --target-dir {target} {file}").quiet().run()?)
    }
}

fn copy(file: &Path, extension: &str) -> Result<PathBuf> {
    let copy = file.with_extension(extension);
    std::fs::copy(file, &copy)?;
    Ok(copy)
}

fn row(work: &str, job: Job, peer: Option<(&str, Job)>, rounds: usize) -> Result<()> {
    let (name, peer) = peer.unzip();
    let timings = compare(&[job].into_iter().chain(peer).collect::<Vec<_>>(), rounds)?;
    let shown = |time: f64| format!("{time:.*} ms", if time < 20.0 { 2 } else { 0 });
    let (own, name) = (&timings[0], name.unwrap_or_default());
    let against = timings
        .get(1)
        .map(|peer| format!("{} | {:.2}", shown(peer.median), own.median / peer.median));
    println!(
        "| {work} | {} | {:.0} MiB | {name} | {} |",
        shown(own.median),
        own.mebibytes,
        against.unwrap_or(" | ".into())
    );
    Ok(())
}
