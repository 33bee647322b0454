//! Differences between two values, whatever their formats.

use crate::{Kind, Map, Path, Step, Value};

/// One place where two values differ.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change<'v> {
    /// The place.
    pub path: Path,
    /// What the first value has there.
    pub old: Option<&'v Value>,
    /// What the second value has there.
    pub new: Option<&'v Value>,
}

/// Where `old` and `new` differ. The order of keys does not count, nor does spelling: a duration
/// equals the number it is written as in JSON, and untyped text equals a string of that text.
pub fn diff<'v>(old: &'v Value, new: &'v Value) -> Vec<Change<'v>> {
    let mut changes = Vec::new();
    compare(Some(old), Some(new), &mut Vec::new(), &mut changes);
    changes
}

fn compare<'v>(
    old: Option<&'v Value>,
    new: Option<&'v Value>,
    steps: &mut Vec<Step>,
    changes: &mut Vec<Change<'v>>,
) {
    let mut descend = |step, old, new| {
        steps.push(step);
        compare(old, new, steps, changes);
        steps.pop();
    };
    match (old.map(Value::kind), new.map(Value::kind)) {
        (Some(Kind::Map(old)), Some(Kind::Map(new))) => {
            let added = new.keys().filter(|key| old.get(key).is_none());
            for key in old.keys().chain(added) {
                descend(Step::Key(key.into()), old.get(key), new.get(key));
            }
        }
        (Some(Kind::List(old)), Some(Kind::List(new))) => {
            // Removals come last to first, so that each index still holds when applied in turn.
            for index in (0..new.len()).chain((new.len()..old.len()).rev()) {
                descend(Step::Index(index), old.get(index), new.get(index));
            }
        }
        _ if old
            .zip(new)
            .is_some_and(|(a, b)| a == b || is_written_as(a, b) || is_written_as(b, a)) => {}
        _ => changes.push(Change { path: Path(steps.clone()), old, new }),
    }
}

/// Whether `plain` is how `value` comes out in a format that lacks its type.
fn is_written_as(value: &Value, plain: &Value) -> bool {
    let as_text = match &value.kind {
        Kind::Duration(duration) if duration.to_plain(None) == plain.kind => return true,
        Kind::Duration(duration) => {
            return plain.as_str().and_then(crate::Duration::parse) == Some(*duration);
        }
        Kind::DateTime(datetime) => Some(datetime.as_str()),
        _ => value.untyped_text().filter(|_| !value.is_null()),
    };
    as_text.is_some() && as_text == plain.as_str()
}

/// `changes` as a JSON Patch (RFC 6902).
pub fn json_patch(changes: &[Change<'_>]) -> Value {
    let operation = |change: &Change<'_>| {
        let op = match (change.old, change.new) {
            (None, _) => "add",
            (_, None) => "remove",
            _ => "replace",
        };
        let steps = change.path.steps().iter().map(|step| match step {
            Step::Key(key) => format!("/{}", key.replace('~', "~0").replace('/', "~1")),
            Step::Index(index) => format!("/{index}"),
        });
        let fields = [("op", op.into()), ("path", steps.collect::<String>().into())];
        Map::from_iter(fields.into_iter().chain(change.new.map(|new| ("value", new.clone()))))
            .into()
    };
    changes.iter().map(operation).collect::<Vec<Value>>().into()
}
