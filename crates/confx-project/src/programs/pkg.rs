//! FreeBSD's pkg: its main file, and the files that describe repositories.

use super::Program;
use super::keys::Keys;
use confval::{Host, SystemHost};
use std::path::Path;

pub(super) const PROGRAM: Program = Program {
    name: "pkg",
    format: Some("ucl"),
    owns: |file, _| owns(file),
    lints: |file, value| {
        // On standard input, only a repository has maps at the top level and nothing else.
        let is_repository = !file.ends_with("pkg.conf")
            && (file != Path::new("") || value.children().all(|it| it.as_map().is_some()));
        let outline = if is_repository {
            include_str!("keys/pkg-repos.txt")
        } else {
            include_str!("keys/pkg.txt")
        };
        Keys { program: "pkg", ignores_case: true }.check(outline, value)
    },
    ..Program::PLAIN
};

fn owns(file: &Path) -> bool {
    let is_in = |folder| file.parent().is_some_and(|own| own.ends_with(folder));
    // Many other projects have a folder `pkg`.
    let names_repository = || {
        let start =
            file.is_file().then(|| SystemHost::new().read(file, 1 << 16).unwrap_or_default());
        let text = String::from_utf8_lossy(&start.unwrap_or_default()).to_lowercase();
        is_in("etc/pkg")
            || (text.contains('{') && (text.contains("url") || text.contains("enabled")))
    };
    let is_visible =
        file.file_name().is_some_and(|name| !name.as_encoded_bytes().starts_with(b"."));
    let is_conf = is_visible && file.extension().is_some_and(|it| it == "conf");
    file.ends_with("pkg.conf")
        || file.ends_with("FreeBSD.conf")
        || (is_conf && (is_in("pkg/repos") || (is_in("pkg") && names_repository())))
}
