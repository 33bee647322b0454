//! The core of confx: one value model, one evaluator, and everything
//! that is done with a value, written once for all formats.
//!
//! Programs should depend on `confx`. This crate's interface is for the syntax crates, which
//! pin its exact version, and it may change in any release.
//!
//! ```text
//! bytes -> Source -> (pest, lower) -> Expr -> (evaluate, Host) -> Value -> writer or serde
//! ```

pub mod error;
mod eval;
pub mod export;
pub mod expr;
pub mod host;
mod language;
pub mod layers;
mod limits;
mod path;
mod serde;
mod source;
pub mod syntax;
pub mod tree;
mod value;
pub mod write;

pub use self::serde::de::{FillOptions, Filled, fields_at, from_value};
pub use self::serde::located::RelativePath;
pub use self::serde::ser::{to_value, to_writable};
pub use error::{Code, Error, ErrorKind, Notice, NoticeKind, Result};
pub use eval::Document;
pub use host::{Host, MemoryHost, Sandbox, SystemHost};
pub use language::{Language, Lowered, Nesting, Parsed, Punctuation, Separator, capabilities};
pub use layers::diff::{Change, diff, json_patch};
pub use layers::explain::{Explanation, Setting, explain};
pub use layers::merge::{Arrays, MergeOptions, Nulls};
pub use limits::{Growth, Limits, Size};
pub use path::{Path, Step};
pub use source::{Input, Lines, Origin, Source, Span};
pub use syntax::{Conventions, Documents, JsonValues, Purpose, ReadOptions};
pub use syntax::{LookUp, Rendering};
pub use value::{
    Comments, DateTime, Duration, DurationStyle, Kind, Map, Text, Value, build, check_new_keys,
    find, live, misspelt_key, repr,
};
