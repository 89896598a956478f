//! Lambda terms. Nodes live in an arena, and every binder in a term is distinct.

use std::ops::Index;
use std::sync::Arc;

use lamella_source::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use crate::Strategy;

/// How many variables, lambdas and applications a term may have in all.
pub const MAX_NODES: usize = 32_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binder(u32);

impl NodeId {
    /// A dense index, for side tables.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Binder {
    /// A dense index, for side tables.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// `let x = a in b` is `(\x.b) a`.
#[derive(Clone, Copy, Debug)]
pub enum Node {
    Var(Binder),
    Lambda(Binder, NodeId),
    Apply(NodeId, NodeId),
    /// A definition that names itself: a fixed-point combinator applied to `\binder.body`.
    Fix(Binder, NodeId),
}

#[derive(Clone, Debug, Default)]
pub struct Term {
    nodes: Vec<(Node, Span)>,
    binders: Vec<(Arc<str>, Span)>,
    root: Option<NodeId>,
    /// The variables that nothing binds, in order of first use.
    pub free: Vec<Binder>,
}

impl Term {
    /// Adds a node. The last one added is the whole term.
    pub fn add(&mut self, node: Node, span: Span) -> NodeId {
        self.nodes.push((node, span));
        *self.root.insert(NodeId(self.nodes.len() as u32 - 1))
    }

    /// Like [`add`](Self::add), for nodes whose number the input decides.
    pub(super) fn try_add(&mut self, node: Node, span: Span) -> Result<NodeId, Diagnostic> {
        if self.nodes.len() >= MAX_NODES {
            let message = format!("the term is too large: it has more than {MAX_NODES} nodes");
            return Err(Diagnostic::new(message));
        }
        Ok(self.add(node, span))
    }

    pub fn binder(&mut self, name: Arc<str>, span: Span) -> Binder {
        self.binders.push((name, span));
        Binder(self.binders.len() as u32 - 1)
    }

    pub fn root(&self) -> NodeId {
        self.root.expect("a term has at least one node")
    }

    pub fn span(&self, node: NodeId) -> Span {
        self.nodes[node.index()].1
    }

    pub fn name(&self, binder: Binder) -> &str {
        &self.binders[binder.index()].0
    }

    pub fn free_names(&self) -> Vec<String> {
        self.free.iter().map(|&it| self.name(it).into()).collect()
    }

    /// Where a variable is bound, or first used if it is free.
    pub fn binder_span(&self, binder: Binder) -> Span {
        self.binders[binder.index()].1
    }

    /// The size of a side table indexed by [`NodeId`].
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// The size of a side table indexed by [`Binder`].
    pub fn binder_count(&self) -> usize {
        self.binders.len()
    }

    /// By [`NodeId`], the de Bruijn index of each variable of a closed term, counted from 0.
    pub fn de_bruijn_indices(&self) -> Vec<u32> {
        let mut indices = vec![0; self.nodes.len()];
        let mut levels = vec![0; self.binders.len()];
        let mut pending = vec![(self.root(), 0)];
        while let Some((node, depth)) = pending.pop() {
            match self[node] {
                Node::Var(binder) => indices[node.index()] = depth - levels[binder.index()],
                Node::Apply(function, argument) => {
                    pending.extend([(function, depth), (argument, depth)]);
                }
                Node::Lambda(binder, body) | Node::Fix(binder, body) => {
                    levels[binder.index()] = depth + 1;
                    pending.push((body, depth + 1));
                }
            }
        }
        indices
    }

    /// Whether two subterms differ only in the names that they bind.
    pub fn alpha_equal(&self, one: NodeId, other: NodeId) -> bool {
        let mut renamed = FxHashMap::default();
        let mut pending = vec![(one, other)];
        while let Some((one, other)) = pending.pop() {
            match (self[one], self[other]) {
                (Node::Var(x), Node::Var(y)) if *renamed.get(&x).unwrap_or(&x) == y => {}
                (Node::Apply(f, a), Node::Apply(g, b)) => pending.extend([(a, b), (f, g)]),
                (Node::Lambda(x, a), Node::Lambda(y, b)) | (Node::Fix(x, a), Node::Fix(y, b)) => {
                    renamed.insert(x, y);
                    pending.push((a, b));
                }
                _ => return false,
            }
        }
        true
    }

    /// Refuses a term that has a free variable. `reason` says why it must be closed.
    pub fn require_closed(&self, reason: &str) -> Result<(), Diagnostic> {
        let Some(&free) = self.free.first() else {
            return Ok(());
        };
        let name = self.name(free);
        let others = self.binders.iter().map(|(other, _)| &**other);
        let others = others.filter(|&other| other != name);
        let error = Diagnostic::unbound(self.binder_span(free), name, others);
        Err(match error.help {
            Some(_) => error,
            None => error.help(reason),
        })
    }

    /// Replaces each [`Node::Fix`] by a combinator, which leaves the pure calculus:
    /// `\f.(\x.x x) (\x.f (x x))`, with `\v.x x v` for the inner `x x` under call by value.
    pub fn expand_fixpoints(&mut self, strategy: Strategy) {
        let root = self.root;
        for index in 0..self.nodes.len() {
            if let (Node::Fix(binder, body), span) = self.nodes[index] {
                let functional = self.add(Node::Lambda(binder, body), span);
                let combinator = self.combinator(strategy, self.binder_span(binder));
                self.nodes[index].0 = Node::Apply(combinator, functional);
            }
        }
        self.root = root;
    }

    fn combinator(&mut self, strategy: Strategy, span: Span) -> NodeId {
        let [f, x, y, v] = ["f", "x", "x", "v"].map(|name| self.binder(name.into(), span));
        let mut add = |node| self.add(node, span);
        let [left, mut again] = [x, y].map(|var| {
            let both = Node::Apply(add(Node::Var(var)), add(Node::Var(var)));
            add(both)
        });
        if strategy == Strategy::Value {
            let applied = Node::Apply(again, add(Node::Var(v)));
            let delayed = Node::Lambda(v, add(applied));
            again = add(delayed);
        }
        let step = Node::Apply(add(Node::Var(f)), again);
        let right = Node::Lambda(y, add(step));
        let knot = Node::Apply(add(Node::Lambda(x, left)), add(right));
        let whole = Node::Lambda(f, add(knot));
        add(whole)
    }
}

impl Index<NodeId> for Term {
    type Output = Node;

    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()].0
    }
}
