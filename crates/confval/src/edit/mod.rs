//! Changing one value in a file's text and nothing else.
//!
//! The planner proposes edits, likeliest first, and need not be right: each is applied to a copy
//! and evaluated, and only one whose result is exactly the wanted value is returned.

mod insert;
pub(crate) mod lines;
pub(crate) mod outline;
mod plan;
mod remove;
mod splice;

pub(crate) use splice::Splice;

use crate::error::quoted;
use crate::host::encoding::{Encoding, readable};
use crate::layers::overrides::{is_blank, make_way};
use crate::write::WriteOptions;
use crate::{
    Document, Error, ErrorKind, Host, Input, Kind, Language, Map, Notice, NoticeKind, Path,
    ReadOptions, Result, Source, Step, Value, diff,
};
use outline::Outline;
use std::sync::Arc;

/// How a format is edited.
pub enum Editing {
    /// Through the spans of its lowering; lists and maps have brackets.
    Brackets(EditRules),
    /// Through the spans of its lowering; lists and maps are indented lines.
    Indented,
    /// Through a parser that is not ours.
    Foreign(Foreign),
    /// Not at all, with this advice.
    Refused(&'static str),
}

/// See [`Editing::Foreign`].
pub struct Foreign {
    pub(crate) rules: EditRules,
    pub(crate) outline: fn(&str) -> Outline,
    /// More attempts, for what the outline cannot express.
    pub(crate) attempts: fn(&str, &Change<'_>) -> Vec<Vec<Splice>>,
}

/// The little that the editor must know about a format. The rest it copies from the file.
#[derive(Clone, Copy)]
pub struct EditRules {
    /// Writes a key.
    pub key: fn(&str, &mut String),
    /// Between a key and its value.
    pub assign: &'static str,
    /// Between the keys of a chain, if the format has them.
    pub chain: Option<&'static str>,
    /// What parts entries.
    pub in_maps: Separator,
    /// What parts items.
    pub in_lists: Separator,
}

impl EditRules {
    /// `key = value`, with white space alone between entries and items.
    pub const SPACED: Self = Self {
        key: |key, out| out.push_str(key),
        assign: " = ",
        chain: None,
        in_maps: Separator::IfNeeded(""),
        in_lists: Separator::IfNeeded(""),
    };
}

/// What parts the entries or items of a format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    /// This stands between them.
    Between(&'static str),
    /// This usually ends each, unless the neighbours go without.
    After(&'static str),
    /// This may stand between them, and is used if the neighbours have it.
    Optional(&'static str),
    /// This is used only where the text would otherwise read differently.
    IfNeeded(&'static str),
}

/// What to do at a path.
#[derive(Clone, Copy, Debug)]
pub enum Request<'a> {
    /// Give it this value.
    Set(&'a Value),
    /// Remove it.
    Unset,
}

/// A request as it bears on the file.
pub(crate) enum Change<'a> {
    /// The value at this path, which exists, gives way to another.
    Replace(&'a [Step], &'a Value),
    /// The last step of this path is new.
    Insert(&'a [Step], &'a Value),
    Remove(&'a [Step]),
}

/// A verified edit.
#[derive(Clone, Debug)]
pub struct Edited {
    /// The new content, in the file's own encoding and line ends.
    pub bytes: Vec<u8>,
    /// The new value.
    pub value: Value,
    /// Warnings about how the new value is spelt.
    pub notices: Vec<Notice>,
}

impl Language {
    /// Works out the text of `input` with `request` carried out at `path`.
    pub fn edit(
        &self,
        input: &Input,
        path: &str,
        request: Request<'_>,
        options: &ReadOptions,
        host: &dyn Host,
    ) -> Result<Edited> {
        if let Editing::Refused(advice) = self.editing {
            let message = format!("confx cannot edit {} in place", self.title);
            return Err(Error::new(ErrorKind::Edit, message).with_hint(advice));
        }
        let options =
            &ReadOptions { history: true, strict: true, comments: false, ..options.clone() };
        let source = Source::decode(input.clone(), &options.limits)?;
        let old = self.read(&source, options, host)?;
        let (path, wanted) = wanted_value(&old.value, path, request, options)?;
        let change = change(&old.value, &wanted, path.steps(), request);
        let notices = self.check_writable(&change)?;
        let encoding = Encoding::of(&input.bytes);
        let raw = readable(&input.bytes);

        let mut unportable = None;
        for splices in plan::attempts(self, &source, &old.value, &change, options)? {
            let bytes = encoding.encode(&splice::apply(&raw, splices));
            let edited = Source::decode(
                Input { name: input.name.clone(), path: input.path.clone(), bytes: bytes.clone() },
                &options.limits,
            );
            let Ok(edited) = edited else { continue };
            let Ok(new) =
                self.read(&edited, &ReadOptions { history: false, ..options.clone() }, host)
            else {
                continue;
            };
            if !diff(&wanted, &new.value).is_empty() {
                continue;
            }
            let portable = departures(&new) <= departures(&old) || !notices.is_empty();
            let edit = Edited { bytes, value: new.value, notices: notices.clone() };
            if portable {
                return Ok(edit);
            }
            unportable.get_or_insert(edit);
        }
        unportable.ok_or_else(|| refusal(&old.value, &path, request, &source))
    }

    /// Refuses a new value or key that the format cannot hold.
    fn check_writable(&self, change: &Change<'_>) -> Result<Vec<Notice>> {
        let (Change::Replace(steps, value) | Change::Insert(steps, value)) = change else {
            return Ok(Vec::new());
        };
        let holder: Value = match (steps.last(), change) {
            (Some(Step::Key(key)), Change::Insert(..)) => {
                Map::from_iter([(&**key, (*value).clone())]).into()
            }
            (Some(Step::Key(_)), _) => Map::from_iter([("value", (*value).clone())]).into(),
            _ => vec![(*value).clone()].into(),
        };
        let written =
            self.write(&holder, &WriteOptions { fragment: true, ..WriteOptions::default() });
        let path = Path(steps.to_vec());
        let written = written
            .map_err(|error| Error::new(error.kind(), error.message()).with_path(path.clone()))?;
        Ok(written.notices.into_iter().map(|notice| notice.with_path(path.clone())).collect())
    }
}

/// The path that `text` names, and the root as it should be afterwards.
fn wanted_value(
    root: &Value,
    text: &str,
    request: Request<'_>,
    options: &ReadOptions,
) -> Result<(Path, Value)> {
    let path = match request {
        Request::Set(_) => Path::resolve(root, text),
        Request::Unset => crate::value::find(root, text)?.0,
    };
    let Some((last, parents)) = path.steps().split_last() else {
        return Err(Error::new(ErrorKind::Usage, "the path must name a key or an item"));
    };
    let mut wanted = root.clone();
    match (request, wanted.at_mut(parents)) {
        (Request::Set(value), _)
            if path.steps().len() + value.depth() > options.limits.deepest() =>
        {
            return Err(options.limits.too_deep());
        }
        (Request::Set(value), _) => *make_way(&mut wanted, path.steps(), None)? = value.clone(),
        (Request::Unset, Some(parent)) => remove_child(parent, last),
        (Request::Unset, None) => {}
    }
    Ok((path, wanted))
}

fn remove_child(parent: &mut Value, step: &Step) {
    let repeated = parent.is_repeated_key();
    match (&mut parent.kind, step) {
        (Kind::Map(map), Step::Key(key)) => _ = map.remove(key),
        (Kind::List(items), Step::Index(index)) => {
            items.remove(*index);
            // A key that is no longer repeated is no longer a list.
            if let Some(only) = (repeated && items.len() == 1).then(|| items.pop()).flatten() {
                *parent = only;
            }
        }
        _ => {}
    }
}

fn change<'a>(
    old: &Value,
    wanted: &'a Value,
    steps: &'a [Step],
    request: Request<'a>,
) -> Change<'a> {
    let Request::Set(value) = request else { return Change::Remove(steps) };
    let existing =
        (0..=steps.len()).rfind(|&length| old.at(&steps[..length]).is_some()).unwrap_or(0);
    let new_at = |length: usize| wanted.at(&steps[..length]).unwrap_or(value);
    if existing == steps.len() || old.at(&steps[..existing]).is_some_and(is_blank) {
        Change::Replace(&steps[..existing], new_at(existing))
    } else {
        Change::Insert(&steps[..=existing], new_at(existing + 1))
    }
}

fn departures(document: &Document) -> usize {
    document.notices.iter().filter(|notice| notice.kind() == NoticeKind::Departure).count()
}

fn refusal(root: &Value, path: &Path, request: Request<'_>, source: &Arc<Source>) -> Error {
    let steps = path.steps();
    let along: Vec<&Value> =
        (0..=steps.len()).map_while(|length| root.at(&steps[..length])).collect();
    let place = along.last().and_then(|value| value.origin());
    let reference = along.iter().find_map(|value| value.via().last());
    let (why, hint) = match (place.filter(|place| !place.is_in(source)), reference) {
        (Some(elsewhere), _) => {
            (format!("it is set in {}", elsewhere.name()), "edit that file instead")
        }
        (None, Some(_)) => (
            "it is set in a value that is shared".into(),
            "edit it there, or set the whole of what refers to it",
        ),
        (None, None) => (
            "that would change other values too".into(),
            "something may refer to it, or its map or list cannot be left empty",
        ),
    };
    let verb = if let Request::Unset = request { "remove" } else { "set" };
    let message = format!("cannot {verb} {}: {why}", quoted(&path.to_string()));
    Error::new(ErrorKind::Edit, message)
        .or_at(place)
        .with_hint(hint)
        .or_also_at(reference, "it arrives through this")
}
