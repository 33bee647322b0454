//! What Corn means.

use crate::grammar::Rule;
use crate::{ParseNode, Version, errors, keys, strings};
use confval::expr::{Action, Environment, Expr, Name, Op, Program, Repeat, Rules};
use confval::syntax::{Builder, Lowering};
use confval::{Kind, Result};

pub(crate) static RULES: Rules = Rules {
    noun: "input",
    environment: Environment::Prefixed("env_"),
    multi_line_departure: |text| {
        (strings::libcorn_unindent(text) != text)
            .then_some("unindents this string again once the input is in it")
    },
    ..Rules::PLAIN
};

impl Version {
    /// A file is one object, after any inputs.
    pub(crate) fn file(self, cx: &mut Lowering<'_>, file: ParseNode<'_>) -> Result<Program> {
        let object = file.children().find(|part| part.rule() == Rule::object);
        let entries = object.map_or(0, |object| object.children().count() / 2);
        let mut map = cx.map(Repeat::Replace, entries);
        cx.nested(1, 0, |cx| {
            file.children().try_for_each(|part| match part.rule() {
                Rule::inputs => self.inputs(cx, part, &mut map),
                Rule::object => self.members(cx, part, &mut map),
                _ => Err(errors::at_top(cx, part, object.is_some())),
            })
        })?;
        Ok(Program { root: map.finish(cx, object.unwrap_or(file).span()), rules: &RULES })
    }

    fn inputs(self, cx: &mut Lowering<'_>, block: ParseNode<'_>, map: &mut Builder) -> Result<()> {
        let mut parts = block.children();
        while let Some(input) = parts.next() {
            if input.rule() != Rule::input {
                return Err(errors::in_inputs(cx, block, input));
            }
            let node = parts.after(input);
            if node.rule() == Rule::no_assign {
                return Err(errors::no_equals(cx, block, None, input, node));
            }
            errors::check_value(cx, input, node)?;
            let (name, value) = (name(cx, input), self.value(cx, node)?);
            map.push(Action::Define { name, value, unless_set: false });
        }
        Ok(())
    }

    fn value(self, cx: &mut Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
        match node.rule() {
            Rule::string => strings::lower(cx, node, self),
            Rule::number => Ok(cx.value(self.number(cx, node)?, node.span())),
            Rule::keyword => {
                Ok(cx.value(node.text().parse().map_or(Kind::Null, Kind::Bool), node.span()))
            }
            Rule::object => cx.nested(1, node.start(), |cx| self.object(cx, node)),
            Rule::array => cx.nested(1, node.start(), |cx| self.array(cx, node)),
            Rule::input => Ok(cx.computed(Op::Reference(name(cx, node)), node.span())),
            _ => Err(errors::no_value(cx, node.start())),
        }
    }

    /// Of a key that is set twice, the later value wins.
    fn object(self, cx: &mut Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
        let mut map = cx.map(Repeat::Replace, node.children().count() / 2);
        self.members(cx, node, &mut map)?;
        Ok(map.finish(cx, node.span()))
    }

    fn members(
        self,
        cx: &mut Lowering<'_>,
        object: ParseNode<'_>,
        map: &mut Builder,
    ) -> Result<()> {
        let (mut members, mut previous) = (object.children(), None);
        while let Some(member) = members.next() {
            errors::check_apart(cx, self, previous, member)?;
            previous = Some(match member.rule() {
                Rule::keys => {
                    let node = members.after(member);
                    if node.rule() == Rule::no_assign {
                        return Err(errors::no_equals(cx, object, previous, member, node));
                    }
                    errors::check_value(cx, member, node)?;
                    self.entry(cx, member, node, map)?;
                    node
                }
                Rule::spread => {
                    self.spread(cx, member, map)?;
                    member
                }
                _ => return Err(errors::in_object(cx, object, member.start())),
            });
        }
        Ok(())
    }

    /// A chain of keys sets its last one, in the maps that the others lead to.
    #[inline]
    fn entry(
        self,
        cx: &mut Lowering<'_>,
        keys: ParseNode<'_>,
        node: ParseNode<'_>,
        map: &mut Builder,
    ) -> Result<()> {
        if keys::is_plain(keys.text()) {
            map.set(cx.name(keys.text(), keys.span()), self.value(cx, node)?);
            return Ok(());
        }
        let mut chain = Vec::new();
        for span in keys::chain(keys) {
            // Checked as the chain grows, so that a million dots cost nothing.
            let deeper = chain.len() + usize::from(span.end < keys.end());
            chain.push(cx.nested(deeper, span.start, |cx| self.key(cx, span))?);
        }
        let value = cx.nested(chain.len() - 1, keys.start(), |cx| self.value(cx, node))?;
        map.set_chain(chain, value);
        Ok(())
    }

    fn array(self, cx: &mut Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
        let mut list = cx.list(node.children().count());
        for (previous, item) in node.children().with_previous() {
            errors::check_apart(cx, self, previous, item)?;
            match item.rule() {
                Rule::spread => self.spread(cx, item, &mut list)?,
                Rule::stuck => return Err(errors::in_array(cx, node, previous, item.start())),
                _ => list.item(self.value(cx, item)?),
            }
        }
        Ok(list.finish(cx, node.span()))
    }

    fn spread(self, cx: &mut Lowering<'_>, node: ParseNode<'_>, into: &mut Builder) -> Result<()> {
        let value = self.value(cx, node.children().after(node))?;
        into.push(Action::Spread(value));
        Ok(())
    }
}

/// An input's name, without its `$`.
pub(crate) fn name(cx: &Lowering<'_>, input: ParseNode<'_>) -> Name {
    cx.name(&input.text()[1..], input.span())
}
