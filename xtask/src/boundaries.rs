//! What each part of the source must not know or do, as far as a search for words can tell.

use crate::layers::rust_files;
use anyhow::{Result, ensure};
use std::path::Path;
use xshell::Shell;

/// Words that must not appear in some of the source.
struct Boundary {
    /// The rule, as `docs/architecture.md` has it.
    rule: &'static str,
    /// The crates that it holds for, by the end of their names. The empty name stands for all.
    crates: &'static [&'static str],
    /// The files and folders under `crates/` that it does not hold for.
    exceptions: &'static [&'static str],
    /// Each is looked for in any letter case, and not as a part of a longer word.
    words: &'static [&'static str],
    includes_comments: bool,
}

const BOUNDARIES: &[Boundary] = &[
    Boundary {
        rule: "confval names none of the five languages",
        crates: &["confval"],
        exceptions: &[],
        words: &["moon", "corn", "libcorn", "mconf", "ucl", "libucl", "confl", "nats", "sconf"],
        includes_comments: true,
    },
    Boundary {
        rule: "the tools have no code for one language",
        crates: &["confval", "confx-text", "confx-lsp"],
        exceptions: &[],
        words: &[
            "\"@import",
            "\".include",
            "`.include",
            "\"{%",
            "\"{=",
            "Format::Corn",
            "Format::Moon",
            "Format::Mconf",
            "Format::Ucl",
            "Format::Confl",
            "Format::Nats",
            "Format::Sconf",
        ],
        includes_comments: false,
    },
    Boundary {
        rule: "only confx-project/src/programs names a program",
        crates: &[""],
        // `Format::from_path` promises the well-known names of files.
        exceptions: &["confx-project/src/programs", "confx-core/src/reader/names.rs"],
        words: &[
            "rspamd", "rspamadm", "maps.d", "local.d", "mox", "pkg.conf", "\"pkg\"", "ironbar",
        ],
        includes_comments: false,
    },
    Boundary {
        rule: "nothing below confx-project knows of the project file",
        crates: &["confval", "-syntax", "confx-formats", "confx-text", "confx-core"],
        exceptions: &[],
        words: &["confx.toml"],
        includes_comments: true,
    },
    Boundary {
        rule: "files and the environment are reached only through a Host",
        crates: &["confval", "-syntax", "confx-formats", "confx-text"],
        exceptions: &["confval/src/host/system.rs"],
        words: &["std::fs", "std::env", "fs::", "env::", "SystemHost::"],
        includes_comments: false,
    },
    Boundary {
        rule: "only the binary prints or exits",
        crates: &[""],
        exceptions: &["confx/src/bin"],
        words: &["stdout()", "stderr()", "process::exit"],
        includes_comments: false,
    },
    Boundary {
        rule: "code never branches on the wording of a message",
        crates: &[""],
        // serde describes its errors only in words.
        exceptions: &["confval/src/serde/de/error.rs"],
        words: &[
            "message().contains",
            "message().starts_with",
            "message().ends_with",
            "message() == \"",
            "describe() ==",
            "describe() !=",
        ],
        includes_comments: false,
    },
    Boundary {
        rule: "only resolve and the reader decide a format from a file's name",
        crates: &[""],
        exceptions: &["confx-core/src/reader", "confx-project/src/files/resolve.rs"],
        words: &["FormatFact::of_name", "Format::from_path"],
        includes_comments: false,
    },
];

pub fn check(sh: &Shell) -> Result<()> {
    let crates = sh.current_dir().join("crates");
    let mut breaches = Vec::new();
    for folder in sh.read_dir(&crates)? {
        for file in rust_files(sh, &folder.join("src"))? {
            let path = file.strip_prefix(&crates)?;
            let text = sh.read_file(&file)?;
            for boundary in BOUNDARIES.iter().filter(|boundary| boundary.holds_for(path)) {
                breaches.extend(boundary.breaches(path, &text));
            }
        }
    }
    ensure!(breaches.is_empty(), "{}", breaches.join("\n"));
    Ok(())
}

impl Boundary {
    /// Whether the rule holds for the file at `path` under `crates/`.
    fn holds_for(&self, path: &Path) -> bool {
        let crate_name = path.iter().next().unwrap_or_default().to_string_lossy();
        self.crates.iter().any(|end| crate_name.ends_with(end))
            && !self.exceptions.iter().any(|exception| path.starts_with(exception))
    }

    /// A message for each line of `text` that has one of the words. Unit tests do not count.
    fn breaches(&self, path: &Path, text: &str) -> Vec<String> {
        let code = text.split("#[cfg(test)]").next().unwrap_or_default();
        let mut breaches = Vec::new();
        for (index, line) in code.lines().enumerate() {
            if !self.includes_comments && line.trim_start().starts_with("//") {
                continue;
            }
            if let Some(word) = self.words.iter().find(|word| has_word(line, word)) {
                let place = format!("crates/{}:{}", path.display(), index + 1);
                breaches.push(format!("{place} has `{word}`, but {}", self.rule));
            }
        }
        breaches
    }
}

fn has_word(line: &str, word: &str) -> bool {
    let line = line.to_lowercase();
    let word = word.to_lowercase();
    line.match_indices(&word).any(|(start, _)| {
        let joins_before = word.starts_with(char::is_alphanumeric)
            && line[..start].ends_with(char::is_alphanumeric);
        let joins_after = word.ends_with(char::is_alphanumeric)
            && line[start + word.len()..].starts_with(char::is_alphanumeric);
        !joins_before && !joins_after
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn breaches(path: &str, text: &str) -> usize {
        let path = Path::new(path);
        let boundaries = BOUNDARIES.iter().filter(|boundary| boundary.holds_for(path));
        boundaries.map(|boundary| boundary.breaches(path, text).len()).sum()
    }

    #[test]
    fn a_word_counts_inside_a_name_but_not_inside_another_word() {
        assert_eq!(breaches("confx-project/src/files/a.rs", "if it.is_rspamd() {"), 1);
        assert_eq!(breaches("confx-project/src/programs/a.rs", "if it.is_rspamd() {"), 0);
        assert_eq!(breaches("confval/src/a.rs", "// As in UCL."), 1);
        assert_eq!(breaches("confval/src/a.rs", "// A conflict in the corner."), 0);
    }
}
