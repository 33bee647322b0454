//! Writing the linker script that puts the functions of a short run side by side.

use super::SMALL;
use super::workload::{self, LANGUAGES, Shape};
use anyhow::Result;
use std::collections::BTreeSet;
use xshell::{Shell, cmd};

const SCRIPT: &str = "crates/confx/startup.ld";

/// So much of a name tells a function from nearly all others.
const NAME_LENGTH: usize = 56;

const HEADING: &str = "\
/* Written by `cargo xtask startup`. It only orders functions, so that a short run pages in fewer
   parts of the binary. A name that is out of date does no harm. */";

pub fn write_script(sh: &Shell) -> Result<()> {
    let confx = crate::release_binary(sh)?;
    let folder = sh.create_dir(crate::target_folder(sh)?.join("bench"))?;
    let profile = folder.join("callgrind.out");
    // JSON comes first, since nearly all that it runs is run for every format.
    let mut files = Vec::new();
    for language in LANGUAGES.into_iter().rev() {
        files.push(workload::write(&folder, Shape::Records, language, SMALL)?);
        files.push(format!("examples/app.{language}").into());
    }
    files.push(folder.join("app.conf"));
    sh.copy_file("examples/app.ucl", folder.join("app.conf"))?;

    let (mut script, mut placed) = (String::new(), BTreeSet::new());
    for file in files {
        let options = "-q --tool=callgrind --demangle=no --compress-strings=no".split(' ');
        cmd!(sh, "valgrind {options...} --callgrind-out-file={profile} {confx} to json {file}")
            .quiet()
            .ignore_stdout()
            .run()?;
        let run: BTreeSet<String> = sh.read_file(&profile)?.lines().filter_map(pattern).collect();
        let new: String = run.difference(&placed).map(|name| format!("    {name}\n")).collect();
        if !new.is_empty() {
            script += &format!("  *(\n{new}  )\n");
        }
        placed.extend(run);
    }
    let script =
        format!("{HEADING}\nSECTIONS {{ .text.early : {{\n{script}}} }} INSERT BEFORE .text;\n");
    Ok(sh.write_file(SCRIPT, script)?)
}

/// The section of the Rust function that a line of the profile names, without the hashes that
/// differ from one build to the next.
fn pattern(line: &str) -> Option<String> {
    // A quote starts callgrind's count of recursions.
    let symbol = line.strip_prefix("fn=")?.split('\'').next()?;
    let name = if symbol.starts_with("_ZN") {
        symbol.rsplit_once("17h")?.0.replace('$', "?") + "17h"
    } else {
        let mut parts = symbol.strip_prefix("_R")?.split("Cs");
        let start = format!("_R{}", parts.next()?);
        parts.fold(start, |name, part| name + "Cs*" + &part[part.find('_').unwrap_or(0)..])
    };
    Some(format!(".text*.{name:.NAME_LENGTH$}*").replace("**", "*"))
}
