use crate::{Error, ErrorKind, Result};
use confval::host::{folder_of, reason};
use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

/// Replaces the file at `path`, so that a full disk or a kill leaves the old content whole.
///
/// A symbolic link is followed, and the file keeps its mode and owner. Another hard link to the
/// file keeps the old content. A device or a pipe is simply written to.
pub fn write_atomically(path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Result<()> {
    let path = path.as_ref();
    replace(path, content.as_ref()).map_err(|error| {
        let why = match error.kind() {
            io::ErrorKind::NotFound => "its folder does not exist".into(),
            _ => reason(&error),
        };
        Error::new(ErrorKind::Io, format!("cannot write {}: {why}", path.display()))
    })
}

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let old = match fs::metadata(path) {
        Ok(old) if !old.is_file() => return fs::write(path, content),
        // Renaming asks only the folder's permission, so the file's own is asked here.
        Ok(old) => File::options().append(true).open(path).map(|_| Some(old))?,
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = follow_links(path);
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    if old.is_none() {
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    }
    let mut new = builder.prefix(".confx-").tempfile_in(folder_of(&target))?;
    new.as_file_mut().write_all(content)?;
    if let Some(old) = old {
        keep_owner(new.as_file(), &old)?;
        new.as_file().set_permissions(old.permissions())?;
    }
    new.as_file().sync_all()?;
    new.persist(target)?;
    Ok(())
}

/// The file that `path` leads to, which need not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    let next = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.into()), next).take(MOST_LINKS + 1).last().unwrap_or_default()
}

#[cfg(unix)]
fn keep_owner(new: &File, old: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let current = new.metadata()?;
    let changed = |now: u32, wanted: u32| (now != wanted).then_some(wanted);
    match (changed(current.uid(), old.uid()), changed(current.gid(), old.gid())) {
        (None, None) => Ok(()),
        (user, group) => {
            fchown(new, user, group).map_err(|_| io::Error::other("its owner cannot be kept"))
        }
    }
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}
