//! `check`: every error of every file, and with `--fix` the mending of what can be.

use crate::args::Check;
use crate::batch::Batch;
use crate::findings::{self, Finding};
use crate::streams::{emit, is_stdin};
use crate::{Status, report};
use confx::{Documents, Editor, Notice, NoticeKind, Result};
use std::collections::HashSet;
use std::path::{Path, PathBuf};

struct Checked {
    notices: Vec<Notice>,
    /// The real paths of the other files that it reads.
    imports: Vec<PathBuf>,
    is_fixed: bool,
    /// What `--fix` has changed for the file's program.
    changes: Vec<Notice>,
}

pub fn check(args: &Check) -> Result<Status> {
    let batch = Batch::of(&args.files, &args.reading, |_| true)?;
    let mut outcomes = batch.run(|file| check_one(args, file));
    leave_to_importers(&mut outcomes);
    let (mut status, mut failed, mut fixed, mut found) = (Status::Success, 0, 0, Vec::new());
    for (file, outcome) in &outcomes {
        let own = match outcome {
            Err(error) => Status::of(error),
            Ok(checked)
                if checked.notices.iter().any(|notice| notice.kind() == NoticeKind::Departure) =>
            {
                Status::InputAtFault
            }
            Ok(_) => Status::Success,
        };
        outcome.iter().for_each(|checked| report::every_notice(&checked.changes));
        match (outcome, args.output_format) {
            (Err(error), None) => report::error(error),
            (Ok(checked), None) => report::notices(&checked.notices),
            (Err(error), Some(_)) => {
                found.extend(error.iter().map(|one| Finding::error(one, *file)))
            }
            (Ok(checked), Some(_)) => {
                found.extend(checked.notices.iter().map(|one| Finding::notice(one, *file)))
            }
        }
        failed += usize::from(own != Status::Success);
        fixed += usize::from(outcome.as_ref().is_ok_and(|checked| checked.is_fixed));
        status = status.max(own);
    }
    if let Some(format) = args.output_format {
        // Standard output holds the fixed text of standard input.
        let is_taken =
            args.fix && outcomes.iter().any(|(file, outcome)| file.is_none() && outcome.is_ok());
        emit(is_taken.then_some(Path::new("/dev/stderr")), findings::write(&found, format)?)?;
    }
    batch.count(&[(fixed, "fixed"), (failed, "failed")]);
    Ok(status)
}

/// Drops the notices of each file that another imports, since that one's check gives them too.
fn leave_to_importers(outcomes: &mut [(Option<&Path>, Result<Checked>)]) {
    let is_among = |file: Option<&Path>, files: &HashSet<PathBuf>| {
        !files.is_empty()
            && file
                .and_then(|file| file.canonicalize().ok())
                .is_some_and(|file| files.contains(&file))
    };
    let imports_of_all_but = |others: &HashSet<PathBuf>| -> HashSet<PathBuf> {
        let importers = outcomes.iter().filter(|(file, _)| !is_among(*file, others));
        importers
            .flat_map(|(_, outcome)| outcome)
            .flat_map(|checked| checked.imports.clone())
            .collect()
    };
    // Files that only import each other must speak for themselves.
    let covered = imports_of_all_but(&imports_of_all_but(&HashSet::new()));
    let imported = outcomes.iter_mut().filter(|(file, _)| is_among(*file, &covered));
    imported.flat_map(|(_, outcome)| outcome).for_each(|checked| checked.notices.clear());
}

fn check_one(args: &Check, file: Option<&Path>) -> Result<Checked> {
    let strict = args.strict || args.fix;
    let loader = args.reading.loader_of(file)?.strict(strict);
    let mut config = loader.check()?;
    let (mut is_fixed, mut changes) = (false, Vec::new());
    if args.fix {
        let mut editor = args
            .saving
            .editor(&loader.clone().document(args.reading.document.or(Some(Documents::Each))))?;
        let (before, known) = (editor.bytes().to_vec(), editor.notices().len());
        if is_stdin(file) {
            emit(None, editor.fix()?.bytes())?;
        } else {
            editor.save_with(Editor::fix)?;
        }
        (is_fixed, changes) = (editor.bytes() != before, editor.notices()[known..].to_vec());
        if is_fixed {
            config = editor.loader().check()?;
        }
    }
    let mut notices = config.notices().to_vec();
    notices.sort_by_key(|notice| notice.kind() != NoticeKind::Departure);
    let imports = config.files().iter().filter(|read| Some(read.as_path()) != file);
    let imports = imports.filter_map(|read| read.canonicalize().ok()).collect();
    Ok(Checked { notices, imports, is_fixed, changes })
}
