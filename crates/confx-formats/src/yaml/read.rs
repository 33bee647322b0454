//! Lowering YAML. An anchor is a variable, an alias a reference to it, and `<<` a spread.

use super::node::{Content, Stream, YamlNode, YamlStyle, name_at};
use super::scalar;
use super::tag::Tag;
use crate::documents::{chosen, with_repr};
use crate::set_twice;
use confval::export::yaml::{is_surely_text, is_usual};
use confval::expr::{Action, Expr, Name, Op, Repeat};
use confval::repr::Repr;
use confval::syntax::{Builder, Lowering, Span};
use confval::{Kind, Result};
use std::collections::HashMap;

/// The value of the documents that the options ask for.
pub(super) fn root(cx: &mut Lowering<'_>, stream: &Stream<'_>) -> Result<Expr> {
    let reader = YamlReader { stream };
    let documents: Vec<_> = stream.filled().collect();
    let openings: Vec<Span> = documents.iter().map(|document| document.opening.clone()).collect();
    let empty = stream.empty_root(cx.text().len());
    chosen(cx, &openings, empty, |cx, position| reader.value(cx, documents[position].root))
}

#[derive(Clone, Copy)]
struct YamlReader<'a, 's> {
    stream: &'a Stream<'s>,
}

impl YamlReader<'_, '_> {
    #[inline]
    fn value(self, cx: &mut Lowering<'_>, index: usize) -> Result<Expr> {
        let node = &self.stream.nodes[index];
        match simple_string(node) {
            Some(text) => Ok(cx.string(text, node.span.clone())),
            None => self.any_value(cx, index),
        }
    }

    fn any_value(self, cx: &mut Lowering<'_>, index: usize) -> Result<Expr> {
        let node = &self.stream.nodes[index];
        let span = node.span.clone();
        let value = match (&node.content, node.tag()) {
            (Content::Scalar(text, style), _) => scalar(cx, node, text, *style)?,
            (Content::Alias(_), _) => cx.computed(Op::Reference(name(cx, span.clone())), span),
            (Content::List, None | Some(Tag::Seq | Tag::Unspecific | Tag::Own(_))) => {
                cx.nested(1, span.start, |cx| self.list_of(cx, self.stream.children(index), span))?
            }
            (Content::Map, None | Some(Tag::Map | Tag::Unspecific | Tag::Own(_))) => {
                cx.nested(1, span.start, |cx| self.map(cx, index))?
            }
            _ => return Err(scalar::misfits_tag(cx, node)),
        };
        Ok(if node.properties.is_some() { with_properties(cx, node, value) } else { value })
    }

    fn list_of(
        self,
        cx: &mut Lowering<'_>,
        items: impl Iterator<Item = usize> + Clone,
        span: Span,
    ) -> Result<Expr> {
        let mut list = cx.list(items.clone().count());
        for item in items {
            list.item(self.value(cx, item)?);
        }
        Ok(list.finish(cx, span))
    }

    fn map(self, cx: &mut Lowering<'_>, index: usize) -> Result<Expr> {
        let mut map = cx.map(Repeat::Replace, self.stream.entries(index).count());
        for (key, value) in self.stream.entries(index) {
            let node = &self.stream.nodes[key];
            if let Some(text) = simple_string(node) {
                map.set(cx.name(text, node.span.clone()), self.value(cx, value)?);
            } else if self.is_merge(key, value) {
                self.merge(cx, &mut map, value)?;
            } else {
                let value = self.value(cx, value)?;
                self.entry(cx, &mut map, key, value)?;
            }
        }
        let map = map.finish(cx, self.stream.nodes[index].span.clone());
        // A map that came out as a finished value has no key twice.
        if map.as_value().is_none() {
            self.check_keys(cx, index)?;
        }
        Ok(map)
    }

    fn entry(
        self,
        cx: &Lowering<'_>,
        map: &mut Builder,
        key: usize,
        mut value: Expr,
    ) -> Result<()> {
        let (node, text) = (&self.stream.nodes[key], scalar::key(cx, self.stream, key)?);
        if let (Some(anchor), Content::Scalar(text, style)) = (node.copied_anchor(), &node.content)
        {
            let (name, value) =
                (name(cx, anchor.clone()), tagged(cx, node, scalar(cx, node, text, *style)?));
            map.push(Action::Define { name, value, unless_set: false });
        }
        let named = &self.stream.nodes[self.stream.resolved(key)];
        let key_tag = named.own_tag().cloned();
        let is_plain = matches!(named.content, Content::Scalar(_, YamlStyle::Plain))
            && (key_tag.is_some() || named.tag().is_none());
        let has_plain_key = is_plain && !is_surely_text(&text);
        if has_plain_key || key_tag.is_some() {
            value = with_repr(cx, value, Repr { key_tag, has_plain_key, ..Repr::default() });
        }
        map.set(cx.name(text, node.span.clone()), value);
        Ok(())
    }

    /// Whether the entry is a merge. One of something tagged, as in `<<: !include base.yaml`, is
    /// for the program that knows the tag to make, and stays an entry.
    #[inline]
    fn is_merge(self, key: usize, value: usize) -> bool {
        let nodes = &self.stream.nodes;
        let key = &nodes[self.stream.resolved(key)];
        let is_tagged = |node| nodes[self.stream.resolved(node)].own_tag().is_some();
        (key.untagged_plain() == Some("<<") || key.tag() == Some(&Tag::Merge))
            && !is_tagged(value)
            && !self.merged(self.stream.resolved(value)).into_iter().any(is_tagged)
    }

    /// The items of the list at `value`, or else that node alone.
    fn merged(self, value: usize) -> Vec<usize> {
        match self.stream.nodes[value].content {
            Content::List => self.stream.children(value).collect(),
            _ => vec![value],
        }
    }

    /// The map's own keys win wherever they stand, and then those of the earlier merged map.
    fn merge(self, cx: &mut Lowering<'_>, map: &mut Builder, value: usize) -> Result<()> {
        let nodes = &self.stream.nodes;
        let is_map = |node| matches!(nodes[self.stream.resolved(node)].content, Content::Map);
        if !self.merged(self.stream.resolved(value)).into_iter().all(is_map) {
            return Err(cx.error(nodes[value].span.clone(), "`<<` takes a map, or a list of maps"));
        }
        let is_one = nodes[value].copied_anchor().is_some();
        for source in if is_one { vec![value] } else { self.merged(value) } {
            let (span, source) = (nodes[source].span.clone(), self.value(cx, source)?);
            map.push(Action::Spread(cx.computed(Op::Lacking(source), span)));
        }
        Ok(())
    }

    fn check_keys(self, cx: &Lowering<'_>, map: usize) -> Result<()> {
        let mut seen = HashMap::new();
        for (key, _) in self.stream.entries(map).filter(|&(key, value)| !self.is_merge(key, value))
        {
            let (text, span) = (scalar::key(cx, self.stream, key)?, &self.stream.nodes[key].span);
            if let Some(first) = seen.insert(text.clone(), span) {
                return Err(set_twice(cx, &text, span.clone(), first.clone()));
            }
        }
        Ok(())
    }
}

/// The text of a string that has nothing to note, as most keys and values are.
#[inline]
fn simple_string<'n>(node: &'n YamlNode<'_>) -> Option<&'n str> {
    let Content::Scalar(text, style) = &node.content else { return None };
    let is_string = *style != YamlStyle::Plain || is_surely_text(text);
    (is_string && node.properties.is_none()).then_some(text)
}

#[inline]
fn scalar(cx: &Lowering<'_>, node: &YamlNode<'_>, text: &str, style: YamlStyle) -> Result<Expr> {
    let kind = scalar::kind(cx, node, text, style)?;
    // A spelling is noted only where the writer might choose another.
    let is_usual = style != YamlStyle::Plain || is_usual(&kind, text);
    let is_untyped = node.tag().is_none() || node.own_tag().is_some();
    let can_fill_string = match kind {
        Kind::Bool(_) | Kind::Integer(_) | Kind::Float(_) => is_untyped,
        Kind::Null => is_untyped && text.is_empty(),
        _ => false,
    };
    let span = node.span.clone();
    let value = if can_fill_string { cx.plain_scalar(kind, span) } else { cx.value(kind, span) };
    Ok(match is_usual || !is_untyped {
        true => value,
        false => with_repr(cx, value, Repr { is_plain: true, ..Repr::default() }),
    })
}

fn with_properties(cx: &Lowering<'_>, node: &YamlNode<'_>, value: Expr) -> Expr {
    let value = tagged(cx, node, value);
    match node.copied_anchor() {
        Some(anchor) => cx.computed(Op::Named(name(cx, anchor), value), node.span.clone()),
        None => value,
    }
}

fn tagged(cx: &Lowering<'_>, node: &YamlNode<'_>, value: Expr) -> Expr {
    match node.own_tag() {
        Some(tag) => with_repr(cx, value, Repr { tag: Some(tag.clone()), ..Repr::default() }),
        None => value,
    }
}

/// The name in the anchor or the alias at `span`.
fn name(cx: &Lowering<'_>, span: Span) -> Name {
    cx.name(name_at(cx.text(), &span), span)
}
