//! Changing one value in a file's text and nothing else.
//!
//! The planner proposes edits, likeliest first, and need not be right: each is applied to a copy
//! and [verified](crate::SideEffects), and only one that gives exactly the wanted value is returned.

mod blocks;
mod choose;
mod insert;
mod plan;
mod refusal;
mod remove;
mod replace;
mod tables;
mod typed;

pub use typed::TypedAs;

use crate::{File, Rewritten};
use choose::Chooser;
use confval::layers::overrides::make_way;
use confval::layers::shapes::is_blank;
use confval::write::WriteOptions;
use confval::{Error, ErrorKind, Kind, Map, Notice, NoticeKind, Path, Result, Step, Value};
use plan::Planner;
use typed::New;

/// What to do at a path.
#[derive(Clone, Copy, Debug)]
pub enum Request<'a> {
    /// Give it this value.
    Set(&'a Value),
    /// Give it the value that a user has typed.
    Type(&'a str, TypedAs),
    /// Remove it.
    Unset,
}

/// A request as it bears on the file.
#[derive(Clone, Copy)]
enum Change<'a> {
    /// The value at this path, which exists, gives way to another.
    Replace(&'a [Step]),
    /// The last step of this path is new.
    Insert(&'a [Step]),
    Remove(&'a [Step]),
}

impl File<'_> {
    /// The file with `request` carried out at `path`, and its new value. With `is_shared`, a value
    /// that others share is changed where it is defined.
    pub fn edit(
        &self,
        path: &str,
        request: Request<'_>,
        is_shared: bool,
    ) -> Result<(Rewritten, Value)> {
        let old = &self.snapshot(Vec::new(), true)?;
        let root = &old.document.value;
        let path = &match request {
            Request::Unset => confval::find(root, path)?.0,
            _ => {
                let resolved = Path::resolve(root, path);
                confval::check_new_keys(root, path, &resolved).map(|()| resolved)?
            }
        };
        let mut planner = Planner::new(self.language, &old.tree, root, is_shared);
        let new = match request {
            Request::Set(value) => Some(New::exactly(value.clone())),
            Request::Type(text, reading) => Some(self.typed(text, reading, path, &planner)?),
            Request::Unset => None,
        };
        let wanted = &self.wanted(root, path, new.as_ref().map(|new| &new.read))?;
        let change = change(root, path.steps(), new.is_some());
        let mut notices = self.check_writable(change, wanted)?;
        // In a format with no types, what the user typed is what the program should get.
        if new.as_ref().is_some_and(|new| new.is_verbatim) {
            notices.clear();
        }

        let mut attempts = Vec::new();
        planner.is_live = new.as_ref().is_some_and(|new| new.is_live);
        for value in new.iter().flat_map(New::renderings) {
            let shown = self.wanted(root, path, Some(&value))?;
            attempts.extend(planner.attempts(change, &shown));
        }
        if new.is_none() {
            attempts = planner.attempts(change, wanted);
        }
        attempts.dedup();

        let chooser = Chooser {
            file: *self,
            old,
            path,
            wanted,
            removed: planner.removed_text(change),
            is_shared,
            follows_old_spelling: matches!(request, Request::Type(_, TypedAs::Guessed)),
            is_unportable: !notices.is_empty(),
        };
        let accepted = chooser
            .choose(attempts)
            .map_err(|objections| objections.into_error(self, old, path, new.is_none()))?;
        // This is no reason to choose another attempt. One that keeps the old entry, and overrides
        // it further down, would keep the evidence for the format too.
        if let Some(guess) = self.guess {
            guess.check_next_guess(&accepted.new.input.bytes)?;
        }
        // Such as that of a skipped include, which may override the new value.
        let warnings = old.document.notices.iter().filter(|one| one.kind() == NoticeKind::Warning);
        notices.extend(warnings.chain(new.iter().flat_map(|new| &new.notices)).cloned());
        notices.extend(accepted.notices);
        notices.extend(self.encoding_warnings(old, &accepted.new));
        Ok((Rewritten { bytes: accepted.new.input.bytes, notices }, accepted.new.document.value))
    }

    /// `root` with `value` at `path`, or with nothing there.
    fn wanted(&self, root: &Value, path: &Path, value: Option<&Value>) -> Result<Value> {
        let Some((last, parents)) = path.steps().split_last() else {
            return Err(Error::new(ErrorKind::Usage, "the path must name a key or an item"));
        };
        let mut wanted = root.clone();
        match (value, wanted.at_mut(parents)) {
            (Some(value), _)
                if path.steps().len() + value.depth() > self.options.limits.max_depth() =>
            {
                return Err(self.options.limits.too_deep());
            }
            (Some(value), _) => *make_way(&mut wanted, path.steps(), None)? = value.clone(),
            (None, Some(parent)) => remove_child(parent, last),
            (None, None) => {}
        }
        Ok(wanted)
    }

    /// Refuses a new value or key that the format cannot hold.
    fn check_writable(&self, change: Change<'_>, wanted: &Value) -> Result<Vec<Notice>> {
        let (Change::Replace(steps) | Change::Insert(steps)) = change else {
            return Ok(Vec::new());
        };
        let value = wanted.at(steps).cloned().unwrap_or_default();
        let holder: Value = match (steps.last(), change) {
            (Some(Step::Key(key)), Change::Insert(_)) => Map::from_iter([(&**key, value)]).into(),
            (Some(Step::Key(_)), _) => Map::from_iter([("value", value)]).into(),
            _ => vec![value].into(),
        };
        let options = WriteOptions { fragment: true, ..WriteOptions::default() };
        let path = Path::from(steps.to_vec());
        let written = self
            .language
            .write(&holder, &options)
            .map_err(|error| Error::new(error.kind(), error.message()).with_path(path.clone()))?;
        // The value is in no file yet, so its path is its only place. A hint would name an option
        // of the writer, which an edit lacks.
        let unplaced = |notice: Notice| {
            let diagnostic = Error::new(ErrorKind::Unwritable, notice.message());
            Notice::new(notice.kind(), diagnostic.with_path(path.clone()))
        };
        Ok(written.notices.into_iter().map(unplaced).collect())
    }
}

fn remove_child(parent: &mut Value, step: &Step) {
    let repeated = parent.is_repeated_key();
    match (parent.kind_mut(), step) {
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

fn change<'a>(old: &Value, steps: &'a [Step], sets: bool) -> Change<'a> {
    let existing =
        (0..=steps.len()).rfind(|&length| old.at(&steps[..length]).is_some()).unwrap_or(0);
    if !sets {
        Change::Remove(steps)
    } else if existing == steps.len() || old.at(&steps[..existing]).is_some_and(is_blank) {
        Change::Replace(&steps[..existing])
    } else {
        Change::Insert(&steps[..=existing])
    }
}
