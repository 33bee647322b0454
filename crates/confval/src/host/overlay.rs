//! A host that adds variables and unsaved files to another host.

use super::{Host, Secrets, folder_of, is_missing};
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

type Watcher = dyn Fn(&Path) + Send + Sync;

/// Another host, with whatever the caller lays over it. A new overlay changes nothing.
pub struct Overlay {
    inner: Arc<dyn Host>,
    variables: Vec<(String, String)>,
    default_environment: BTreeMap<String, String>,
    /// The content that replaces each file, by the file's real path.
    files: BTreeMap<PathBuf, Arc<[u8]>>,
    secrets: Option<Arc<Secrets>>,
    watcher: Option<Box<Watcher>>,
}

impl Overlay {
    /// An empty overlay on `inner`.
    pub fn new(inner: Arc<dyn Host>) -> Self {
        Self {
            inner,
            variables: Vec::new(),
            default_environment: BTreeMap::new(),
            files: BTreeMap::new(),
            secrets: None,
            watcher: None,
        }
    }

    /// Supplies variables, as `--var` does. They win over those of the inner host.
    pub fn with_variables(self, variables: Vec<(String, String)>) -> Self {
        Self { variables, ..self }
    }

    /// Adds environment variables, as an env file does. The inner host's environment wins.
    pub fn with_default_environment(self, default_environment: BTreeMap<String, String>) -> Self {
        Self { default_environment, ..self }
    }

    /// Gives the file at `path` this content. The file and its directory need not exist.
    pub fn with_file(mut self, path: &Path, content: Arc<[u8]>) -> Self {
        self.files.insert(self.real_path(path), content);
        self
    }

    /// Hands out labels in place of the environment's values, and keeps the values in `secrets`.
    pub fn with_secrets(self, secrets: Option<Arc<Secrets>>) -> Self {
        Self { secrets, ..self }
    }

    /// Calls `watcher` with the real path of each file before it is read, of each directory before
    /// it is listed, and of each file that is missing. Pipes and devices are then refused, since
    /// they cannot be watched.
    pub fn with_watcher(self, watcher: impl Fn(&Path) + Send + Sync + 'static) -> Self {
        Self { watcher: Some(Box::new(watcher)), ..self }
    }

    /// The real path that `path` has, or would have if it existed.
    fn real_path(&self, path: &Path) -> PathBuf {
        let mut missing_names = Vec::new();
        let mut existing = path;
        loop {
            if let Ok(mut real) = self.inner.locate(existing) {
                real.extend(missing_names.iter().rev());
                return real;
            }
            let Some(name) = existing.file_name() else { return path.into() };
            missing_names.push(name);
            existing = folder_of(existing);
        }
    }

    fn revealed<'p>(&self, path: &'p Path) -> Cow<'p, Path> {
        match &self.secrets {
            Some(secrets) => secrets.reveal_path(path).into(),
            None => path.into(),
        }
    }

    fn watch(&self, real: &Path) {
        if let Some(watcher) = &self.watcher {
            watcher(real);
        }
    }

    /// Whether files can go straight to the inner host, without a look at their real paths.
    fn is_transparent(&self) -> bool {
        self.files.is_empty() && self.watcher.is_none()
    }

    /// The names in the directory `real` that lead to the overlay's own files.
    fn own_names_in(&self, real: &Path) -> Vec<OsString> {
        let below = self.files.keys().filter_map(|file| file.strip_prefix(real).ok());
        below.filter_map(|rest| rest.iter().next()).map(OsString::from).collect()
    }
}

impl Host for Overlay {
    fn env(&self, name: &str) -> Option<OsString> {
        let default = || self.default_environment.get(name).map(OsString::from);
        let value = self.inner.env(name).or_else(default)?;
        let Some(secrets) = &self.secrets else { return Some(value) };
        match value.into_string() {
            Ok(text) => Some(secrets.hide(name, text).into()),
            // The evaluator refuses a value that is not UTF-8, and does not quote it.
            Err(bytes) => Some(bytes),
        }
    }

    fn env_names(&self) -> Vec<String> {
        let mut names = self.inner.env_names();
        names.extend(self.default_environment.keys().cloned());
        names
    }

    fn vars(&self) -> Vec<(String, String)> {
        [self.inner.vars(), self.variables.clone()].concat()
    }

    fn locate(&self, path: &Path) -> io::Result<PathBuf> {
        let path = self.revealed(path);
        match self.inner.locate(&path) {
            Err(error) if is_missing(&error) && !self.is_transparent() => {
                let real = self.real_path(&path);
                self.watch(&real);
                let is_own = self.files.keys().any(|file| file.starts_with(&real));
                if is_own { Ok(real) } else { Err(error) }
            }
            located => located,
        }
    }

    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        if self.is_transparent() {
            return self.inner.read(&self.revealed(path), most);
        }
        let real = self.locate(path)?;
        self.watch(&real);
        match self.files.get(&real) {
            Some(content) => Ok(content.to_vec()),
            None => self.inner.read(&real, most),
        }
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<String>> {
        let names = self.list_exact(folder)?;
        Ok(names.iter().map(|name| name.to_string_lossy().into_owned()).collect())
    }

    fn list_exact(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        if self.is_transparent() {
            return self.inner.list_exact(&self.revealed(folder));
        }
        let real = self.locate(folder)?;
        self.watch(&real);
        let mut names = self.own_names_in(&real);
        match self.inner.list_exact(&real) {
            Ok(saved) => names.extend(saved),
            Err(error) if is_missing(&error) && !names.is_empty() => {}
            Err(error) => return Err(error),
        }
        names.sort();
        names.dedup();
        Ok(names)
    }

    fn read_link(&self, path: &Path) -> Option<PathBuf> {
        self.inner.read_link(&self.revealed(path))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::MemoryHost;
    use std::sync::Mutex;

    fn overlay() -> Overlay {
        let saved = MemoryHost::new().with_file("etc/a", "saved").with_env("DIR", "etc");
        Overlay::new(Arc::new(saved))
    }

    fn text(host: &Overlay, path: &str) -> Option<String> {
        String::from_utf8(host.read(path.as_ref(), 100).ok()?).ok()
    }

    #[test]
    fn a_file_replaces_the_saved_one_and_needs_no_directory() {
        let host = overlay()
            .with_file("etc/../etc/a".as_ref(), Arc::from(*b"edited"))
            .with_file("etc/new/b".as_ref(), Arc::from(*b"new"));
        assert_eq!(text(&host, "/etc/a").as_deref(), Some("edited"));
        assert_eq!(text(&host, "etc/new/b").as_deref(), Some("new"));
        assert_eq!(text(&host, "etc/new/c"), None);
        assert_eq!(host.list("etc".as_ref()).unwrap(), ["a", "new"]);
        assert_eq!(host.list("etc/new".as_ref()).unwrap(), ["b"]);
    }

    #[test]
    fn the_real_environment_wins_over_the_defaults() {
        let defaults =
            [("DIR", "var"), ("PORT", "80")].map(|(name, value)| (name.into(), value.into()));
        let host = overlay().with_default_environment(defaults.into());
        assert_eq!(host.env("DIR"), Some("etc".into()));
        assert_eq!(host.env("PORT"), Some("80".into()));
    }

    #[test]
    fn a_hidden_value_still_finds_its_file() {
        let host = overlay().with_secrets(Some(Arc::default()));
        assert_eq!(host.env("DIR"), Some("‹DIR›".into()));
        assert_eq!(text(&host, "‹DIR›/a").as_deref(), Some("saved"));
    }

    #[test]
    fn a_watcher_hears_of_missing_files_too() {
        let seen = Arc::new(Mutex::new(Vec::new()));
        let record = seen.clone();
        let host = overlay().with_watcher(move |path| record.lock().unwrap().push(path.to_owned()));
        assert!(text(&host, "etc/a").is_some() && text(&host, "etc/b").is_none());
        assert_eq!(*seen.lock().unwrap(), [Path::new("/etc/a"), Path::new("/etc/b")]);
    }
}
