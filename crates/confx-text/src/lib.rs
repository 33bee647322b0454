//! The tools of confx that work on a file's text, each written once over the written tree.
//!
//! Programs should depend on `confx`. This crate's interface may change in any release.

pub mod edit;
mod encoding;
mod file;
mod fix;
mod format;
mod highlight;
mod recover;
mod splice;
mod translate;
mod trivia;
mod verify;

pub use file::{File, Guess, Rewritten};
pub use format::is_formatted;
pub use highlight::{Colour, highlight};
pub use recover::{RecoveredParse, recover, recover_syntax};
pub use splice::{OffsetMap, Splice};
pub use translate::Target;
pub use verify::{SideEffects, Version};
