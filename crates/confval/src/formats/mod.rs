//! The data formats, which every build has.

pub mod json;
pub mod toml;
pub mod yaml;
