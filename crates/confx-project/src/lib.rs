//! Which files confx checks, how each is read, and what it looks for: the flags, `.confx.toml`,
//! folders, programs and rules. The command line, the language server and the npm package all go through
//! here.
//!
//! Programs should depend on `confx`. This crate's interface may change in any release.

mod check;
#[cfg(feature = "files")]
mod files;
mod programs;
pub mod rules;

pub use check::{Checked, Choices, Finding, Policy, Reading, ignore_comment};
#[cfg(feature = "files")]
pub use files::{
    Declarations, FileSettings, Folder, Inspection, Project, ReadSchema, SchemaFile, indent,
};
#[cfg(feature = "files")]
pub use programs::{Installation, InstallationEditor, Program, Section};
