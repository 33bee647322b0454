//! Saying why an edit cannot be made, and what to do instead.

use crate::File;
use crate::file::Snapshot;
use confval::error::{Flag, Phrase, quoted};
use confval::expr::{Inclusion, Repeat};
use confval::{Document, Error, ErrorKind, Nesting, Notice, Origin, Path, Step, Value, phrase};
use std::cmp::Reverse;

/// The first objection of each kind to the attempts that had the wanted value at the path.
#[derive(Default)]
pub(super) struct Objections {
    /// Another format that the file may be in reads the new text otherwise.
    pub ambiguity: Option<Error>,
    /// This comment would be lost.
    pub comment: Option<Origin>,
    /// This difference from the reference parser would come or go.
    pub departure: Option<Notice>,
    /// These other paths would change too.
    pub followers: Option<String>,
}

impl Objections {
    pub fn into_error(self, file: &File<'_>, old: &Snapshot, path: &Path, removes: bool) -> Error {
        let verb = if removes { "remove" } else { "set" };
        let refusal = |why: &str| {
            Error::new(
                ErrorKind::Edit,
                format!("cannot {verb} {}: {why}", quoted(&path.to_string())),
            )
        };
        match self {
            Self { ambiguity: Some(error), .. } => error,
            Self { departure: Some(departure), .. } => {
                let why = format!(
                    "that would change what the file's program reads here, as {}",
                    departure.message()
                );
                refusal(&why).or_at(departure.origin()).or_hint(departure.hint())
            }
            Self { comment: Some(comment), .. } => refusal("this comment would be lost")
                .at(comment)
                .with_hint("move or remove it first"),
            Self { followers, .. } => unreachable(file, old, path, removes, followers, refusal),
        }
    }
}

/// No change to this file's text has just the wanted effect.
fn unreachable(
    file: &File<'_>,
    old: &Snapshot,
    path: &Path,
    removes: bool,
    followers: Option<String>,
    refusal: impl Fn(&str) -> Error,
) -> Error {
    let (source, old, steps) = (old.tree.source(), &old.document, path.steps());
    let along: Vec<&Value> =
        (0..=steps.len()).map_while(|length| old.value.at(&steps[..length])).collect();
    let place = along.last().and_then(|value| value.origin());
    let reference = along.iter().find_map(|value| value.via().last());
    let emptied = emptied(&old.value, steps)
        .filter(|_| removes && file.language.punctuation.nesting == Nesting::Indentation);
    let (why, hint) = match (place.filter(|place| !place.is_in(source)), reference, emptied) {
        (Some(elsewhere), ..) => {
            let overriding = override_file(old, steps, elsewhere).filter(|_| !removes);
            let hint = overriding.unwrap_or("edit that file instead".into());
            (format!("it is set in {}", elsewhere.name()), hint)
        }
        _ if let Some(followers) = followers => (
            format!("that would change other values too: {followers}"),
            phrase![Flag::new("shared"), " changes it where it is defined, for all of them"],
        ),
        (None, Some(_), _) => (
            "it is set in a value that is shared".into(),
            "edit it there, or set the whole of what refers to it".into(),
        ),
        (None, None, Some(parent)) => (
            format!("{} has no empty list or map", file.language.title),
            format!("remove {} instead", quoted(&parent.to_string())).into(),
        ),
        (None, None, None) => {
            ("that would change other values too".into(), "something may refer to it".into())
        }
    };
    refusal(&why).or_at(place).advise(hint).or_also_at(reference, "it arrives through this")
}

/// Advice to use the optional include that would win over what is set at `place`, if there is one.
/// Such a file is the administrator's own, where the other is the vendor's.
fn override_file(document: &Document, steps: &[Step], place: &Origin) -> Option<Phrase> {
    let own = document.includes.iter().find(|include| Some(&*include.path) == place.path());
    if own.is_some_and(|own| own.optional && own.priority > 0) {
        return None;
    }
    let wins = |include: &&Inclusion| {
        let depth = include.map.steps().len();
        // One that does not merge would replace the whole of a map that the path leads through.
        let keeps_the_rest = include.repeat == Repeat::Merge || depth + 1 == steps.len();
        let is_above = depth < steps.len() && steps.starts_with(include.map.steps());
        let is_higher = include.priority > own.map_or(0, |own| own.priority);
        include.optional && is_higher && is_above && keeps_the_rest
    };
    let nearest = |include: &&Inclusion| (Reverse(include.map.steps().len()), include.priority);
    let include = document.includes.iter().filter(wins).min_by_key(nearest)?;
    let inside = Path::from(steps[include.map.steps().len()..].to_vec());
    let (key, file) = (quoted(&inside.to_string()), include.path.display());
    let advice = phrase![format!("to override it, set {key} in {file}")];
    Some(if include.exists {
        advice
    } else {
        phrase![advice, ", which ", Flag::new("create"), " makes"]
    })
}

/// The outermost list or map that holds nothing but the way to `steps`.
fn emptied(root: &Value, steps: &[Step]) -> Option<Path> {
    let has_one = |&length: &usize| {
        root.at(&steps[..length]).is_some_and(|parent| parent.children().count() == 1)
    };
    (1..steps.len()).rev().take_while(has_one).last().map(|length| steps[..length].to_vec().into())
}
