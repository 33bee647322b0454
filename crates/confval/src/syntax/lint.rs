//! The second look that a strict read takes at a text which has lowered without error.

use super::{Lowering, Span};
use crate::error::{Notices, quoted};
use crate::{Code, NoticeKind};
use std::ops::Deref;

/// Gathers what the language's own parser would read differently, and hints.
pub struct Linter<'a, 's> {
    pub(super) cx: &'a Lowering<'s>,
    pub(super) notices: &'a mut Notices,
    /// The code that departures are reported under.
    pub(super) code: Code,
}

impl<'s> Deref for Linter<'_, 's> {
    type Target = Lowering<'s>;

    fn deref(&self) -> &Lowering<'s> {
        self.cx
    }
}

impl<'s> Linter<'_, 's> {
    /// The same, with its departures reported under `rule`.
    pub fn under(&mut self, code: Code) -> Linter<'_, 's> {
        Linter { cx: self.cx, notices: self.notices, code }
    }
    /// Notes that the reference parser `does` something else with `span`, and what to do `instead`.
    pub fn departs(&mut self, span: Span, does: impl AsRef<str>, instead: impl AsRef<str>) {
        self.departure(span, does.as_ref(), instead.as_ref(), None);
    }

    /// As [`departs`](Self::departs), where the advice is to write `span` as `spelling`.
    pub fn respell(&mut self, span: Span, does: impl AsRef<str>, spelling: impl Into<String>) {
        let spelling = spelling.into();
        let instead = format!("write {}", quoted(&spelling));
        self.departure(span.clone(), does.as_ref(), &instead, Some((span, spelling)));
    }

    /// As [`departs`](Self::departs), where the advice comes to putting a text in place of a span.
    pub fn fixable(
        &mut self,
        span: Span,
        does: impl AsRef<str>,
        instead: impl AsRef<str>,
        (replaced, text): (Span, impl Into<String>),
    ) {
        self.departure(span, does.as_ref(), instead.as_ref(), Some((replaced, text.into())));
    }

    /// Points the latest notice at a second place.
    pub fn also_at(&mut self, span: Span, label: &str) {
        self.notices.amend(|latest| latest.also_at(self.cx.origin(span), label));
    }

    /// Notes something that is valid but may be a mistake.
    pub fn hint(&mut self, code: Code, span: Span, message: impl AsRef<str>, advice: &str) {
        let make = || self.cx.error(span, message).with_code(code).with_hint(advice);
        self.notices.push(NoticeKind::Hint, make);
    }

    /// Hints that `span` is not standard, with the fix of writing it as `spelling`.
    pub fn suggest(&mut self, span: Span, message: &str, spelling: String) {
        self.notices.push(NoticeKind::Hint, || {
            let diagnostic = self
                .cx
                .error(span.clone(), message)
                .with_code(Code::NONSTANDARD_SYNTAX)
                .with_hint(format!("write {}", quoted(&spelling)));
            diagnostic.with_fix(Some((self.cx.origin(span), spelling)))
        });
    }

    fn departure(&mut self, span: Span, does: &str, instead: &str, fix: Option<(Span, String)>) {
        let cx = self.cx;
        self.notices.push(NoticeKind::Departure, || {
            let diagnostic =
                cx.error(span, format!("{} {does}", cx.lowerer.reference)).with_code(self.code);
            diagnostic.with_hint(instead).with_fix(fix.map(|(span, text)| (cx.origin(span), text)))
        });
    }
}
