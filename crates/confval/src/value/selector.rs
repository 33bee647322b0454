//! `[key=value]` in a path: the one item of a list whose `key` has that value.

use super::lookup::quoted_key;
use super::{Value, emit};
use crate::error::quoted;

/// A selector's key is sought no further than this, so that a path of many `[` stays cheap.
const MAX_SELECTOR: usize = 1024;

#[derive(Clone, Copy)]
pub(super) struct Selector<'t> {
    key: &'t str,
    value: &'t str,
}

impl<'t> Selector<'t> {
    /// The selector that `text` starts with, and its length. The value may be in quotes.
    pub fn at_start_of(text: &'t str) -> Option<(Self, usize)> {
        let inside = text[..text.floor_char_boundary(MAX_SELECTOR)].strip_prefix('[')?;
        let (key, rest) = inside.split_at(inside.find(['=', '[', ']', '\'', '"'])?);
        let rest = rest.strip_prefix('=').filter(|_| !key.is_empty())?;
        let (value, length) =
            quoted_key(rest).or_else(|| rest.find(']').map(|end| (&rest[..end], end)))?;
        rest[length..]
            .starts_with(']')
            .then_some((Self { key, value }, key.len() + length + "[=]".len()))
    }

    pub fn picks(self, item: &Value) -> bool {
        self.text_in(item).is_some_and(|text| text == self.value)
    }

    /// The positions of the items that it picks.
    pub fn positions(self, items: &[Value]) -> Vec<usize> {
        (0..items.len()).filter(|&index| self.picks(&items[index])).collect()
    }

    /// The message and the hint for `items`, called `place`, of which it picks none or several.
    pub fn explain(self, items: &[Value], place: &str) -> (String, String) {
        let listed = |mut all: Vec<String>| {
            let more = if all.len() > 12 { " and more" } else { "" };
            all.truncate(12);
            all.join(", ") + more
        };
        let (key, value) = (quoted(self.key), quoted(self.value));
        let picked: Vec<String> = self.positions(items).iter().map(usize::to_string).collect();
        if !picked.is_empty() {
            let message = format!("{place} has {} items whose {key} is {value}", picked.len());
            return (message, format!("name one by its index: {}", listed(picked)));
        }
        let texts: Vec<String> =
            items.iter().filter_map(|item| Some(quoted(&self.text_in(item)?))).collect();
        let hint = match texts.is_empty() {
            true => format!("no item has the key {key}"),
            false => format!("it has {}", listed(texts)),
        };
        (format!("{place} has no item whose {key} is {value}"), hint)
    }

    fn text_in(self, item: &Value) -> Option<String> {
        let own = item.as_map()?.get(self.key).filter(|own| !own.is_container())?;
        Some(
            own.untyped_text()
                .or(own.plain_spelling())
                .map_or_else(|| emit::plain(own), String::from),
        )
    }
}
