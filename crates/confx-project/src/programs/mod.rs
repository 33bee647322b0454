//! The programs that confx knows: which files are theirs, and what is a mistake in those.
//!
//! No code outside this module names a program. Only the rules are built without the feature
//! `files`, since WebAssembly lists them too.

#[cfg_attr(not(feature = "files"), allow(dead_code))]
pub(crate) mod rules;

#[cfg(feature = "files")]
mod keys;
#[cfg(feature = "files")]
mod mox;
#[cfg(feature = "files")]
mod nats;
#[cfg(feature = "files")]
mod pkg;
#[cfg(feature = "files")]
mod program;
#[cfg(feature = "files")]
mod rspamd;

#[cfg(feature = "files")]
pub use program::Program;
// Only rspamd has installations, so its types serve as the general ones.
#[cfg(feature = "files")]
pub(crate) use rspamd::Layout;
#[cfg(feature = "files")]
pub use rspamd::{Installation, InstallationEditor, Section};
