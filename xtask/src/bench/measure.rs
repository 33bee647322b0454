//! Timing processes.

use anyhow::{Result, ensure};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;
use wait4::Wait4;

#[derive(Debug)]
pub struct Job {
    program: PathBuf,
    arguments: Vec<OsString>,
    /// The file, if no argument names it, so that it is standard input.
    input: Option<PathBuf>,
}

/// Times are in milliseconds.
pub struct Timing {
    pub median: f64,
    pub quartiles: [f64; 2],
    pub cpu: f64,
    pub mebibytes: f64,
}

impl Job {
    /// Each `FILE` among `arguments` stands for `file`. With none, it is standard input.
    pub fn new(program: &Path, arguments: &str, file: &Path) -> Self {
        let input = (!arguments.contains("FILE")).then(|| file.into());
        let arguments =
            arguments.split(' ').map(|word| if word == "FILE" { file.into() } else { word.into() });
        Self { program: program.into(), arguments: arguments.collect(), input }
    }

    /// The same job, kept to one processor.
    pub fn on_one_core(self) -> Self {
        let prefix = ["-c".into(), "0".into(), self.program.into_os_string()];
        Self {
            program: "taskset".into(),
            arguments: prefix.into_iter().chain(self.arguments).collect(),
            input: self.input,
        }
    }

    /// The wall time, the processor time and the peak memory of one run.
    pub fn run(&self) -> Result<[f64; 3]> {
        let input = self.input.as_ref().map(std::fs::File::open).transpose()?;
        let start = Instant::now();
        let ended = Command::new(&self.program)
            .args(&self.arguments)
            .stdin(input.map_or(Stdio::null(), Stdio::from))
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()?
            .wait4()?;
        let wall = start.elapsed();
        ensure!(ended.status.success(), "{self:?} failed");
        let cpu = ended.rusage.utime + ended.rusage.stime;
        Ok([
            wall.as_secs_f64() * 1e3,
            cpu.as_secs_f64() * 1e3,
            ended.rusage.maxrss as f64 / f64::from(1 << 20),
        ])
    }
}

/// Runs the jobs in turn, round after round, so that a slow spell falls on all of them alike.
pub fn compare(jobs: &[Job], rounds: usize) -> Result<Vec<Timing>> {
    // A virtual machine gives idle memory back within seconds, so every run needs its own warm-up.
    let warm = |job: &Job| job.run().and_then(|_| job.run());
    let samples =
        (0..rounds).map(|_| jobs.iter().map(warm).collect()).collect::<Result<Vec<Vec<_>>>>()?;
    let timing = |job: usize| {
        let quartile = |measure: usize, quarters: usize| {
            let mut values: Vec<f64> = samples.iter().map(|round| round[job][measure]).collect();
            values.sort_by(f64::total_cmp);
            values[(rounds - 1) * quarters / 4]
        };
        Timing {
            median: quartile(0, 2),
            quartiles: [quartile(0, 1), quartile(0, 3)],
            cpu: quartile(1, 2),
            mebibytes: quartile(2, 4),
        }
    };
    Ok((0..jobs.len()).map(timing).collect())
}
