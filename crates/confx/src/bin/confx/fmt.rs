//! `fmt`.

use crate::args::Fmt;
use crate::batch::Batch;
use crate::streams::{emit, emit_changes};
use crate::{Status, report};
use confx::Result;
use std::path::Path;

pub fn fmt(args: &Fmt) -> Result<Status> {
    let batch = Batch::of(&args.files, &args.choosing, &args.reading, |format| {
        confx_text::is_formatted(confx_core::language(format))
    })?;
    let (mut status, mut changed, mut failed) = (Status::Success, 0, 0);
    for (file, outcome) in batch.run(|file| format_one(args, file)) {
        match outcome {
            Ok(Some((before, after))) if args.check => {
                emit_changes(file, &before, &after)?;
                (status, changed) = (status.max(Status::InputAtFault), changed + 1);
            }
            Ok(change) => changed += usize::from(change.is_some()),
            Err(error) => (status, failed) = (status.max(Status::after(&error)), failed + 1),
        }
    }
    batch.count(&[
        (changed, if args.check { "would change" } else { "changed" }),
        (failed, "failed"),
    ]);
    Ok(status)
}

/// The text before and after, if they differ.
fn format_one(args: &Fmt, file: Option<&Path>) -> Result<Option<(String, String)>> {
    if args.reading.is_off_limits(file, args.choosing.named(&args.files)) {
        return Ok(None);
    }
    let settings = args.reading.project().settings(file)?;
    let indent = args.indent.as_deref().or(settings.indent.as_deref());
    let mut editor = args.saving.editor(&args.reading.loader_of(file)?)?;
    let before = editor.text().into_owned();
    report::notices(editor.format(indent)?.notices());
    match file {
        _ if args.check => {}
        Some(_) => editor.save()?,
        None => emit(None, editor.bytes())?,
    }
    Ok((editor.text() != before).then(|| (before, editor.text().into_owned())))
}
