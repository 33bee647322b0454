//! The writers for JSON, YAML and TOML. Their readers are in `confx-formats`.

pub mod json;
pub mod toml;
pub mod yaml;
