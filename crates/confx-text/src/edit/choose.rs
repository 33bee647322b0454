//! Choosing among the planner's attempts, by their side effects.

use super::plan::Attempt;
use super::refusal::Objections;
use crate::file::Snapshot;
use crate::verify::announcement;
use crate::{File, OffsetMap, SideEffects, Version};
use confval::error::quoted;
use confval::tree::{Node, NodeKind};
use confval::{Error, ErrorKind, Notice, NoticeKind, Path, Span, Value};

/// How many of the paths that share a value a message names.
const MAX_NAMED: usize = 20;

/// What an edit must do, and what it may do besides.
pub(super) struct Chooser<'a> {
    pub file: File<'a>,
    pub old: &'a Snapshot,
    pub path: &'a Path,
    pub wanted: &'a Value,
    /// The text that is removed or replaced, whose comments may go with it.
    pub removed: Vec<Span>,
    /// Whether the paths that share the value may change with it.
    pub is_shared: bool,
    /// Whether the value may have a difference that the old one had, as YAML's `no` over `yes`.
    pub follows_old_spelling: bool,
    /// Whether the writer has already warned that the reference parser misreads the value.
    pub is_unportable: bool,
}

/// An attempt that may be written.
pub(super) struct Accepted {
    pub new: Snapshot,
    pub notices: Vec<Notice>,
    cost: Cost,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cost {
    None,
    /// Text round the value was respelt, so that the reference parser reads it right.
    Respelling,
    /// The reference parser reads something otherwise, and a warning says so.
    Warning,
}

impl Chooser<'_> {
    /// The first of the attempts that cost least, or else all that stood against them.
    pub fn choose(&self, attempts: Vec<Attempt>) -> Result<Accepted, Box<Objections>> {
        let (mut best, mut objections): (Option<Accepted>, _) =
            (None, Box::<Objections>::default());
        for splices in attempts {
            let mut steps = vec![OffsetMap::of(&splices)];
            let Ok(new) = self.file.snapshot(splices, false) else { continue };
            let effects = self.side_effects(&new, &steps);
            let fixes = new.fixes(
                effects
                    .new_departures
                    .iter()
                    .copied()
                    .filter(|_| effects.changed.is_empty() || self.is_shared),
            );
            let verdict = self.verdict(&new, &steps, effects, &mut objections);
            let mut fixed = None;
            if !fixes.is_empty() {
                steps.push(OffsetMap::of(&fixes));
                fixed = File { input: &new.input, ..self.file }.snapshot(fixes, false).ok();
            }
            let fixed = fixed.and_then(|new| {
                let (notices, cost) =
                    self.verdict(&new, &steps, self.side_effects(&new, &steps), &mut objections)?;
                Some(Accepted { new, notices, cost: cost.max(Cost::Respelling) })
            });
            let unfixed = verdict.map(|(notices, cost)| Accepted { new, notices, cost });
            best = [best, unfixed, fixed].into_iter().flatten().min_by_key(|one| one.cost);
            if best.as_ref().is_some_and(|best| best.cost == Cost::None) {
                break;
            }
        }
        best.ok_or(objections)
    }

    fn side_effects<'s>(&'s self, new: &'s Snapshot, steps: &[OffsetMap]) -> SideEffects<'s> {
        let old = Version { value: Some(self.wanted), ..self.old.version() };
        SideEffects::of_splices(old, new.version(), steps)
    }

    /// What to tell the user of `new`, and its cost, unless it must not be written.
    fn verdict(
        &self,
        new: &Snapshot,
        steps: &[OffsetMap],
        effects: SideEffects<'_>,
        objections: &mut Objections,
    ) -> Option<(Vec<Notice>, Cost)> {
        let mut notices = Vec::new();
        if !effects.changed.is_empty() {
            let followers = self.followers(new, steps, &effects.changed)?;
            if !self.is_shared {
                objections.followers.get_or_insert(followers);
                return None;
            }
            notices.push(warning(format!("the value is shared, so {followers} changed too")));
        }
        if let Some(guess) = self.file.guess
            && let Err(error) = guess.check_alternatives(&new.input.bytes)
        {
            objections.ambiguity.get_or_insert(error);
            return None;
        }
        let is_kept =
            |comment: &&Node<'_>| !self.removed.iter().any(|span| span.contains(&comment.start()));
        if let Some(comment) =
            effects.lost_comments.iter().find(is_kept).or(effects.lost_directive.as_ref())
        {
            objections.comment.get_or_insert(comment.origin());
            return None;
        }
        notices.extend(match effects.lost_comments.len() {
            0 => None,
            1 => Some(warning("1 comment went with the old value".into())),
            count => Some(warning(format!("{count} comments went with the old value"))),
        });

        let SideEffects {
            new_departures: added,
            gone_departures: gone,
            replaced_departures: replaced,
            ..
        } = effects;
        let is_in_new_text = |notice: &Notice| {
            let place = notice.origin().filter(|place| place.is_in(new.tree.source()));
            matches!((place, steps), (Some(place), [step]) if step.is_new(place.range().start))
        };
        // Some differences are reported only at their first place, and move when that is edited.
        let has_moved = added.len() <= replaced.len();
        // An edit may end a departure that has a fix. One with none may be what the author meant.
        let unasked = added.iter().find(|one| !is_in_new_text(one) && !has_moved);
        if let Some(&departure) = unasked.or(gone.iter().find(|one| one.fix().is_none())) {
            objections.departure.get_or_insert_with(|| departure.clone());
            return None;
        }
        let is_as_before = self.follows_old_spelling
            && has_moved
            && added.iter().all(|one| is_in_new_text(one) && one.fix().is_none());
        let cost = if gone.is_empty() && (added.is_empty() || is_as_before) {
            Cost::None
        } else {
            Cost::Warning
        };
        let unannounced = added
            .into_iter()
            .filter(|one| !(is_as_before || self.is_unportable && is_in_new_text(one)));
        notices.extend(
            unannounced.cloned().chain(gone.into_iter().map(|one| announcement(one, None))),
        );
        Some((notices, cost))
    }

    /// The `changed` paths in words, if they changed only because they share the edited value.
    fn followers(&self, new: &Snapshot, steps: &[OffsetMap], changed: &[Path]) -> Option<String> {
        let own = self.path.steps();
        let is_apart =
            |path: &Path| !path.steps().starts_with(own) && !own.starts_with(path.steps());
        let reads_as_before = |old: Node<'_>| {
            let moved = steps.iter().try_fold(old.start(), |offset, step| step.forward(offset));
            moved
                .map(|at| new.tree.leaf_at(at))
                .is_none_or(|new| (new.kind(), new.text()) == (old.kind(), old.text()))
        };
        let mut tokens = self
            .old
            .tree
            .root()
            .leaves()
            .filter(|leaf| leaf.kind() != NodeKind::Space && !leaf.text().is_empty());
        let siblings =
            |root: &Value| root.at(&own[..own.len() - 1]).map(|parent| parent.children().count());
        let is_as_wanted =
            changed.iter().all(is_apart) && siblings(self.wanted) == siblings(&new.document.value);
        (is_as_wanted && tokens.all(reads_as_before)).then(|| {
            let names: Vec<String> =
                changed.iter().take(MAX_NAMED).map(|path| quoted(&path.to_string())).collect();
            match changed.len() - names.len() {
                0 => names.join(", "),
                more => format!("{} and {more} more", names.join(", ")),
            }
        })
    }
}

fn warning(message: String) -> Notice {
    Notice::new(NoticeKind::Warning, Error::new(ErrorKind::Edit, message))
}
