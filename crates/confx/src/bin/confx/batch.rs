//! Running a command over files and folders, in parallel but with a stable order.

use crate::args::Choosing;
use crate::streams::{is_stdin, once_at_most};
use confx::{Format, Result};
use confx_project::Project;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// As much as the main thread has.
const STACK: usize = 8 << 20;

/// The files to work on. `None` is standard input.
pub struct Batch {
    files: Vec<Result<Option<PathBuf>>>,
    /// Whether the user named more than one file, so that a count is of use.
    is_many: bool,
    /// The files in its folders that look like configuration, and that nothing claims.
    pub passed_over: Vec<PathBuf>,
}

impl Batch {
    /// Each file among `paths`, and the files in each folder that have a `wanted` format.
    pub fn of(
        paths: &[PathBuf],
        choosing: &Choosing,
        project: &Project,
        wanted: fn(Format) -> bool,
    ) -> Result<Self> {
        once_at_most(paths)?;
        let (mut files, mut passed_over) = (Vec::new(), Vec::new());
        for path in paths {
            if is_stdin(Some(path)) {
                files.push(Ok(None));
            } else if path.is_dir() {
                let inside = project.files_in(path, wanted)?;
                files.extend(inside.files.into_iter().map(|found| found.map(Some)));
                passed_over.extend(inside.passed_over);
            } else if !choosing.force_exclude || project.takes(path, wanted)? {
                files.push(Ok(Some(path.clone())));
            }
        }
        files.extend(paths.is_empty().then_some(Ok(None)));
        Ok(Self {
            files,
            passed_over,
            is_many: paths.len() > 1 || paths.iter().any(|path| path.is_dir()),
        })
    }

    /// The result of `work` for each file, in order.
    pub fn run<T: Send>(
        &self,
        work: impl Fn(Option<&Path>) -> Result<T> + Sync,
    ) -> Vec<(Option<&Path>, Result<T>)> {
        let (next, done) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
        let worker = || {
            let indexes = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            for (index, file) in indexes.map_while(|index| Some((index, self.files.get(index)?))) {
                let outcome = match file {
                    Ok(file) => (file.as_deref(), work(file.as_deref())),
                    Err(error) => (None, Err(error.clone())),
                };
                if let Ok(mut done) = done.lock() {
                    done.push((index, outcome));
                }
            }
        };
        thread::scope(|scope| {
            let cores = || thread::available_parallelism().map_or(1, usize::from);
            let helpers = if self.files.len() > 1 { cores().min(self.files.len()) - 1 } else { 0 };
            // With no thread to be had, this one does it all.
            (0..helpers).for_each(|_| {
                _ = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, worker)
            });
            worker();
        });
        let mut done = done.into_inner().unwrap_or_default();
        done.sort_by_key(|(index, _)| *index);
        done.into_iter().map(|(_, outcome)| outcome).collect()
    }

    /// Says in one line how many files each of `counts` is true of, if any is not zero.
    pub fn count(&self, counts: &[(usize, &str)]) {
        let parts = counts
            .iter()
            .filter(|(count, _)| *count > 0)
            .map(|(count, what)| format!("{count} {what}"));
        let parts: Vec<String> = parts.collect();
        if self.is_many && !parts.is_empty() {
            let (total, plural) = (self.files.len(), if self.files.len() == 1 { "" } else { "s" });
            crate::report::line(&format!("{total} file{plural}: {}", parts.join(", ")));
        }
    }
}
