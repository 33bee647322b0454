//! Shell completions and man pages, both made from the argument definitions.

use crate::Status;
use crate::args::Cli;
use crate::streams::{emit, failed};
use clap::CommandFactory;
use confx::Result;
use std::path::Path;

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
