//! From lines to a value whose shapes tell the target's writer how to write it.

use super::numbers::Numbers;
use super::{Layout, Line};
use crate::File;
use crate::translate::term::{Term, TermKind};
use confval::capabilities::{DefinedAt, Piece};
use confval::tree::Tree;
use confval::write::WriteOptions;
use confval::{Comments, Kind, Map, Result, Text, Value};
use std::collections::HashSet;
use std::mem::take;

impl<'d> Layout<'d> {
    /// The text of the translation of `file`, whose tree is `tree`.
    pub fn write(mut self, file: File<'_>, tree: Tree) -> Result<String> {
        self.annotate(file, tree)?;
        let (language, options) = (self.target.language, self.target.options);
        let block =
            if let Some(DefinedAt::Block(words)) = self.place() { Some(words) } else { None };
        let (depth, numbers) = (usize::from(block.is_some()), &mut Numbers::new(self.target));
        let mut root = self.value(self.root, depth, numbers);
        let Some(definitions) = self.definitions else {
            return Ok(language.write(&root, options)?.text);
        };
        let mut definitions = self.value(definitions, depth, numbers);
        definitions.comments_mut().directive = root.comments_mut().directive.take();
        definitions.comments_mut().above = take(&mut root.comments_mut().above);
        let root = language.write(&root, options)?.text;
        let Some([before, after]) = block else {
            // A compact root may need brackets that its definitions must stay out of.
            let no_comments = options.no_comments || options.compact;
            let options = WriteOptions { compact: false, no_comments, ..options.clone() };
            return Ok(language.write(&definitions, &options)?.text + &root);
        };
        let text = language.write(&definitions, options)?.text;
        let opening =
            if text.starts_with('{') { 0 } else { text.find("\n{").map_or(0, |at| at + 1) };
        let (heading, map) = text.split_at(opening);
        Ok(format!("{heading}{before} {} {after} {root}", map.trim_end()))
    }

    /// The value of a line whose members are indented `depth` times.
    fn value(&mut self, line: usize, depth: usize, numbers: &mut Numbers<'_>) -> Value {
        let Line { value, inner, parts, .. } = &mut self.lines[line];
        let (mut value, inner, parts) = (take(value), take(inner), *parts);
        if let Some(text) = self.template(parts, depth).or_else(|| numbers.spelling(&value)) {
            value.shape_mut().text = Some(text);
        }
        match value.kind_mut() {
            Kind::List(items) => {
                items.extend(inner.into_iter().map(|item| self.value(item, depth + 1, numbers)));
            }
            Kind::Map(map) => self.fill(map, inner, depth, numbers),
            _ => {}
        }
        value
    }

    fn fill(&mut self, map: &mut Map, inner: Vec<usize>, depth: usize, numbers: &mut Numbers<'_>) {
        // Spreads and definitions need a key each, which is never written.
        let keys: HashSet<&str> =
            inner.iter().filter_map(|&at| self.lines[at].key).map(|key| &**key).collect();
        let mut spare =
            (0..).map(|count: usize| format!("_{count}")).filter(|key| !keys.contains(&**key));
        for line in inner {
            let key = self.lines[line].key.cloned().or_else(|| spare.next().map(Text::from));
            let at = self.lines[line].site.own.take();
            let line = self.chain(line);
            map.put(key.unwrap_or_default(), at, self.value(line, depth + 1, numbers));
        }
    }

    /// The last line of the chain of keys that starts at `first`, made to stand for all of it.
    fn chain(&mut self, first: usize) -> usize {
        let (Some(mark), Some(key)) = (self.target.capabilities().chain, self.lines[first].key)
        else {
            return first;
        };
        let (mut last, mut keys) = (first, String::new());
        let write_key = self.target.language.punctuation.key;
        write_key(key, &mut keys);
        while let Some((inner, key)) = self.only_entry(last).filter(|_| self.lines[first].may_chain)
        {
            keys.push_str(mark);
            write_key(key, &mut keys);
            let mut outer = take(&mut self.lines[last].value);
            let Comments { mut above, after, .. } = take(outer.comments_mut());
            let value = &mut self.lines[inner].value;
            above.extend(after);
            value.comments_mut().above.splice(0..0, above);
            value.shape_mut().is_parted = outer.shape().is_parted;
            last = inner;
        }
        if last != first {
            self.lines[last].value.shape_mut().key = Some(keys);
        }
        last
    }

    /// The one entry of the map at `line`, if nothing is lost by leaving out its brackets.
    fn only_entry(&self, line: usize) -> Option<(usize, &'d Text)> {
        let outer = &self.lines[line];
        let [inner] = outer.inner[..] else { return None };
        let key = self.lines[inner].key?;
        let fits = |key: &Text| self.target.language.writer.check_key(key).is_none();
        (fits(outer.key?) && fits(key) && outer.value.comments().closing.is_empty())
            .then_some((inner, key))
    }

    /// The text of a template whose line is indented one time less than `depth`.
    fn template(&self, parts: &[Term], depth: usize) -> Option<String> {
        let templates = self.target.capabilities().templates.filter(|_| !parts.is_empty())?;
        let pieces = parts.iter().map(|part| match &part.form {
            TermKind::Variable(id) => Piece::Variable(self.names.of(*id)),
            TermKind::LookUp(look_up, _) => Piece::Variable(&look_up.name),
            _ => Piece::Text(part.value.as_str().unwrap_or_default()),
        });
        let levels = if self.target.options.compact { 0 } else { depth.saturating_sub(1) };
        let (margin, mut text) =
            (self.target.language.punctuation.indent.repeat(levels), String::new());
        (templates.write)(&pieces.collect::<Vec<_>>(), &margin, &mut text);
        Some(text)
    }
}
