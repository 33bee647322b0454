//! What each language reads as.

mod corn;
mod data;
mod json5;
mod mconf;
mod moon;
mod nats;
mod sconf;
mod ucl;
