//! Between values and serde types.

pub(crate) mod de;
mod handover;
pub(crate) mod located;
pub(crate) mod ser;
