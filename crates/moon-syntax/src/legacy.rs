//! Recognising a file in the earlier syntax.

use crate::ParseNode;
use crate::grammar::{LEGACY_SYNTAX, Rule};
use confval::syntax::Lowering;
use std::collections::HashSet;

/// Whether the file defines a top-level `.name`, uses it as a value, and is wholly valid in the
/// earlier syntax.
pub(crate) fn is_legacy(cx: &mut Lowering<'_>) -> bool {
    has_dotted_key(cx.text())
        && cx
            .parse(&LEGACY_SYNTAX, |_, file| Ok(uses_private(file)))
            .is_ok_and(|used| used == Some(true))
}

/// A quick look, which spares nearly every file a second parse.
fn has_dotted_key(text: &str) -> bool {
    text.match_indices('.').any(|(at, _)| {
        let starts_word =
            at == 0 || text[..at].ends_with(|c: char| c.is_whitespace() || "]}\"".contains(c));
        starts_word
            && text[at..].chars().take(80).find(|&c| c.is_whitespace() || c == ':') == Some(':')
    })
}

/// Whether a private name is used, or `None` if the file is not valid.
fn uses_private(file: ParseNode<'_>) -> Option<bool> {
    let (mut defined, mut used) = (HashSet::new(), false);
    let mut parts = file.children();
    while let Some(key) = parts.next() {
        let mut pending = vec![parts.next()?];
        while let Some(node) = pending.pop() {
            match (node.rule(), node.text()) {
                (Rule::stuck | Rule::no_assign, _) => return None,
                (Rule::reference, "true" | "false") => {}
                (Rule::reference, name) => {
                    used |= defined.get(name).map(|_| name.starts_with('.'))?
                }
                _ => pending.extend(node.children()),
            }
        }
        defined.insert(key.text()).then_some(())?;
    }
    Some(used)
}
