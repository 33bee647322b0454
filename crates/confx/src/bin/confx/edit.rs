//! `set` and `unset`.

use crate::args::{Editing, Set, Unset};
use crate::streams::{emit, emit_changes, is_stdin};
use crate::{Status, report};
use confx::{Editor, Result};

pub fn set(args: &Set) -> Result<Status> {
    args.editing.apply(args.create, |editor| match args {
        Set { string: true, .. } => editor.set_string(&args.path, &args.value),
        Set { json: true, .. } => editor.set_json(&args.path, &args.value),
        _ => editor.set_parsed(&args.path, &args.value),
    })
}

pub fn unset(args: &Unset) -> Result<Status> {
    args.editing.apply(false, |editor| editor.unset(&args.path))
}

impl Editing {
    fn apply(
        &self,
        create: bool,
        change: impl FnOnce(&mut Editor) -> Result<&mut Editor>,
    ) -> Result<Status> {
        let file = self.file.as_deref();
        let loader = match file.filter(|_| create && !is_stdin(file)) {
            Some(file) => self.reading.loader_of_new(file)?,
            None => self.reading.loader_of(file)?,
        };
        let mut editor = loader.edit()?;
        if self.dry_run {
            let before = editor.text().into_owned();
            emit_changes(file, &before, &change(&mut editor)?.text())?;
        } else if is_stdin(file) {
            emit(None, change(&mut editor)?.bytes())?;
        } else {
            editor.save_with(change)?;
        }
        report::notices(editor.notices());
        Ok(Status::Success)
    }
}
