//! Asking serde_yaml, which most Rust programs read their YAML with, whether it agrees.

use super::node::{Content, Stream, name_at};
use super::scalar;
use confval::error::{quoted, shortened};
use confval::syntax::Linter;
use confval::{Code, Kind};
use serde::de::{self, Deserialize, Deserializer, EnumAccess, MapAccess, SeqAccess, VariantAccess};
use std::fmt;

pub(super) fn lint(cx: &mut Linter<'_, '_>, stream: &Stream<'_>) {
    let readings = serde_yaml::Deserializer::from_str(cx.text()).map(Theirs::deserialize);
    for (document, reading) in stream.documents.iter().zip(readings) {
        match reading {
            Ok(theirs) => {
                compare(&mut cx.under(Code::UNPORTABLE_VALUE), stream, document.root, &theirs)
            }
            Err(error) => return report_refusal(cx, &error),
        }
    }
}

fn report_refusal(cx: &mut Linter<'_, '_>, error: &serde_yaml::Error) {
    let at = cx.text().floor_char_boundary(error.location().map_or(0, |place| place.index()));
    let message = error.to_string();
    let reason = shortened(message.split(" at line ").next().unwrap_or_default(), 200);
    let does = format!("such as serde_yaml rejects this: {reason}");
    cx.departs(at..at, does, "write it more simply, or put it in quotes if it is text");
}

/// Reports each part of the node at `index` that is not as in `theirs`.
fn compare(cx: &mut Linter<'_, '_>, stream: &Stream<'_>, index: usize, theirs: &Theirs) {
    let node = &stream.nodes[index];
    if let Some(pairs) = pair_children(stream, index, theirs) {
        return pairs.into_iter().for_each(|(ours, theirs)| compare(cx, stream, ours, theirs));
    }
    if agrees(cx, stream, index, theirs) {
        return;
    }
    let span = node.span.clone();
    if let Content::Alias(_) = node.content {
        let name = quoted(name_at(cx.text(), &span));
        let does =
            format!("such as serde_yaml gives this alias another value than the anchor {name} has");
        return cx.departs(
            span,
            does,
            "give each anchor its own name, of letters, digits, `-` and `_`",
        );
    }
    let reading = match theirs {
        Theirs::Scalar(Kind::String(text)) => format!("the text {}", quoted(text)),
        Theirs::Scalar(kind) => kind.describe().into(),
        _ => "another value".into(),
    };
    let is_unended = span.end == cx.text().len() && cx.rest(span.start).starts_with(['|', '>']);
    let advice = if is_unended { "end the file with a line break" } else { "write it more simply" };
    cx.departs(span, format!("such as serde_yaml reads this as {reading}"), advice);
}

fn agrees(cx: &Linter<'_, '_>, stream: &Stream<'_>, index: usize, theirs: &Theirs) -> bool {
    let index = stream.resolved(index);
    let node = &stream.nodes[index];
    let Content::Scalar(text, style) = &node.content else {
        let all_agree = |pairs: Vec<_>| {
            pairs.into_iter().all(|(ours, theirs)| agrees(cx, stream, ours, theirs))
        };
        return pair_children(stream, index, theirs).is_some_and(all_agree);
    };
    let Theirs::Scalar(theirs) = theirs else { return false };
    // What a tag of the program's own means is for that program to say.
    node.own_tag().is_some()
        || scalar::kind(cx, node, text, *style).ok().is_none_or(|ours| ours == *theirs)
}

/// The children of two lists or two maps side by side, if they have as many.
fn pair_children<'t>(
    stream: &Stream<'_>,
    index: usize,
    theirs: &'t Theirs,
) -> Option<Vec<(usize, &'t Theirs)>> {
    let ((Content::List, Theirs::List(theirs)) | (Content::Map, Theirs::Map(theirs))) =
        (&stream.nodes[index].content, theirs)
    else {
        return None;
    };
    (stream.children(index).count() == theirs.len())
        .then(|| stream.children(index).zip(theirs).collect())
}

/// What serde_yaml reads. Its own `Value` cannot hold the widest integers that it reads.
enum Theirs {
    Scalar(Kind),
    List(Vec<Theirs>),
    /// Keys and values in turn.
    Map(Vec<Theirs>),
}

impl<'de> Deserialize<'de> for Theirs {
    fn deserialize<D: Deserializer<'de>>(node: D) -> Result<Self, D::Error> {
        node.deserialize_any(Visitor)
    }
}

struct Visitor;

macro_rules! scalars {
    ($($visit:ident($from:ty) => $variant:ident),*) => {$(
        fn $visit<E>(self, content: $from) -> Result<Theirs, E> {
            Ok(Theirs::Scalar(Kind::$variant(content.into())))
        }
    )*};
}

impl<'de> de::Visitor<'de> for Visitor {
    type Value = Theirs;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a YAML value")
    }

    scalars!(visit_bool(bool) => Bool, visit_f64(f64) => Float, visit_str(&str) => String);
    scalars!(visit_i64(i64) => Integer, visit_u64(u64) => Integer, visit_i128(i128) => Integer);

    fn visit_u128<E: de::Error>(self, number: u128) -> Result<Theirs, E> {
        self.visit_i128(number.try_into().map_err(E::custom)?)
    }

    fn visit_unit<E>(self) -> Result<Theirs, E> {
        Ok(Theirs::Scalar(Kind::Null))
    }

    fn visit_none<E: de::Error>(self) -> Result<Theirs, E> {
        self.visit_unit()
    }

    fn visit_enum<A: EnumAccess<'de>>(self, tagged: A) -> Result<Theirs, A::Error> {
        tagged.variant::<de::IgnoredAny>()?.1.newtype_variant()
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Theirs, A::Error> {
        let items = std::iter::from_fn(|| list.next_element().transpose());
        items.collect::<Result<_, _>>().map(Theirs::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Theirs, A::Error> {
        let mut parts = Vec::new();
        while let Some((key, value)) = map.next_entry()? {
            parts.extend([key, value]);
        }
        Ok(Theirs::Map(parts))
    }
}
