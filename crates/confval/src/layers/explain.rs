//! Why a value is what it is.

use crate::path::Crumb;
use crate::{Origin, Path, Result, Step, Value};

/// The history of one value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation<'v> {
    /// Where the value stands.
    pub path: Path,
    /// The value that won.
    pub winner: Setting<'v>,
    /// The values that it overrode, the latest first.
    pub overridden: Vec<Setting<'v>>,
}

/// A value that was set, and how it reached its place.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Setting<'v> {
    /// The value, whose origin is where it is written.
    pub value: &'v Value,
    /// The references and imports that carried it, from the value outwards.
    pub via: Vec<&'v Origin>,
}

/// Explains the value at `path`; for a map, each value in it. `root` must have its history.
pub fn explain<'v>(root: &'v Value, path: &str) -> Result<Vec<Explanation<'v>>> {
    let (path, _) = crate::value::find(root, path)?;
    let mut settings = with_overridden(root, &[]);
    for step in path.steps() {
        settings = descend(&settings, step);
    }
    let mut explanations = Vec::new();
    leaves(path, settings, &mut explanations);
    Ok(explanations)
}

fn leaves<'v>(path: Path, mut settings: Vec<Setting<'v>>, out: &mut Vec<Explanation<'v>>) {
    let Some(winner) = settings.first().map(|winner| winner.value) else { return };
    let keys = winner.as_map().filter(|map| !map.is_empty());
    let holds_no_keys = |setting: &Setting<'_>| setting.value.as_map().is_none();
    if keys.is_none() || settings.iter().any(holds_no_keys) {
        let overridden = settings[1..]
            .iter()
            .filter(|old| keys.is_none() || holds_no_keys(old))
            .cloned()
            .collect();
        out.push(Explanation { path: path.clone(), winner: settings[0].clone(), overridden });
    }
    if keys.is_some() {
        // Sorted out in one pass, since asking every overridden map for every key is quadratic.
        let mut by_key = indexmap::IndexMap::<&str, Vec<Setting<'v>>>::new();
        for (position, setting) in settings.drain(..).enumerate() {
            for (key, value) in setting.value.as_map().into_iter().flat_map(crate::Map::iter) {
                if position == 0 || by_key.contains_key(key) {
                    by_key.entry(key).or_default().extend(with_overridden(value, &setting.via));
                }
            }
        }
        by_key
            .into_iter()
            .for_each(|(key, inner)| leaves(path.join(Crumb::Key(key).to_step()), inner, out));
    }
}

fn descend<'v>(settings: &[Setting<'v>], step: &Step) -> Vec<Setting<'v>> {
    let children =
        settings.iter().filter_map(|parent| Some((parent.value.child(step)?, &parent.via)));
    children.flat_map(|(child, via)| with_overridden(child, via)).collect()
}

/// `value` and then all it overrode, each carried by the references of its parent too.
fn with_overridden<'v>(value: &'v Value, outer: &[&'v Origin]) -> Vec<Setting<'v>> {
    let values = std::iter::once(value).chain(value.overrode().iter().rev());
    let setting = |value: &'v Value| {
        let mut via: Vec<&Origin> = value.via().iter().chain(outer.iter().copied()).collect();
        // What is written at a reference or after it did not come through it.
        let is_later = |place: &Origin| {
            value.origin().is_some_and(|own| {
                own.is_in(place.source()) && own.range().start >= place.range().start
            })
        };
        via.retain(|place| !is_later(place));
        Setting { value, via }
    };
    values.map(setting).collect()
}
