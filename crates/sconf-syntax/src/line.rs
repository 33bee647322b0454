//! sconf's lines, each of which stands alone.

use crate::ParseNode;
use crate::grammar::Rule;
use confval::syntax::Lowering;

/// An entry or an item.
#[derive(Clone, Copy)]
pub(crate) struct Line<'t> {
    pub indent: usize,
    /// The key or the dash.
    pub head: ParseNode<'t>,
    pub text: ParseNode<'t>,
}

/// The lines of `file`, up to the first that is neither an entry nor an item.
pub(crate) fn lines<'t>(cx: &Lowering<'_>, file: ParseNode<'t>) -> Vec<Line<'t>> {
    let mut nodes = file.children();
    let next = || {
        let (head, text) = (nodes.next()?, nodes.next()?);
        let is_whole = text.rule() == Rule::text && !head.text().is_empty();
        is_whole.then(|| Line { indent: indentation(cx, head).len(), head, text })
    };
    std::iter::from_fn(next).collect()
}

#[inline]
pub(crate) fn indentation<'s>(cx: &Lowering<'s>, head: ParseNode<'_>) -> &'s [u8] {
    &cx.text().as_bytes()[confval::Lines(cx.text()).before_blanks(head.start())..head.start()]
}
