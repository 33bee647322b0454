//! Telling the user, briefly, what a translation did not keep.

use super::Target;
use super::layout::Layout;
use super::partial_eval::Residual;
use confval::error::{Flag, quoted};
use confval::{Document, Error, ErrorKind, Notice, NoticeKind, Value, phrase};
use indexmap::IndexSet;

/// How many names of a sort a note gives. The rest are counted.
const MAX_NAMED: usize = 3;

/// The one note of what was written out in full, and what was left out.
pub(super) fn written_out(
    residual: &Residual,
    layout: &Layout<'_>,
    document: &Document,
) -> Option<Notice> {
    let gone = |is_used: bool| {
        let gone = layout.gone().filter(move |one| one.first_use.is_some() == is_used);
        let own = gone.filter(move |one| {
            is_used || one.at.as_ref().is_some_and(|at| at.is_in(&residual.source))
        });
        own.map(|one| match &one.at {
            Some(at) => at.text().into(),
            None => format!("{}{}", residual.rules.sigil, one.name),
        })
    };
    let counts = &residual.worked_out;
    let written = [
        named(gone(true)),
        counted(counts.interpolations, "interpolation"),
        counted(counts.spreads + layout.spreads_written_out(), "spread"),
        counted(counts.conditionals, "conditional"),
        named(document.imports.iter().map(|path| path.display().to_string())),
    ];
    // One that is missing for want of a variable has a warning of its own.
    let absent = document.includes.iter().filter(|include| !include.exists);
    let absent = absent.map(|include| include.path.display().to_string());
    let left = [
        named(gone(false)).map(|names| format!("the unused {names}")),
        named(absent.filter(|path| !path.contains('$'))).map(|names| format!("the absent {names}")),
    ];
    let clause = |label: &str, parts: &[Option<String>]| {
        let parts: Vec<&str> = parts.iter().flatten().map(String::as_str).collect();
        (!parts.is_empty()).then(|| format!("{label}: {}", parts.join("; ")))
    };
    let clauses = [clause("inlined", &written), clause("left out", &left)];
    let message = clauses.into_iter().flatten().collect::<Vec<_>>().join(". ");
    (!message.is_empty())
        .then(|| Notice::new(NoticeKind::Hint, Error::new(ErrorKind::Unwritable, message)))
}

/// The note of the variables that were left to the source's program, and are now plain text.
pub(super) fn live_variables(root: &Value, target: Target<'_>) -> Option<Notice> {
    if target.language.punctuation.has_live_variables {
        return None;
    }
    let (mut pending, mut live) = (vec![root], Vec::new());
    while let Some(value) = pending.pop() {
        live.extend(value.live().map(|text| (value, text)));
        pending.extend(value.children().collect::<Vec<_>>().into_iter().rev());
    }
    let names =
        named(live.iter().flat_map(|(_, text)| text.names()).map(|name| format!("${name}")))?;
    let message =
        format!("nobody supplied {names}, which {} holds as plain text", target.language.title);
    let note = Error::new(ErrorKind::Unwritable, message).or_at(live.first()?.0.origin());
    Some(Notice::new(
        NoticeKind::Warning,
        note.advise(phrase!["give a value with ", Flag::new("var")]),
    ))
}

/// The warning that the translation has confx's reading, where the source's program had another.
pub(super) fn misread_source(departure: &Notice) -> Notice {
    let warning = Error::new(ErrorKind::Unwritable, departure.message()).or_at(departure.origin());
    let hint = "the translation has what confx reads; see that the program was meant to get that";
    Notice::new(NoticeKind::Warning, warning.with_hint(hint))
}

fn named(names: impl Iterator<Item = String>) -> Option<String> {
    let names: IndexSet<String> = names.collect();
    let mut shown: Vec<String> = names.iter().take(MAX_NAMED).map(|name| quoted(name)).collect();
    let last = match names.len() - shown.len() {
        0 => shown.pop()?,
        more => format!("{more} more"),
    };
    Some(if shown.is_empty() { last } else { format!("{} and {last}", shown.join(", ")) })
}

fn counted(count: usize, noun: &str) -> Option<String> {
    (count > 0).then(|| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }))
}
