//! Choosing among the documents of one file.

use confval::error::Flag;
use confval::expr::{Expr, Op};
use confval::repr::Repr;
use confval::syntax::{Lowering, Span};
use confval::{Documents, Error, ErrorKind, Kind, Map, Result, phrase};

/// The value of the documents that the options ask for. Each starts at one of `openings`, and
/// `lower` reads the one at a position. With none, the value is an empty map at `empty`.
pub(super) fn chosen(
    cx: &mut Lowering<'_>,
    openings: &[Span],
    empty: Span,
    mut lower: impl FnMut(&mut Lowering<'_>, usize) -> Result<Expr>,
) -> Result<Expr> {
    let count = openings.len();
    let mut all = |cx: &mut Lowering<'_>| {
        let mut list = cx.list(count);
        for position in 0..count {
            list.item(lower(cx, position)?);
        }
        Ok(list.finish(cx, 0..cx.text().len()))
    };
    match (cx.options().document, openings) {
        (Some(Documents::All), _) => cx.nested(1, 0, all),
        (Some(Documents::One(position)), _) if position >= count.max(1) => {
            let has = match count {
                0 | 1 => "only document 0".into(),
                count => format!("documents 0 to {}", count - 1),
            };
            let message = format!("there is no document {position}: this file has {has}");
            Err(Error::new(ErrorKind::NotFound, message).at(cx.origin(0..0)))
        }
        (_, []) => Ok(cx.value(Kind::Map(Map::new()), empty)),
        (_, [_]) => lower(cx, 0),
        (Some(Documents::One(position)), _) => lower(cx, position),
        (Some(Documents::Each), _) => {
            let list = all(cx)?;
            Ok(with_repr(cx, list, Repr { is_stream: true, ..Repr::default() }))
        }
        _ => Err(no_choice(cx, openings)),
    }
}

/// The error for several documents, which start at `openings`, if the options choose none.
pub(super) fn no_choice(cx: &Lowering<'_>, openings: &[Span]) -> Error {
    let count = openings.len();
    let hint = phrase![
        "choose one with ",
        Flag::new("document").with_form("N"),
        format!(", from 0 to {}, or make a list with ", count.saturating_sub(1)),
        Flag::new("document").set_to("all"),
    ];
    Error::new(ErrorKind::Evaluation, format!("this file has {count} documents"))
        .at(cx.origin(openings.get(1).cloned().unwrap_or_default()))
        .advise(hint)
}

pub(super) fn with_repr(cx: &Lowering<'_>, expr: Expr, repr: Repr) -> Expr {
    let span = expr.span();
    match expr {
        Expr::Value(value) => Expr::Value(repr.onto(value)),
        computed => cx.computed(Op::Repr(repr, computed), span),
    }
}
