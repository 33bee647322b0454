//! The variables that a caller adds to a host's own.

use crate::{Error, ErrorKind, Host, Result};
use confval::Source;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(super) struct Supplied<'a> {
    pub inner: &'a dyn Host,
    pub vars: &'a [(String, String)],
    /// Used where the inner host has no such variable. The last of a name wins.
    pub environment: &'a [(String, String)],
}

impl Host for Supplied<'_> {
    fn env(&self, name: &str) -> Option<OsString> {
        let added =
            || self.environment.iter().rfind(|(own, _)| own == name).map(|(_, value)| value.into());
        self.inner.env(name).or_else(added)
    }

    fn env_names(&self) -> Vec<String> {
        let added = self.environment.iter().map(|(name, _)| name.clone());
        self.inner.env_names().into_iter().chain(added).collect()
    }

    fn vars(&self) -> Vec<(String, String)> {
        [&self.inner.vars(), self.vars].concat()
    }

    fn locate(&self, path: &Path) -> io::Result<PathBuf> {
        self.inner.locate(path)
    }

    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        self.inner.read(path, most)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<String>> {
        self.inner.list(folder)
    }
}

pub(super) fn parse_env_file(source: &Arc<Source>, sandbox: bool) -> Result<Vec<(String, String)>> {
    let text = source.text();
    // dotenvy expands `$NAME` from the real environment, with no way to turn that off.
    if let Some(at) = text.find('$').filter(|_| sandbox) {
        let error =
            Error::new(ErrorKind::Import, "in a sandbox, an environment file cannot hold `$`");
        return Err(error
            .at(source.origin(at..at + 1))
            .with_hint("supply this value with `--var`"));
    }
    // dotenvy's errors have no place, so one is sought after the last name that was read.
    let after =
        |from: usize, part: &str| text[from..].find(part.trim()).map_or(from, |at| from + at);
    let (mut variables, mut reached) = (Vec::new(), 0);
    for variable in dotenvy::from_read_iter(text.as_bytes()) {
        let at = match variable {
            Ok((name, value)) => {
                reached = text[after(reached, &name)..]
                    .find('\n')
                    .map_or(reached, |length| after(reached, &name) + length);
                variables.push((name, value));
                continue;
            }
            Err(dotenvy::Error::LineParse(part, _)) => after(reached, &part),
            Err(_) => reached,
        };
        let error =
            Error::new(ErrorKind::Syntax, "this line of the environment file cannot be read");
        return Err(error
            .at(source.origin(at..at))
            .with_hint("write `NAME=value`, with quotes round a value that holds spaces"));
    }
    Ok(variables)
}
