//! Checking a value against a format before anything is written, and adapting it where asked.

use super::{Holder, Misfit, Nearest, Target, TypeSupport, WriteOptions, emit};
use crate::error::{Errors, Flag, Notices, Phrase, quoted, shortened};
use crate::path::{Crumb, Trail};
use crate::value::repr::{Repr, has_leading_zero};
use crate::{Error, ErrorKind, Kind, Map, Notice, NoticeKind, Origin, Result, Text, Value, phrase};
use std::borrow::Cow;

/// The key that a lossy write puts a value under, when the root must be a map.
pub const ROOT_KEY: &str = "value";

pub(super) fn fit<'v>(
    target: Target,
    value: &'v Value,
    options: &WriteOptions,
) -> Result<(Cow<'v, Value>, Vec<Notice>)> {
    let type_support = target.writer.type_support();
    let (trail, refusals, notices) = Default::default();
    let mut fitter = Fitter { target, type_support, options, trail, refusals, notices };
    let fits_at_root = options.fragment
        || match value.kind {
            Kind::Map(_) => true,
            Kind::List(_) => type_support.root_list,
            _ => type_support.root_scalar,
        };
    if !fits_at_root {
        let what = format!("{} at the top level", value.kind.describe());
        let action = format!("puts it under the key `{ROOT_KEY}`");
        fitter.refuse(&what, &action, value.origin());
    }
    let fitted = match fitter.value(value, if fits_at_root { Holder::Root } else { Holder::Map }) {
        Fit::Same => Some(Cow::Borrowed(value)),
        Fit::Changed(changed) => Some(Cow::Owned(*changed)),
        Fit::Dropped => None,
    };
    fitter.refusals.finish()?;
    let fitted = match fitted {
        Some(fitted) if fits_at_root => fitted,
        other => {
            Cow::Owned(Map::from_iter(other.map(|value| (ROOT_KEY, value.into_owned()))).into())
        }
    };
    Ok((fitted, fitter.notices.finish()))
}

struct Fitter<'a, 'v> {
    target: Target,
    type_support: TypeSupport,
    options: &'a WriteOptions,
    trail: Trail<'v>,
    refusals: Errors,
    notices: Notices,
}

/// Only what changes is copied, so a value that fits costs one walk.
enum Fit {
    Same,
    Changed(Box<Value>),
    Dropped,
}

impl Fit {
    fn apply(self, value: &Value) -> Option<Value> {
        match self {
            Fit::Same => Some(value.clone()),
            Fit::Changed(changed) => Some(*changed),
            Fit::Dropped => None,
        }
    }
}

impl<'v> Fitter<'_, 'v> {
    fn value(&mut self, value: &'v Value, holder: Holder) -> Fit {
        if let Some(repr) = value.repr().filter(|_| !self.type_support.spellings) {
            self.lose_repr(value, repr);
        }
        let takes_durations = self.type_support.durations || self.type_support.plain_durations;
        let kind = match &value.kind {
            Kind::Null if self.options.drop_nulls && holder != Holder::Root => return Fit::Dropped,
            Kind::List(items) => self.list(items).map(Kind::List),
            Kind::Map(map) => self.map(map).map(Kind::Map),
            Kind::Duration(duration) if self.options.durations.is_some() || !takes_durations => {
                Some(duration.to_plain(self.options.durations))
            }
            Kind::DateTime(datetime) if !self.type_support.datetimes => {
                Some(Kind::String(datetime.as_str().into()))
            }
            _ => None,
        };
        let changed = kind
            .map(|kind| Box::new(Value { provenance: value.provenance, ..value.with_kind(kind) }));
        let current = changed.as_deref().unwrap_or(value);
        let misfit = self.lacks_type(current).or_else(|| self.target.writer.check(current, holder));
        match misfit.and_then(|misfit| self.report(misfit, value.origin())) {
            Some(Nearest::Drop) => Fit::Dropped,
            Some(Nearest::Write(kind)) => Fit::Changed(Box::new(value.with_kind(kind))),
            None => changed.map_or(Fit::Same, Fit::Changed),
        }
    }

    fn list(&mut self, items: &'v [Value]) -> Option<Vec<Value>> {
        let mut copy: Option<Vec<Value>> = None;
        for (index, item) in items.iter().enumerate() {
            self.trail.0.push(Crumb::Index(index));
            let fit = self.value(item, Holder::List);
            self.trail.0.pop();
            if copy.is_some() || !matches!(fit, Fit::Same) {
                copy.get_or_insert_with(|| items[..index].to_vec()).extend(fit.apply(item));
            }
        }
        copy
    }

    fn map(&mut self, map: &'v Map) -> Option<Map> {
        let mut copy: Option<Map> = None;
        for (index, (key, at, value)) in map.entries().enumerate() {
            self.trail.0.push(Crumb::Key(key));
            let renamed = self.target.writer.check_key(key).and_then(|misfit| {
                let taken = |name: &str| {
                    map.get(name).or(copy.as_ref().and_then(|copy| copy.get(name))).is_some()
                };
                self.rename(misfit, at, index, taken)
            });
            let fit = self.value(value, Holder::Map);
            self.trail.0.pop();
            if copy.is_none() && renamed.is_none() && matches!(fit, Fit::Same) {
                continue;
            }
            let copy = copy.get_or_insert_with(|| {
                let mut copy = Map::with_capacity(map.len());
                for (key, at, value) in map.entries().take(index) {
                    copy.put(key.clone(), at.cloned(), value.clone());
                }
                copy
            });
            if let Some(value) = fit.apply(value) {
                copy.put(renamed.unwrap_or_else(|| key.clone()), at.cloned(), value);
            }
        }
        copy
    }

    /// The key that a lossy write uses instead, which must not take another's place.
    fn rename(
        &mut self,
        mut misfit: Misfit,
        at: Option<&Origin>,
        index: usize,
        taken: impl Fn(&str) -> bool,
    ) -> Option<Text> {
        if let Misfit::Refused(_, Nearest::Write(Kind::String(name))) = &mut misfit {
            while taken(name) {
                *name = format!("{name}_{index}").into();
            }
        }
        match self.report(misfit, at)? {
            Nearest::Write(Kind::String(name)) => {
                let further = self.target.writer.check_key(&name);
                further.and_then(|misfit| self.report(misfit, at));
                Some(name)
            }
            _ => None,
        }
    }

    #[inline]
    fn lacks_type(&self, value: &Value) -> Option<Misfit> {
        let as_text = |what| Misfit::as_text(what, emit::plain(value));
        match value.kind {
            Kind::Null if !self.type_support.null => Some(Misfit::Refused("null", Nearest::Drop)),
            Kind::Integer(number) if !self.type_support.integers.holds(number) => {
                as_text("an integer past 64 bits")
            }
            Kind::Float(number) if !number.is_finite() && !self.type_support.non_finite => {
                as_text(if number.is_nan() { "NaN" } else { "infinity" })
            }
            Kind::Complex(..) if !self.type_support.complex => as_text("a complex number"),
            _ => None,
        }
    }

    /// Refuses a YAML tag, and warns of digits that many YAML parsers take for an octal number.
    fn lose_repr(&mut self, value: &Value, repr: &Repr) {
        let key_tag = repr.key_tag.as_ref().filter(|_| !self.trail.0.is_empty());
        for tag in key_tag.into_iter().chain(&repr.tag) {
            let what = format!("the tag {}", quoted(tag));
            self.refuse(&what, "drops the tag and keeps its value", value.origin());
        }
        let text = value.plain_spelling().filter(|text| value.as_str() == Some(text));
        if let Some(text) = text.filter(|text| has_leading_zero(text)) {
            self.notices.push(NoticeKind::Warning, || {
                let message = format!(
                    "{} is written as text, but many YAML parsers read it as a number",
                    quoted(text)
                );
                diagnostic(&message, value.origin(), &self.trail)
                    .with_hint("put it in quotes if it is text, or else write it in decimal")
            });
        }
    }

    /// Records `misfit`, and returns what to do about it if the write is lossy.
    #[cold]
    fn report(&mut self, misfit: Misfit, at: Option<&Origin>) -> Option<Nearest> {
        let (message, hint) = match misfit {
            Misfit::Refused(what, nearest) => {
                let action = match &nearest {
                    Nearest::Drop => "drops it".into(),
                    Nearest::Write(Kind::String(text)) => {
                        format!("writes the text {}", quoted(text))
                    }
                    Nearest::Write(kind) => {
                        format!("writes {}", shortened(&Value::from(kind.clone()).to_string(), 60))
                    }
                };
                self.refuse(what, &action, at);
                return self.options.lossy.then_some(nearest);
            }
            Misfit::Unportable(does) => {
                let reference = self.target.reference;
                (format!("confx reads this back, but {reference} {does}"), None)
            }
            Misfit::Caution(warning, hint) => (warning.into(), hint),
        };
        self.notices
            .push(NoticeKind::Departure, || diagnostic(&message, at, &self.trail).or_hint(hint));
        None
    }

    fn refuse(&mut self, what: &str, action: &str, at: Option<&Origin>) {
        let (title, trail) = (self.target.title, &self.trail);
        let problem = || format!("{title} cannot hold {what}");
        let way_out = || phrase![Flag::new("lossy"), " ", action];
        if self.options.lossy {
            let message = || phrase![problem(), ", so ", way_out()];
            self.notices.push(NoticeKind::Lossy, || diagnostic(message(), at, trail));
        } else {
            self.refusals.push(|| diagnostic(problem(), at, trail).advise(way_out()));
        }
    }
}

fn diagnostic(message: impl Into<Phrase>, at: Option<&Origin>, trail: &Trail<'_>) -> Error {
    Error::phrased(ErrorKind::Unwritable, message.into()).or_at(at).with_path(trail.to_path())
}
