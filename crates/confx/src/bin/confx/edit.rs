//! `set` and `unset`.

use crate::args::{Editing, Set, Unset};
use crate::streams::{emit, emit_diff, is_stdin};
use crate::{Status, report};
use confx::{Editor, Result};
use std::time::Duration;

pub fn set(args: &Set) -> Result<Status> {
    args.editing.apply(|editor| match args.string {
        true => editor.set(&args.path, args.value.as_str()),
        false => editor.set_parsed(&args.path, &args.value),
    })
}

pub fn unset(args: &Unset) -> Result<Status> {
    args.editing.apply(|editor| editor.unset(&args.path))
}

impl Editing {
    fn apply(&self, change: impl FnOnce(&mut Editor) -> Result<&mut Editor>) -> Result<Status> {
        let file = self.file.as_deref();
        let mut editor = self.reading.loader_of(file)?.edit()?;
        let before = self.dry_run.then(|| editor.text().into_owned());
        change(&mut editor)?;
        match before {
            Some(before) => {
                let (name, after) =
                    (file.map_or("-".into(), |file| file.to_string_lossy()), editor.text());
                // Past the timeout the diff is still right, only not the shortest.
                let diff = similar::TextDiff::configure()
                    .timeout(Duration::from_secs(1))
                    .diff_lines(&*before, &*after);
                emit_diff(&diff.unified_diff().header(&name, &name).to_string())?;
            }
            None if is_stdin(file) => emit(None, editor.bytes())?,
            None => editor.save()?,
        }
        report::notices(editor.notices());
        Ok(Status::Success)
    }
}
