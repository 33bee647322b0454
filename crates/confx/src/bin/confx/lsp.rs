//! `lsp`.

use crate::Status;
use crate::args::Lsp;
use confx::{Error, ErrorKind, Result};

pub fn serve(_: Lsp) -> Result<Status> {
    Err(Error::new(ErrorKind::Usage, "this confx has no language server"))
}
