//! Wildcards in import paths, matched through a host so that a sandbox sees every folder read.

use super::wildcard::Wildcard;
use super::{Host, is_missing};
use std::io;
use std::path::{Component, Path, PathBuf};

/// No file system has longer names, and matching one is quadratic in this.
const MAX_NAME: usize = 255;

/// The files and folders that match `pattern`, taken from `base`, in the order of their bytes.
///
/// Each name looked at is paid for from `budget`, since `*/../*/../*` multiplies.
pub(crate) fn expand_pattern(
    host: &dyn Host,
    base: &Path,
    pattern: &Path,
    budget: &mut usize,
) -> io::Result<Vec<PathBuf>> {
    let mut spend = |cost: usize| {
        let spent = || io::Error::other("its wildcards pass the limit on names to look at");
        *budget = budget.checked_sub(cost).ok_or_else(spent)?;
        io::Result::Ok(())
    };
    // Only a folder can match such an end, which the components of a path leave out.
    if matches!(pattern.as_os_str().as_encoded_bytes(), [.., b'/'] | [.., b'/', b'.']) {
        return Ok(Vec::new());
    }
    let mut found = vec![base.to_path_buf()];
    for part in pattern.components() {
        let bytes = part.as_os_str().as_encoded_bytes();
        let is_name = matches!(part, Component::Normal(_));
        if !is_name || !bytes.iter().any(|byte| b"*?[\\".contains(byte)) {
            spend(found.len())?;
            found.iter_mut().for_each(|path| path.push(part));
            continue;
        }
        if bytes.len() > MAX_NAME {
            let why = format!("its wildcards pass the limit of {MAX_NAME} bytes in a name");
            return Err(io::Error::other(why));
        }
        let wildcard = Wildcard::new(bytes);
        let mut matches = Vec::new();
        for folder in found {
            let mut names = match host.list_exact(&Path::new(".").join(&folder)) {
                Err(error) if is_missing(&error) => Vec::new(),
                listed => listed?,
            };
            // Opening a folder costs about as much as reading ten names.
            spend(names.len() + 10)?;
            names.retain(|name| wildcard.matches(name.as_encoded_bytes()));
            matches.extend(names.iter().map(|name| folder.join(name)));
        }
        found = matches;
    }
    spend(found.len() * 10)?;
    found.retain(|path| !host.locate(path).is_err_and(|error| is_missing(&error)));
    found.sort_by(|a, b| a.as_os_str().as_encoded_bytes().cmp(b.as_os_str().as_encoded_bytes()));
    Ok(found)
}
