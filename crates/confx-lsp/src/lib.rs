//! The language server of confx, which `confx lsp` runs.
//!
//! `workspace` keeps the open buffers and what reading each has found. The `features` are plain
//! functions from that and a byte offset to data, and know no language. Only `protocol` speaks the
//! Language Server Protocol. How each file is read comes from `confx-project`.
//!
//! Programs should depend on `confx`. This crate's interface may change in any release.

mod features;
mod lines;
mod protocol;
mod workspace;

pub use protocol::{Ending, serve};
