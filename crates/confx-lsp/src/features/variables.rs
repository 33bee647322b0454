//! Where a file's variables are defined and used.

use super::place::Place;
use crate::workspace::Analysis;
use confval::tree::{Node, NodeKind};
use confval::{Origin, Value};
use std::collections::HashMap;

/// The variables of one buffer.
pub struct Variables<'a> {
    analysis: &'a Analysis,
    /// The places that define each name, in order.
    definitions: HashMap<&'a str, Vec<Node<'a>>>,
}

impl<'a> Variables<'a> {
    pub fn of(analysis: &'a Analysis) -> Self {
        let mut definitions = HashMap::<_, Vec<_>>::new();
        for node in analysis.tree.root().descendants().filter(|node| defines(analysis, *node)) {
            definitions.entry(node.name().unwrap_or_default()).or_default().push(node);
        }
        Self { analysis, definitions }
    }

    /// The variable that a cursor at `offset` is on.
    pub fn at(&self, offset: usize) -> Option<Node<'a>> {
        self.analysis.word_at(offset).filter(|word| self.is_mention(*word))
    }

    /// Each place that defines or uses `name`.
    pub fn mentions(&self, name: &str) -> impl Iterator<Item = Node<'a>> {
        let nodes = self.analysis.tree.root().descendants();
        nodes.filter(move |node| self.is_mention(*node) && node.name() == Some(name))
    }

    /// The definition that `mention` stands for, here or in an imported file.
    pub fn home(&self, mention: Node<'a>) -> Option<Origin> {
        if mention.kind() != NodeKind::Reference {
            return Some(mention.origin());
        }
        let name = mention.name()?;
        self.latest(name, mention.start()).map(Node::origin).or_else(|| self.imported(name))
    }

    /// The mentions in this buffer of the variable that `mention` is of. A name that is defined
    /// again is the same variable, but an anchor is not.
    pub fn alike(&self, mention: Node<'a>) -> Vec<Node<'a>> {
        let identity = |node: Node<'a>| {
            let home = self.home(node)?;
            let own =
                self.analysis.span_of(&home).map(|span| self.analysis.tree.leaf_at(span.start));
            Some(own.filter(|own| is_anchor(*own)).map(Node::id))
        };
        let wanted = identity(mention);
        let all = self.mentions(mention.name().unwrap_or_default());
        all.filter(|other| identity(*other) == wanted).collect()
    }

    /// The value that the definition at `home` gave `name`, if the reading kept it.
    pub fn value(&self, name: &str, home: &Origin) -> Option<&'a Value> {
        let own = self.analysis.span_of(home).map(|span| self.analysis.tree.leaf_at(span.start));
        if let Some(own) = own.filter(|own| own.kind() == NodeKind::Key || is_anchor(*own)) {
            return Place::of(self.analysis, own).value;
        }
        let variables = &self.analysis.document()?.variables;
        let last = variables.key_origin(name)?;
        let is_last = last.is_in(home.source()) && last.range().start == home.range().start;
        variables.get(name).filter(|_| is_last)
    }

    /// The names that have a definition at `offset`, in order, each with that definition.
    pub fn visible(&self, offset: usize) -> Vec<(&'a str, Origin)> {
        let document = self.analysis.document();
        let evaluated = document.into_iter().flat_map(|document| document.variables.keys());
        let mut names: Vec<&str> = self.definitions.keys().copied().chain(evaluated).collect();
        names.sort_unstable();
        names.dedup();
        let home =
            |name| self.latest(name, offset).map(Node::origin).or_else(|| self.imported(name));
        names.into_iter().filter_map(|name| Some((name, home(name)?))).collect()
    }

    fn is_mention(&self, node: Node<'_>) -> bool {
        node.kind() == NodeKind::Reference || defines(self.analysis, node)
    }

    /// The last definition of `name` that is finished at `offset`, in the same document.
    fn latest(&self, name: &str, offset: usize) -> Option<Node<'a>> {
        let all = self.definitions.get(name)?;
        let begun = &all[..all.partition_point(|node| node.start() < offset)];
        let is_finished = |node: &&Node<'_>| node.parent().is_some_and(|own| own.end() <= offset);
        let is_in_scope = |node: &&Node<'_>| {
            let map = node.ancestors().nth(2).filter(|_| self.analysis.rules.keys_are_in_scope);
            map.is_none_or(|map| offset <= map.end())
        };
        let latest = *begun.iter().filter(is_in_scope).rfind(is_finished)?;
        let document =
            |node: Node<'a>| node.ancestors().find(|own| own.kind() == NodeKind::Document);
        let here = document(self.analysis.tree.leaf_at(offset));
        (here.is_none() || document(latest) == here).then_some(latest)
    }

    fn imported(&self, name: &str) -> Option<Origin> {
        let origin = self.analysis.document()?.variables.key_origin(name)?;
        (!origin.is_in(self.analysis.source())).then(|| origin.clone())
    }
}

/// Whether `name` names a value that stands in the document, as YAML's do.
fn is_anchor(name: Node<'_>) -> bool {
    name.kind() == NodeKind::Name
        && name.parent().is_some_and(|parent| parent.kind() != NodeKind::Definition)
}

fn defines(analysis: &Analysis, node: Node<'_>) -> bool {
    match node.kind() {
        NodeKind::Name => true,
        // A top-level key is inside its entry, the root and the file.
        NodeKind::Key if analysis.rules.keys_are_in_scope => true,
        NodeKind::Key => analysis.rules.keys_are_variables && node.ancestors().nth(4).is_none(),
        _ => false,
    }
}
