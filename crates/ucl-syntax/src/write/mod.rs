//! Writers for the two dialects, whose reference parsers have little spelling in common.

pub(crate) mod confl;
pub(crate) mod strings;
pub(crate) mod ucl;
