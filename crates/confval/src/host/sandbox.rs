use super::Host;
use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::{fmt, io};

/// How many symbolic links one path may lead through, as on Linux.
const MAX_LINKS: usize = 40;

/// Another host with its environment hidden and its files confined to one folder.
pub struct Sandbox {
    inner: Arc<dyn Host>,
    /// The paths that the caller spelt, which may take any way in.
    trusted: Vec<PathBuf>,
    root: Option<PathBuf>,
}

#[derive(Debug)]
struct Outside;

impl Sandbox {
    /// Confines `inner` to `folder`. If that cannot be found, every file is outside.
    pub fn new(inner: Arc<dyn Host>, folder: &Path) -> Self {
        Self { trusted: vec![folder.into()], root: inner.locate(folder).ok(), inner }
    }

    /// Lets a path start with any of the caller's own `paths` that leads inside.
    pub fn trusting(mut self, paths: impl IntoIterator<Item = PathBuf>) -> Self {
        for path in paths {
            if self.inner.locate(&path).is_ok_and(|real| self.holds(&real)) {
                self.trusted.push(path);
            }
        }
        self
    }

    pub(crate) fn refused(error: &io::Error) -> bool {
        error.get_ref().is_some_and(|cause| cause.is::<Outside>())
    }

    fn holds(&self, real: &Path) -> bool {
        self.root.as_ref().is_some_and(|root| real.starts_with(root))
    }

    /// Where `path` leads from `real`, if every step stays inside or on the way in. Nothing else is
    /// looked at, or `../secret/../inside` and a link to `../secret` would tell what exists there.
    fn walk(&self, mut real: PathBuf, path: &Path, links: &mut usize) -> Option<PathBuf> {
        let root = self.root.as_ref()?;
        // What a link holds is relative to the link, and not to the caller's working folder.
        let trusted = self.trusted.iter().filter(|start| *links == 0 || start.is_absolute());
        let mut rest = path;
        if let Some(start) = trusted.filter(|start| path.starts_with(start)).max() {
            (real, rest) = (self.inner.locate(start).ok()?, path.strip_prefix(start).ok()?);
        }
        let mut components = rest.components();
        while let Some(component) = components.next() {
            let next = real.join(component);
            real = match component {
                Component::CurDir => real,
                Component::ParentDir => real.parent().unwrap_or(&real).into(),
                Component::Prefix(_) | Component::RootDir => self.inner.locate(&next).ok()?,
                Component::Normal(_) if !self.holds(&real) => {
                    root.starts_with(&next).then_some(next)?
                }
                Component::Normal(_) => match self.inner.read_link(&next) {
                    Some(_) if *links == MAX_LINKS => return None,
                    Some(target) => {
                        *links += 1;
                        self.walk(real, &target, links)?
                    }
                    None => match self.inner.locate(&next) {
                        Ok(located) => located,
                        // Some hosts climb back out of a folder that does not exist.
                        Err(_) => {
                            return components
                                .all(|later| later != Component::ParentDir)
                                .then_some(next);
                        }
                    },
                },
            };
        }
        Some(real)
    }
}

impl Host for Sandbox {
    fn vars(&self) -> Vec<(String, String)> {
        self.inner.vars()
    }

    fn locate(&self, path: &Path) -> io::Result<PathBuf> {
        let outside = || io::Error::new(io::ErrorKind::PermissionDenied, Outside);
        let reached = self.walk(self.inner.locate(Path::new("."))?, path, &mut 0);
        if !reached.is_some_and(|real| self.holds(&real)) {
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

    fn list_exact(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        self.inner.list_exact(&self.locate(folder)?)
    }
}

impl fmt::Display for Outside {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("it is outside the sandbox")
    }
}

impl std::error::Error for Outside {}
