//! The `confx` command: a thin layer over the library, and the only code that prints or exits.

mod args;
mod batch;
mod check;
mod commands;
mod compare;
mod edit;
mod findings;
mod fmt;
mod loading;
mod lsp;
mod manual;
mod report;
mod streams;
mod translate;

use args::{Cli, Command};
use clap::Parser;
use confx::{Error, ErrorKind};
use std::process::ExitCode;

/// How a command ended.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    /// The input is invalid, lacks a path, cannot be written in the target, or differs.
    InputAtFault = 1,
    CouldNotRun = 2,
}

impl Status {
    /// Reports `error`, and says how it ends the command.
    fn after(error: &Error) -> Self {
        report::error(error);
        Self::of(error)
    }

    fn of(error: &Error) -> Self {
        match error.kind() {
            ErrorKind::Io | ErrorKind::Usage | ErrorKind::Ambiguous => Self::CouldNotRun,
            _ => Self::InputAtFault,
        }
    }
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::To(args) => commands::to(&args),
        Command::Translate(args) => translate::translate(&args),
        Command::Check(args) => check::check(&args),
        Command::Rules { name } => manual::rules(name.as_deref()),
        Command::Lsp(args) => lsp::serve(&args),
        Command::Fmt(args) => fmt::fmt(&args),
        Command::Eval(args) => commands::eval(&args),
        Command::Get(args) => commands::get(&args),
        Command::Merge(args) => commands::merge(&args),
        Command::Describe(args) => commands::describe(&args),
        Command::Explain(args) => compare::explain(&args),
        // Status 1 means "different", so every failure of `diff` is 2.
        Command::Diff(args) => Ok(compare::diff(&args)
            .unwrap_or_else(|error| Status::after(&error).max(Status::CouldNotRun))),
        Command::Set(args) => edit::set(&args),
        Command::Unset(args) => edit::unset(&args),
        Command::Completions { shell } => manual::completions(shell),
        Command::Manpages { folder } => manual::pages(&folder),
    };
    ExitCode::from(outcome.unwrap_or_else(|error| Status::after(&error)) as u8)
}
