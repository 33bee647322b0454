//! A record of the values that passes have offered, and of what to do with each in the next.

use super::coercion::{self, Coercion};
use super::error::found_words;
use super::{Location, Role};
use crate::layers::shapes;
use crate::path::Crumb;
use crate::value::Provenance;
use crate::{Origin, Path, Step, Text, Value};
use serde::de::Unexpected;
use std::mem::{Discriminant, discriminant};

/// A node's position in the trace. The root is 0.
pub(super) type NodeId = usize;

pub(super) struct Trace {
    /// Each comes after its parent.
    pub nodes: Vec<TraceNode>,
    pub pass: usize,
    /// The nodes entered in all passes together.
    pub work: usize,
    /// The node that the pass's error was placed at.
    pub failed_at: NodeId,
}

#[derive(Default)]
pub(super) struct TraceNode {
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
    /// What is known of the value, if it is read by `deserialize_any`.
    pub buffered: Option<Buffered>,
    /// The entries, by position, that set one field under different names.
    pub aliases: Vec<(usize, &'static str)>,
    pub mutation: Option<Mutation>,
}

pub(super) struct Buffered {
    pub form: Coercion,
    /// The coercions that it allows, and that no type has refused yet.
    pub untried: Vec<Coercion>,
    /// The value under its present coercion, as an error would word it.
    pub found: Option<String>,
    pub sort: Discriminant<crate::Kind>,
    /// Whether serde copies it, to fill a type later.
    pub is_copied: bool,
    /// Repeated blocks, which a struct would take for its fields in order, with no error.
    pub is_blocks: bool,
    /// Text that is a list only as base64.
    pub is_base64: bool,
    /// Whether its coercion is known to be accepted, or assumed so from a sibling.
    pub is_cleared: bool,
    /// Whether a coercion was chosen or confirmed for it. A sibling's result then no longer changes
    /// it.
    pub is_decided: bool,
}

/// What an experiment does to a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mutation {
    /// It is replaced by poison, so that a type's error says what it expected there.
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

impl TraceNode {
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

    pub fn set_coercion(&mut self, form: Coercion) {
        self.slots.clear();
        if let Some(buffered) = &mut self.buffered {
            (buffered.form, buffered.found, buffered.is_decided) = (form, None, true);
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
        Self { nodes: vec![TraceNode::of(root)], pass: 0, work: 0, failed_at: 0 }
    }

    pub fn enter(&mut self, id: NodeId) -> Role {
        self.work += 1;
        self.nodes[id].pass = self.pass;
        if self.nodes[id].mutation == Some(Mutation::Poison) { Role::Poison } else { Role::Plain }
    }

    /// Enters what is in a slot of `parent`.
    pub fn child(
        &mut self,
        parent: NodeId,
        slot: usize,
        place: &Location<'_>,
        value: &Value,
    ) -> (NodeId, Role) {
        let next = self.nodes.len();
        let slots = &mut self.nodes[parent].slots;
        if slots.len() <= slot {
            slots.resize(slot + 1, None);
        }
        let id = *slots[slot].get_or_insert(next);
        if id == next {
            self.nodes.push(TraceNode {
                parent,
                step: place.crumb.map(Crumb::to_step),
                is_key: slot.is_multiple_of(2),
                key_origin: place.key_origin.cloned(),
                ..TraceNode::of(value)
            });
        }
        (id, self.enter(id))
    }

    /// Enters what is in a slot of `parent`, if it is known and is to be offered as it looks.
    pub fn enter_if_plain(&mut self, parent: NodeId, slot: usize) -> bool {
        let is_plain = |id: &NodeId| {
            let buffered = self.nodes[*id].buffered.as_ref();
            buffered.is_some_and(|buffered| {
                buffered.form == Coercion::Natural && buffered.found.is_some()
            })
        };
        let id = self.nodes[parent].slots.get(slot).copied().flatten().filter(is_plain);
        id.is_some_and(|id| self.enter(id) == Role::Plain)
    }

    /// The mutation of the item or entry at `position` of `parent`.
    pub fn mutation(&self, parent: NodeId, position: usize) -> Option<Mutation> {
        self.nodes[(*self.nodes[parent].slots.get(value_slot(position))?)?].mutation
    }

    /// The coercion under which to offer `value`, at `place`, to `deserialize_any`.
    pub fn form(&mut self, place: &Location<'_>, value: &Value, is_copied: bool) -> Coercion {
        let buffered = self.nodes[place.node].buffered.get_or_insert_with(|| Buffered {
            form: Coercion::Natural,
            untried: Coercion::open_to(value, place.role == Role::Lone),
            found: None,
            sort: discriminant(&value.kind),
            is_copied,
            is_blocks: is_copied && shapes::is_blocks(value),
            is_base64: coercion::Pieces::of(value).is_some_and(|pieces| pieces.words.is_none()),
            // serde_yaml reads these as they look, so only a failure is a reason to coerce one.
            is_cleared: value.provenance == Provenance::YamlPlain,
            is_decided: false,
        });
        buffered.found.get_or_insert_with(|| {
            let (kind, natural) =
                (coercion::converted(value, buffered.form), coercion::natural(value));
            found_words(match (buffered.form, &kind) {
                (_, Some(kind)) => coercion::unexpected(kind),
                (Coercion::Natural, _) => coercion::unexpected(&natural),
                (Coercion::List, _) => Unexpected::Seq,
                _ => Unexpected::Map,
            })
        });
        buffered.form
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
