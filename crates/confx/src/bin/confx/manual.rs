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
    // The subcommands' arguments are deferred until this.
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    clap_mangen::generate_to(command, folder)
        .map_err(|error| failed("write the man pages", &error))?;
    Ok(Status::Success)
}
