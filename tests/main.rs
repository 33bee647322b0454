//! End-to-end tests of the library and of the real binary.

#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod arbitrary;
mod checking;
mod command_line;
mod comments;
mod decoding;
mod detection;
mod docs;
mod editing;
mod editing_properties;
mod encodings;
mod folders;
mod formatting;
mod grammars;
mod imports;
mod languages;
mod layers;
mod limits;
mod lsp;
mod programs;
mod projects;
mod recognition;
mod rewrites;
mod round_trip;
mod rules;
mod sandbox;
mod saving;
mod schemas;
mod serde_types;
mod strict;
mod support;
mod syntax_errors;
mod translating;
mod tree;
mod writing;
