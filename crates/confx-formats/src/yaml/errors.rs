//! Wording YAML's syntax errors in the user's terms.

use super::node::{Stream, YamlNode, name_at};
use confval::error::ParseProgress;
use confval::error::{did_you_mean, quoted};
use confval::syntax::{Lowering, Span, invisible};
use confval::{Code, Error, Lines, Result};
use granit_parser::{ErrorKind as ScanKind, ScanError};

const QUOTE_IT: &str = "if this is text, put it in quotes";

/// Refuses control characters, which YAML allows only as escapes.
pub(super) fn check_characters(cx: &Lowering<'_>) -> Result<()> {
    let is_control = |byte: u8| (byte < 0x20) & (byte != b'\n') & (byte != b'\t') & (byte != b'\r');
    let bytes = cx.text().as_bytes();
    // No early exit, so that the scan is vectorised.
    if !bytes.iter().fold(false, |found, &byte| found | is_control(byte)) {
        return Ok(());
    }
    let at = bytes.iter().position(|&byte| is_control(byte)).unwrap_or(0);
    let message = format!("YAML cannot hold {}", invisible::name(bytes[at].into()));
    Err(cx.error(at..at + 1, message).with_code(Code::INVISIBLE_CHARACTER))
}

/// `bracket` is where the innermost open one is.
#[cold]
pub(super) fn syntax_error(cx: &Lowering<'_>, error: &ScanError, bracket: Option<usize>) -> Error {
    let at = cx.text().floor_char_boundary(error.marker().byte_offset().unwrap_or(0));
    let plainly = || cx.error(at..at, without_context(&error.info()));
    let lines = Lines(cx.text());
    let has_tab = lines.indent(at).contains('\t');
    let is_outdented = |&open: &usize| {
        cx.text()[open.min(at)..at].contains('\n')
            && lines.indent(at).len() <= lines.indent(open).len()
    };
    let (message, hint) = match error.kind() {
        ScanKind::RecursionLimitExceeded => return cx.limits().too_deep().at(cx.origin(at..at)),
        ScanKind::UnclosedFlowCollection { .. } => {
            return cx.unclosed_bracket(at, cx.text().len()).unwrap_or_else(plainly);
        }
        ScanKind::UnclosedQuotedScalar => {
            return cx.unclosed_quote(at, &['"', '\'']).unwrap_or_else(plainly);
        }
        ScanKind::MisplacedFlowCollectionEnd => return cx.stray_closer(at).unwrap_or_else(plainly),
        ScanKind::MismatchedFlowCollectionEnd { open, close } => {
            let closer = if *open == '{' { '}' } else { ']' };
            let error = cx.error(at..at + 1, format!("this `{open}` is never closed"));
            return error
                .with_code(Code::UNCLOSED_BRACKET)
                .with_hint(format!("add `{closer}` before the `{close}`"));
        }
        ScanKind::InvalidColonPlacement
        | ScanKind::InvalidIndentation
        | ScanKind::InvalidFlowScalarIndent
        | ScanKind::BlockEntryInFlowCollection
        | ScanKind::ExpectedFlowMappingSeparator
        | ScanKind::ExpectedFlowSequenceSeparator
        | ScanKind::MappingValueNotAllowed
            if let Some(open) = bracket.filter(is_outdented)
                && let Some(unclosed) = cx.unclosed_bracket(open, cx.text().len()) =>
        {
            return unclosed.noticed_at(at);
        }
        ScanKind::ExpectedFlowMappingSeparator => return cx.expected(at, "a comma or `}`"),
        ScanKind::ExpectedFlowSequenceSeparator => return cx.expected(at, "a comma or `]`"),
        ScanKind::ExpectedNodeContent => return cx.expected(at, "a value").or_hint(Some(QUOTE_IT)),
        ScanKind::UnknownQuotedScalarEscape => (
            "this string has an escape that YAML does not know",
            "write `\\\\` for a backslash, or use single quotes",
        ),
        _ if has_tab => {
            ("this line is indented with a tab", "YAML is indented with spaces, not tabs")
        }
        ScanKind::MappingValueNotAllowed if follows_tight_colon(cx, at) => {
            ("a key cannot start here", "the line above needs a space after its `:`")
        }
        ScanKind::MappingValueNotAllowed | ScanKind::InvalidColonPlacement => (
            "a key cannot start here",
            "if this `:` is part of the text, put the text in quotes; otherwise line the key up with its neighbours",
        ),
        ScanKind::SimpleKeyExpected => {
            ("expected `:` after this key", "write `key: value`, with a space after the colon")
        }
        ScanKind::ExpectedBlockMappingKey => {
            ("expected a key of the map above", "line each entry up with its neighbours")
        }
        ScanKind::ExpectedBlockSequenceEntry => {
            ("expected a `-` of the list above", "line each item up with its neighbours")
        }
        ScanKind::BlockSequenceEntryNotAllowed => {
            ("a list cannot start here", "start each `-` on a line of its own, or use `[a, b]`")
        }
        ScanKind::InvalidTrailingSingleQuotedScalar
        | ScanKind::InvalidTrailingDoubleQuotedScalar => {
            ("there is more text after the closing quote", "put the whole value in quotes")
        }
        ScanKind::UnexpectedCharacter { character } if !invisible::is_invisible(*character) => {
            let message = format!("a value cannot start with {}", quoted(&character.to_string()));
            return cx.reject(at, message, QUOTE_IT);
        }
        ScanKind::MissingAnchorOrAliasName => ("this anchor or alias has no name", QUOTE_IT),
        _ => return plainly(),
    };
    cx.reject(at, message, hint)
}

/// Whether the line above `at` is as `key:value`, which is one piece of text that runs on.
fn follows_tight_colon(cx: &Lowering<'_>, at: usize) -> bool {
    let mut lines = cx.text()[..at].rsplit('\n');
    let is_first_colon = lines.next().is_some_and(|own| !own.contains(':'));
    let above = lines.find(|line| !line.trim().is_empty()).unwrap_or_default().trim();
    is_first_colon && above.contains(':') && !above.contains(": ") && !above.ends_with(':')
}

/// The parser's sentence without its opening "while scanning a tag, ".
fn without_context(message: &str) -> &str {
    let rest = message.strip_prefix("while ").and_then(|rest| rest.split_once(", "));
    rest.map_or(message, |(_, problem)| problem)
}

#[cold]
pub(super) fn unknown_anchor(cx: &Lowering<'_>, stream: &Stream<'_>, alias: Span) -> Error {
    let name = name_at(cx.text(), &alias);
    let first = stream.documents.last().map_or(0, |document| document.root);
    let anchors = stream.nodes.iter().skip(first).filter_map(YamlNode::anchor);
    let hint = did_you_mean(name, "*", anchors.map(|anchor| name_at(cx.text(), &anchor)));
    cx.error(alias, format!("no earlier value in this document has the anchor {}", quoted(name)))
        .with_code(Code::UNDEFINED_VARIABLE)
        .or_hint(hint)
        .or_hint(Some(QUOTE_IT))
}

#[cold]
pub(super) fn alias_inside_anchor(cx: &Lowering<'_>, alias: Span) -> Error {
    let name = quoted(name_at(cx.text(), &alias));
    cx.error(alias, format!("this alias is inside the value that has the anchor {name}"))
        .with_hint("a value cannot hold itself")
}

#[cold]
pub(super) fn key_is_no_scalar(cx: &Lowering<'_>, key: Span) -> Error {
    let is_template = cx.text().get(..key.start + 1).is_some_and(|text| text.ends_with("{{"));
    cx.error(key, "a key must be a scalar")
        .or_hint(is_template.then_some("put a value that starts with `{{` in quotes"))
}
