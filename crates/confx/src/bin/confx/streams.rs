//! From the command line's files and flags to a loader, and from results to their destination.

use crate::args::{Layers, Reading};
use confx::{Error, ErrorKind, Limits, Loader, Result};
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

impl Reading {
    /// A loader with these options and no layers.
    pub fn loader(&self) -> Result<Loader> {
        let dotenv = self.dotenv.then(|| PathBuf::from(".env"));
        let loader = Loader::new()
            .sandbox(self.sandbox)
            .merge_sections(self.merge_sections)
            .document(self.document);
        let loader = self.var.iter().fold(loader, |loader, (name, value)| loader.var(name, value));
        let loader = dotenv.iter().chain(&self.envfile).fold(loader, Loader::env_file);
        let loader = match &self.schema {
            Some(path) => with_schema(loader, path)?,
            None => loader,
        };
        Ok(loader.format(self.from))
    }

    /// A loader of one file, or of standard input.
    pub fn loader_of(&self, file: Option<&Path>) -> Result<Loader> {
        add(self.loader()?, file)
    }
}

#[cfg(feature = "schema")]
fn with_schema(loader: Loader, path: &Path) -> Result<Loader> {
    let schema = confx::Schema::new(loader.clone().file(path).read()?.into_value())?;
    Ok(loader.schema(schema))
}

#[cfg(not(feature = "schema"))]
fn with_schema(_: Loader, _: &Path) -> Result<Loader> {
    Err(no_schemas())
}

#[cfg(not(feature = "schema"))]
pub fn no_schemas() -> Error {
    Error::new(ErrorKind::Usage, "this confx was built without the `schema` feature")
}

impl Layers {
    pub fn loader(&self, reading: &Reading) -> Result<Loader> {
        once_at_most(&self.files)?;
        let loader = reading.loader()?.arrays(self.arrays.clone()).nulls(self.nulls);
        let loader =
            self.env_prefix.iter().fold(loader, |loader, prefix| loader.env_prefix(prefix));
        let loader = self.set.iter().fold(loader, |loader, assignment| loader.set(assignment));
        or_stdin(&self.files).try_fold(loader, add)
    }
}

pub fn is_stdin(file: Option<&Path>) -> bool {
    file.is_none_or(|file| file == Path::new("-"))
}

/// `files`, or standard input if there are none.
pub fn or_stdin(files: &[PathBuf]) -> impl Iterator<Item = Option<&Path>> {
    files.iter().map(|file| Some(file.as_path())).chain(files.is_empty().then_some(None))
}

pub fn once_at_most<'a>(files: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
    match files.into_iter().filter(|file| is_stdin(Some(file))).count() {
        0 | 1 => Ok(()),
        _ => Err(Error::new(ErrorKind::Usage, "standard input can be read only once")),
    }
}

/// Adds a file, or standard input, to `loader`.
pub fn add(loader: Loader, file: Option<&Path>) -> Result<Loader> {
    if let Some(file) = file.filter(|_| !is_stdin(file)) {
        return Ok(loader.file(file));
    }
    let mut bytes = Vec::new();
    let most = Limits::default().source_bytes as u64 + 1;
    io::stdin()
        .take(most)
        .read_to_end(&mut bytes)
        .map_err(|error| failed("read standard input", &error))?;
    Ok(loader.text("<stdin>", bytes))
}

/// Writes to `file`, or else to standard output. A reader that has gone away is no error.
pub fn emit(file: Option<&Path>, content: impl AsRef<[u8]>) -> Result<()> {
    let is_any = |file: &Path, names: [&str; 3]| names.iter().any(|name| file == Path::new(name));
    let mut stream: Box<dyn Write> = match file {
        Some(file) if is_any(file, ["/dev/stderr", "/dev/fd/2", "/proc/self/fd/2"]) => {
            Box::new(io::stderr())
        }
        Some(file) if !is_any(file, ["-", "/dev/stdout", "/dev/fd/1"]) => {
            return confx::write_atomically(file, content);
        }
        _ => Box::new(io::stdout()),
    };
    match stream.write_all(content.as_ref()).and_then(|()| stream.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(failed("write the output", &error))
        }
        _ => Ok(()),
    }
}

pub fn failed(action: &str, error: &io::Error) -> Error {
    Error::new(ErrorKind::Io, format!("cannot {action}: {error}"))
}

pub fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

/// Prints how the text of `file` changes, as a unified diff.
pub fn emit_changes(file: Option<&Path>, before: &str, after: &str) -> Result<()> {
    let name = file.map_or("-".into(), Path::to_string_lossy);
    // Past the timeout the diff is still right, only not the shortest.
    let diff =
        similar::TextDiff::configure().timeout(Duration::from_secs(1)).diff_lines(before, after);
    emit_diff(&diff.unified_diff().header(&name, &name).to_string())
}

/// Prints the lines of a diff, coloured by their first character on a terminal.
pub fn emit_diff(text: &str) -> Result<()> {
    if !wants_colour(&io::stdout()) {
        return emit(None, text);
    }
    let coloured = text.lines().map(|line| match line.chars().next() {
        Some('-') => format!("\x1b[31m{line}\x1b[0m\n"),
        Some('+') => format!("\x1b[32m{line}\x1b[0m\n"),
        Some('~' | '@') => format!("\x1b[33m{line}\x1b[0m\n"),
        _ => format!("{line}\n"),
    });
    emit(None, coloured.collect::<String>())
}
