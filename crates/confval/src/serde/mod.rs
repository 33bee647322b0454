//! Between values and serde types.

pub(crate) mod de;
pub(crate) mod located;
pub(crate) mod ser;
mod side_channel;
