//! What confx says of itself: its rules, its shell completions and its man pages.

use crate::Status;
use crate::args::Cli;
use crate::streams::{emit, failed};
use clap::CommandFactory;
use confx::Result;
use confx_project::rules::{self, Rule};
use std::path::Path;

pub fn rules(name: Option<&str>) -> Result<Status> {
    let line =
        |rule: &Rule| format!("{:<22} {:<10} {}\n", rule.code.0, rule.level.name(), rule.summary);
    match name {
        Some(name) => emit(None, rules::named(name)?.to_string().trim_start_matches("## "))?,
        None => emit(None, rules::all().into_iter().map(line).collect::<String>())?,
    }
    Ok(Status::Success)
}

pub fn completions(shell: clap_complete::Shell) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "confx", &mut script);
    emit(None, script)?;
    Ok(Status::Success)
}

pub fn pages(folder: &Path) -> Result<Status> {
    clap_mangen::generate_to(Cli::command(), folder)
        .map_err(|error| failed("write the man pages", &error))?;
    Ok(Status::Success)
}
