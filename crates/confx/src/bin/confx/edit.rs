//! `set` and `unset`.

use crate::args::{Editing, Saving, Set, Unset};
use crate::loading::loader_of;
use crate::streams::{emit, emit_changes, failed, is_stdin};
use crate::{Status, report};
use confval::host::{encoding::readable, folder_of};
use confx::{Editor, Error, ErrorKind, Loader, Result};
use confx_core::Location;
use confx_project::{InstallationEditor, Project};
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
    let project = args.editing.reading.project();
    if let Some(mut installation) = installation_editor(&project, file)? {
        for (path, value) in edits {
            installation.set(path, &|editor, inner| {
                set(editor.shared(args.editing.shared), inner, value)
            })?;
        }
        return args.editing.save_installation(installation);
    }
    args.editing.apply(&project, file, args.create, |editor| {
        editor.batch(|editor| {
            edits.iter().try_fold(editor, |editor, (path, value)| set(editor, path, value))
        })
    })
}

pub fn unset(args: &Unset) -> Result<Status> {
    let project = args.editing.reading.project();
    if let Some(mut installation) = installation_editor(&project, args.file.as_deref())? {
        let stock = installation.unset(&args.path)?;
        let status = args.editing.save_installation(installation)?;
        if let Some(place) = stock.as_ref().and_then(|value| value.origin()) {
            report::line(&format!("the value at {place} holds now"));
        }
        return Ok(status);
    }
    args.editing.apply(&project, args.file.as_deref(), false, |editor| editor.unset(&args.path))
}

fn installation_editor(
    project: &Project,
    path: Option<&Path>,
) -> Result<Option<InstallationEditor>> {
    path.map_or(Ok(None), |folder| project.installation_editor(folder))
}

impl Editing {
    fn save_installation(&self, installation: InstallationEditor) -> Result<Status> {
        installation.validate()?;
        for (file, mut editor) in installation.editors {
            if self.dry_run {
                let before = std::fs::read(&file).unwrap_or_default();
                emit_changes(Some(&file), &readable(&before), &editor.text())?;
            } else {
                std::fs::create_dir_all(folder_of(&file))
                    .map_err(|error| failed("make a folder", &error))?;
                self.saving.set_up(&mut editor).save()?;
                report::line(&format!("wrote {}", file.display()));
            }
            report::notices(editor.notices());
        }
        Ok(Status::Success)
    }

    fn apply(
        &self,
        project: &Project,
        file: Option<&Path>,
        create: bool,
        change: impl FnOnce(&mut Editor) -> Result<&mut Editor>,
    ) -> Result<Status> {
        let loader = match file {
            Some(path) if create && !is_stdin(file) => {
                project.loader(vec![Location::OptionalFile(path.into())])?
            }
            _ => loader_of(project, file)?,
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
        self.set_up(&mut editor);
        Ok(editor)
    }

    fn set_up<'e>(&self, editor: &'e mut Editor) -> &'e mut Editor {
        editor.atomic(!self.no_atomic).on_wait(|file| {
            report::line(&format!(
                "waiting for another program's lock on the folder of {}",
                file.display()
            ));
        })
    }
}
