//! Which files confx works on, and how each is read: the command line's options, `.confx.toml`
//! and folders. The command line and the language server both go through here.
//!
//! Programs should depend on `confx`. This crate's interface may change in any release.

mod discovery;
mod host;
mod project;
mod settings;
mod walk;

pub use project::{Options, Project};
pub use settings::{Settings, indent};
