//! Numbers, in each version's spellings.

use crate::{ParseNode, Version};
use confval::error::{Flag, quoted};
use confval::syntax::Lowering;
use confval::syntax::number::{Width, parse_float, parse_integer};
use confval::{Kind, Result, phrase};

impl Version {
    #[inline]
    pub(crate) fn number(self, cx: &Lowering<'_>, node: ParseNode<'_>) -> Result<Kind> {
        let text = node.text();
        if let Ok(small) = text.parse::<i64>() {
            return Ok(Kind::Integer(small.into()));
        }
        let is_float = text.contains('.');
        let unsigned_exponent =
            || text.split_once(['e', 'E']).is_some_and(|(_, power)| !power.starts_with(['+', '-']));
        let advice = match self {
            _ if is_float && text.contains('_') => "a float cannot hold `_`".into(),
            Version::Next if is_float && unsigned_exponent() => {
                "give the exponent a sign, as in `1.5e+3`".into()
            }
            _ if is_float => return cx.float(parse_float(text), node.span()),
            Version::Stable if !is_stable_integer(text) => {
                phrase![
                    "write it in decimal, or read the file with ",
                    Flag::new("from").set_to("corn-next")
                ]
            }
            _ => return cx.integer(parse_integer(text), Width::Bits64, node.span()),
        };
        Err(cx
            .error(node.span(), format!("{} is not a number in this version of Corn", quoted(text)))
            .advise(advice))
    }
}

pub(crate) fn is_stable_integer(text: &str) -> bool {
    let decimal = text.strip_prefix('-').unwrap_or(text);
    let is_digits =
        |group: &str| !group.is_empty() && group.bytes().all(|byte| byte.is_ascii_digit());
    match text.strip_prefix("0x") {
        Some(hex) => hex.bytes().all(|byte| byte.is_ascii_hexdigit()),
        None => decimal == "0" || (!decimal.starts_with('0') && decimal.split('_').all(is_digits)),
    }
}
