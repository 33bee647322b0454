//! What NATS means where it differs from confl: sizes, variables, includes and escapes.

use crate::grammar::Rule;
use crate::member::Entry;
use crate::{Dialect, NATS, ParseNode};
use confval::expr::{Action, Environment, Expr, Import, Op, Rules};
use confval::host::Nothing;
use confval::syntax::Lowering;
use confval::syntax::escape::{Escape, hex};
use confval::syntax::number::{Width, leading_digits, parse_float, parse_integer};
use confval::{Kind, NoticeKind, ReadOptions, Result, Source, Value};

pub(crate) static RULES: Rules = Rules {
    environment: Environment::Fallback,
    keys_are_in_scope: true,
    import_keywords: &["include "],
    read_environment: Some(read_environment),
    ..Rules::PLAIN
};

/// The server reads a variable's text as it would after a key.
fn read_environment(text: &str) -> Option<Value> {
    if text.trim().is_empty() {
        return Some("".into());
    }
    let options = ReadOptions { strict: true, ..ReadOptions::default() };
    let mut document =
        NATS.read(&Source::verbatim("", &format!("v={text}")), &options, &Nothing).ok()?;
    let is_portable = document.notices.iter().all(|notice| notice.kind() != NoticeKind::Departure);
    document.value.as_map_mut()?.remove("v").filter(|_| is_portable)
}

/// The name in `text`, a bare value, if that is a variable. `$2a$` starts a password's hash.
pub(crate) fn variable(text: &str) -> Option<&str> {
    text.strip_prefix('$')
        .filter(|name| !name.starts_with("2a$") && !name.contains(['\\', ' ', '\t']))
}

pub(crate) fn reference(cx: &Lowering<'_>, node: ParseNode<'_>) -> Option<Expr> {
    let name = cx.name(variable(node.text())?, node.span());
    Some(cx.computed(Op::Reference(name), node.span()))
}

/// With `=` or `:` directly after it, `include` is a key like any other.
pub(crate) fn is_include(entry: Entry<'_>) -> bool {
    entry.key.text().eq_ignore_ascii_case("include") && entry.gap().starts_with(char::is_whitespace)
}

pub(crate) fn include(cx: &Lowering<'_>, entry: Entry<'_>) -> Result<Action> {
    let is_plain = entry.names.is_none() && entry.gap().trim_matches([' ', '\t']).is_empty();
    let name = match entry.value.rule() {
        Rule::double_quoted | Rule::single_quoted if is_plain => entry.value.unquoted(),
        Rule::bare if is_plain => entry.value.text(),
        _ => {
            let error = cx.error(entry.key.span(), "`include` takes the name of a file");
            return Err(
                error.with_hint("write `include \"file\"`, or put a key of this name in quotes")
            );
        }
    };
    // The server joins even an absolute path to the including file's folder.
    let path = cx.string(name.trim_start_matches('/'), entry.value.span());
    Ok(Action::Import(Box::new(Import { path, only: None, is_strict: true })))
}

/// The digits of the integer that `text` is, and what its suffix multiplies them by.
pub(crate) fn integer(text: &str) -> Option<(&str, i128)> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let suffix = &unsigned[Some(leading_digits(unsigned)).filter(|&digits| digits > 0)?..];
    let digits = &text[..text.len() - suffix.len()];
    let Some((scale, unit)) = suffix.split_at_checked(1) else {
        return suffix.is_empty().then_some((digits, 1));
    };
    let power = "kmgtpe".find(&scale.to_ascii_lowercase())? as u32 + 1;
    match unit.to_ascii_lowercase().as_str() {
        "" => Some((digits, 1000_i128.pow(power))),
        "b" | "i" | "ib" => Some((digits, 1024_i128.pow(power))),
        _ => None,
    }
}

pub(crate) fn is_float(text: &str) -> bool {
    let parts = text.strip_prefix('-').unwrap_or(text).split_once('.');
    parts.is_some_and(|parts| {
        <[_; 2]>::from(parts).iter().all(|it| !it.is_empty() && leading_digits(it) == it.len())
    })
}

pub(crate) fn boolean(text: &str) -> Option<Kind> {
    crate::atoms::keyword(text).filter(|kind| matches!(kind, Kind::Bool(_)))
}

/// What a bare value is, unless it is text or a date-time.
pub(crate) fn typed(cx: &Lowering<'_>, node: ParseNode<'_>) -> Result<Option<Kind>> {
    let (text, span) = (node.text(), node.span());
    match integer(text) {
        Some((digits, factor)) => cx
            .integer(
                parse_integer(digits).and_then(|it| it.checked_mul(factor)),
                Width::Bits64,
                span,
            )
            .map(Some),
        None if is_float(text) => cx.float(parse_float(text), span).map(Some),
        None => Ok(boolean(text)),
    }
}

pub(crate) fn escape(after: &str) -> Escape {
    match after.bytes().next() {
        Some(b'x') => bytes(after),
        Some(b't' | b'n' | b'r' | b'"' | b'\\') => Escape::json(after).unwrap_or(Escape::Literal),
        _ => Escape::Invalid(
            "NATS has `\\t`, `\\n`, `\\r`, `\\\"`, `\\\\` and `\\xHH`; single quotes take any text",
        ),
    }
}

/// `xHH` is one byte, so a character may take several such escapes.
fn bytes(after: &str) -> Escape {
    let byte = |nth: usize| {
        let is_escape = nth == 0 || after.get(4 * nth - 1..4 * nth + 1) == Some("\\x");
        u8::try_from(hex(after.get(4 * nth + 1..4 * nth + 3).filter(|_| is_escape))?).ok()
    };
    let bytes: Vec<u8> = (0..4).map_while(byte).collect();
    match bytes.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next()) {
        Some(c) => Escape::Char(c, 4 * c.len_utf8() - 1),
        None => Escape::Invalid("`\\x` takes two hex digits, and the bytes must be UTF-8"),
    }
}

impl Dialect {
    /// Whether `entry` reads another file.
    pub(crate) fn includes(self, entry: Entry<'_>) -> bool {
        self == Dialect::Nats && is_include(entry)
    }
}
