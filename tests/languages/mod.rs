//! What each language reads as.

mod corn;
mod data;
mod mconf;
mod moon;
mod sconf;
mod ucl;
