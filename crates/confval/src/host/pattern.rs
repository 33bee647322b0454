//! Wildcards in import paths, matched through a host so that a sandbox sees every folder read.

use super::{Host, is_missing};
use glob::{MatchOptions, Pattern};
use std::io;
use std::path::{Path, PathBuf};

/// The files that match `pattern`, taken from `base`, in sorted order.
///
/// Each name looked at is paid for from `budget`, since `*/../*/../*` multiplies.
pub(crate) fn expand_pattern(
    host: &dyn Host,
    base: &Path,
    pattern: &Path,
    budget: &mut usize,
) -> io::Result<Vec<PathBuf>> {
    let options = MatchOptions { require_literal_leading_dot: true, ..MatchOptions::new() };
    let mut spend = |cost: usize| {
        let spent = || io::Error::other("its wildcards pass the limit on names to look at");
        *budget = budget.checked_sub(cost).ok_or_else(spent)?;
        io::Result::Ok(())
    };
    let mut found = vec![base.to_path_buf()];
    for part in pattern {
        let text = part.to_string_lossy();
        if !text.contains(['*', '?', '[']) {
            spend(found.len())?;
            found.iter_mut().for_each(|path| path.push(part));
            continue;
        }
        let wildcard = wildcard(&text)?;
        let mut matches = Vec::new();
        for folder in found {
            let mut names = match host.list(&Path::new(".").join(&folder)) {
                Err(error) if is_missing(&error) => Vec::new(),
                listed => listed?,
            };
            // Opening a folder costs about as much as reading ten names.
            spend(names.len() + 10)?;
            names.retain(|name| wildcard.matches_with(name, options));
            names.sort();
            matches.extend(names.iter().map(|name| folder.join(name)));
        }
        found = matches;
    }
    spend(found.len() * 10)?;
    found.retain(|path| !host.locate(path).is_err_and(|error| is_missing(&error)));
    Ok(found)
}

fn wildcard(text: &str) -> io::Result<Pattern> {
    // As in a shell, `**` is no more than `*`.
    let mut chars: Vec<char> = text.chars().collect();
    chars.dedup_by(|a, b| *a == '*' && *b == '*');
    // The matcher backtracks, so its time grows steeply with the number of stars.
    if chars.len() > 255 || chars.iter().filter(|&&c| c == '*').count() > 8 {
        return Err(io::Error::other("its wildcards pass the limit of 8 stars in a name"));
    }
    Pattern::new(&String::from_iter(chars)).map_err(|error| io::Error::other(error.msg))
}
