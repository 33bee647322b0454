//! Replacing a file so that nothing is lost: not its content, its rights, or another's edit.

use crate::{Error, ErrorKind, Result};
use confval::error::Flag;
use confval::host::{folder_of, reason};
use std::fs::{self, File, Metadata, TryLockError};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// As many links as Linux follows.
const MAX_LINKS: usize = 40;
const MAX_WAIT: Duration = Duration::from_secs(60);
/// A wait for a lock is reported once it is this long.
const NOTICEABLE_WAIT: Duration = Duration::from_millis(300);

/// Why a file that may be written to cannot be replaced.
#[derive(Debug)]
struct Irreplaceable(String);

impl std::fmt::Display for Irreplaceable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Irreplaceable {}

fn irreplaceable(kind: io::ErrorKind, why: impl Into<String>) -> io::Error {
    io::Error::new(kind, Irreplaceable(why.into()))
}

/// Replaces the file at `path`, so that a full disk or a kill leaves the old content whole.
///
/// A symbolic link is followed, and the file keeps its mode, owner, access control list and
/// extended attributes. Another hard link to the file keeps the old content. A device, a pipe or
/// an open descriptor such as `/dev/fd/3` is simply written to.
pub fn write_atomically(path: impl AsRef<Path>, content: impl AsRef<[u8]>) -> Result<()> {
    let path = path.as_ref();
    replace(path, content.as_ref()).map_err(|error| failure(path, error))
}

/// Saves an edit: as [`write_atomically`] does, or else into the file itself.
pub(crate) fn save(path: &Path, content: &[u8], is_atomic: bool) -> Result<()> {
    let saved = if is_atomic || !path.is_file() {
        replace(path, content)
    } else {
        overwrite(path, content)
    };
    saved.map_err(|error| {
        let does = " writes into the file itself, where a kill may leave it half-written";
        let hint =
            why_irreplaceable(&error).map(|_| confval::phrase![Flag::new("no-atomic"), does]);
        failure(path, error).or_hint(hint)
    })
}

fn why_irreplaceable(error: &io::Error) -> Option<&Irreplaceable> {
    error.get_ref()?.downcast_ref()
}

fn failure(path: &Path, error: io::Error) -> Error {
    let why = match (error.kind(), why_irreplaceable(&error)) {
        (_, Some(why)) => format!("it cannot be replaced, as {why}"),
        (io::ErrorKind::NotFound, _) if !is_descriptor(path) => "its folder does not exist".into(),
        _ => reason(&error),
    };
    Error::new(ErrorKind::Io, format!("cannot write {}: {why}", path.display())).caused_by(error)
}

/// What the file grows by is written first, so that a full disk leaves the old content whole.
fn overwrite(path: &Path, content: &[u8]) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let old_length = file.seek(SeekFrom::End(0))?;
    let (head, growth) = content.split_at(content.len().min(old_length as usize));
    file.write_all(growth)
        .and_then(|()| file.sync_all())
        .inspect_err(|_| _ = file.set_len(old_length))?;
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(content.len() as u64)?;
    file.sync_all()
}

/// Keeps other editors of `path` waiting for as long as the result lives.
///
/// The lock is the folder's, since the file itself is replaced, and may not exist yet. Where a
/// folder cannot be locked, the comparison before each write still refuses most lost updates.
pub(crate) fn lock(path: &Path, on_wait: fn(&Path)) -> Result<Option<File>> {
    let Ok(folder) = File::open(folder_of(&target(path))) else { return Ok(None) };
    let (start, mut on_wait) = (Instant::now(), Some(on_wait));
    while let Err(TryLockError::WouldBlock) = folder.try_lock() {
        if let Some(report) = on_wait.take_if(|_| start.elapsed() > NOTICEABLE_WAIT) {
            report(path);
        }
        if start.elapsed() > MAX_WAIT {
            let message = format!("another program keeps the folder of {} locked", path.display());
            return Err(Error::new(ErrorKind::Io, message));
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    Ok(Some(folder))
}

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    if is_descriptor(path) {
        // It may lead to a log, which must be neither replaced nor cut short.
        return File::options().append(true).open(path)?.write_all(content);
    }
    let old = match fs::metadata(path) {
        Ok(old) if !old.is_file() => return fs::write(path, content),
        // Renaming asks only the folder's permission, so the file's own is asked here.
        Ok(old) => File::options().append(true).open(path).map(|_| Some(old))?,
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = target(path);
    let (mut new, temporary) =
        create_beside(&target, old.is_some()).map_err(|error| match error.kind() {
            kind @ (io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem)
                if old.is_some() =>
            {
                irreplaceable(kind, "its folder is read-only")
            }
            _ => error,
        })?;
    let mut fill = || {
        new.write_all(content)?;
        if let Some(old) = &old {
            keep_owner(&new, old)?;
            keep_attributes(&target, &temporary)?;
            new.set_permissions(old.permissions())?;
        }
        new.sync_all()?;
        fs::rename(&temporary, &target).map_err(|error| match error.kind() {
            kind @ (io::ErrorKind::ResourceBusy | io::ErrorKind::CrossesDevices) => {
                irreplaceable(kind, "it is a mount point")
            }
            _ => error,
        })
    };
    fill().inspect_err(|_| _ = fs::remove_file(&temporary))?;
    // The new content is in place by now, and not every system can sync a folder.
    let _ = File::open(folder_of(&target)).and_then(|folder| folder.sync_all());
    Ok(())
}

/// A new file in the folder of `target`. A private one is closed to others until it has its rights.
fn create_beside(target: &Path, is_private: bool) -> io::Result<(File, PathBuf)> {
    use std::hash::{BuildHasher, RandomState};
    let mut options = File::options();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, if is_private { 0o600 } else { 0o666 });
    let name = format!(".confx-{:016x}", RandomState::new().hash_one(is_private));
    let path = folder_of(target).join(name);
    Ok((options.open(&path)?, path))
}

/// `path`, then each path that its links lead to.
fn links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let next = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.into()), next).take(MAX_LINKS + 1)
}

/// The file that `path` leads to, which need not exist yet.
fn target(path: &Path) -> PathBuf {
    links(path).last().unwrap_or_default()
}

fn is_descriptor(path: &Path) -> bool {
    let is_table = |folder: PathBuf| {
        folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
    };
    links(path).any(|link| folder_of(&link).canonicalize().is_ok_and(is_table))
}

#[cfg(unix)]
fn keep_owner(new: &File, old: &Metadata) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    let current = new.metadata()?;
    let changed = |now: u32, wanted: u32| (now != wanted).then_some(wanted);
    match (changed(current.uid(), old.uid()), changed(current.gid(), old.gid())) {
        (None, None) => Ok(()),
        (user, group) => fchown(new, user, group)
            .map_err(|error| irreplaceable(error.kind(), "its owner cannot be kept")),
    }
}

/// Gives `new` just the extended attributes of `old`, among which is the access control list.
#[cfg(unix)]
fn keep_attributes(old: &Path, new: &Path) -> io::Result<()> {
    let names = [old, new].into_iter().flat_map(xattr::list).flatten();
    // The kernel keeps these two in step with the content.
    for name in names.filter(|name| name != "security.ima" && name != "security.evm") {
        let copy = |wanted: Option<Vec<u8>>| match wanted {
            _ if xattr::get(new, &name)? == wanted => Ok(()),
            Some(value) => xattr::set(new, &name, &value),
            None => xattr::remove(new, &name),
        };
        xattr::get(old, &name).and_then(copy).map_err(|error| {
            irreplaceable(error.kind(), format!("its attribute {} cannot be kept", name.display()))
        })?;
    }
    Ok(())
}

#[cfg(not(unix))]
fn keep_owner(_: &File, _: &Metadata) -> io::Result<()> {
    Ok(())
}

#[cfg(not(unix))]
fn keep_attributes(_: &Path, _: &Path) -> io::Result<()> {
    Ok(())
}
