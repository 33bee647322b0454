//! Finding a variable in every file that shares it, and renaming it there.

use super::neighbours::neighbours;
use super::variables::Variables;
use super::{Edit, applied, reads_alike};
use crate::workspace::{Analysis, Workspace};
use confval::Span;
use confval::capabilities::DefinedAt;
use confval::error::quoted;
use confval::expr::Environment;
use confval::tree::{Node, NodeKind};
use std::rc::Rc;

/// A file, and the edits to make in it.
pub type Change = (Rc<Analysis>, Vec<Edit>);

/// The mentions of a variable in one file.
pub struct Mentions {
    pub analysis: Rc<Analysis>,
    /// Where each is, and whether it is a definition.
    pub spans: Vec<(Span, bool)>,
}

impl Mentions {
    fn new(analysis: &Rc<Analysis>, nodes: Vec<Node<'_>>) -> Self {
        let spans = nodes.iter().map(|node| (node.span(), node.kind() != NodeKind::Reference));
        Self { analysis: analysis.clone(), spans: spans.collect() }
    }

    fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        self.spans.iter().map(|(span, _)| self.analysis.tree.leaf_at(span.start))
    }
}

/// The mentions of the variable at `offset`, those of this buffer first.
pub fn references(
    workspace: &Workspace,
    analysis: &Rc<Analysis>,
    offset: usize,
) -> Result<Vec<Mentions>, String> {
    let variables = Variables::of(analysis);
    let Some(mention) = variables.at(offset) else { return Ok(Vec::new()) };
    let mut found = vec![Mentions::new(analysis, variables.alike(mention))];
    // Only what is defined among the root's entries can be imported.
    let capabilities = analysis.language.punctuation.capabilities.variables;
    let home = variables
        .home(mention)
        .filter(|_| capabilities.is_some_and(|it| it.place == DefinedAt::Root));
    let Some(home) = home.and_then(|home| analysis.file_of(&home).or(analysis.buffer.real.clone()))
    else {
        return Ok(found);
    };
    let name = mention.name().unwrap_or_default();
    for buffer in neighbours(workspace, analysis, &home, name)? {
        let Some(other) = workspace.suppose(&buffer, analysis.format, &workspace.buffers) else {
            continue;
        };
        let other = Rc::new(other);
        let (theirs, is_home) = (Variables::of(&other), buffer.real.as_ref() == Some(&home));
        let mut imports = other.document().into_iter().flat_map(|document| &document.imports);
        if is_home || imports.any(|import| other.real(import).as_ref() == Some(&home)) {
            let shared = theirs.mentions(name).filter(|node| theirs.home(*node).is_some());
            found.push(Mentions::new(&other, shared.collect()));
        }
    }
    found.retain(|mentions| !mentions.spans.is_empty());
    Ok(found)
}

/// The name of the variable at `offset` without its sigil, or why it cannot be renamed.
pub fn renamable(analysis: &Analysis, offset: usize) -> Result<Span, String> {
    let variables = Variables::of(analysis);
    let mention = variables.at(offset).ok_or("there is no variable here")?;
    if variables.home(mention).is_none() {
        return Err(format!("{} is not defined in any file", quoted(mention.text())));
    }
    variables.alike(mention).into_iter().try_for_each(|node| name_in(analysis, node).map(drop))?;
    name_in(analysis, mention)
}

/// The edits that rename the variable at `offset`, unless they would change a value.
pub fn rename(
    workspace: &Workspace,
    analysis: &Rc<Analysis>,
    offset: usize,
    new: &str,
) -> Result<Vec<Change>, String> {
    let (rules, old) = (analysis.rules, &analysis.text()[renamable(analysis, offset)?]);
    let new = new.trim().trim_start_matches(['$', '@', '&', '*']);
    let spelt = quoted(&format!("{}{new}", rules.sigil));
    if new == old {
        return Ok(Vec::new());
    }
    if matches!(rules.environment, Environment::Prefixed(prefix) if new.starts_with(prefix)) {
        return Err(format!("{spelt} would be read from the environment"));
    }
    let (mut buffers, mut changes) = (workspace.buffers.clone(), Vec::new());
    for mentions in references(workspace, analysis, offset)? {
        let own = &mentions.analysis;
        if !own.is_sound() {
            let name = own.source().name();
            return Err(format!("{name} has a syntax error, which may hide a use of the variable"));
        }
        if Variables::of(own).mentions(new).next().is_some() {
            return Err(format!("{spelt} is already in use"));
        }
        let edit = |node| Ok(Edit { span: name_in(own, node)?, text: new.into() });
        let edits = mentions.nodes().map(edit).collect::<Result<Vec<Edit>, String>>()?;
        buffers.put(own.buffer.with_text(&applied(own.text(), &edits)));
        changes.push((own.clone(), edits));
    }
    for (before, edits) in &changes {
        let buffer = buffers.get(&before.buffer.address);
        let after = buffer.and_then(|buffer| workspace.suppose(buffer, before.format, &buffers));
        let is_alike = |after: Analysis| {
            Variables::of(&after).mentions(new).count() == edits.len()
                && reads_alike(before, &after, edits)
        };
        if !after.is_some_and(is_alike) {
            return Err(format!("{} would not read the same with {spelt}", before.source().name()));
        }
    }
    Ok(changes)
}

/// The name within `mention`, unless something outside the files depends on it.
fn name_in(analysis: &Analysis, mention: Node<'_>) -> Result<Span, String> {
    let (name, written) = (mention.name().unwrap_or_default(), quoted(mention.text()));
    let assign = mention.following().find(|node| node.kind() == NodeKind::Assign);
    let is_looked_up = match analysis.rules.environment {
        Environment::Prefixed(prefix) => name.starts_with(prefix),
        Environment::Fallback => assign.is_some_and(|mark| mark.text().starts_with('?')),
        Environment::Hidden => false,
    };
    match mention.text().rfind(name) {
        _ if is_looked_up => Err(format!("the environment sets {written} by its name")),
        _ if mention.kind() == NodeKind::Key => {
            Err(format!("{written} is also a key, which the file's program reads by its name"))
        }
        Some(at) => Ok(mention.start() + at..mention.start() + at + name.len()),
        None => Err(format!("{written} is spelt with escapes")),
    }
}
