//! Applying the spellings that a strict read suggests, where the value stays the same.

use crate::file::Snapshot;
use crate::verify::announcement;
use crate::{File, OffsetMap, Rewritten, SideEffects, Splice};
use confval::{Error, ErrorKind, Notice, NoticeKind, Origin, Result, Value};
use std::collections::{HashMap, HashSet};

/// One fix may uncover another, but not for long.
const MAX_ROUNDS: usize = 8;
/// How many times the file is read to find the fixes that are safe, in each round.
const MAX_TRIALS: usize = 64;

impl File<'_> {
    /// The file with every safe fix applied, and a notice of each.
    pub fn fix(&self) -> Result<Rewritten> {
        let (mut current, mut notices) = (self.snapshot(Vec::new(), false)?, Vec::new());
        let mut is_finished = false;
        for _ in 0..MAX_ROUNDS {
            let file = File { input: &current.input, ..*self };
            let (fixed, has_tried_all) = file.apply_safe_fixes(&current);
            let Some((next, changes)) = fixed else {
                is_finished = has_tried_all;
                break;
            };
            notices.extend(changes);
            current = next;
        }
        if !is_finished && !current.fixes(&current.document.notices).is_empty() {
            let message =
                format!("confx stopped before it had tried every fix of {}", self.input.name);
            let warning =
                Error::new(ErrorKind::Limit, message).with_hint("fix it again, or by hand");
            notices.push(Notice::new(NoticeKind::Warning, warning));
        }
        let bytes = match self.converted(&current) {
            Some(converted) => {
                notices.extend(converted.notices);
                converted.bytes
            }
            None => current.input.bytes,
        };
        self.check_rewrite(&bytes).map(|()| Rewritten { bytes, notices })
    }

    /// `old` with those of its fixes that are safe, found by halving, unless none is. The flag says
    /// whether every fix was tried.
    fn apply_safe_fixes(&self, old: &Snapshot) -> (Option<(Snapshot, Vec<Notice>)>, bool) {
        let fixes = old.fixes(&old.document.notices);
        let (mut kept, mut fixed) = (Vec::new(), None);
        let mut untried = Vec::from_iter((!fixes.is_empty()).then_some(&fixes[..]));
        for _ in 0..MAX_TRIALS {
            let Some(some) = untried.pop() else { break };
            let together = [&kept[..], some].concat();
            if let Some(outcome) = self.try_fixes(old, &together) {
                (kept, fixed) = (together, Some(outcome));
            } else if some.len() > 1 {
                let (first, second) = some.split_at(some.len() / 2);
                untried.extend([second, first]);
            }
        }
        (fixed, untried.is_empty())
    }

    /// `old` with `fixes`, and what they change for the reference parser, if they pass the check.
    fn try_fixes(&self, old: &Snapshot, fixes: &[Splice]) -> Option<(Snapshot, Vec<Notice>)> {
        let new = self.snapshot(fixes.into(), false).ok()?;
        let effects =
            SideEffects::of_splices(old.version(), new.version(), &[OffsetMap::of(fixes)]);
        // A fix may copy a departure into its new text, or uncover one that the next round mends.
        let lasting = |all: &[&Notice]| all.iter().filter(|one| one.fix().is_none()).count();
        if !effects.keeps_value_and_comments()
            || new.document.value != old.document.value
            || lasting(&effects.new_departures) > lasting(&effects.replaced_departures)
        {
            return None;
        }
        fn subject(notice: &Notice) -> (&str, Option<&str>) {
            (notice.message(), notice.origin().map(Origin::text))
        }
        let copied: HashSet<_> = effects.new_departures.iter().map(|one| subject(one)).collect();
        let replaced =
            effects.replaced_departures.iter().filter(|one| !copied.contains(&subject(one)));
        let starts: HashSet<usize> = fixes.iter().map(|Splice(span, _)| span.start).collect();
        let hints = old.document.notices.iter().filter(|notice| {
            let is_applied = |(at, _): (&Origin, _)| {
                at.is_in(old.tree.source()) && starts.contains(&at.range().start)
            };
            notice.kind() == NoticeKind::Hint && notice.fix().is_some_and(is_applied)
        });
        let mut ended: Vec<&Notice> =
            replaced.chain(&effects.gone_departures).copied().chain(hints).collect();
        ended.sort_by_key(|notice| notice.origin().map(|place| place.range().start));
        let scalars = scalars_by_offset(old);
        let reading = |notice: &Notice| {
            let place = notice.other_places().map(|(place, _)| place).next().or(notice.origin())?;
            scalars.get(&old.tree.leaf_at(place.range().start).start()).copied()
        };
        let notices = ended.into_iter().map(|one| announcement(one, reading(one))).collect();
        Some((new, notices))
    }
}

fn scalars_by_offset(snapshot: &Snapshot) -> HashMap<usize, &Value> {
    let (mut found, mut pending) = (HashMap::new(), vec![&snapshot.document.value]);
    while let Some(value) = pending.pop() {
        pending.extend(value.children());
        let place =
            value.origin().filter(|at| at.is_in(snapshot.tree.source()) && !value.is_container());
        found.extend(place.map(|place| (place.range().start, value)));
    }
    found
}
