//! `fmt`.

use crate::args::Fmt;
use crate::batch::Batch;
use crate::loading::{is_off_limits, loader_of};
use crate::streams::{emit, emit_changes};
use crate::{Status, report};
use confx::{ErrorKind, Notice, Result};
use confx_core::Access;
use confx_project::{Declarations, Project};
use std::path::Path;

pub fn fmt(args: &Fmt) -> Result<Status> {
    let flags = Declarations { indent: args.indent.clone(), ..Declarations::default() };
    let project = args.reading.project_with(flags);
    let batch = Batch::of(&args.files, &args.choosing, &project, |format| {
        confx_text::is_formatted(confx_core::language(format))
    })?;
    let (mut status, mut changed, mut failed) = (Status::Success, 0, 0);
    for (file, outcome) in batch.run(|file| format_one(args, &project, file)) {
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
fn format_one(
    args: &Fmt,
    project: &Project,
    file: Option<&Path>,
) -> Result<Option<(String, String)>> {
    if is_off_limits(project, file, args.choosing.named(&args.files)) {
        return Ok(None);
    }
    let indent = project.resolve(file)?.indent;
    let mut editor = match args.saving.editor(&loader_of(project, file)?) {
        Ok(editor) => editor,
        Err(error) if args.check && error.kind() == ErrorKind::Syntax => {
            let notices =
                file.and_then(|path| if_formatted_by_content(project, path, indent.as_deref()));
            report::notices(&notices.ok_or(error)?);
            return Ok(None);
        }
        Err(error) => return Err(error),
    };
    let before = editor.text().into_owned();
    report::notices(editor.format(indent.as_deref())?.notices());
    match file {
        _ if args.check => {}
        Some(_) => editor.save()?,
        None => emit(None, editor.bytes())?,
    }
    Ok((editor.text() != before).then(|| (before, editor.text().into_owned())))
}

/// The warnings about a file that is not in the format of its name, if it is formatted in the
/// format of its content. Earlier releases formatted such files, and those must still pass a check.
fn if_formatted_by_content(
    project: &Project,
    path: &Path,
    indent: Option<&str>,
) -> Option<Vec<Notice>> {
    let file = project.open(path, Access::Read).ok()?;
    if !file.is_plainly_misnamed() {
        return None;
    }
    let input = file.source.to_input();
    let formatted = file.with_content(&input).format(indent).ok()?;
    (formatted.bytes == input.bytes).then(|| file.notices())
}
