use super::Host;
use std::path::{Component, Path, PathBuf};
use std::{fmt, io};

/// Another host with its environment hidden and its files confined to one folder.
pub struct Sandbox<'a> {
    inner: &'a dyn Host,
    /// The folder as the caller spelt it, which is trusted.
    folder: PathBuf,
    root: Option<PathBuf>,
}

#[derive(Debug)]
struct Outside;

impl<'a> Sandbox<'a> {
    /// Confines `inner` to `folder`. If that cannot be found, every file is outside.
    pub fn new(inner: &'a dyn Host, folder: &Path) -> Self {
        Self { inner, folder: folder.into(), root: inner.locate(folder).ok() }
    }

    pub(crate) fn refused(error: &io::Error) -> bool {
        error.get_ref().is_some_and(|cause| cause.is::<Outside>())
    }

    fn holds(&self, real: &Path) -> bool {
        self.root.as_ref().is_some_and(|root| real.starts_with(root))
    }

    /// Whether every step of `path` stays inside or on the way in. Checking only its end would
    /// tell a file which outside folders exist, by `../secret/../inside`.
    fn stays_inside(&self, path: &Path) -> bool {
        let trusted = path.strip_prefix(&self.folder).map(|rest| (self.folder.as_path(), rest));
        let (start, rest) = trusted.unwrap_or((Path::new("."), path));
        let Ok(mut real) = self.inner.locate(start) else { return false };
        let mut has_descended = false;
        for component in rest.components() {
            let on_the_way = self.root.as_ref().is_some_and(|root| root.starts_with(&real));
            if component == Component::ParentDir
                && has_descended
                && !on_the_way
                && !self.holds(&real)
            {
                return false;
            }
            has_descended |= matches!(component, Component::Normal(_));
            match self.inner.locate(&real.join(component)) {
                Ok(next) => real = next,
                Err(_) => break,
            }
        }
        self.holds(&real)
    }
}

impl Host for Sandbox<'_> {
    fn vars(&self) -> Vec<(String, String)> {
        self.inner.vars()
    }

    fn locate(&self, path: &Path) -> io::Result<PathBuf> {
        let outside = || io::Error::new(io::ErrorKind::PermissionDenied, Outside);
        if !self.stays_inside(path) {
            return Err(outside());
        }
        Some(self.inner.locate(path)?).filter(|real| self.holds(real)).ok_or_else(outside)
    }

    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        self.inner.read(&self.locate(path)?, most)
    }

    fn list(&self, folder: &Path) -> io::Result<Vec<String>> {
        self.inner.list(&self.locate(folder)?)
    }
}

impl fmt::Display for Outside {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("it is outside the sandbox")
    }
}

impl std::error::Error for Outside {}
