//! `translate`.

use crate::args::To;
use crate::loading::{loader_of, warn_of_other_format};
use crate::streams::emit;
use crate::{Status, report};
use confx::{Result, Translator, Writer};

pub fn translate(args: &To) -> Result<Status> {
    let project = args.reading.project();
    let loader = loader_of(&project, args.file.as_deref())?;
    let writer = args.writing.applied_to(Writer::new(args.format));
    let written = Translator::new(writer).sort_keys(args.writing.sort_keys).translate(&loader)?;
    emit(args.writing.output.as_deref(), &written.text)?;
    report::notices(&written.notices);
    warn_of_other_format(&project, args.writing.output.as_deref(), args.format);
    Ok(Status::Success)
}
