//! The standard streams, and the files that stand in for them.

use confx::{Error, ErrorKind, Limits, Result};
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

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

pub fn read_stdin() -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let most = Limits::default().source_bytes as u64 + 1;
    io::stdin()
        .take(most)
        .read_to_end(&mut bytes)
        .map_err(|error| failed("read standard input", &error))?;
    Ok(bytes)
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
