//! `set` and `unset`.

use crate::args::{Editing, Saving, Set, Unset};
use crate::streams::{emit, emit_changes, is_stdin};
use crate::{Status, report};
use confx::{Editor, Error, ErrorKind, Loader, Result};
use std::io::IsTerminal;
use std::path::Path;

pub fn set(args: &Set) -> Result<Status> {
    let (pairs, file) = args.more.as_chunks::<2>();
    let file = file.first().map(Path::new);
    let usage = |message: &str| Error::new(ErrorKind::Usage, message);
    if file.is_none() && !pairs.is_empty() && std::io::stdin().is_terminal() {
        return Err(usage("a VALUE or the FILE is missing")
            .with_hint("write PATH VALUE for each edit, then FILE"));
    }
    let mut edits = vec![(args.path.as_str(), args.value.as_str())];
    for [path, value] in pairs {
        edits.push(
            path.to_str()
                .zip(value.to_str())
                .ok_or_else(|| usage("a PATH or a VALUE is not UTF-8"))?,
        );
    }
    let set = match args {
        Set { string: true, .. } => Editor::set_string,
        Set { json: true, .. } => Editor::set_json,
        _ => Editor::set_parsed,
    };
    args.editing.apply(file, args.create, |editor| {
        editor.batch(|editor| {
            edits.iter().try_fold(editor, |editor, (path, value)| set(editor, path, value))
        })
    })
}

pub fn unset(args: &Unset) -> Result<Status> {
    args.editing.apply(args.file.as_deref(), false, |editor| editor.unset(&args.path))
}

impl Editing {
    fn apply(
        &self,
        file: Option<&Path>,
        create: bool,
        change: impl FnOnce(&mut Editor) -> Result<&mut Editor>,
    ) -> Result<Status> {
        let loader = match file.filter(|_| create && !is_stdin(file)) {
            Some(file) => self.reading.loader_of_new(file)?,
            None => self.reading.loader_of(file)?,
        };
        let mut editor = self.saving.editor(&loader)?;
        editor.shared(self.shared);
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

impl Saving {
    pub fn editor(&self, loader: &Loader) -> Result<Editor> {
        let mut editor = loader.edit()?;
        editor.atomic(!self.no_atomic).on_wait(|file| {
            report::line(&format!(
                "waiting for another program's lock on the folder of {}",
                file.display()
            ));
        });
        Ok(editor)
    }
}
