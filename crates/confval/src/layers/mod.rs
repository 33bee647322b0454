//! Laying one value over another, and telling what that did.

pub(crate) mod diff;
pub(crate) mod explain;
pub(crate) mod merge;
pub mod overrides;
