//! `lsp`: the language server, on the standard streams.

use crate::Status;
use crate::args::Lsp;
use confval::host::reason;
use confx::{Error, ErrorKind, Result};
use confx_lsp::Ending;
use std::io::{self, BufReader};

pub fn serve(args: &Lsp) -> Result<Status> {
    let project = args.rules.project(&args.reading)?;
    match confx_lsp::serve(project, BufReader::new(io::stdin()), io::stdout().lock()) {
        Ok(Ending::Orderly) => Ok(Status::Success),
        Ok(Ending::Abrupt) => Ok(Status::InputAtFault),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(Status::Success),
        Err(error) => {
            Err(Error::new(ErrorKind::Io, format!("cannot answer the editor: {}", reason(&error))))
        }
    }
}
