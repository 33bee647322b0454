//! Choosing a file's format: as told, by a well-known name, by its extension, or by its content.

use super::Loader;
use crate::detect::{Detection, detect};
use crate::{Format, Host, Result};
use confval::{Document, Purpose, ReadOptions, Source};
use std::path::Path;
use std::sync::Arc;

/// The names that tell a file's format, by the name of that format. `*` stands for any text.
const WELL_KNOWN: [(&str, &[&str]); 5] = [
    (
        "ucl",
        &[
            "pkg.conf",
            "FreeBSD.conf",
            "hikari.conf",
            "+MANIFEST",
            "+COMPACT_MANIFEST",
            "rspamd.conf",
            "rspamd.conf.local",
            "rspamd.conf.override",
            "worker-*.inc",
        ],
    ),
    ("nats", &["nats.conf", "nats-*.conf"]),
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

pub(super) fn detected() -> Vec<Format> {
    Format::ALL.iter().copied().filter(|format| format.is_detected()).collect()
}

impl Loader {
    /// Reads `source`, in the format `own` if that is given.
    pub(crate) fn read_source(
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

    pub(super) fn choose(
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
        let fits = |named: &Format| extension.is_some() || self.accepts(*named, source);
        if let Some(format) = named.filter(fits).or(extension) {
            return Ok((format, None));
        }
        let formats = detected();
        let candidates: Vec<_> =
            formats.iter().map(|format| (format.name(), format.language())).collect();
        let detection = detect(&candidates, source, &self.options, host)?;
        Ok((formats[detection.format], Some(detection)))
    }

    /// Whether `source` has no syntax error in `format`.
    pub(super) fn accepts(&self, format: Format, source: &Arc<Source>) -> bool {
        let options = &ReadOptions { limits: self.options.limits.clone(), ..Default::default() };
        format.language().parse(source, options, &confval::host::Nothing, Purpose::Tree).is_ok()
    }
}
