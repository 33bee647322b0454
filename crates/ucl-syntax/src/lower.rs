//! What UCL and its dialects mean.

use crate::grammar::Rule;
use crate::member::{Entry, Member, members, outer_brackets};
use crate::{Dialect, ParseNode, directives, errors, nats};
use confval::Result;
use confval::expr::{Expr, Name, Program, Repeat, Rules};
use confval::syntax::{Builder, Lowering};

pub(crate) static RULES: Rules = Rules {
    import_keywords: &[".include"],
    file_variables: Some(("CURDIR", "FILENAME")),
    leaves_variables: true,
    ..Rules::PLAIN
};

impl Dialect {
    pub(crate) fn file(self, cx: &mut Lowering<'_>, file: ParseNode<'_>) -> Result<Program> {
        // NATS would accept most UCL, so it is a candidate only for a text that has its signs.
        let mut is_unlikely = false;
        cx.score(|_, score| is_unlikely = self == Dialect::Nats && !score.sign);
        if is_unlikely {
            return Err(cx.error(0..0, "this has no sign of NATS"));
        }
        self.root(cx, file).map_err(|error| errors::cause(cx, self, file, error))
    }

    /// The outer brackets are optional, and nothing may follow them.
    fn root(self, cx: &mut Lowering<'_>, file: ParseNode<'_>) -> Result<Program> {
        let rules = if self == Dialect::Nats { &nats::RULES } else { &RULES };
        let Some(outer) = outer_brackets(file) else {
            return Ok(Program { root: cx.nested(1, 0, |cx| self.map(cx, file))?, rules });
        };
        let root = self.value(cx, outer)?;
        match file.children().nth(1) {
            Some(rest) => Err(errors::after_root(cx, outer, rest.start())),
            None => Ok(Program { root, rules }),
        }
    }

    /// A key that is written again collects a list in UCL, and takes the later value in the others.
    fn repeat(self) -> Repeat {
        if self == Dialect::Ucl { Repeat::Collect } else { Repeat::Replace }
    }

    pub(crate) fn value(self, cx: &mut Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
        match node.rule() {
            Rule::object => cx.nested(1, node.start(), |cx| self.map(cx, node)),
            Rule::array => cx.nested(1, node.start(), |cx| self.list(cx, node)),
            Rule::stuck => Err(errors::no_value(cx, node.start())),
            _ => self.scalar(cx, node),
        }
    }

    #[inline]
    pub(crate) fn scalar(self, cx: &Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
        if node.rule() == Rule::bare { self.atom(cx, node) } else { self.string(cx, node) }
    }

    fn map(self, cx: &mut Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
        let (mut map, mut previous) = (cx.map(self.repeat(), node.children().count() / 2), None);
        for member in members(node) {
            previous = Some(match member {
                Member::Entry(entry) if self.includes(entry) => {
                    map.push(nats::include(cx, entry)?);
                    entry.value
                }
                Member::Entry(entry) => {
                    self.entry(cx, entry, &mut map)?;
                    entry.value
                }
                Member::Directive(directive) => {
                    map.push(directives::lower(cx, directive)?);
                    directive
                }
                Member::Stuck(stuck) => {
                    return Err(errors::in_container(cx, node, previous, stuck.start()));
                }
            });
        }
        Ok(map.finish(cx, node.span()))
    }

    /// `s "a" { }` is `s { a { } }`.
    #[inline]
    fn entry(self, cx: &mut Lowering<'_>, entry: Entry<'_>, map: &mut Builder) -> Result<()> {
        errors::check_gap(cx, self, entry)?;
        let key = self.key(cx, entry.key)?;
        let Some(names) = entry.names else {
            map.set(key, self.value(cx, entry.value)?);
            return Ok(());
        };
        let mut value =
            cx.nested(names.children().count(), names.start(), |cx| self.value(cx, entry.value))?;
        let names: Vec<Name> =
            names.children().map(|name| self.key(cx, name)).collect::<Result<_>>()?;
        if cx.options().merge_sections {
            map.set_chain(std::iter::once(key).chain(names).collect(), value);
            return Ok(());
        }
        for name in names.into_iter().rev() {
            let (span, mut section) =
                (name.origin.range().start..entry.value.end(), cx.map(self.repeat(), 1));
            section.set(name, value);
            value = section.finish(cx, span);
        }
        map.set(key, value);
        Ok(())
    }

    fn list(self, cx: &mut Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
        let mut list = cx.list(node.children().count());
        for (previous, item) in node.children().with_previous() {
            if item.rule() == Rule::stuck {
                return Err(errors::in_container(cx, node, previous, item.start()));
            }
            list.item(self.value(cx, item)?);
        }
        Ok(list.finish(cx, node.span()))
    }
}
