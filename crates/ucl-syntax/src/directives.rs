//! libucl's macros: `.include`, `.try_include`, `.load`, `.inherit` and `.priority`.

use crate::grammar::Rule;
use crate::{Dialect, ParseNode, errors, strings};
use confval::Code;
use confval::error::{did_you_mean, quoted};
use confval::expr::{Action, Expr, Include, Load, Repeat, Under, UsualSpelling};
use confval::syntax::{Lowering, Span, indent_of};
use confval::{Kind, Result, Value};

const NAMES: [&str; 5] = ["include", "try_include", "load", "inherit", "priority"];

/// The directive's text, without the blanks that may end it.
pub(crate) fn span(node: ParseNode<'_>) -> Span {
    node.start()..node.start() + node.text().trim_end().len()
}

pub(crate) fn lower(cx: &mut Lowering<'_>, node: ParseNode<'_>) -> Result<Action> {
    let mut parts = node.children();
    let name = parts.after(node);
    let mut next = parts.after(name);
    let mut options = Options::default();
    if next.rule() == Rule::options {
        options = Options::lower(cx, next)?;
        next = parts.after(next);
    }
    let action = match &name.text()[1..] {
        "include" => include(cx, next, &mut options, None)?,
        "try_include" => include(cx, next, &mut options, Some(with_try_option(cx, name)))?,
        "includes" => return Err(no_signatures(cx, name.span())),
        "load" => load(cx, name, next, &mut options)?,
        "inherit" => Action::Inherit {
            name: argument(cx, next)?,
            repeat: options.flag(cx, "replace")?.unwrap_or(false),
        },
        "priority" => match (text_of(next), options.priority(cx)?) {
            ("", Some(priority)) => Action::Priority(priority),
            (text, _) => match text.parse::<i64>() {
                Ok(priority) => Action::Priority(low_bits(priority.into())),
                Err(_) => return Err(cx.error(span(node), "a priority is an integer from 0 to 15")),
            },
        },
        unknown => {
            let hint = did_you_mean(unknown, ".", NAMES)
                .unwrap_or("put a key that starts with `.` in quotes".into());
            return Err(cx
                .error(
                    name.span(),
                    format!("{} is not a macro that confx knows", quoted(name.text())),
                )
                .advise(hint));
        }
    };
    Ok(action)
}

/// The fix that writes `.try_include`, which is `name`, as `.include(try = true)`.
fn with_try_option(cx: &Lowering<'_>, name: ParseNode<'_>) -> UsualSpelling {
    let opening = name.end() + indent_of(cx.rest(name.end()));
    let fix = if cx.rest(opening).starts_with('(') {
        (cx.origin(name.start()..opening + 1), ".include(try = true, ".into())
    } else {
        (cx.origin(name.span()), ".include(try = true)".into())
    };
    UsualSpelling { advice: "write `.include(try = true)`", fix }
}

fn include(
    cx: &mut Lowering<'_>,
    path: ParseNode<'_>,
    options: &mut Options<'_>,
    lenient: Option<UsualSpelling>,
) -> Result<Action> {
    if options.flag(cx, "sign")? == Some(true) {
        return Err(no_signatures(cx, path.span()));
    }
    options.take("url");
    let duplicates = [
        ("append", Repeat::Collect),
        ("merge", Repeat::Merge),
        ("rewrite", Repeat::Replace),
        ("error", Repeat::Error),
    ];
    let by_file_name =
        options.flag(cx, "prefix")?.unwrap_or(false).then_some(Under::FileName(key_for_file));
    Ok(Action::Include(Box::new(Include {
        path: argument(cx, path)?,
        optional: options.flag(cx, "try")?.unwrap_or(lenient.is_some()),
        lenient,
        pattern: options.flag(cx, "glob")?.unwrap_or(false),
        search: options.folders(cx)?,
        priority: options.priority(cx)?.unwrap_or(0),
        repeat: options.choice(cx, "duplicate", &duplicates)?.unwrap_or(Repeat::Collect),
        under: options.key(cx)?.map(|(key, _)| Under::Key(key.into())).or(by_file_name),
        as_list: options
            .choice(cx, "target", &[("object", false), ("array", true)])?
            .unwrap_or(false),
    })))
}

fn key_for_file(name: &str) -> &str {
    name.strip_suffix(".conf").or(name.strip_suffix(".ucl")).unwrap_or(name)
}

fn load(
    cx: &mut Lowering<'_>,
    name: ParseNode<'_>,
    path: ParseNode<'_>,
    options: &mut Options<'_>,
) -> Result<Action> {
    let Some((key, key_span)) = options.key(cx)?.filter(|(key, _)| !key.is_empty()) else {
        return Err(cx
            .error(name.span(), "`.load` needs a key to set")
            .with_hint("write `.load(key = \"name\") \"file\"`"));
    };
    options.flag(cx, "multiline")?;
    let (trim, escape) =
        (options.flag(cx, "trim")? == Some(true), options.flag(cx, "escape")? == Some(true));
    let as_integer =
        options.choice(cx, "target", &[("string", false), ("int", true)])? == Some(true);
    let convert = move |text: &str| {
        if as_integer {
            let first_word = text.split_whitespace().next().unwrap_or_default();
            let number = first_word
                .parse::<i64>()
                .map_err(|_| "this file does not start with a 64-bit integer")?;
            return Ok(Kind::Integer(number.into()));
        }
        let text =
            if trim { text.trim_matches([' ', '\t', '\n', '\r', '\u{b}', '\u{c}']) } else { text };
        Ok(Kind::String(if escape { escaped(text).into() } else { text.into() }))
    };
    Ok(Action::Load(Box::new(Load {
        path: argument(cx, path)?,
        optional: options.flag(cx, "try")?.unwrap_or(false),
        key: cx.name(key, key_span),
        priority: options.priority(cx)?.unwrap_or(0),
        convert: Box::new(convert),
    })))
}

/// `text` as `escape = true` leaves it: with JSON's escapes written in.
fn escaped(text: &str) -> String {
    let mut out = String::new();
    confval::write::emit::escaped(text, &mut out, |c, out| {
        let letter =
            [('\u{8}', "\\b"), ('\u{c}', "\\f")].into_iter().find(|(control, _)| *control == c);
        letter.inspect(|(_, escape)| out.push_str(escape)).is_some()
    });
    out
}

/// What follows the options. libucl decodes no escapes in it.
pub(crate) fn text_of(node: ParseNode<'_>) -> &str {
    match node.rule() {
        Rule::double_quoted => node.unquoted(),
        _ if node.text().starts_with('{') && node.text().ends_with('}') => node.unquoted().trim(),
        _ => node.text().trim_end(),
    }
}

fn argument(cx: &Lowering<'_>, node: ParseNode<'_>) -> Result<Expr> {
    let is_quoted = node.rule() == Rule::double_quoted;
    if let Some(error) = cx.unclosed_quote(node.start(), &['"']).filter(|_| !is_quoted) {
        return Err(error);
    }
    if node.text().starts_with('{') && !node.text().ends_with('}') {
        let error = cx.error(node.start()..node.start() + 1, "this `{` is never closed");
        return Err(error
            .with_code(Code::UNCLOSED_BRACKET)
            .with_hint("put the name in double quotes"));
    }
    if text_of(node).is_empty() || node.text().starts_with('\'') {
        return Err(cx.expected(node.start(), "a name in double quotes"));
    }
    Ok(strings::expanded(cx, text_of(node), span(node)))
}

/// libucl keeps the low four bits.
pub(crate) fn low_bits(priority: i128) -> u8 {
    (priority & 0xF) as u8
}

fn no_signatures(cx: &Lowering<'_>, span: Span) -> confval::Error {
    cx.error(span, "confx does not check an include's signature")
        .with_hint("check the file yourself, and use a plain `.include`")
}

/// The options that have not been asked for yet.
#[derive(Default)]
struct Options<'t>(Vec<Setting<'t>>);

struct Setting<'t> {
    name: confval::Text,
    node: ParseNode<'t>,
    value: Expr,
}

impl<'t> Options<'t> {
    fn lower(cx: &mut Lowering<'_>, list: ParseNode<'t>) -> Result<Self> {
        let (mut parts, mut settings) = (list.children(), Vec::new());
        while let Some(key) = parts.next() {
            if key.rule() == Rule::stuck {
                return Err(errors::in_options(cx, list, key.start()));
            }
            let node = parts.after(key);
            if node.rule() == Rule::stuck {
                return Err(errors::in_options(cx, list, node.start()));
            }
            settings.push(Setting {
                name: Dialect::Ucl.key(cx, key)?.text,
                node,
                value: Dialect::Ucl.value(cx, node)?,
            });
        }
        Ok(Self(settings))
    }

    fn take(&mut self, name: &str) -> Option<Setting<'t>> {
        let position = self.0.iter().position(|setting| &*setting.name == name)?;
        Some(self.0.remove(position))
    }

    /// The option `name` as `read` sees it, or the error that it must be `wanted`.
    fn get<T>(
        &mut self,
        cx: &Lowering<'_>,
        name: &str,
        wanted: &str,
        read: impl Fn(&Value) -> Option<T>,
    ) -> Result<Option<(T, Span)>> {
        let Some(setting) = self.take(name) else { return Ok(None) };
        let found =
            setting.value.as_value().and_then(read).map(|found| Some((found, setting.node.span())));
        found.ok_or_else(|| {
            cx.error(setting.node.span(), format!("the option `{name}` must be {wanted}"))
        })
    }

    fn flag(&mut self, cx: &Lowering<'_>, name: &str) -> Result<Option<bool>> {
        Ok(self.get(cx, name, "true or false", Value::as_bool)?.map(|(flag, _)| flag))
    }

    /// The option `key`, in which, as in any key, no variable expands.
    fn key(&mut self, cx: &Lowering<'_>) -> Result<Option<(String, Span)>> {
        let Some(Setting { node, value, .. }) = self.take("key") else { return Ok(None) };
        let is_other = value.as_value().is_some_and(|value| value.as_str().is_none());
        if is_other || node.rule() == Rule::array {
            return Err(cx.error(node.span(), "the option `key` must be a string"));
        }
        Ok(Some((Dialect::Ucl.decoded(cx, node)?.into(), node.span())))
    }

    fn priority(&mut self, cx: &Lowering<'_>) -> Result<Option<u8>> {
        let found = self.get(cx, "priority", "an integer", Value::as_integer)?;
        Ok(found.map(|(number, _)| low_bits(number)))
    }

    fn choice<T: Copy>(
        &mut self,
        cx: &Lowering<'_>,
        name: &str,
        choices: &[(&str, T)],
    ) -> Result<Option<T>> {
        let words: Vec<&str> = choices.iter().map(|(word, _)| *word).collect();
        let read = |value: &Value| {
            choices.iter().find(|(word, _)| {
                value.as_str().is_some_and(|text| text.eq_ignore_ascii_case(word))
            })
        };
        Ok(self
            .get(cx, name, &format!("one of {}", words.join(", ")), read)?
            .map(|((_, choice), _)| *choice))
    }

    fn folders(&mut self, cx: &Lowering<'_>) -> Result<Option<Expr>> {
        match self.take("path") {
            Some(setting) if setting.node.rule() != Rule::array => {
                Err(cx.error(setting.node.span(), "the option `path` must be a list of folders"))
            }
            setting => Ok(setting.map(|setting| setting.value)),
        }
    }
}
