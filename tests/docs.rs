//! Runs the examples of the manual and of `--help`, each page in a fresh copy of `examples/`.

use crate::support::{CONFX, Folder, Outcome, repository, run};
use std::path::{Path, PathBuf};
use std::process::Command;

fn pages() -> Vec<PathBuf> {
    let entries = |folder| std::fs::read_dir(repository().join(folder)).unwrap();
    let all = ["", "docs", "docs/languages"].into_iter().flat_map(entries);
    all.map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .collect()
}

fn examples() -> Folder {
    let folder = Folder::with(&[]);
    let examples = repository().join("examples/.");
    assert!(
        Command::new("cp").arg("-R").args([examples, folder.path("")]).status().unwrap().success()
    );
    folder
}

fn shell(folder: &Folder, line: &str) -> Outcome {
    let binaries = Path::new(CONFX).parent().unwrap().display();
    let path = format!("{binaries}:{}", std::env::var("PATH").unwrap());
    let mut command = Command::new("sh");
    run(command.args(["-c", line]).current_dir(folder.path("")).env_clear().env("PATH", path), "")
}

#[test]
#[cfg(unix)]
fn console_blocks_print_what_they_show() {
    let mut count = 0;
    for page in pages() {
        let (text, folder) = (std::fs::read_to_string(&page).unwrap(), examples());
        for block in text.split("```").filter_map(|block| block.strip_prefix("console")) {
            for example in block.split("\n$ ").skip(1) {
                let (line, shown) = example.split_once('\n').unwrap_or((example, ""));
                let printed = shell(&folder, &format!("exec 2>&1; {line}")).stdout;
                assert_eq!(printed.trim_end(), shown.trim_end(), "{}: {line}", page.display());
                count += 1;
            }
        }
    }
    assert!(count > 30, "only {count} examples were found");
}

#[test]
#[cfg(unix)]
fn every_command_has_examples_that_work() {
    let overview = examples().run("--help").ok();
    let commands = overview.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = commands.map_while(|line| line.split_whitespace().next());
    for name in names.filter(|name| *name != "help").chain([""]) {
        let help = examples().run(format!("{name} --help").trim()).ok();
        let lines: Vec<&str> = help.lines().filter(|line| line.starts_with("  confx ")).collect();
        assert!(!lines.is_empty(), "`confx {name}` has no examples");
        for line in lines {
            let outcome = shell(&examples(), line);
            let status = i32::from(name == "diff");
            assert_eq!((outcome.status, outcome.stderr.as_str()), (status, ""), "{line}");
        }
    }
}

#[test]
fn links_lead_to_files() {
    for page in pages() {
        for rest in std::fs::read_to_string(&page).unwrap().split("](").skip(1) {
            let target = rest.split([')', '#']).next().unwrap();
            assert!(page.with_file_name(target).exists(), "{}: {target}", page.display());
        }
    }
}
