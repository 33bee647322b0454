//! Variables that nobody supplied, which the program that reads the file will expand.

use crate::{Text, Value};

/// The note on a string that has such variables.
#[derive(Clone, Default)]
pub(crate) struct Live(Option<Box<LiveText>>);

/// Text in which each `$` is for the program to interpret, but for some that are plain.
#[derive(Clone)]
pub struct LiveText {
    /// The string that this was made for. A note outlasts a change of content, and is then void.
    text: Text,
    plain: Vec<usize>,
}

impl LiveText {
    /// The offsets of the `$`s that are plain text, in order.
    pub fn plain(&self) -> &[usize] {
        &self.plain
    }

    /// The names of the variables, in order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        variables(&self.text, &self.plain)
    }
}

impl Value {
    /// The string's variables that nobody supplied, if it has any.
    #[doc(hidden)]
    pub fn live(&self) -> Option<&LiveText> {
        let live = self.notes.as_ref()?.live.0.as_deref()?;
        (self.as_str() == Some(&live.text)).then_some(live)
    }

    /// Leaves each variable in the string to the program, unless its `$` is at one of `plain`.
    #[doc(hidden)]
    pub fn make_live(&mut self, plain: Vec<usize>) {
        if let Some(text) = self.as_str().filter(|text| variables(text, &plain).next().is_some()) {
            self.notes_mut().live = Live(Some(Box::new(LiveText { text: text.into(), plain })));
        }
    }
}

/// The name of the variable that `after`, the text after a `$`, starts with.
pub fn name_after(after: &str) -> Option<&str> {
    match after.strip_prefix('{') {
        Some(inside) => {
            let (name, rest) = inside.split_at(inside.find(['}', '$'])?);
            Some(name).filter(|name| !name.is_empty() && rest.starts_with('}'))
        }
        None => {
            let mut words = after.split(|c: char| !c.is_alphanumeric() && c != '_');
            words.next().filter(|name| !name.is_empty())
        }
    }
}

/// The variables of `text`, in which `$$` is an escape and the `$`s at `plain` are not sigils.
pub fn variables<'t>(text: &'t str, plain: &[usize]) -> impl Iterator<Item = &'t str> {
    let sigils = text.match_indices('$').filter(|(at, _)| plain.binary_search(at).is_err());
    let mut escaped = None;
    sigils.filter_map(move |(at, _)| {
        if escaped == Some(at) {
            return None;
        }
        escaped = Some(at + 1);
        name_after(&text[at + 1..])
    })
}
