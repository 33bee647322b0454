//! Which files confx checks, how each is read, and what it looks for: the options, `.confx.toml`,
//! folders, programs and rules. The command line, the language server and the npm package all go through
//! here.
//!
//! Programs should depend on `confx`. This crate's interface may change in any release.

mod check;
#[cfg(feature = "files")]
mod files;
#[cfg(feature = "files")]
mod programs;
pub mod rules;

pub use check::{Checked, Choices, Finding, Policy, ignore_comment, lints};
#[cfg(feature = "files")]
pub use files::{
    Folder, Options, Project, Settings, indent, own_schema, project_file_error, schema_warnings,
};
#[cfg(feature = "files")]
pub use programs::Program;
#[cfg(feature = "files")]
pub use programs::rspamd::{Section, Tree, TreeEditor};
