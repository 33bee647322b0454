//! The files that a buffer imports and includes.

use crate::workspace::Analysis;
use confval::tree::{Node, NodeKind};
use confval::{Origin, Span, Value};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// Each written path, with the real path of each file that it names.
pub fn links(analysis: &Analysis) -> Vec<(Span, PathBuf)> {
    let known = recorded(analysis);
    let nodes = analysis.tree.root().descendants();
    // In NATS an include is written as an entry is.
    let is_import = |path: &Node<'_>| {
        known.contains_key(&path.id())
            || path.parent().is_some_and(|it| it.kind() == NodeKind::Directive)
    };
    let paths =
        nodes.filter(|node| node.kind().is_member()).filter_map(Node::value).filter(is_import);
    let mut links = Vec::new();
    for path in paths {
        let files = known.get(&path.id()).cloned().or_else(|| Some(vec![beside(analysis, path)?]));
        links.extend(files.into_iter().flatten().map(|file| (path.span(), file)));
    }
    links
}

/// The files that the reading tells of, by the node of the path that names them.
fn recorded(analysis: &Analysis) -> HashMap<usize, Vec<PathBuf>> {
    let mut known = HashMap::<usize, Vec<PathBuf>>::new();
    let mut add = |named_at: &Origin, file: &Path| {
        let leaf = analysis.tree.leaf_at(analysis.span_of(named_at)?.start);
        let path = leaf.ancestors().find(|node| node.kind().is_member())?.value()?;
        let (files, file) = (known.entry(path.id()).or_default(), analysis.real(file)?);
        (!files.contains(&file)).then(|| files.push(file))
    };
    let mut origins: Vec<&Origin> = analysis.errors().iter().filter_map(|it| it.origin()).collect();
    if let Some(document) = analysis.document() {
        for include in &document.includes {
            add(&include.origin, &include.path);
        }
        let mut pending: Vec<&Value> =
            document.variables.values().chain([&document.value]).collect();
        while let Some(value) = pending.pop() {
            origins.extend(value.origin().filter(|origin| origin.imported_at().is_some()));
            pending.extend(value.children().chain(value.overrode()));
        }
    }
    origins.dedup_by(|next, last| next.is_in(last.source()));
    for origin in origins {
        if let Some((named_at, file)) = origin.imported_at().zip(origin.path()) {
            add(named_at, file);
        }
    }
    known
}

/// The file that a plain path names, if it has left no trace in the value.
fn beside(analysis: &Analysis, path: Node<'_>) -> Option<PathBuf> {
    let name = analysis.language.lone_value(path.text())?;
    analysis.real(&analysis.source().path()?.with_file_name("").join(name.as_str()?))
}
