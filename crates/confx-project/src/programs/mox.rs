//! mox: its static file, and the file of domains beside that.

use super::Program;
use super::keys::Keys;

pub(super) const PROGRAM: Program = Program {
    name: "mox",
    format: Some("sconf"),
    owns: |file, _| {
        file.ends_with("mox.conf")
            || (file.ends_with("domains.conf") && file.with_file_name("mox.conf").is_file())
    },
    lints: |file, value| {
        let has_domains = file.ends_with("domains.conf")
            || (!file.ends_with("mox.conf") && value.get("Domains").is_some());
        let outline = if has_domains {
            include_str!("keys/mox-domains.txt")
        } else {
            include_str!("keys/mox.txt")
        };
        Keys { program: "mox", ignores_case: false }.check(outline, value)
    },
    ..Program::PLAIN
};
