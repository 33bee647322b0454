//! `explain` and `diff`: the commands that set values side by side.

use crate::args::{Diff, Explain};
use crate::loading::loader_of;
use crate::streams::{emit, emit_diff, once_at_most};
use crate::{Status, report};
use confval::error::{printable, quoted};
use confx::{Change, Format, Path, Result, Setting, Writer};
use std::fmt::Write;

pub fn explain(args: &Explain) -> Result<Status> {
    let config = args.layers.loader(&args.reading.project())?.history(true).read()?;
    report::notices(config.notices());
    let mut text = String::new();
    for explanation in config.explain(&args.path)? {
        let _ = writeln!(
            text,
            "{} = {}",
            shown(&explanation.path),
            printable(&explanation.winner.value.to_string())
        );
        describe("  set", &explanation.winner, &mut text);
        for loser in &explanation.overridden {
            describe(
                &format!("  overrides {}, set", printable(&loser.value.to_string())),
                loser,
                &mut text,
            );
        }
    }
    emit(None, text)?;
    Ok(Status::Success)
}

fn describe(lead: &str, setting: &Setting<'_>, text: &mut String) {
    let Some(origin) = setting.value.origin() else { return };
    let _ = match (origin.path(), origin.name().starts_with(['$', '-'])) {
        (None, true) => writeln!(text, "{lead} by {}", printable(origin.name())),
        _ if setting.value.untyped_text().is_some_and(|value| value != origin.text()) => {
            writeln!(text, "{lead} at {origin}, by {} from outside the file", quoted(origin.text()))
        }
        _ => writeln!(text, "{lead} at {origin}"),
    };
    let imports = std::iter::successors(origin.imported_at(), |import| import.imported_at());
    let mut steps: Vec<String> = Vec::new();
    for place in setting.via.iter().copied().chain(imports) {
        let step = format!(
            "    through {} at {place}\n",
            quoted(place.text().lines().next().unwrap_or_default())
        );
        if !steps.contains(&step) {
            steps.push(step);
        }
    }
    text.extend(steps);
}

pub fn diff(args: &Diff) -> Result<Status> {
    once_at_most([&args.a, &args.b])?;
    let project = args.reading.project();
    let old = loader_of(&project, Some(&args.a))?.read()?;
    report::notices(old.notices());
    let new = loader_of(&project, Some(&args.b))?.read()?;
    report::notices(new.notices());

    let changes = confx::diff(old.value(), new.value());
    if args.to.is_some() {
        let written = Writer::new(Format::Json).write(&confx::json_patch(&changes))?;
        report::notices(&written.notices);
        emit(None, written.text)?;
    } else {
        emit_diff(&changes.iter().map(line).collect::<String>())?;
    }
    Ok(if changes.is_empty() { Status::Success } else { Status::InputAtFault })
}

fn line(change: &Change<'_>) -> String {
    let path = shown(&change.path);
    printable(&match (change.old, change.new) {
        (Some(old), Some(new)) => format!("~ {path}: {old} -> {new}"),
        (Some(old), None) => format!("- {path}: {old}"),
        (None, new) => format!("+ {path}: {}", new.cloned().unwrap_or_default()),
    }) + "\n"
}

fn shown(path: &Path) -> String {
    if path.steps().is_empty() { ".".into() } else { printable(&path.to_string()) }
}
