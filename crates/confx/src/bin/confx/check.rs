//! `check`: every finding of every file, and with `--fix` the mending of what can be.

use crate::args::Check;
use crate::batch::Batch;
use crate::loading::{input_of, is_off_limits};
use crate::streams::emit;
use crate::{Status, findings, report};
use confval::Input;
use confval::error::printable;
use confx::{Documents, Editor, ErrorKind, Notice, Result};
use confx_core::Location;
use confx_project::rules::Level;
use confx_project::{Checked, Finding, Policy, Project};
use std::collections::HashSet;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};

#[derive(Default)]
struct Outcome {
    checked: Checked,
    /// The real paths of the other files that it reads.
    imports: Vec<PathBuf>,
    /// What `--fix` has changed for the file's program, if it has changed the file.
    changes: Option<Vec<Notice>>,
    /// Whether `--fix` has printed the text.
    is_printed: bool,
}

pub fn check(args: &Check) -> Result<Status> {
    let project = &args.rules.project(&args.reading)?;
    let here = [PathBuf::from(".")];
    let paths = if args.files.is_empty() && std::io::stdin().is_terminal() {
        &here
    } else {
        &args.files[..]
    };
    let batch = Batch::of(paths, &args.choosing, project, |_| true)?;
    let policy = Policy { is_strict: args.strict || args.fix, ..Policy::default() };
    let outcomes = batch.run(|file| check_one(args, project, file)).into_iter();
    let failed = |error| Outcome { checked: Checked::failed(&error), ..Outcome::default() };
    let mut outcomes: Vec<_> =
        outcomes.map(|(file, it)| (file, it.unwrap_or_else(failed))).collect();
    // What was found in a file that includes a fixed one is out of date.
    if outcomes.iter().any(|(_, outcome)| outcome.changes.is_some()) {
        project.forget_installations();
        for (file, outcome) in
            outcomes.iter_mut().filter(|(file, _)| file.is_some_and(Path::is_file))
        {
            let again = input_of(project, *file).map(|input| project.check(input, true));
            let is_unsaved =
                outcome.checked.findings.iter().any(|it| it.error.kind() == ErrorKind::Io);
            if let (Ok(checked), false) = (again, is_unsaved) {
                outcome.checked = checked;
            }
        }
    }
    leave_to_importers(&mut outcomes);

    let (mut status, mut failed, mut seen, mut listed) =
        (Status::Success, HashSet::new(), HashSet::new(), Vec::new());
    for (file, Outcome { checked, changes, .. }) in &outcomes {
        for failure in checked.findings.iter().filter(|finding| policy.fails(finding)) {
            status = status.max(status_of(failure));
            failed.insert(identity(failure).map(|(file, ..)| file).ok_or(file));
        }
        changes.iter().for_each(|changes| report::every_notice(changes));
        let new =
            checked.findings.iter().filter(|it| identity(it).is_none_or(|it| seen.insert(it)));
        match args.output_format {
            None => report::findings(&new.collect::<Vec<_>>(), checked.omitted),
            Some(_) => listed.extend(new.map(|finding| findings::Listed::new(finding, *file))),
        }
    }
    if let Some(format) = args.output_format {
        let is_taken = outcomes.iter().any(|(_, outcome)| outcome.is_printed);
        emit(is_taken.then_some(Path::new("/dev/stderr")), findings::write(&listed, format)?)?;
    }
    report_unchecked(&batch, &outcomes);
    let fixed = outcomes.iter().filter(|(_, outcome)| outcome.changes.is_some()).count();
    batch.count(&[(fixed, "fixed"), (failed.len(), "failed")]);
    Ok(status)
}

fn status_of(failure: &Finding) -> Status {
    if failure.level == Level::Error { Status::of(&failure.error) } else { Status::InputAtFault }
}

/// What a finding has in common with itself, found again through another file.
fn identity(finding: &Finding) -> Option<(PathBuf, usize, String)> {
    let place = finding.error.origin()?;
    let file = place.path()?.canonicalize().ok()?;
    Some((file, place.range().start, finding.error.message().into()))
}

/// Says what was not looked at, since silence would mean that all is well.
fn report_unchecked(batch: &Batch, outcomes: &[(Option<&Path>, Outcome)]) {
    let imports: HashSet<&PathBuf> = outcomes.iter().flat_map(|(_, it)| &it.imports).collect();
    let is_unread =
        |file: &&PathBuf| !file.canonicalize().is_ok_and(|real| imports.contains(&real));
    let mut unread = batch.passed_over.iter().filter(is_unread);
    let what = match (unread.next().map(|file| printable(&file.to_string_lossy())), unread.count())
    {
        (Some(only), 0) => format!("{only} was not checked, since its name tells no format"),
        (Some(first), more) => {
            format!("{first} and {more} more were not checked, since their names tell no format")
        }
        (None, _) if outcomes.is_empty() => {
            "nothing was checked, since no file has the name of a format".into()
        }
        (None, _) => return,
    };
    report::line(&format!(
        "{what}; name a file, or claim it with a [[files]] table in .confx.toml"
    ));
}

/// Drops the notices of each file that another imports, since that one's check gives them too.
fn leave_to_importers(outcomes: &mut [(Option<&Path>, Outcome)]) {
    let is_among = |file: Option<&Path>, files: &HashSet<PathBuf>| {
        !files.is_empty()
            && file
                .and_then(|file| file.canonicalize().ok())
                .is_some_and(|file| files.contains(&file))
    };
    let imports_of_all_but = |others: &HashSet<PathBuf>| -> HashSet<PathBuf> {
        let importers = outcomes.iter().filter(|(file, _)| !is_among(*file, others));
        importers.flat_map(|(_, outcome)| outcome.imports.clone()).collect()
    };
    // Files that only import each other must speak for themselves.
    let covered = imports_of_all_but(&imports_of_all_but(&HashSet::new()));
    for (_, outcome) in outcomes.iter_mut().filter(|(file, _)| is_among(*file, &covered)) {
        outcome.checked.findings.retain(|finding| finding.level == Level::Error);
    }
}

fn check_one(args: &Check, project: &Project, file: Option<&Path>) -> Result<Outcome> {
    let input = input_of(project, file)?;
    let mut outcome = if args.fix {
        check_and_fix(args, project, input)?
    } else {
        Outcome { checked: project.check(input, args.strict), ..Outcome::default() }
    };
    let imports = outcome.checked.imports.iter().filter(|import| Some(import.as_path()) != file);
    outcome.imports = imports.filter_map(|import| import.canonicalize().ok()).collect();
    Ok(outcome)
}

fn check_and_fix(args: &Check, project: &Project, input: Input) -> Result<Outcome> {
    let file = input.path.as_deref();
    let mut outcome = Outcome { checked: project.check(input.clone(), true), ..Outcome::default() };
    let is_valid = outcome.checked.findings.iter().all(|finding| finding.level != Level::Error);
    if !is_valid || is_off_limits(project, file, args.choosing.named(&args.files)) {
        return Ok(outcome);
    }

    let location = match file {
        Some(path) => Location::File(path.into()),
        None => Location::Text(input.clone().into()),
    };
    let documents = args.reading.document.unwrap_or(Documents::Each);
    let loader = project.loader(vec![location])?.strict(true).document(documents);
    let mut editor = args.saving.editor(&loader)?;
    let known = editor.notices().len();
    if file.is_some() {
        editor.save_with(Editor::fix)?;
    } else {
        emit(None, editor.fix()?.bytes())?;
        outcome.is_printed = true;
    }

    let changes = editor.notices().get(known..).unwrap_or_default();
    if editor.bytes() == input.bytes {
        report::every_notice(changes);
    } else {
        outcome.changes = Some(changes.to_vec());
        outcome.checked = project.check(Input { bytes: editor.bytes().into(), ..input }, true);
    }
    Ok(outcome)
}
