use crate::grammar::{Grammar, Rule};
use crate::{Dialect, Node, departures, directives, slips};
use confval::Result;
use confval::expr::{Action, Expr, Name, Program, Repeat, Rules};
use confval::syntax::{Builder, Lowering, Role, Syntax, looks_like_syntax};

static RULES: Rules = Rules { file_variables: Some(("CURDIR", "FILENAME")), ..Rules::PLAIN };

const UCL: Syntax<Grammar, Rule> =
    Syntax::new(Rule::file, role).in_batches(Rule::opening, Rule::batch);
const CONFL: Syntax<Grammar, Rule> =
    Syntax::new(Rule::confl_file, role).in_batches(Rule::confl_opening, Rule::confl_batch);

/// One entry as it is written.
#[derive(Clone, Copy)]
pub(crate) struct Entry<'t> {
    pub key: Node<'t>,
    pub names: Option<Node<'t>>,
    pub value: Node<'t>,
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

pub(crate) fn file(cx: &mut Lowering<'_>, dialect: Dialect) -> Result<Program> {
    cx.parse(if dialect == Dialect::Ucl { &UCL } else { &CONFL }, |cx, file| {
        let mut parts = file.children();
        let outer = parts.next().filter(|first| matches!(first.rule(), Rule::object | Rule::array));
        let root = match outer {
            Some(outer) => dialect.value(cx, outer)?,
            None => cx.nested(1, 0, |cx| dialect.map(cx, file))?,
        };
        if let Some((outer, rest)) = outer.zip(parts.next()) {
            return Err(slips::after_root(cx, outer, rest.start()));
        }
        if cx.is_strict() {
            departures::file(cx, dialect, outer);
        }
        if cx.is_probing()
            && dialect == Dialect::Confl
            && cx.comments().iter().any(|comment| cx.rest(comment.start).starts_with("//"))
        {
            cx.sign();
        }
        Ok(Program { root, rules: &RULES })
    })
}

fn role(rule: Rule) -> Role<Rule> {
    Role::Node(match rule {
        Rule::line_comment | Rule::block_comment => return Role::Comment,
        Rule::comment_text | Rule::rest_of_line | Rule::EOI => return Role::Skip,
        Rule::confl_file => Rule::file,
        Rule::confl_object => Rule::object,
        Rule::confl_array => Rule::array,
        Rule::confl_key => Rule::bare_key,
        Rule::confl_double => Rule::double_quoted,
        Rule::confl_single => Rule::single_quoted,
        Rule::confl_bare | Rule::option_word | Rule::usual_word => Rule::bare,
        _ => rule,
    })
}

impl Dialect {
    fn repeat(self) -> Repeat {
        if self == Dialect::Ucl { Repeat::Collect } else { Repeat::Replace }
    }

    pub(crate) fn value(self, cx: &mut Lowering<'_>, node: Node<'_>) -> Result<Expr> {
        let expr = match node.rule() {
            Rule::object => return cx.nested(1, node.start(), |cx| self.map(cx, node)),
            Rule::array => return cx.nested(1, node.start(), |cx| self.list(cx, node)),
            Rule::stuck => return Err(slips::no_value(cx, node.start())),
            Rule::bare => self.atom(cx, node)?,
            _ => self.string(cx, node)?,
        };
        if cx.is_strict() {
            departures::scalar(cx, self, node, expr.as_value());
        }
        Ok(expr)
    }

    fn map(self, cx: &mut Lowering<'_>, node: Node<'_>) -> Result<Expr> {
        let mut map = cx.map(self.repeat(), node.children().count() / 2);
        let (mut parts, mut previous) = (node.children(), None);
        while let Some(key) = parts.next() {
            previous = Some(match key.rule() {
                Rule::stuck => return Err(slips::in_container(cx, node, previous, key.start())),
                Rule::directive => {
                    map.push(directives::span(key), directives::lower(cx, key)?);
                    key
                }
                _ => {
                    let next = parts.after(key);
                    let names = Some(next).filter(|next| next.rule() == Rule::names);
                    let value = names.map_or(next, |names| parts.after(names));
                    self.entry(
                        cx,
                        Entry { key, names, value, at_top: node.rule() == Rule::file },
                        &mut map,
                    )?;
                    value
                }
            });
        }
        Ok(map.finish(cx, node.span()))
    }

    fn entry(self, cx: &mut Lowering<'_>, entry: Entry<'_>, map: &mut Builder) -> Result<()> {
        if entry.gap() != " = " || entry.value.rule() == Rule::stuck {
            slips::check_gap(cx, self, entry)?;
        }
        if cx.is_strict() {
            departures::entry(cx, self, entry);
        }
        if cx.is_probing() {
            self.weigh(cx, entry);
        }
        let key = self.key(cx, entry.key)?;
        let Some(names) = entry.names else {
            map.set(key, self.value(cx, entry.value)?);
            return Ok(());
        };
        let mut value =
            cx.nested(names.children().count(), names.start(), |cx| self.value(cx, entry.value))?;
        let mut names: Vec<(Node<'_>, Name)> =
            names.children().map(|name| Ok((name, self.key(cx, name)?))).collect::<Result<_>>()?;
        if cx.options().merge_sections
            && let Some((node, last)) = names.pop()
        {
            let parents =
                std::iter::once(key).chain(names.into_iter().map(|(_, name)| name)).collect();
            let span = entry.key.start()..entry.value.end();
            map.push(span, Action::Set { parents, key: cx.string(last.text, node.span()), value });
            return Ok(());
        }
        for (node, name) in names.into_iter().rev() {
            let mut section = cx.map(self.repeat(), 1);
            section.set(name, value);
            value = section.finish(cx, node.start()..entry.value.end());
        }
        map.set(key, value);
        Ok(())
    }

    fn list(self, cx: &mut Lowering<'_>, node: Node<'_>) -> Result<Expr> {
        let (mut list, mut previous) = (cx.list(node.children().count()), None);
        for item in node.children() {
            if item.rule() == Rule::stuck {
                return Err(slips::in_container(cx, node, previous, item.start()));
            }
            if cx.is_strict() {
                departures::item(cx, self, node, previous, item);
            }
            // `[1 2]` is one string here, and two numbers in Corn and Moon.
            if cx.is_probing() && item.rule() == Rule::bare && item.text().contains(' ') {
                cx.doubt();
            }
            list.item(self.value(cx, item)?);
            previous = Some(item);
        }
        if cx.is_strict() && previous.is_none() {
            departures::empty_list(cx, self, node);
        }
        Ok(list.finish(cx, node.span()))
    }

    /// UCL reads nearly anything as bare strings, so other languages' files must be told from its own.
    fn weigh(self, cx: &mut Lowering<'_>, entry: Entry<'_>) {
        let (gap, text) = (entry.gap(), entry.value.text());
        let is_bare = entry.value.rule() == Rule::bare;
        if is_bare
            && (gap.contains('\n')
                || looks_like_syntax(text)
                || text.starts_with(['@', '`', '|', '>', '&', '*']))
        {
            cx.doubt();
        }
        let is_nginx_style = !gap.contains(':') && cx.rest(entry.value.end()).starts_with(';');
        match self {
            Dialect::Ucl if is_bare && cx.rest(entry.value.end()).starts_with('#') => cx.doubt(),
            Dialect::Ucl
                if is_nginx_style
                    || entry.names.is_some()
                    || entry.value.rule() == Rule::heredoc && !gap.contains(':') =>
            {
                cx.sign()
            }
            Dialect::Confl
                if entry.names.is_some()
                    || entry.key.text().starts_with(['.', '$', '@', '-', '/']) =>
            {
                cx.doubt()
            }
            _ => {}
        }
    }
}
