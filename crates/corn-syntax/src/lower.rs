use crate::grammar::{Grammar, Rule};
use crate::{Node, Version, slips, strings};
use confval::error::quoted;
use confval::expr::{Action, Environment, Expr, Name, Op, Program, Repeat, Rules};
use confval::syntax::escape::{Escape, escapes, unescaped};
use confval::syntax::number::{Width, parse_float, parse_integer};
use confval::syntax::{Builder, Lowering, Role, Span, Syntax};
use confval::{Kind, Result};

static RULES: Rules = Rules {
    noun: "input",
    environment: Environment::Prefixed("env_"),
    multi_line_departure: |text| {
        (strings::libcorn_unindent(text) != text)
            .then_some("unindents this string again once the input is in it")
    },
    ..Rules::PLAIN
};

const SYNTAX: Syntax<Grammar, Rule> =
    Syntax::new(Rule::file, role).in_batches(Rule::opening, Rule::batch);

fn role(rule: Rule) -> Role<Rule> {
    match rule {
        Rule::comment => Role::Comment,
        Rule::rest_of_line => Role::Skip,
        _ => Role::Node(rule),
    }
}

pub(crate) fn file(cx: &mut Lowering<'_>, version: Version) -> Result<Program> {
    cx.parse(&SYNTAX, |cx, file| {
        let root = cx.nested(1, 0, |cx| version.root(cx, file))?;
        Ok(Program { root, rules: &RULES })
    })
}

impl Version {
    fn root(self, cx: &mut Lowering<'_>, file: Node<'_>) -> Result<Expr> {
        let object = file.children().find(|part| part.rule() == Rule::object);
        let mut map =
            cx.map(Repeat::Replace, object.map_or(0, |object| object.children().count() / 2));
        let mut span = None;
        for part in file.children() {
            match part.rule() {
                Rule::inputs => self.inputs(cx, part, &mut map)?,
                Rule::object => {
                    self.members(cx, part, &mut map)?;
                    span = Some(part.span());
                }
                Rule::EOI => {}
                _ => return Err(slips::at_top(cx, part, span.is_some())),
            }
        }
        Ok(map.finish(cx, span.unwrap_or_default()))
    }

    fn inputs(self, cx: &mut Lowering<'_>, block: Node<'_>, map: &mut Builder) -> Result<()> {
        cx.sign();
        let mut parts = block.children();
        while let Some(input) = parts.next() {
            if input.rule() != Rule::input {
                return Err(slips::in_inputs(cx, block, input));
            }
            let node = parts.after(input);
            if node.rule() == Rule::no_assign {
                return Err(slips::no_equals(cx, block, None, input, node));
            }
            let (name, value) = (self.input(cx, input), self.value(cx, node)?);
            map.push(input.start()..node.end(), Action::Define { name, value, unless_set: false });
        }
        Ok(())
    }

    fn value(self, cx: &mut Lowering<'_>, node: Node<'_>) -> Result<Expr> {
        let kind = match node.rule() {
            Rule::string => return strings::lower(cx, node, self),
            Rule::number => self.number(cx, node)?,
            Rule::keyword => node.text().parse().map_or(Kind::Null, Kind::Bool),
            Rule::object => return cx.nested(1, node.start(), |cx| self.object(cx, node)),
            Rule::array => return cx.nested(1, node.start(), |cx| self.array(cx, node)),
            Rule::input => {
                let name = self.input(cx, node);
                return Ok(cx.computed(Op::Reference(name), node.span()));
            }
            _ => return Err(slips::no_value(cx, node.start())),
        };
        Ok(cx.value(kind, node.span()))
    }

    fn object(self, cx: &mut Lowering<'_>, node: Node<'_>) -> Result<Expr> {
        let mut map = cx.map(Repeat::Replace, node.children().count() / 2);
        self.members(cx, node, &mut map)?;
        Ok(map.finish(cx, node.span()))
    }

    fn members(self, cx: &mut Lowering<'_>, object: Node<'_>, map: &mut Builder) -> Result<()> {
        let (mut members, mut previous) = (object.children(), None);
        while let Some(member) = members.next() {
            self.check_apart(cx, previous, member)?;
            if cx.is_strict()
                && member.rule() == Rule::keys
                && cx.text()[..member.start()].trim_end_matches(']').ends_with('}')
            {
                cx.departs(
                    member.span(),
                    "takes the `}` before this key for part of it",
                    "put a space before the key",
                );
            }
            previous = Some(match member.rule() {
                Rule::keys => {
                    let node = members.after(member);
                    if node.rule() == Rule::no_assign {
                        return Err(slips::no_equals(cx, object, previous, member, node));
                    }
                    self.entry(cx, member, node, map)?;
                    node
                }
                Rule::spread => {
                    self.spread(cx, member, map)?;
                    member
                }
                _ => return Err(slips::in_object(cx, object, member.start())),
            });
        }
        Ok(())
    }

    #[inline]
    fn entry(
        self,
        cx: &mut Lowering<'_>,
        keys: Node<'_>,
        node: Node<'_>,
        map: &mut Builder,
    ) -> Result<()> {
        if is_plain_key(keys.text()) {
            map.set(cx.name(keys.text(), keys.span()), self.value(cx, node)?);
            return Ok(());
        }
        let mut parents = Vec::new();
        let mut span = first_key(keys.text(), keys.start());
        while span.end < keys.end() {
            // Checked as the chain grows, so that a million dots cost nothing.
            cx.nested(parents.len() + 1, span.start, |_| Ok(()))?;
            parents.push(self.key(cx, span.clone())?);
            span = first_key(&cx.text()[span.end + 1..keys.end()], span.end + 1);
            cx.sign();
        }
        let last = self.key(cx, span.clone())?;
        let value = cx.nested(parents.len(), keys.start(), |cx| self.value(cx, node))?;
        if parents.is_empty() {
            map.set(last, value);
        } else {
            let key = cx.string(last.text, span);
            map.push(keys.start()..node.end(), Action::Set { parents, key, value });
        }
        Ok(())
    }

    fn key(self, cx: &mut Lowering<'_>, span: Span) -> Result<Name> {
        let text = &cx.text()[span.clone()];
        if let Some(raw) = text.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')) {
            if raw.is_empty() {
                return Err(cx.error(span, "a key cannot be empty"));
            }
            if escapes(raw).any(|(_, after)| !after.starts_with('\'')) {
                cx.departs(
                    span.clone(),
                    "has no backslash in a quoted key, but for `\\'`",
                    "write the key without quotes",
                );
            }
            let escape = |after: &str| {
                if after.starts_with(['\'', '\\']) {
                    Escape::next_char(after)
                } else {
                    Escape::Literal
                }
            };
            return Ok(cx.name(cx.unescape(raw, span.start + 1, escape)?, span));
        }
        if self == Version::Next {
            let has_quote = || {
                cx.error(span.clone(), "a bare key cannot hold a quote")
                    .with_hint("put the key in single quotes, with `\\'` for one inside")
            };
            return if text.contains(['"', '\'']) {
                Err(has_quote())
            } else {
                Ok(cx.name(text, span))
            };
        }
        if text.len() > 1 && text.starts_with('"') && text.ends_with('"') {
            cx.doubt();
            cx.hint(
                span.clone(),
                "these double quotes are part of the key",
                "a key is quoted with single quotes",
            );
        }
        if text.starts_with('#') {
            cx.doubt();
            cx.hint(span.clone(), "this is a key, not a comment", "a comment starts with `//`");
        }
        if !starts_like_integer(text) {
            return Ok(cx.name(text, span));
        }
        match integer_key(text) {
            Some(number) => Ok(cx.name(number.to_string(), span)),
            None => {
                cx.departs(
                    span.clone(),
                    "rejects a key that only starts like an integer",
                    format!("write {}", quoted(&format!("'{text}'"))),
                );
                Ok(cx.name(text, span))
            }
        }
    }

    fn array(self, cx: &mut Lowering<'_>, node: Node<'_>) -> Result<Expr> {
        let (mut list, mut previous) = (cx.list(node.children().count()), None);
        for item in node.children() {
            self.check_apart(cx, previous, item)?;
            match item.rule() {
                Rule::spread => self.spread(cx, item, &mut list)?,
                Rule::stuck => return Err(slips::in_array(cx, node, previous, item.start())),
                _ => list.item(self.value(cx, item)?),
            }
            if previous.replace(item).is_some() {
                cx.sign();
            }
        }
        Ok(list.finish(cx, node.span()))
    }

    fn spread(self, cx: &mut Lowering<'_>, node: Node<'_>, into: &mut Builder) -> Result<()> {
        let value = self.value(cx, node.children().after(node))?;
        into.push(node.span(), Action::Spread(value));
        Ok(())
    }

    fn input(self, cx: &mut Lowering<'_>, node: Node<'_>) -> Name {
        let name = &node.text()[1..];
        if name.len() == 1 && self == Version::Stable {
            cx.departs(
                node.span(),
                "rejects an input whose name is one letter",
                format!("rename it, as to `${name}_`"),
            );
        }
        cx.name(name, node.span())
    }

    /// Refuses neighbours that run together where that hides a slip, as in `[007]` or `a=1,b=2`.
    #[inline]
    fn check_apart(
        self,
        cx: &Lowering<'_>,
        previous: Option<Node<'_>>,
        next: Node<'_>,
    ) -> Result<()> {
        let Some(previous) = previous.filter(|previous| previous.end() == next.start()) else {
            return Ok(());
        };
        let is_word =
            matches!(previous.rule(), Rule::number | Rule::keyword | Rule::input | Rule::spread);
        match next.rule() {
            Rule::keys if next.text().starts_with([',', ';']) => {
                Err(slips::separator(cx, next.start()))
            }
            Rule::number if previous.rule() == Rule::number => {
                Err(slips::no_value(cx, previous.start()))
            }
            Rule::stuck => Ok(()),
            _ if is_word && self == Version::Next => Err(slips::no_value(cx, previous.start())),
            _ => Ok(()),
        }
    }

    #[inline]
    fn number(self, cx: &Lowering<'_>, node: Node<'_>) -> Result<Kind> {
        let text = node.text();
        if let Ok(small) = text.parse::<i64>() {
            return Ok(Kind::Integer(small.into()));
        }
        let is_float = text.contains('.');
        let unsigned_exponent =
            || text.split_once(['e', 'E']).is_some_and(|(_, power)| !power.starts_with(['+', '-']));
        let advice = match self {
            _ if is_float && text.contains('_') => "a float cannot hold `_`",
            Version::Next if is_float && unsigned_exponent() => {
                "give the exponent a sign, as in `1.5e+3`"
            }
            _ if is_float => return cx.float(parse_float(text), node.span()),
            Version::Stable if !is_stable_integer(text) => {
                "write it in decimal, or read the file with --from corn-next"
            }
            _ => return cx.integer(parse_integer(text), Width::Bits64, node.span()),
        };
        Err(cx
            .error(node.span(), format!("{} is not a number in this version of Corn", quoted(text)))
            .with_hint(advice))
    }
}

/// Whether `text` is one key that means just what it says.
#[inline]
fn is_plain_key(text: &str) -> bool {
    !starts_like_integer(text)
        && !text.bytes().any(|byte| matches!(byte, b'.' | b'\'' | b'"' | b'#'))
}

/// The span of the first key in the chain `text`, which stands at `start`.
fn first_key(text: &str, start: usize) -> Span {
    let length = match text.strip_prefix('\'') {
        Some(rest) => unescaped(rest, b'\'').next().map(|closing| closing + 2),
        None => text.find('.'),
    };
    start..start + length.unwrap_or(text.len())
}

#[inline]
pub(crate) fn starts_like_integer(text: &str) -> bool {
    matches!(text.as_bytes(), [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..])
}

/// The integer that a bare key is, as libcorn reads it: `0x10` is the key `16`.
pub(crate) fn integer_key(text: &str) -> Option<i128> {
    parse_integer(text).filter(|&number| is_stable_integer(text) && Width::Bits64.holds(number))
}

fn is_stable_integer(text: &str) -> bool {
    let decimal = text.strip_prefix('-').unwrap_or(text);
    let is_digits =
        |group: &str| !group.is_empty() && group.bytes().all(|byte| byte.is_ascii_digit());
    match text.strip_prefix("0x") {
        Some(hex) => hex.bytes().all(|byte| byte.is_ascii_hexdigit()),
        None => decimal == "0" || (!decimal.starts_with('0') && decimal.split('_').all(is_digits)),
    }
}
