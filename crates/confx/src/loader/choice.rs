//! Choosing a file's format: as told, by a well-known name, by its extension, or by its content.

use super::{Environment, Layer, Loader};
use crate::{Error, ErrorKind, Format, Host, Result, Writer};
use confval::{Detection, Document, Input, Map, Source};
use std::path::Path;
use std::sync::Arc;

/// The names that tell a file's format, by the name of that format. `*` stands for any text.
const WELL_KNOWN: [(&str, &[&str]); 4] = [
    (
        "ucl",
        &[
            "pkg.conf",
            "FreeBSD.conf",
            "+MANIFEST",
            "+COMPACT_MANIFEST",
            "rspamd.conf",
            "rspamd.conf.local",
            "rspamd.conf.override",
            "worker-*.inc",
        ],
    ),
    ("sconf", &["mox.conf", "moxsubmit.conf"]),
    (
        "jsonc",
        &[
            "tsconfig.json",
            "tsconfig.*.json",
            "jsconfig.json",
            "devcontainer.json",
            ".devcontainer.json",
            ".eslintrc.json",
            ".vscode/*.json",
        ],
    ),
    ("toml", &["Pipfile"]),
];

impl Format {
    /// The format that the name of `path` suggests: a well-known one such as `pkg.conf`, or else
    /// its extension.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Format> {
        well_known(path.as_ref()).or_else(|| Self::from_extension(path))
    }
}

fn well_known(path: &Path) -> Option<Format> {
    let name = path.file_name()?.to_str()?;
    let matches = |pattern: &&str| {
        let (folder, pattern) = pattern.rsplit_once('/').unwrap_or(("", pattern));
        let is_named = match pattern.split_once('*') {
            Some((start, end)) => name.strip_prefix(start).is_some_and(|rest| rest.ends_with(end)),
            None => name == pattern,
        };
        is_named && path.parent().is_some_and(|parent| parent.ends_with(folder))
    };
    WELL_KNOWN.iter().find(|(_, names)| names.iter().any(matches))?.0.parse().ok()
}

fn detected() -> Vec<Format> {
    Format::ALL.iter().copied().filter(|format| format.is_detected()).collect()
}

/// The one file or text of a loader.
pub(crate) struct Only {
    pub input: Input,
    pub format: Format,
    /// The other formats that fit, if the format was guessed.
    pub rivals: Vec<Format>,
    pub exists: bool,
}

impl Loader {
    /// Reads `source`, in the format `own` if that is given.
    pub(super) fn read_source(
        &self,
        source: &Arc<Source>,
        own: Option<Format>,
        host: &dyn Host,
    ) -> Result<(Format, Document)> {
        let (format, detection) = self.choose(source, own, host)?;
        let document = match detection {
            Some(detection) => detection.read(format.language(), source, &self.options, host),
            None => format.language().read(source, &self.options, host),
        };
        Ok((format, document?))
    }

    fn choose(
        &self,
        source: &Arc<Source>,
        own: Option<Format>,
        host: &dyn Host,
    ) -> Result<(Format, Option<Detection>)> {
        if let Some(told) = own.or(self.format) {
            return Ok((told, None));
        }
        let path = Path::new(source.name());
        let (named, extension) = (well_known(path), Format::from_extension(path));
        // A relative such as JSONC also words the errors of a file that is meant to be in it.
        let fits =
            |named: &Format| extension.is_some() || named.language().accepts(source, &self.options);
        if let Some(format) = named.filter(fits).or(extension) {
            return Ok((format, None));
        }
        let formats = detected();
        let candidates: Vec<_> =
            formats.iter().map(|format| (format.name(), format.language())).collect();
        let detection = confval::detect(&candidates, source, &self.options, host)?;
        Ok((formats[detection.format], Some(detection)))
    }

    pub(crate) fn only_input(&self, environment: &Environment) -> Result<Only> {
        let (input, own) = match (<[_; 1]>::try_from(self.inputs()?), self.layers.as_slice()) {
            (Ok([only]), _) => only,
            (Err(_), [Layer::OptionalFile(path)]) => return self.new_file(path),
            (Err(_), _) => {
                return Err(Error::new(ErrorKind::Usage, "this takes exactly one file or text"));
            }
        };
        let source = Source::decode(input.clone(), &self.options.limits)?;
        let (format, detection) = self.with_host(input.path.as_deref(), environment, |host| {
            self.choose(&source, own, host)
        })?;
        let rivals = detection.iter().flat_map(|detection| &detection.rivals);
        let rivals = rivals.map(|&index| detected()[index]).collect();
        Ok(Only { input, format, rivals, exists: true })
    }

    /// Runs `work` with the format of `input`, the others that fit it, and what it is read with.
    #[doc(hidden)]
    pub fn with_input<T>(
        &self,
        input: &Input,
        work: impl FnOnce(Format, &[Format], &confval::ReadOptions, &dyn Host) -> T,
    ) -> Result<T> {
        let environment = self.read_env_files()?;
        let only = self.clone().only(input.clone(), None).only_input(&environment)?;
        self.with_host(input.path.as_deref(), &environment, |host| {
            Ok(work(only.format, &only.rivals, &self.options, host))
        })
    }

    fn new_file(&self, path: &Path) -> Result<Only> {
        let format = self.format.or_else(|| Format::from_path(path)).ok_or_else(|| {
            let message = format!("cannot tell the format of the new file {}", path.display());
            Error::new(ErrorKind::Ambiguous, message).with_hint("name it with --from")
        })?;
        let braces = Writer::new(format).write(&Map::new().into())?.text;
        let needs_braces = !format.language().accepts(&Source::verbatim("", ""), &self.options);
        let input = Input::file(path, if needs_braces { braces.into() } else { Vec::new() });
        Ok(Only { input, format, rivals: Vec::new(), exists: false })
    }
}
