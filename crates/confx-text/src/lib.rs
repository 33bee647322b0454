//! The tools of confx that work on a file's text, each written once over the written tree.
//!
//! Programs should depend on `confx`. This crate's interface may change in any release.

pub mod edit;
mod file;
mod fix;
mod format;
mod highlight;
mod lines;
mod splice;
mod translate;

pub use file::File;
pub use format::is_formatted;
pub use highlight::{Colour, highlight};
pub use translate::Target;
