//! Finding the files that a loader's layers stand for.

use super::{Content, Layer, Loader, Location};
use crate::{Error, ErrorKind, FileOptions, Format, Result};
use confval::Input;
use std::ffi::OsStr;
use std::io;
use std::path::{Path, PathBuf};

/// The file that a layer names, if it exists, and the stem that its profiles are found by.
type MainFile = (Option<PathBuf>, PathBuf);

impl Loader {
    /// The content of each file and text, in the order of the layers.
    pub(super) fn contents(&self) -> Result<Vec<Content>> {
        let mut contents = Vec::new();
        for layer in &self.layers {
            if let Location::Text(input) = &layer.location {
                contents.push(self.content(Input::clone(input), layer.options.clone()));
            }
            for (path, options) in self.files_of(layer)? {
                contents.push(self.content(self.reader.input(&path)?, options));
            }
        }
        Ok(contents)
    }

    /// The files of `layer`, each followed by its profiles.
    fn files_of(&self, layer: &Layer) -> Result<Vec<(PathBuf, FileOptions)>> {
        let mut files = Vec::new();
        for (main, stem) in self.main_files(&layer.location)? {
            let extension = main.as_deref().and_then(Path::extension).map(PathBuf::from);
            files.extend(main.map(|path| (path, layer.options.clone())));

            for profile in &self.profiles {
                let stem = stem.with_added_extension(profile);
                let twin = extension.as_ref().map(|own| stem.with_added_extension(own));
                if let Some(twin) = twin.filter(|twin| self.exists(twin)) {
                    files.push((twin, layer.options.clone()));
                } else if let Some(other) = self.find_one(&stem)? {
                    files.push((other, FileOptions { format: None, ..layer.options.clone() }));
                }
            }
        }
        Ok(files)
    }

    fn main_files(&self, location: &Location) -> Result<Vec<MainFile>> {
        Ok(match location {
            Location::Text(_) => Vec::new(),
            Location::File(path) => vec![(Some(path.clone()), path.with_extension(""))],
            Location::OptionalFile(path) => {
                vec![(self.exists(path).then(|| path.clone()), path.with_extension(""))]
            }
            Location::Find(name) => match self.find_named(name)? {
                (None, _) => return Err(self.not_found(name)),
                main => vec![main],
            },
            Location::OptionalFind(name) => vec![self.find_named(name)?],
            Location::InConfigFolders(stem) => {
                let folders = self.config_folders().into_iter();
                folders.map(|folder| self.find_named(&folder.join(stem))).collect::<Result<_>>()?
            }
        })
    }

    /// The folders where this platform keeps configuration, the user's own last.
    fn config_folders(&self) -> Vec<PathBuf> {
        let variable = |name| self.reader.host.env(name).filter(|value| !value.is_empty());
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
        !self.reader.host.locate(path).is_err_and(|error| {
            matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory)
        })
    }

    /// The file that `name` stands for, with or without its extension, and the stem of its profiles.
    fn find_named(&self, name: &Path) -> Result<MainFile> {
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
