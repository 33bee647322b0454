//! A file that is in the target's language already. It is the best translation of itself, with
//! its imports, macros and conditionals, so only what the options ask for is changed.

use super::Target;
use super::hidden::Hidden;
use crate::splice::{self, Splice};
use crate::{File, is_formatted};
use confval::Lines;
use confval::expr::Rules;
use confval::tree::{Node, NodeKind, Tree};
use confval::write::WriteOptions;
use confval::{Input, Notice, Result, Source};
use std::collections::HashMap;

impl File<'_> {
    /// The file's own text, tidied, and what that changes for its program; unless it must be
    /// written anew.
    pub(super) fn in_own_language(
        &self,
        target: Target<'_>,
        tree: &Tree,
        rules: &Rules,
    ) -> Result<Option<(String, Vec<Notice>)>> {
        let (options, punctuation) = (target.options, &self.language.punctuation);
        let supplied: HashMap<String, String> = self.host.vars().into_iter().collect();
        let rearranges = target.sorts_keys
            || options.compact
            || options.drop_nulls
            || options.repeat_keys
            || options.live_variables
            || self.options.merge_sections
            || self.options.document.is_some();
        // An earlier edition of a language may be read under its name.
        let is_own = std::ptr::eq(self.language, target.language)
            && punctuation
                .capabilities
                .variables
                .is_none_or(|variables| variables.sigil == rules.sigil);
        if !is_own || rearranges || !(supplied.is_empty() || punctuation.has_live_variables) {
            return Ok(None);
        }

        let changes = tree.root().descendants().filter_map(|node| match node.kind() {
            NodeKind::Comment if options.no_comments => Some(removal(node, tree)),
            NodeKind::Reference => Some(Splice(node.span(), supplied.get(node.name()?)?.clone())),
            NodeKind::Number if options.durations.is_some() => self.plain_duration(node, options),
            _ => None,
        });
        let text = splice::apply(tree.source().text(), changes.collect());
        let input = &Input { bytes: text.into(), ..self.input.clone() };
        let changed = File { input, host: &Hidden::without_vars(self.host), ..*self };
        let alike = &WriteOptions { lossy: true, ..options.clone() };
        let value = |file: &File<'_>| {
            let document = file.read_as(file.language, &file.input.bytes).ok()?;
            Some(file.language.write(&document.value, alike).ok()?.text)
        };
        if value(&changed).is_none_or(|changed| Some(changed) != value(self)) {
            return Ok(None);
        }
        // YAML's fixes would choose between the readings of its versions.
        let (mut input, mut notices) = (input.clone(), Vec::new());
        if is_formatted(self.language) {
            let fixed = changed.fix()?;
            (input.bytes, notices) = (fixed.bytes, fixed.notices);
            if let Ok(formatted) = (File { input: &input, ..changed }).format(None) {
                input.bytes = formatted.bytes;
                notices.extend(formatted.notices);
            }
        }
        Ok(Some((Source::decode(input, &self.options.limits)?.text().into(), notices)))
    }

    fn plain_duration(&self, number: Node<'_>, options: &WriteOptions) -> Option<Splice> {
        let duration =
            self.language.lone_value(number.text()).filter(|it| it.as_duration().is_some())?;
        let options = WriteOptions { fragment: true, ..options.clone() };
        let written = self.language.write(&duration, &options).ok()?;
        Some(Splice(number.span(), written.text.trim_end().into()))
    }
}

/// Takes out `comment` and the blanks before it, or its whole line if it has that to itself.
fn removal(comment: Node<'_>, tree: &Tree) -> Splice {
    let text = Lines(tree.source().text());
    let start = text.slice(0..comment.start()).trim_end_matches([' ', '\t']).len();
    let is_alone = comment.starts_line() && text.from(comment.end()).starts_with('\n');
    Splice::delete(start..comment.end() + usize::from(is_alone))
}
