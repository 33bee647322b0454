//! Finding the files that may import a file.

use crate::workspace::{Analysis, Buffer, Workspace};
use confval::host::{encoding, folder_of, read_file};
use confval::{Limits, SystemHost};
use confx_core::Format;
use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

/// How many names in the editor's folders are looked at.
const MAX_NAMES: usize = 1_000_000;

/// Folders that tools fill. One that holds a `CACHEDIR.TAG`, as Cargo's `target` does, is another.
const GENERATED: [&str; 4] = [".git", ".hg", ".jj", "node_modules"];

/// The other files that hold `name` and may share it with `home`: the open ones, the imported ones,
/// and those in the editor's folders that may be in the same format.
pub fn neighbours(
    workspace: &Workspace,
    analysis: &Analysis,
    home: &Path,
    name: &str,
) -> Result<Vec<Buffer>, String> {
    let is_alike = |file: &Path| {
        let is_vague =
            file.extension().is_some_and(|it| it == "conf" || it == "cfg" || it == "inc");
        let is_named = Format::from_extension(file) == Some(analysis.format);
        is_vague || is_named || file.extension() == home.extension()
    };
    let folders = workspace.folders.iter().cloned().chain([folder_of(home).into()]);
    let mut files = files_below(folders.collect(), is_alike)?;
    let imports = analysis.document().into_iter().flat_map(|document| &document.imports);
    files.extend(imports.filter_map(|import| analysis.real(import)));
    files.extend(workspace.buffers.iter().filter_map(|buffer| buffer.real.clone()));
    let buffer = |file: PathBuf| {
        workspace.buffers.of_file(&file).cloned().or_else(|| {
            let input = read_file(&SystemHost::new(), &file, &Limits::default()).ok()?;
            Some(Buffer::new(input.name, Some(file), &encoding::readable(&input.bytes)))
        })
    };
    let others = files.into_iter().filter(|file| analysis.buffer.real.as_ref() != Some(file));
    Ok(others.filter_map(buffer).filter(|buffer| buffer.text.contains(name)).collect())
}

/// The real paths of the `wanted` files. Links are followed, since dotfiles are often kept so.
fn files_below(
    mut folders: Vec<PathBuf>,
    wanted: impl Fn(&Path) -> bool,
) -> Result<BTreeSet<PathBuf>, String> {
    let (mut found, mut seen, mut names) = (BTreeSet::new(), HashSet::new(), 0);
    while let Some(folder) = folders.pop() {
        if !seen.insert(folder.clone()) {
            continue;
        }
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            names += 1;
            if names > MAX_NAMES {
                return Err(format!(
                    "the editor's folders hold over {MAX_NAMES} files, too many to search for importers"
                ));
            }
            let (path, Ok(kind)) = (entry.path(), entry.file_type()) else { continue };
            let real = if kind.is_symlink() {
                path.canonicalize().unwrap_or_default()
            } else {
                path.clone()
            };
            if kind.is_dir() || (kind.is_symlink() && real.is_dir()) {
                let is_generated = GENERATED.iter().any(|name| path.ends_with(name));
                folders
                    .extend((!is_generated && !real.join("CACHEDIR.TAG").exists()).then_some(real));
            } else if wanted(&path) && real.is_file() {
                found.insert(real);
            }
        }
    }
    Ok(found)
}
