//! Laying one value over another, and telling what that did.

pub(crate) mod diff;
pub mod environment;
pub(crate) mod explain;
pub mod given;
pub(crate) mod merge;
pub mod names;
pub mod overrides;
pub mod shapes;
