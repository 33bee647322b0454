//! Which files confx checks, how each is read, and what it looks for: the options, `.confx.toml`,
//! folders and rules. The command line, the language server and the npm package all go through
//! here.
//!
//! Programs should depend on `confx`. This crate's interface may change in any release.

mod check;
#[cfg(feature = "files")]
mod files;
pub mod rules;

pub use check::{Checked, Choices, Finding, Policy, ignore_comment, lints};
#[cfg(feature = "files")]
pub use files::{
    Folder, Options, Project, Settings, indent, own_schema, project_file_error, schema_warnings,
};
