//! What one program adds to the language that it reads.

use super::Rendering;
use crate::{Host, Limits, Result, Source, Value};
use std::path::Path;
use std::sync::Arc;

/// How a program finds its files, and what it does before and after it parses them.
pub trait Conventions: std::fmt::Debug + Send + Sync {
    /// The variables that serve to find included files, and stay live in values. An optional
    /// include under one that has no value is skipped without a word.
    fn path_variables(&self) -> &[(&'static str, Option<String>)];

    /// Where the file that an include calls `path` is, if that is elsewhere.
    fn relocated(&self, path: &str) -> Option<String>;

    /// Whether the program would have the file at `path`, even if it is not here.
    fn may_lack(&self, path: &Path) -> bool;

    /// What the program's template engine makes of `text`, unless that has no template. `text` is
    /// that of `source`, perhaps with errors blanked out.
    fn render(
        &self,
        source: &Arc<Source>,
        text: &str,
        host: &dyn Host,
        limits: &Limits,
    ) -> Result<Option<Rendering>>;

    /// Whether the program turns CRLF into LF before its parser sees the text.
    fn reads_crlf(&self) -> bool;

    /// Gives the finished `root` the shape in which people address it.
    fn reshape(&self, root: &mut Value);
}
