//! Finding the files that a loader's layers stand for.

use super::{Layer, Loader};
use crate::{Error, ErrorKind, Format, Result};
use confval::Input;
use confval::host::read_file;
use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};

impl Loader {
    /// The content of each layer, with the format that it was added in.
    pub(super) fn inputs(&self) -> Result<Vec<(Input, Option<Format>)>> {
        let mut inputs = Vec::new();
        for layer in &self.layers {
            if let Layer::Text(input) = layer {
                inputs.push((Input::clone(input), None));
            }
            for (path, format) in self.files_of(layer)? {
                inputs.push((read_file(&*self.host, &path, &self.options.limits)?, format));
            }
        }
        Ok(inputs)
    }

    fn files_of(&self, layer: &Layer) -> Result<Vec<(PathBuf, Option<Format>)>> {
        let mut files = Vec::new();
        let mut add = |found: Option<PathBuf>, stem: &Path, format: Option<Format>| -> Result<()> {
            let extension = found.as_deref().and_then(Path::extension).map(PathBuf::from);
            files.extend(found.map(|path| (path, format)));
            for profile in &self.profiles {
                let stem = stem.with_added_extension(profile);
                let twin = extension.as_ref().map(|own| stem.with_added_extension(own));
                files.extend(match twin.filter(|twin| self.exists(twin)) {
                    Some(twin) => Some((twin, format)),
                    None => self.find_one(&stem)?.map(|path| (path, None)),
                });
            }
            Ok(())
        };
        match layer {
            Layer::Text(_) => {}
            Layer::File(path, format) => {
                add(Some(path.clone()), &path.with_extension(""), *format)?
            }
            Layer::OptionalFile(path) => {
                add(
                    Some(path.clone()).filter(|path| self.exists(path)),
                    &path.with_extension(""),
                    None,
                )?;
            }
            Layer::Find(name) => {
                let (found, stem) = self.find_named(name)?;
                add(Some(found.ok_or_else(|| self.not_found(name))?), &stem, None)?;
            }
            Layer::OptionalFind(name) => {
                let (found, stem) = self.find_named(name)?;
                add(found, &stem, None)?;
            }
            Layer::InConfigFolders(stem) => {
                for folder in self.config_folders() {
                    let (found, stem) = self.find_named(&folder.join(stem))?;
                    add(found, &stem, None)?;
                }
            }
        }
        Ok(files)
    }

    /// The folders where this platform keeps configuration, the user's own last.
    fn config_folders(&self) -> Vec<PathBuf> {
        let variable = |name| self.host.env(name).filter(|value| !value.is_empty());
        let folder = |name| variable(name).map(PathBuf::from).filter(|path| path.has_root());
        if cfg!(windows) {
            return ["PROGRAMDATA", "APPDATA"].into_iter().filter_map(folder).collect();
        }
        let shared = variable("XDG_CONFIG_DIRS").unwrap_or("/etc/xdg".into());
        let shared = shared.to_string_lossy();
        // The list has its most important folder first.
        let shared = shared.rsplit(':').map(PathBuf::from).filter(|path| path.has_root());
        let in_home = |path| folder("HOME").map(|home| home.join(path));
        let mut folders: Vec<PathBuf> = vec!["/etc".into()];
        let own = [
            in_home("Library/Application Support").filter(|_| cfg!(target_os = "macos")),
            folder("XDG_CONFIG_HOME").or(in_home(".config")),
        ];
        for next in shared.chain(own.into_iter().flatten()) {
            folders.retain(|earlier| *earlier != next);
            folders.push(next);
        }
        folders
    }

    /// A file that is there but cannot be read counts as there, so that reading it says why.
    fn exists(&self, path: &Path) -> bool {
        !self.host.locate(path).is_err_and(|error| {
            matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory)
        })
    }

    /// The file that `name` stands for, with or without its extension, and the stem of its profiles.
    fn find_named(&self, name: &Path) -> Result<(Option<PathBuf>, PathBuf)> {
        let is_known = |own: &OsStr| self.extensions().iter().any(|known| own == *known);
        Ok(match self.find_one(name)? {
            None if name.extension().is_some_and(is_known) && self.exists(name) => {
                (Some(name.into()), name.with_extension(""))
            }
            found => (found, name.into()),
        })
    }

    fn find_one(&self, stem: &Path) -> Result<Option<PathBuf>> {
        let paths =
            self.extensions().into_iter().map(|extension| stem.with_added_extension(extension));
        let mut found: Vec<PathBuf> = paths.filter(|path| self.exists(path)).collect();
        // Earlier releases did not look for these, so they must not make a choice ambiguous.
        let is_usual = |path: &PathBuf| {
            let is_late = |own: &&str| path.extension().is_some_and(|it| it == *own);
            ["json5", "nats"]
                .into_iter()
                .find(is_late)
                .is_none_or(|late| self.parsers.iter().any(|(own, _)| own == late))
        };
        if found.iter().any(is_usual) {
            found.retain(is_usual);
        }
        let mut found = found.into_iter();
        match (found.next(), found.next()) {
            (Some(first), Some(second)) => {
                let message = format!("both {} and {} exist", first.display(), second.display());
                Err(Error::new(ErrorKind::Ambiguous, message)
                    .with_hint("remove or rename one of them"))
            }
            (only, _) => Ok(only),
        }
    }

    fn not_found(&self, stem: &Path) -> Error {
        Error::new(ErrorKind::Io, format!("there is no file {}.*", stem.display()))
            .with_hint(format!("tried .{}", self.extensions().join(", .")))
    }

    fn extensions(&self) -> Vec<&str> {
        let mut all: Vec<&str> = Format::extensions().chain(["conf"]).collect();
        for (own, _) in &self.parsers {
            if !all.contains(&own.as_str()) {
                all.push(own);
            }
        }
        all
    }
}

/// `path` without the `.*` that may stand for any extension.
pub(super) fn stem(path: &Path) -> PathBuf {
    match path.extension() {
        Some(extension) if extension == "*" => path.with_extension(""),
        _ => path.into(),
    }
}
