//! The one check of a rewritten text, which `set`, `unset`, `fmt`, `--fix` and rename share.
//!
//! It lists all that the rewrite did besides changing text: to the value, to what the language's
//! own parser reads, to the comments and to the first-line directive. Each tool writes only if
//! that list holds nothing but what the tool exists to do, and tells the user of that.

use crate::splice::OffsetMap;
use confval::error::quoted;
use confval::tree::{Node, NodeKind, Tree, without_marker};
use confval::{Code, Error, ErrorKind, Notice, NoticeKind, Origin, Path, Value, diff};
use std::collections::{HashMap, HashSet};

/// A text before or after a rewrite.
#[derive(Clone, Copy)]
pub struct Version<'a> {
    /// Its tree.
    pub tree: &'a Tree,
    /// What a strict read of it found.
    pub notices: &'a [Notice],
    /// Its value, unless it was not evaluated. For the old text this is the value that is wanted.
    pub value: Option<&'a Value>,
}

/// What a rewrite did besides changing text.
pub struct SideEffects<'a> {
    /// Where the value is not the wanted one.
    pub changed: Vec<Path>,
    /// The differences from the reference parser that only the new text has.
    pub new_departures: Vec<&'a Notice>,
    /// Those that only the old text has, in text that was kept.
    pub gone_departures: Vec<&'a Notice>,
    /// Those that were in text that was replaced.
    pub replaced_departures: Vec<&'a Notice>,
    /// The old text's comments that the new one lacks.
    pub lost_comments: Vec<Node<'a>>,
    /// The old text's directive, if it is no longer first and spelt as it was.
    pub lost_directive: Option<Node<'a>>,
}

/// Turns an offset of one version into a position that both share, unless its text was replaced.
pub(crate) type Position<'a> = &'a dyn Fn(usize) -> Option<usize>;

impl<'a> SideEffects<'a> {
    /// The side effects of the splices that `steps` stand for, made one step after another.
    pub fn of_splices(old: Version<'a>, new: Version<'a>, steps: &[OffsetMap]) -> Self {
        let moved = |offset| steps.iter().try_fold(offset, |offset, step| step.forward(offset));
        Self::of((old, &moved), (new, &Some))
    }

    pub(crate) fn of(old: (Version<'a>, Position<'_>), new: (Version<'a>, Position<'_>)) -> Self {
        let (before, after) = (departures(old), departures(new));
        let only_in = |own: &[Departure<'a>], other: &[Departure<'a>]| -> Vec<&'a Notice> {
            let known: HashSet<_> = other.iter().flat_map(|(_, identity)| identity).collect();
            let is_own =
                |identity: &Option<_>| identity.as_ref().is_some_and(|it| !known.contains(it));
            own.iter().filter(|(_, identity)| is_own(identity)).map(|(notice, _)| *notice).collect()
        };
        let replaced = before.iter().filter(|(_, identity)| identity.is_none());
        let changes = old.0.value.zip(new.0.value).map(|(wanted, read)| diff(wanted, read));
        let spelling = |tree: &'a Tree| tree.directive().map(|line| without_marker(line.text()));
        Self {
            changed: changes.into_iter().flatten().map(|change| change.path).collect(),
            new_departures: only_in(&after, &before),
            gone_departures: only_in(&before, &after),
            replaced_departures: replaced.map(|(notice, _)| *notice).collect(),
            lost_comments: lost_comments(old, new.0.tree),
            lost_directive: old
                .0
                .tree
                .directive()
                .filter(|_| spelling(old.0.tree) != spelling(new.0.tree)),
        }
    }

    /// Whether the value is the wanted one, and every comment is kept.
    pub fn keeps_value_and_comments(&self) -> bool {
        self.changed.is_empty() && self.lost_comments.is_empty() && self.lost_directive.is_none()
    }

    /// Whether there are none, but in the text that was replaced.
    pub fn is_empty(&self) -> bool {
        self.keeps_value_and_comments()
            && self.new_departures.is_empty()
            && self.gone_departures.is_empty()
    }
}

/// What a departure has in both versions: its message, the text that it is about, and its places.
/// A place in another file is that file's name and a line, as a rename may edit that file too.
type Identity<'a> = (&'a str, &'a str, Vec<(Option<&'a str>, usize)>);
/// One that is in replaced text has no identity.
type Departure<'a> = (&'a Notice, Option<Identity<'a>>);

fn departures<'a>((version, position): (Version<'a>, Position<'_>)) -> Vec<Departure<'a>> {
    let place = |origin: &'a Origin| match (origin.is_in(version.tree.source()), origin.range()) {
        (true, span) => position(span.end.max(span.start + 1) - 1)
            .and(position(span.start))
            .map(|at| (None, at)),
        (false, _) => Some((Some(origin.name()), origin.line())),
    };
    let identity = |notice: &'a Notice| {
        let origins = notice.origin().into_iter().chain(notice.other_places().map(|(at, _)| at));
        let own = notice.origin().filter(|at| at.is_in(version.tree.source()));
        // What is said of a whole list or map holds whatever is in it.
        let text = own.map(Origin::text).filter(|text| !text.starts_with(['[', '{'])).unwrap_or("");
        Some((notice.message(), text, origins.map(place).collect::<Option<_>>()?))
    };
    let all = version.notices.iter().filter(|notice| is_about_text(notice));
    all.map(|notice| (notice, identity(notice))).collect()
}

/// Whether `notice` is a departure in the text itself, rather than in how the file is saved. A
/// rewrite keeps the file's encoding and line ends.
pub(crate) fn is_about_text(notice: &Notice) -> bool {
    notice.kind() == NoticeKind::Departure && notice.code() != Code::UNPORTABLE_ENCODING
}

/// A comment may move, and change its marker.
fn lost_comments<'a>((old, position): (Version<'a>, Position<'_>), new: &Tree) -> Vec<Node<'a>> {
    let is_comment = |node: &Node<'_>| node.kind() == NodeKind::Comment;
    let mut counts: HashMap<&str, usize> = HashMap::new();
    for comment in new.root().descendants().filter(is_comment) {
        *counts.entry(without_marker(comment.text())).or_default() += 1;
    }
    let mut comments: Vec<Node<'a>> = old.tree.root().descendants().filter(is_comment).collect();
    // Of several with one text, the one in replaced text is the one that was lost.
    comments.sort_by_cached_key(|comment| position(comment.start()).is_none());
    comments.retain(|comment| {
        let left = counts.get_mut(without_marker(comment.text())).filter(|left| **left > 0);
        left.map(|left| *left -= 1).is_none()
    });
    comments
}

/// The warning that a rewrite has ended `departure`, so that the reference parser now has
/// `reading` there, or else whatever confx has.
pub(crate) fn announcement(departure: &Notice, reading: Option<&Value>) -> Notice {
    let now = match reading.map(|value| (value.as_str(), value)) {
        Some((Some(text), _)) => format!("the text {}", quoted(text)),
        Some((None, value)) => format!("{}, {value}", value.kind().describe()),
        None => "this as confx does".into(),
    };
    let warning = Error::new(ErrorKind::Edit, format!("changed, because {}", departure.message()));
    Notice::new(
        NoticeKind::Warning,
        warning.or_at(departure.origin()).with_hint(format!("it now reads {now}")),
    )
}
