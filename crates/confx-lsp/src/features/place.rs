//! From a node of the written tree to the value that it became.

use crate::workspace::Analysis;
use confval::tree::{Node, NodeKind};
use confval::{Span, Step, Value};
use confx_core::Allowed;

/// How many variables a value is followed through, to find where the file uses it.
const MAX_HOPS: usize = 8;

/// Where a node stands: in one of the file's documents, or in a variable.
pub struct Place<'a> {
    /// The variable that the steps start from.
    pub variable: Option<&'a str>,
    /// The value that the steps start from.
    pub root: Option<&'a Value>,
    pub steps: Vec<Step>,
    /// The value there, unless a mistake or a later entry has taken it away.
    pub value: Option<&'a Value>,
}

impl<'a> Place<'a> {
    /// The place of `node`. That of a key in a chain is as far as the chain has got.
    pub fn of(analysis: &'a Analysis, node: Node<'a>) -> Self {
        let mut place = Self::start(None, analysis.value());
        let outward: Vec<Node<'a>> = node.ancestors().collect();
        for &outer in outward.iter().rev() {
            match outer.kind() {
                NodeKind::Document => {
                    let documents = analysis.value().map_or(&[][..], Value::documents);
                    let own = position_in(analysis, documents, &outer.span());
                    place = Self::start(None, documents.get(own.unwrap_or(0)));
                }
                NodeKind::Definition => {
                    let name = outer.child(NodeKind::Name).and_then(Node::name).unwrap_or("");
                    let variables = analysis.document().map(|own| &own.variables);
                    place = Self::start(Some(name), variables.and_then(|all| all.get(name)));
                }
                // Its options are no part of the value.
                NodeKind::Directive => return Self::start(Some(""), None),
                NodeKind::Entry if outer.is_merge() => {}
                NodeKind::Entry | NodeKind::Section => {
                    let is_reached = |key: &Node<'_>| outer == node || key.start() <= node.start();
                    for key in outer.keys().filter(is_reached) {
                        place.enter_key(analysis, key, outer);
                    }
                }
                NodeKind::Item => {
                    let items = place.value.and_then(Value::as_list).unwrap_or_default();
                    let counted =
                        || outer.preceding().filter(|node| node.kind().is_member()).count();
                    let index = position_in(analysis, items, &outer.span()).unwrap_or_else(counted);
                    place.enter(Step::Index(index));
                }
                _ => {}
            }
        }
        place
    }

    /// This place in a document, which for one in a variable is where the file first uses that.
    pub fn in_document(self, analysis: &'a Analysis) -> Option<(&'a Value, Vec<Step>)> {
        let (mut place, mut tail) = (self, Vec::new());
        for _ in 0..MAX_HOPS {
            tail.splice(0..0, place.steps);
            let Some(name) = place.variable else { return Some((place.root?, tail)) };
            let is_use = |node: &Node<'_>| {
                node.kind() == NodeKind::Reference
                    && node.name() == Some(name)
                    && node.parent().is_some_and(|parent| !parent.kind().is_scalar())
            };
            let used = analysis.tree.root().descendants().find(is_use)?;
            let is_spread = used.parent().is_some_and(|parent| parent.kind() == NodeKind::Spread);
            place = Self::of(analysis, used);
            if let (true, Some(Step::Index(index))) = (is_spread, tail.first_mut()) {
                let items = place.value.and_then(Value::as_list).unwrap_or_default();
                *index += position_in(analysis, items, &used.span()).unwrap_or(0);
            }
        }
        None
    }

    /// What the schema says of this place.
    pub fn allowed(self, analysis: &'a Analysis) -> Option<Allowed> {
        let schema = analysis.schema()?;
        let (document, steps) = self.in_document(analysis)?;
        Some(Allowed::at(schema, document, &steps))
    }

    fn start(variable: Option<&'a str>, root: Option<&'a Value>) -> Self {
        Self { variable, root, steps: Vec::new(), value: root }
    }

    fn enter(&mut self, step: Step) {
        self.value = self.value.and_then(|value| value.child(&step));
        self.steps.push(step);
    }

    /// Goes to `key`, and on to the value that `member` wrote if the key has a list of them.
    fn enter_key(&mut self, analysis: &Analysis, key: Node<'_>, member: Node<'_>) {
        self.enter(Step::Key(key.name().unwrap_or(key.text()).into()));
        let is_section = member.kind() == NodeKind::Section;
        let several = self.value.filter(|value| is_section || value.is_repeated_key());
        let Some(items) = several.and_then(Value::as_list) else { return };
        let has_begun = |item: &Value| {
            let span = item.origin().and_then(|origin| analysis.span_of(origin));
            span.is_some_and(|span| span.start < member.end())
        };
        let index = position_in(analysis, items, &member.span());
        self.enter(Step::Index(index.or_else(|| items.iter().rposition(has_begun)).unwrap_or(0)));
    }
}

/// The first of `values` that is written in `span`, or that a reference there brings.
fn position_in(analysis: &Analysis, values: &[Value], span: &Span) -> Option<usize> {
    values.iter().position(|value| {
        let places = value.origin().into_iter().chain(value.via());
        places.filter_map(|place| analysis.span_of(place)).any(|own| span.contains(&own.start))
    })
}
