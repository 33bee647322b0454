//! The core of confx: one value model, one evaluator, and everything
//! that is done with a value, written once for all formats.
//!
//! Programs should depend on `confx`. This crate's interface is for the syntax crates, which
//! pin its exact version, and it may change in any release.
//!
//! ```text
//! bytes -> Source -> (pest, lower) -> Expr -> (evaluate, Host) -> Value -> writer or serde
//! ```

mod de;
mod detect;
mod diff;
pub mod edit;
pub mod error;
mod eval;
mod explain;
pub mod expr;
mod handover;
pub mod host;
mod invisible;
pub mod json;
mod language;
mod limits;
mod merge;
pub mod overrides;
mod path;
mod ser;
mod source;
pub mod syntax;
mod toml;
mod value;
pub mod write;
mod yaml;

pub use de::{Filled, from_value};
pub use detect::detect;
pub use diff::{Change, diff, json_patch};
pub use error::{Error, ErrorKind, Notice, NoticeKind, Result};
pub use explain::{Explanation, Setting, explain};
pub use host::{Host, MemoryHost, Sandbox, SystemHost};
pub use json::JSON;
pub use language::{Document, Language, ReadOptions};
pub use limits::Limits;
pub use merge::{Arrays, MergeOptions, Nulls};
pub use path::{Path, Step, find};
pub use ser::to_value;
pub use source::{Input, Origin, Source};
pub use toml::TOML;
pub use value::{Comments, DateTime, Duration, DurationStyle, Kind, Map, Text, Value};
pub use yaml::YAML;
