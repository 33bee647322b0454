//! The benchmark: whole processes, warm, with the peers in the same run. It prints Markdown.

mod keystroke;
mod measure;
mod peers;
mod tools;
mod workload;

use anyhow::Result;
use measure::{Job, Timing, compare};
use std::path::{Path, PathBuf};
use workload::{LANGUAGES, Shape};
use xshell::Shell;

/// The records in a file of about 10 MB.
const LARGE: usize = 30_000;
/// The records in a file of about 5 KB.
const SMALL: usize = 15;
/// The records in a file of about 10 KB, 100 KB and 750 KB.
const MIDDLING: [usize; 3] = [30, 290, 2200];

struct Bench {
    confx: PathBuf,
    folder: PathBuf,
}

pub fn run(sh: &Shell, with_scaling: bool) -> Result<()> {
    let folder = sh.create_dir(crate::target_folder(sh)?.join("bench"))?;
    let peers = peers::build(sh, &folder)?;
    let bench = Bench { confx: crate::dist::binary(sh)?, folder };
    for (title, records, rounds) in
        [("10 MB of records", LARGE, 15), ("5 KB of records", SMALL, 301)]
    {
        bench.against_peers(title, &peers, records, rounds)?;
    }
    bench.real_names_and_tools(&peers)?;
    bench.library(sh)?;
    if with_scaling {
        bench.scaling_by_shape()?;
        bench.scaling_by_command()?;
    }
    Ok(())
}

impl Bench {
    fn file(&self, shape: Shape, language: &str, records: usize) -> Result<PathBuf> {
        workload::write(&self.folder, shape, language, records)
    }

    fn confx(&self, arguments: &str, file: &Path) -> Job {
        Job::new(&self.confx, arguments, file)
    }

    fn against_peers(
        &self,
        title: &str,
        peers: &peers::Peers,
        records: usize,
        rounds: usize,
    ) -> Result<()> {
        let file = |language| self.file(Shape::Records, language, records);
        let mut names = vec!["corn-cli 0.10".to_owned(), "libucl".into(), "serde_json".into()];
        let mut jobs = vec![
            Job::new(&peers.corn, "FILE -t json", &file("corn")?),
            Job::new(&peers.ucl, "-i FILE -f json", &file("ucl")?),
            Job::new(&peers.json, "FILE", &file("json")?),
        ];
        for language in LANGUAGES {
            names.push(format!("confx, {language}"));
            jobs.push(self.confx("to json FILE", &file(language)?));
        }
        let timings = compare(&jobs, rounds)?;
        println!(
            "\n## {title}\n\n| Program | Median | Quartiles | CPU | Peak memory | Speed against corn-cli | Against libucl |"
        );
        println!("|---|--:|--:|--:|--:|--:|--:|");
        for (name, timing) in names.iter().zip(&timings) {
            let Timing { median, quartiles: [low, high], cpu, mebibytes } = timing;
            let (places, speed) =
                (if *median < 20.0 { 2 } else { 0 }, |peer: usize| timings[peer].median / median);
            println!(
                "| {name} | {median:.places$} ms | {low:.places$}–{high:.places$} | {cpu:.places$} ms | {mebibytes:.0} MiB | {:.1}× | {:.1}× |",
                speed(0),
                speed(1)
            );
        }
        Ok(())
    }

    fn scaling_by_shape(&self) -> Result<()> {
        println!(
            "\n## Each shape to JSON: time for 10 MB, then the growth in time and memory from 1 MB\n"
        );
        println!("| Shape | {} |\n|---|{}", LANGUAGES.join(" | "), "--:|".repeat(LANGUAGES.len()));
        for shape in Shape::ALL {
            let cell = |language| match shape.suits(language) {
                true => self.growth(shape, language, "to json FILE"),
                false => Ok(String::new()),
            };
            println!(
                "| {shape:?} | {} |",
                LANGUAGES.map(cell).into_iter().collect::<Result<Vec<_>>>()?.join(" | ")
            );
        }
        Ok(())
    }

    fn scaling_by_command(&self) -> Result<()> {
        println!(
            "\n## Each command on Corn records: time for 10 MB, then the growth in time and memory from 1 MB\n"
        );
        println!("| Command | |\n|---|--:|");
        let writers = ["moon", "corn", "mconf", "ucl", "confl", "sconf", "yaml", "toml"]
            .map(|format| format!("to {format} FILE"));
        let others = [
            "check --strict FILE",
            "merge FILE FILE",
            "diff FILE FILE",
            "set --dry-run svc_7/port 1 FILE",
            "fmt --from corn",
            "translate mconf FILE",
        ];
        for arguments in writers.iter().map(String::as_str).chain(others) {
            println!("| `{arguments}` | {} |", self.growth(Shape::Records, "corn", arguments)?);
        }
        Ok(())
    }

    fn growth(&self, shape: Shape, language: &str, arguments: &str) -> Result<String> {
        let job = |records| Ok(self.confx(arguments, &self.file(shape, language, records)?));
        let timings =
            compare(&[LARGE / 10, LARGE].map(job).into_iter().collect::<Result<Vec<_>>>()?, 5)?;
        let (small, large) = (&timings[0], &timings[1]);
        Ok(format!(
            "{:.0} ms, {:.1}×, {:.1}×",
            large.median,
            large.median / small.median,
            large.mebibytes / small.mebibytes
        ))
    }
}
