//! Writers for the dialects, whose reference parsers have little spelling in common.

pub(crate) mod confl;
pub(crate) mod nats;
pub(crate) mod strings;
pub(crate) mod ucl;
