//! The objects and frames of consecutive states, each stored once with the steps that it lives for.
//!
//! A step costs only what it changed. When an object dies is worked out at the end, as in Hertz and
//! others' Merlin algorithm: it lives until the last root or living object lets go of it.

use std::collections::{BinaryHeap, VecDeque};

use lamella_towers::memory::{Content, Field, Kind, Memory, Object, Reference, Stack};
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::tables::{Place, Program, Strings};

/// How many registers a step shows, and how many places of an array that changes are followed.
const MAX_REGISTERS: usize = 24;
const MAX_HOLDS: usize = 256;

/// How many frames at the top of a stack a step may change, besides those that it adds.
const CHANGEABLE: usize = 2;

/// How much of a state that is new to the graph is recorded.
#[derive(Clone, Copy)]
pub struct Budget {
    pub objects: usize,
    pub frames: usize,
}

type Id = usize;

#[derive(PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
enum Value {
    Node(Id),
    Text(usize),
    Link(i64),
    /// An object beyond the budget.
    Cut(()),
}

/// A name, and its value.
#[derive(PartialEq, Serialize)]
struct Entry(usize, Value);

/// The kind, the text, the place, the fields, and what else is held.
#[derive(PartialEq, Serialize)]
struct Contents(usize, usize, Place, Vec<Entry>, Vec<Id>);

#[derive(Default, Serialize)]
struct Node {
    /// The first step at which it is garbage.
    dies: u64,
    address: u64,
    /// A frame has none.
    origin: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cause: Option<usize>,
    /// For a frame, the next one down.
    #[serde(skip_serializing_if = "Option::is_none")]
    below: Option<Id>,
    /// Each with the step from which it holds.
    versions: Vec<(u64, Contents)>,
}

/// The registers; each stack's depth and top frame; and the place that library code works for.
#[derive(Serialize)]
pub struct Roots(Vec<Entry>, Vec<(usize, Option<Id>)>, Place);

/// The top of a stack, from the frame at the height `floor` upwards.
#[derive(Default)]
struct Frames {
    floor: usize,
    ids: Vec<Id>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Graph {
    strings: Strings,
    nodes: Vec<Node>,
    /// Whether something was beyond the budget, so that nothing is known to be garbage.
    is_partial: bool,
    #[serde(skip)]
    budget: Budget,
    #[serde(skip)]
    ids: FxHashMap<u64, Id>,
    #[serde(skip)]
    stacks: Vec<Frames>,
}

/// The recording of one state.
struct Walk<'a, 'm, 's> {
    graph: &'a mut Graph,
    program: &'a mut Program<'s>,
    memory: &'m dyn Memory,
    step: u64,
    /// How many more objects it may add.
    room: usize,
    /// Objects that have a node, and are still to be described.
    pending: VecDeque<(Id, Reference<'m>)>,
}

impl Graph {
    pub fn new(budget: Budget) -> Graph {
        Graph {
            strings: Strings::default(),
            nodes: Vec::new(),
            is_partial: false,
            budget,
            ids: FxHashMap::default(),
            stacks: Vec::new(),
        }
    }

    /// `step` follows the last one.
    pub fn add(&mut self, step: u64, memory: &dyn Memory, program: &mut Program) -> Roots {
        let is_late = self.is_partial && !self.stacks.is_empty();
        let mut walk = Walk {
            room: if is_late {
                MAX_REGISTERS
            } else {
                self.budget.objects
            },
            graph: self,
            program,
            memory,
            step,
            pending: VecDeque::new(),
        };
        let mut registers = walk.entries(memory.registers());
        for Entry(_, value) in &registers {
            if let Value::Node(id) = *value {
                walk.graph.nodes[id].dies = step + 1;
            }
        }
        registers.truncate(MAX_REGISTERS);
        let stacks = memory.stacks();
        (walk.graph.stacks).resize_with(stacks.len(), Frames::default);

        let tops = stacks.into_iter().enumerate();
        let tops = tops
            .map(|(index, it)| (it.depth, walk.stack(index, it)))
            .collect();
        if let Some(changed) = memory.overwritten()
            && let Some(&id) = walk.graph.ids.get(&changed.serial)
        {
            walk.pending.push_back((id, changed));
        }
        walk.describe_pending();
        Roots(registers, tops, program.place(memory.cause()))
    }

    /// Works out when each object dies. `last` is the last step.
    pub fn close(&mut self, last: u64) {
        for &id in self.stacks.iter().flat_map(|it| &it.ids) {
            self.nodes[id].dies = last + 1;
        }
        let rooted = self.nodes.iter().enumerate().map(|(id, it)| (it.dies, id));
        let mut latest: BinaryHeap<_> = rooted.collect();
        let mut held = Vec::new();
        while let Some((dies, id)) = latest.pop() {
            let node = &self.nodes[id];
            if dies < node.dies {
                continue;
            }
            let ends = node.versions.iter().skip(1).map(|next| next.0.min(dies));
            for ((_, contents), end) in node.versions.iter().zip(ends.chain([dies])) {
                held.extend(contents.targets().map(|target| (end, target)));
            }
            for (end, target) in held.drain(..) {
                if self.nodes[target].dies < end {
                    self.nodes[target].dies = end;
                    latest.push((end, target));
                }
            }
        }
    }
}

impl Contents {
    fn targets(&self) -> impl Iterator<Item = Id> {
        let fields = self.3.iter().filter_map(|entry| match entry.1 {
            Value::Node(id) => Some(id),
            _ => None,
        });
        fields.chain(self.4.iter().copied())
    }
}

impl<'m> Walk<'_, 'm, '_> {
    fn id(&mut self, reference: Reference<'m>) -> Option<Id> {
        let graph = &mut *self.graph;
        if let Some(&known) = graph.ids.get(&reference.serial) {
            return Some(known);
        }
        graph.is_partial |= self.room == 0;
        self.room = self.room.checked_sub(1)?;
        let id = graph.nodes.len();
        graph.nodes.push(Node::default());
        graph.ids.insert(reference.serial, id);
        self.pending.push_back((id, reference));
        Some(id)
    }

    fn entries(&mut self, fields: Vec<Field<'m>>) -> Vec<Entry> {
        let entry = |(name, content)| {
            let value = match content {
                Content::Reference(it) => self.id(it).map_or(Value::Cut(()), Value::Node),
                Content::Integer(it) => Value::Text(self.graph.strings.intern(&it.excerpt())),
                Content::Text(it) => Value::Text(self.graph.strings.intern(&it)),
                Content::Link(address) => Value::Link(address),
            };
            Entry(self.graph.strings.intern(name), value)
        };
        fields.into_iter().map(entry).collect()
    }

    /// Follows at most `limit` of the object's `holds`.
    fn contents(&mut self, mut object: Object<'m>, limit: usize) -> Contents {
        let kind = self.graph.strings.intern(kind_name(object.kind));
        let text = self.graph.strings.intern(&(object.text)());
        let fields = self.entries(object.fields);
        let holds = object.holds.by_ref().take(limit);
        let holds = holds.filter_map(|it| self.id(it)).collect();
        self.graph.is_partial |= object.holds.next().is_some();
        Contents(kind, text, self.program.place(object.span), fields, holds)
    }

    fn describe_pending(&mut self) {
        while let Some((id, reference)) = self.pending.pop_front() {
            let object = self.memory.object(reference);
            let mut origin = |site| self.program.origin(self.memory, site);
            let node = &mut self.graph.nodes[id];
            (node.address, node.origin) = (object.address, Some(origin(object.site)));
            node.cause = object.cause.map(origin);
            node.versions.pop_if(|it| it.0 == self.step);
            let is_changing_array = object.kind == Kind::Cell && !node.versions.is_empty();
            let limit = if is_changing_array {
                MAX_HOLDS
            } else {
                self.graph.budget.objects
            };
            let contents = self.contents(object, limit);
            self.graph.nodes[id].versions.push((self.step, contents));
        }
    }

    /// Brings a stack up to date, and gives its top frame.
    fn stack(&mut self, index: usize, stack: Stack<'m>) -> Option<Id> {
        let mut known = std::mem::take(&mut self.graph.stacks[index]);
        let height = known.floor + known.ids.len();
        let mut from = height.min(stack.depth).saturating_sub(CHANGEABLE);
        let runs_out = known.floor > 0 && from < known.floor + MAX_REGISTERS;
        if runs_out || stack.depth - from > self.graph.budget.frames {
            from = stack.depth.saturating_sub(self.graph.budget.frames);
            self.pop(&mut known, 0);
            known.floor = from;
            self.graph.is_partial |= from > 0;
        }
        let mut frames = Vec::new();
        for frame in stack.frames.take(stack.depth - from) {
            let cause = frame.cause.map(|it| self.program.origin(self.memory, it));
            frames.push((frame.address, cause, self.contents(frame, usize::MAX)));
        }
        let mut kept = from - known.floor;
        while let Some((address, cause, contents)) = frames.pop() {
            let old = known.ids.get(kept).map(|&id| &self.graph.nodes[id]);
            if old.is_none_or(|it| it.versions[0].1 != contents || it.cause != cause) {
                self.pop(&mut known, kept);
                self.graph.nodes.push(Node {
                    address,
                    cause,
                    below: known.ids.last().copied(),
                    versions: vec![(self.step, contents)],
                    ..Node::default()
                });
                known.ids.push(self.graph.nodes.len() - 1);
            }
            kept += 1;
        }
        self.pop(&mut known, kept);
        let top = known.ids.last().copied();
        self.graph.stacks[index] = known;
        top
    }

    fn pop(&mut self, frames: &mut Frames, kept: usize) {
        (frames.ids.drain(kept..)).for_each(|id| self.graph.nodes[id].dies = self.step);
    }
}

fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Thunk => "thunk",
        Kind::BlackHole => "black hole",
        Kind::Value => "value",
        Kind::Function => "function",
        Kind::Closure => "closure",
        Kind::Cell => "cell",
        Kind::Location => "location",
        Kind::Static => "static",
        Kind::Alternatives => "case",
        Kind::Update => "update",
        Kind::Handler => "catch",
        Kind::Frame => "frame",
    }
}
