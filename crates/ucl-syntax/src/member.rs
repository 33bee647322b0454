//! The members of a map, from the flat run of nodes that the grammar gives.

use crate::ParseNode;
use crate::grammar::Rule;

pub(crate) enum Member<'t> {
    Entry(Entry<'t>),
    Directive(ParseNode<'t>),
    Stuck(ParseNode<'t>),
}

/// One entry as it is written.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'t> {
    pub key: ParseNode<'t>,
    pub names: Option<ParseNode<'t>>,
    pub value: ParseNode<'t>,
    pub at_top: bool,
}

impl<'t> Entry<'t> {
    /// The text between the last key and the value.
    pub fn gap(self) -> &'t str {
        self.names.unwrap_or(self.key).gap_to(self.value)
    }

    pub fn is_block(self) -> bool {
        matches!(self.value.rule(), Rule::object | Rule::array)
    }
}

#[inline]
pub(crate) fn members(map: ParseNode<'_>) -> impl Iterator<Item = Member<'_>> {
    let mut parts = map.children();
    std::iter::from_fn(move || {
        let key = parts.next()?;
        Some(match key.rule() {
            Rule::stuck => Member::Stuck(key),
            Rule::directive => Member::Directive(key),
            _ => {
                let next = parts.after(key);
                let names = Some(next).filter(|next| next.rule() == Rule::names);
                let value = names.map_or(next, |names| parts.after(names));
                Member::Entry(Entry { key, names, value, at_top: map.rule() == Rule::file })
            }
        })
    })
}

/// The brackets round all of `file`, if it has them.
pub(crate) fn outer_brackets(file: ParseNode<'_>) -> Option<ParseNode<'_>> {
    file.children().next().filter(|first| matches!(first.rule(), Rule::object | Rule::array))
}

/// Whether `node` is a map, with braces or without.
pub(crate) fn is_map(node: ParseNode<'_>) -> bool {
    node.rule() == Rule::object || (node.rule() == Rule::file && outer_brackets(node).is_none())
}
