//! Writing lists of maps as repeated keys.

use crate::value::Provenance;
use crate::{Comments, Kind, Value};

/// Makes each list of maps that is a value of the map `holder` the values of a repeated key.
pub(super) fn repeat_keys(holder: &mut Value) {
    let Kind::Map(map) = &mut holder.kind else { return };
    for list in map.values_mut().filter(|value| !value.is_repeated_key()) {
        let Comments { mut above, after, closing, .. } = list.comments().clone();
        let is_parted = list.shape().is_parted;
        let Kind::List(items) = &mut list.kind else { continue };
        if items.is_empty() || items.iter().any(|item| item.as_map().is_none()) {
            continue;
        }
        // The list is not written, so its comments go to its first and last maps.
        above.extend(after);
        let last = items.len() - 1;
        items[0].add_comments(Some(Comments { above, ..Comments::default() }));
        items[last].add_comments(Some(Comments { closing, ..Comments::default() }));
        if is_parted.is_some() {
            items[0].shape_mut().is_parted = is_parted;
        }
        match last {
            0 => *list = items.remove(0),
            _ => list.provenance = Provenance::Repeated,
        }
    }
}
