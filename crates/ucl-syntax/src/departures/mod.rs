//! Where libucl or confl's Go parser reads a file differently, or not at all.

pub(crate) mod confl;
mod libucl;

use crate::lower::Entry;
use crate::{Dialect, Node};
use confval::Value;
use confval::syntax::Lowering;

pub(crate) fn file(cx: &mut Lowering<'_>, dialect: Dialect, outer: Option<Node<'_>>) {
    match dialect {
        Dialect::Ucl => libucl::file(cx, outer),
        Dialect::Confl => confl::file(cx, outer),
    }
}

pub(crate) fn entry(cx: &mut Lowering<'_>, dialect: Dialect, entry: Entry<'_>) {
    match dialect {
        Dialect::Ucl => libucl::entry(cx, entry),
        Dialect::Confl => confl::entry(cx, entry),
    }
}

pub(crate) fn item(
    cx: &mut Lowering<'_>,
    dialect: Dialect,
    list: Node<'_>,
    previous: Option<Node<'_>>,
    item: Node<'_>,
) {
    match dialect {
        Dialect::Ucl if previous.is_none() => libucl::before_value(cx, list.start() + 1, item),
        Dialect::Ucl => {}
        Dialect::Confl => confl::item(cx, previous, item),
    }
}

pub(crate) fn empty_list(cx: &mut Lowering<'_>, dialect: Dialect, list: Node<'_>) {
    if dialect == Dialect::Ucl {
        libucl::empty_list(cx, list);
    }
}

pub(crate) fn scalar(
    cx: &mut Lowering<'_>,
    dialect: Dialect,
    node: Node<'_>,
    value: Option<&Value>,
) {
    match dialect {
        Dialect::Ucl => libucl::scalar(cx, node, value),
        Dialect::Confl => confl::scalar(cx, node, value),
    }
}
