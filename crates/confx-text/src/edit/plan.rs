//! Finding where a path is written, and proposing edits there.

use super::Change;
use crate::splice::Splice;
use crate::trivia::{rest_is_comment, separator};
use confval::Lines;
use confval::tree::{Node, NodeKind, Tree};
use confval::write::WriteOptions;
use confval::{Language, Nesting, Origin, Punctuation, Separator, Span, Step, Value};

/// The splices of one proposed edit.
pub(super) type Attempt = Vec<Splice>;

pub(super) struct Planner<'a> {
    pub language: &'a Language,
    pub punctuation: &'a Punctuation,
    pub tree: &'a Tree,
    pub text: Lines<'a>,
    /// The file's value before the edit.
    pub root: &'a Value,
    /// Whether a value is changed where it is defined, rather than where it is used.
    is_shared: bool,
    /// Whether `$NAME` in a new value is left for the file's program to expand.
    pub is_live: bool,
}

/// A member that writes a path, or something under it.
#[derive(Clone, Copy)]
pub(super) struct Writing<'a> {
    pub member: Node<'a>,
    /// How many of its keys are steps of the path. Any others lead further in.
    pub keys: usize,
}

impl<'a> Writing<'a> {
    /// The last of its keys that is a step of the path, if more keys follow that one.
    pub fn cut(self) -> Option<Node<'a>> {
        let mut rest = self.member.keys().skip(self.keys.checked_sub(1)?);
        rest.next().filter(|_| rest.next().is_some())
    }
}

impl<'a> Planner<'a> {
    pub fn new(language: &'a Language, tree: &'a Tree, root: &'a Value, is_shared: bool) -> Self {
        let (punctuation, text) = (&language.punctuation, Lines(tree.source().text()));
        Self { language, punctuation, tree, text, root, is_shared, is_live: false }
    }

    /// The ways to make `change`, after which the root is `wanted`.
    pub fn attempts(&self, change: Change<'_>, wanted: &Value) -> Vec<Attempt> {
        let (Change::Replace(steps) | Change::Insert(steps) | Change::Remove(steps)) = change;
        let new = wanted.at(steps).unwrap_or(wanted);
        let mut attempts = match change {
            Change::Replace(_) => self.replace_path(steps, new),
            Change::Insert(_) => Vec::new(),
            Change::Remove(_) => self.remove_path(steps, wanted),
        };
        if self.punctuation.nesting == Nesting::Headers {
            attempts.splice(0..0, self.in_tables(change, wanted));
        }
        if !matches!(change, Change::Remove(_)) {
            attempts.extend(self.insert_path(steps, new));
            attempts.extend(self.override_shared(steps, wanted));
        }
        if self.punctuation.nesting == Nesting::Headers {
            attempts.extend(self.rewrite_tables(change, wanted));
        }
        attempts
    }

    /// The text that `change` removes or replaces, each member with the comment on its line.
    pub fn removed_text(&self, change: Change<'_>) -> Vec<Span> {
        let (Change::Replace(steps) | Change::Remove(steps)) = change else { return Vec::new() };
        let winner = self.root.at(steps).and_then(|old| self.writing_of(old));
        let members = self.writings(steps).into_iter().chain(winner).map(|writing| writing.member);
        let with_comment = |member: Node<'_>| {
            let ends =
                [Some(member), separator(member)].into_iter().flatten().flat_map(rest_is_comment);
            member.start()..ends.fold(member.end(), usize::max)
        };
        members.chain(self.sections_under(steps)).map(with_comment).collect()
    }

    fn nodes_at(&self, origin: &Origin) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let is_own = origin.is_in(self.tree.source());
        self.tree.starting_at(origin.range().start).filter(move |_| is_own)
    }

    /// The list or map that is the whole file.
    pub fn outermost(&self) -> Option<Node<'a>> {
        let file = self.tree.root();
        let start = self.root.origin().map_or(0, |origin| origin.range().start);
        let mut documents = file.children().filter(|child| child.kind() == NodeKind::Document);
        documents
            .find(|document| document.end() > start || document.end() == file.end())
            .unwrap_or(file)
            .value()
    }

    /// The brackets or the block that hold what is at `steps`, then any sections in them.
    pub fn containers_of(&self, steps: &[Step]) -> Vec<Node<'a>> {
        let value = self.root.at(steps).filter(|value| !value.is_repeated_key());
        let kind =
            if value.and_then(Value::as_list).is_some() { NodeKind::List } else { NodeKind::Map };
        let is_inner = |node: &Node<'_>| node.kind() == kind && Some(*node) != self.outermost();
        let main = match value.filter(|value| value.is_container()).and_then(Value::origin) {
            _ if steps.is_empty()
                && self.root.origin().is_none_or(|at| at.is_in(self.tree.source())) =>
            {
                self.outermost().filter(|node| node.kind() == kind)
            }
            Some(origin) => self.table(steps).or_else(|| self.nodes_at(origin).find(is_inner)),
            None => None,
        };
        let is_bare_section = |member: &Node<'_>| {
            member.kind() == NodeKind::Section && member.keys().next().is_none()
        };
        let sections = main.into_iter().flat_map(Node::members).filter(is_bare_section);
        main.into_iter().chain(sections.filter_map(Node::value)).collect()
    }

    /// The node that `value` is written as. For `a = $x` that is `$x`, unless shared values are
    /// changed where they are defined.
    pub fn written(&self, value: &Value) -> Option<Node<'a>> {
        let is_held = |node: &Node<'_>| {
            let holder = node.parent().filter(|_| node.kind().is_value());
            holder.is_some_and(|holder| {
                let is_definition = self.is_shared && holder.kind() == NodeKind::Definition;
                is_definition
                    || (matches!(holder.kind(), NodeKind::Entry | NodeKind::Item)
                        && !holder.is_merge())
            })
        };
        let origins = value.origin().into_iter().chain(value.via());
        let mut nodes = origins.filter_map(|origin| self.nodes_at(origin).find(is_held));
        if self.is_shared { nodes.next() } else { nodes.next_back() }
    }

    /// The member whose value `value` is, or whose names make it, as in `worker "w" { }`.
    pub fn writing_of(&self, value: &Value) -> Option<Writing<'a>> {
        if let Some(member) = self.written(value).and_then(Node::parent) {
            return Some(Writing { member, keys: member.keys().count() });
        }
        let name = self.nodes_at(value.origin()?).find(|node| node.kind() == NodeKind::Key)?;
        let member = name.parent().filter(|_| self.punctuation.chain.is_none())?;
        let keys = member.keys().position(|key| key == name).filter(|&keys| keys > 0)?;
        Some(Writing { member, keys })
    }

    /// Every entry or item that writes `steps`, in order.
    pub fn writings(&self, steps: &[Step]) -> Vec<Writing<'a>> {
        let mut writings = Vec::new();
        for depth in 0..steps.len() {
            let members = self.containers_of(&steps[..depth]).into_iter().flat_map(Node::members);
            let entries = members.filter(|member| starts_with(*member, &steps[depth..]));
            writings.extend(entries.map(|member| Writing { member, keys: steps.len() - depth }));
        }
        if writings.is_empty() {
            let value = self.root.at(steps).filter(|value| !value.is_repeated_key());
            writings.extend(value.and_then(|value| self.writing_of(value)));
        }
        writings.sort_by_key(|writing| writing.member.id());
        writings.dedup_by_key(|writing| writing.member.id());
        writings
    }

    pub fn separator_in(&self, container: Node<'_>) -> Separator {
        if container.kind() == NodeKind::List {
            self.punctuation.in_lists
        } else {
            self.punctuation.in_maps
        }
    }

    /// Whether the members of `container` are lines that their indentation holds together.
    pub fn is_block(&self, container: Node<'_>) -> bool {
        let indents = matches!(
            self.punctuation.nesting,
            Nesting::Indentation | Nesting::IndentationOrBrackets
        );
        indents
            && !container.ancestors().any(|node| node.kind().is_container() && node.is_bracketed())
    }

    /// One level of the file's indentation.
    pub fn indent_unit(&self) -> &'a str {
        let shortest = |counts: fn(NodeKind) -> bool| {
            let nodes = self
                .tree
                .root()
                .descendants()
                .filter(|node| counts(node.kind()) && node.starts_line());
            let indents = nodes.map(|node| self.text.indent(node.start()));
            indents.filter(|indent| !indent.is_empty()).min_by_key(|indent| indent.len())
        };
        let of_comments = || shortest(|kind| kind == NodeKind::Comment);
        shortest(NodeKind::is_member).or_else(of_comments).unwrap_or(self.punctuation.indent)
    }

    /// `value` as it stands inside brackets, on a line that begins with `margin`.
    pub fn render(&self, value: &Value, margin: &str, one_line: bool) -> String {
        if self.punctuation.nesting == Nesting::IndentationOrBrackets && !value.is_container() {
            // Plain text has stricter rules inside brackets.
            let list = self.write(&vec![value.clone()].into(), margin, true);
            return list.get(1..list.len().saturating_sub(1)).unwrap_or_default().into();
        }
        let is_flat = value.as_map().is_none() && !value.children().any(Value::is_container);
        let is_short = is_flat && value.children().count() < 8;
        self.write(
            value,
            margin,
            one_line || is_short || self.punctuation.nesting != Nesting::Brackets,
        )
    }

    pub fn write(&self, value: &Value, margin: &str, compact: bool) -> String {
        let options = WriteOptions {
            compact,
            fragment: true,
            no_comments: true,
            live_variables: self.is_live,
            margin: margin.into(),
            indent: (!compact).then(|| self.indent_unit().into()),
            ..WriteOptions::default()
        };
        let text =
            self.language.write(value, &options).map(|written| written.text).unwrap_or_default();
        text.strip_suffix('\n').unwrap_or(&text).into()
    }

    /// Whether `value` will be written as a list or a map.
    pub fn is_container(&self, value: &Value) -> bool {
        let typed_text = value.shape().text.as_ref();
        let is_bracketed = typed_text.is_some_and(|text| text.starts_with(['{', '[']));
        value.is_container() || (is_bracketed && self.punctuation.nesting == Nesting::Brackets)
    }
}

/// Whether `member` is an entry whose first keys are `steps`.
pub(super) fn starts_with(member: Node<'_>, steps: &[Step]) -> bool {
    let mut keys = member.keys();
    let is_next = |step: &Step| matches!(step, Step::Key(name) if keys.next().and_then(Node::name) == Some(name));
    member.kind() == NodeKind::Entry && steps.iter().all(is_next)
}

/// `steps`, if all are keys.
pub(super) fn keys_of(steps: &[Step]) -> Option<Vec<&str>> {
    steps.iter().map(|step| if let Step::Key(key) = step { Some(&**key) } else { None }).collect()
}
