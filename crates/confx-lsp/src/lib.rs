//! The language server of confx, which `confx lsp` runs.
//!
//! `workspace` keeps the open buffers and what reading each has found. The `features` are plain
//! functions from that and a byte offset to data, and know no language. Only `protocol` speaks the
//! Language Server Protocol. The formats and schemas come from a [`Project`].
//!
//! Programs should depend on `confx`. This crate's interface may change in any release.

mod features;
mod lines;
mod project;
mod protocol;
mod workspace;

pub use project::{Allowed, Constant, Key, Project, Schema, Setup};
pub use protocol::{Ending, serve};
