//! `translate`.

use crate::args::To;
use crate::streams::emit;
use crate::{Status, report};
use confx::{Result, Translator, Writer};

pub fn translate(args: &To) -> Result<Status> {
    let loader = args.reading.loader_of(args.file.as_deref())?;
    let writer = args.writing.applied_to(Writer::new(args.format));
    let written = Translator::new(writer).sort_keys(args.writing.sort_keys).translate(&loader)?;
    emit(args.writing.output.as_deref(), &written.text)?;
    report::notices(&written.notices);
    args.warn_of_extension();
    Ok(Status::Success)
}
