#![doc = include_str!("guide.md")]

pub use confx_core::{
    Arrays, Change, Comments, Config, DateTime, Documents, Duration, DurationStyle, Editor, Error,
    ErrorKind, Explanation, Filled, Format, Host, Kind, Limits, Loader, Map, MemoryHost, Notice,
    NoticeKind, Nulls, Origin, Path, RelativePath, Result, Setting, Step, SystemHost, Text,
    Translator, Value, Writer, Written, diff, from_reader, from_str, from_value, json_patch, load,
    to_string, to_value, write_atomically,
};
#[cfg(feature = "schema")]
pub use confx_core::{Schema, describe};
