//! A record of the values that passes have offered, and of what to do with each in the next.

use super::fault::found_words;
use super::forms::{self, Form};
use super::{Place, Role};
use crate::layers::shapes;
use crate::path::Crumb;
use crate::{Origin, Path, Step, Text, Value};
use serde::de::Unexpected;
use std::mem::{Discriminant, discriminant};

/// A node's position in the trace. The root is 0.
pub(super) type NodeId = usize;

pub(super) struct Trace {
    /// Each comes after its parent.
    pub nodes: Vec<Node>,
    pub pass: usize,
    /// The nodes entered in all passes together.
    pub work: usize,
    /// The node that the pass's error was placed at.
    pub failed_at: NodeId,
}

#[derive(Default)]
pub(super) struct Node {
    pub parent: NodeId,
    pub step: Option<Step>,
    pub is_key: bool,
    /// By slot: see [`key_slot`] and [`value_slot`].
    slots: Vec<Option<NodeId>>,
    pub origin: Option<Origin>,
    pub key_origin: Option<Origin>,
    pub layer: u16,
    pub is_map: bool,
    pub text: Option<Text>,
    /// The last pass that came here.
    pub pass: usize,
    /// What is known if the value is taken with no type named.
    pub blind: Option<Blind>,
    /// The entries, by position, that set one field under different names.
    pub aliases: Vec<(usize, &'static str)>,
    pub trick: Option<Trick>,
}

pub(super) struct Blind {
    pub form: Form,
    /// The forms that it could take, and has not been refused in.
    pub untried: Vec<Form>,
    /// The value in its present form, as a complaint would word it.
    pub found: Option<String>,
    pub sort: Discriminant<crate::Kind>,
    /// Whether serde copies it, to fill a type later.
    pub is_copied: bool,
    /// Repeated blocks, which a struct would take for its fields in order, without complaint.
    pub is_blocks: bool,
    /// Text that is a list only as base64.
    pub is_base64: bool,
    /// Whether it is known, or taken from its like, that its form is accepted.
    pub is_cleared: bool,
    /// Whether anything was ever concluded about it, so that its like no longer speak for it.
    pub is_judged: bool,
}

/// What an experiment does to a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Trick {
    /// Whoever looks at it complains, and so says what was expected.
    Poison,
    /// It is followed by a poisoned copy, which is reached only if it is taken and accepted.
    Echo,
    /// The entry is left out.
    Omit,
}

#[inline]
pub(super) fn key_slot(position: usize) -> usize {
    position * 2
}

#[inline]
pub(super) fn value_slot(position: usize) -> usize {
    position * 2 + 1
}

impl Node {
    fn of(value: &Value) -> Self {
        Self {
            origin: value.origin.clone(),
            layer: value.layer,
            is_map: value.as_map().is_some(),
            text: value.as_str().filter(|text| text.len() <= 100).map(Text::from),
            ..Self::default()
        }
    }

    /// Its items or the values of its entries, each with its position.
    pub fn values(&self) -> impl Iterator<Item = (usize, NodeId)> {
        let values = self.slots.iter().skip(1).step_by(2).enumerate();
        values.filter_map(|(position, node)| Some((position, (*node)?)))
    }

    pub fn keys(&self) -> impl Iterator<Item = NodeId> {
        self.slots.iter().step_by(2).flatten().copied()
    }

    pub fn key(&self) -> Option<&str> {
        if let Some(Step::Key(key)) = &self.step { Some(key) } else { None }
    }

    pub fn set_form(&mut self, form: Form) {
        self.slots.clear();
        if let Some(blind) = &mut self.blind {
            (blind.form, blind.found, blind.is_judged) = (form, None, true);
        }
    }

    /// Makes the entry at `position` set the field `name`, which may change what it holds.
    pub fn add_alias(&mut self, position: usize, name: &'static str) {
        self.aliases.push((position, name));
        self.slots.iter_mut().skip(key_slot(position)).take(2).for_each(|slot| *slot = None);
    }
}

impl Trace {
    pub fn new(root: &Value) -> Self {
        Self { nodes: vec![Node::of(root)], pass: 0, work: 0, failed_at: 0 }
    }

    pub fn enter(&mut self, id: NodeId) -> Role {
        self.work += 1;
        self.nodes[id].pass = self.pass;
        if self.nodes[id].trick == Some(Trick::Poison) { Role::Poison } else { Role::Plain }
    }

    /// Enters what is in a slot of `parent`.
    pub fn child(
        &mut self,
        parent: NodeId,
        slot: usize,
        place: &Place<'_>,
        value: &Value,
    ) -> (NodeId, Role) {
        let next = self.nodes.len();
        let slots = &mut self.nodes[parent].slots;
        if slots.len() <= slot {
            slots.resize(slot + 1, None);
        }
        let id = *slots[slot].get_or_insert(next);
        if id == next {
            self.nodes.push(Node {
                parent,
                step: place.crumb.map(Crumb::to_step),
                is_key: slot.is_multiple_of(2),
                key_origin: place.key_origin.cloned(),
                ..Node::of(value)
            });
        }
        (id, self.enter(id))
    }

    /// Enters what is in a slot of `parent`, if it is known and is to be offered as it looks.
    pub fn enter_if_plain(&mut self, parent: NodeId, slot: usize) -> bool {
        let is_plain = |id: &NodeId| {
            let blind = self.nodes[*id].blind.as_ref();
            blind.is_some_and(|blind| blind.form == Form::Natural && blind.found.is_some())
        };
        let id = self.nodes[parent].slots.get(slot).copied().flatten().filter(is_plain);
        id.is_some_and(|id| self.enter(id) == Role::Plain)
    }

    /// The trick on the item or entry at `position` of `parent`.
    pub fn trick(&self, parent: NodeId, position: usize) -> Option<Trick> {
        self.nodes[(*self.nodes[parent].slots.get(value_slot(position))?)?].trick
    }

    /// The form in which to offer `value`, at `place`, to a type that names none.
    pub fn form(&mut self, place: &Place<'_>, value: &Value, is_copied: bool) -> Form {
        let blind = self.nodes[place.node].blind.get_or_insert_with(|| Blind {
            form: Form::Natural,
            untried: Form::open_to(value, place.role == Role::Lone),
            found: None,
            sort: discriminant(&value.kind),
            is_copied,
            is_blocks: is_copied && shapes::is_blocks(value),
            is_base64: forms::Pieces::of(value).is_some_and(|pieces| pieces.words.is_none()),
            is_cleared: false,
            is_judged: false,
        });
        blind.found.get_or_insert_with(|| {
            match (blind.form, forms::converted(value, blind.form)) {
                (_, Some(kind)) => found_words(forms::unexpected(&kind)),
                (Form::Natural, _) => found_words(forms::unexpected(&forms::natural(value))),
                (Form::List, _) => found_words(Unexpected::Seq),
                _ => found_words(Unexpected::Map),
            }
        });
        blind.form
    }

    /// `id`, and then each node above it.
    pub fn ancestors(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), |&id| (id != 0).then(|| self.nodes[id].parent))
    }

    pub fn path(&self, id: NodeId) -> Path {
        let mut steps: Vec<Step> =
            self.ancestors(id).filter_map(|id| self.nodes[id].step.clone()).collect();
        steps.reverse();
        steps.into()
    }
}
