//! The language server of confx.
