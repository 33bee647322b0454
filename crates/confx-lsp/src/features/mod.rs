//! What the server offers, each as a function from a reading and byte offsets to plain data.

pub mod completion;
mod cursor;
pub mod diagnostics;
pub mod fixes;
pub mod hover;
pub mod links;
mod neighbours;
pub mod outline;
mod place;
pub mod rename;
mod snippet;
pub mod variables;

use crate::workspace::Analysis;
use confval::write::WriteOptions;
use confval::{Language, Span, Value};
use confx_text::{OffsetMap, SideEffects, Splice, Version};

/// Text to put in place of some bytes of the decoded source.
#[derive(Clone, PartialEq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

/// `value` as it would stand after a key in `language`, if it can.
fn written(language: &Language, value: &Value, compact: bool) -> Option<String> {
    let options = WriteOptions { compact, fragment: true, no_comments: true, ..Default::default() };
    Some(language.write(value, &options).ok()?.text.trim_end().into())
}

/// `text` with `edits`, which are in order.
fn applied(text: &str, edits: &[Edit]) -> String {
    let (mut result, mut done) = (String::new(), 0);
    for Edit { span, text: new } in edits {
        result.extend([&text[done..span.start], new]);
        done = span.end;
    }
    result + &text[done..]
}

/// Whether `edits`, which made `after` of `before`, have no side effect.
fn reads_alike(before: &Analysis, after: &Analysis, edits: &[Edit]) -> bool {
    fn version(analysis: &Analysis) -> Version<'_> {
        let notices = analysis.document().map_or(&[][..], |document| &document.notices);
        Version { tree: &analysis.tree, notices, value: analysis.value() }
    }
    let splices: Vec<Splice> =
        edits.iter().map(|it| Splice(it.span.clone(), it.text.clone())).collect();
    after.errors().len() == before.errors().len()
        && after.value().is_some() == before.value().is_some()
        && SideEffects::of_splices(version(before), version(after), &[OffsetMap::of(&splices)])
            .is_empty()
}
