//! Types and kinds, as nodes of one graph.
//!
//! A variable is its node, so names never clash, and an unknown is solved by overwriting it with
//! a link. Every traversal visits a shared node once.

use lamella_source::deeper;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::unify::Visits;
use crate::name::{Global, Symbol};
use crate::symbol;

/// A type, a kind, or a class applied to types.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Type(u32);

/// How many generalisations and signatures enclose a place. An unknown may stand only for a type
/// whose variables are of its own level or a lower one.
pub type Level = usize;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Node {
    Constructor(Global),
    Apply(Type, Type),
    /// Bound by a `Forall`, or rigid where it is free.
    Variable(Variable),
    /// Stands for a type with no `Forall` or `Given` in it.
    Unknown(Variable),
    Link(Type),
    /// A synonym as it was written, and its meaning. Both have the same free variables.
    Synonym(Type, Type),
    /// `forall variable. body`
    Forall(Type, Type),
    /// `predicate => body`
    Given(Type, Type),
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Variable {
    pub name: Symbol,
    pub kind: Type,
    pub level: Level,
}

impl Node {
    fn map(self, mut change: impl FnMut(Type) -> Type) -> Node {
        let mut variable = |variable: Variable| Variable {
            kind: change(variable.kind),
            ..variable
        };
        match self {
            Node::Constructor(_) => self,
            Node::Variable(v) => Node::Variable(variable(v)),
            Node::Unknown(v) => Node::Unknown(variable(v)),
            Node::Link(to) => Node::Link(change(to)),
            Node::Apply(a, b) => Node::Apply(change(a), change(b)),
            Node::Synonym(a, b) => Node::Synonym(change(a), change(b)),
            Node::Forall(a, b) => Node::Forall(change(a), change(b)),
            Node::Given(a, b) => Node::Given(change(a), change(b)),
        }
    }
}

/// A type with its outermost quantifiers and context taken off.
pub struct Scheme {
    pub variables: Vec<Type>,
    pub context: Vec<Type>,
    pub body: Type,
}

pub struct Store {
    nodes: Vec<Node>,
    /// For each node, the last traversal that reached it, and what that made of it.
    marks: Vec<(u64, Type)>,
    traversal: u64,
    constructors: FxHashMap<Global, Type>,
}

impl Type {
    pub const STAR: Type = Type(0);
    pub const ARROW: Type = Type(1);
    pub const LIST: Type = Type(2);
    pub const UNIT: Type = Type(3);

    fn index(self) -> usize {
        self.0 as usize
    }
}

impl Store {
    pub fn new() -> Store {
        let mut store = Store {
            nodes: Vec::new(),
            marks: Vec::new(),
            traversal: 0,
            constructors: FxHashMap::default(),
        };
        store.constructor(Global::star());
        store.constructor(Global::function());
        store.constructor(Global::list());
        store.constructor(Global::tuple(0));
        store
    }

    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    pub fn add(&mut self, node: Node) -> Type {
        self.nodes.push(node);
        self.marks.push((0, Type::STAR));
        Type(self.nodes.len() as u32 - 1)
    }

    pub fn set(&mut self, ty: Type, node: Node) {
        self.nodes[ty.index()] = node;
    }

    pub fn node(&self, ty: Type) -> Node {
        self.nodes[ty.index()]
    }

    pub fn constructor(&mut self, name: Global) -> Type {
        if let Some(&ty) = self.constructors.get(&name) {
            return ty;
        }
        let ty = self.add(Node::Constructor(name));
        self.constructors.insert(name, ty);
        ty
    }

    pub fn apply(&mut self, head: Type, arguments: &[Type]) -> Type {
        (arguments.iter()).fold(head, |head, &argument| {
            self.add(Node::Apply(head, argument))
        })
    }

    pub fn named(&mut self, name: Global, arguments: &[Type]) -> Type {
        let head = self.constructor(name);
        self.apply(head, arguments)
    }

    pub fn function(&mut self, parameters: &[Type], result: Type) -> Type {
        (parameters.iter()).rfold(result, |to, &from| self.apply(Type::ARROW, &[from, to]))
    }

    pub fn list(&mut self, element: Type) -> Type {
        self.apply(Type::LIST, &[element])
    }

    pub fn forall(&mut self, variables: &[Type], context: &[Type], body: Type) -> Type {
        let body = (context.iter()).rfold(body, |body, &c| self.add(Node::Given(c, body)));
        (variables.iter()).rfold(body, |body, &v| self.add(Node::Forall(v, body)))
    }

    pub fn unknown(&mut self, kind: Type, level: Level) -> Type {
        let name = symbol!("a");
        self.add(Node::Unknown(Variable { name, kind, level }))
    }

    /// What is known of a variable or an unknown.
    pub fn variable(&self, ty: Type) -> Variable {
        match self.node(ty) {
            Node::Variable(variable) | Node::Unknown(variable) => variable,
            node => unreachable!("{node:?} is not a variable"),
        }
    }

    /// Follows links, and shortens them for the next time.
    pub fn follow(&mut self, mut ty: Type) -> Type {
        let mut end = ty;
        while let Node::Link(next) = self.node(end) {
            end = next;
        }
        while let Node::Link(next) = self.node(ty) {
            self.set(ty, Node::Link(end));
            ty = next;
        }
        end
    }

    /// Follows links and synonyms.
    pub fn resolve(&mut self, mut ty: Type) -> Type {
        loop {
            ty = self.follow(ty);
            match self.node(ty) {
                Node::Synonym(_, meaning) => ty = meaning,
                _ => return ty,
            }
        }
    }

    pub fn view(&mut self, ty: Type) -> Node {
        let ty = self.resolve(ty);
        self.node(ty)
    }

    pub fn is_unknown(&mut self, ty: Type) -> bool {
        matches!(self.view(ty), Node::Unknown(_))
    }

    pub fn is_polymorphic(&mut self, ty: Type) -> bool {
        matches!(self.view(ty), Node::Forall(..) | Node::Given(..))
    }

    pub fn head(&mut self, mut ty: Type) -> Type {
        while let Node::Apply(function, _) = self.view(ty) {
            ty = function;
        }
        self.resolve(ty)
    }

    pub fn head_name(&mut self, ty: Type) -> Option<Global> {
        let head = self.head(ty);
        match self.node(head) {
            Node::Constructor(name) => Some(name),
            _ => None,
        }
    }

    pub fn arguments(&mut self, mut ty: Type) -> Vec<Type> {
        let mut arguments = Vec::new();
        while let Node::Apply(function, argument) = self.view(ty) {
            arguments.push(argument);
            ty = function;
        }
        arguments.reverse();
        arguments
    }

    /// The class of a predicate, and its last argument, by which instances are filed.
    pub fn class_and_subject(&mut self, predicate: Type) -> (Global, Type) {
        match (self.head_name(predicate), self.view(predicate)) {
            (Some(class), Node::Apply(_, subject)) => (class, subject),
            _ => unreachable!("a predicate is a class with arguments"),
        }
    }

    pub fn as_function(&mut self, ty: Type) -> Option<(Type, Type)> {
        let Node::Apply(partial, to) = self.view(ty) else {
            return None;
        };
        let Node::Apply(head, from) = self.view(partial) else {
            return None;
        };
        (self.resolve(head) == Type::ARROW).then_some((from, to))
    }

    /// The parameters of a function type, as many as it shows, and what is left.
    pub fn parameters(&mut self, mut ty: Type) -> (Vec<Type>, Type) {
        let mut parameters = Vec::new();
        while let Some((from, to)) = self.as_function(ty) {
            parameters.push(from);
            ty = to;
        }
        (parameters, ty)
    }

    pub fn scheme(&mut self, mut body: Type) -> Scheme {
        let (mut variables, mut context) = (Vec::new(), Vec::new());
        loop {
            body = match self.view(body) {
                Node::Forall(variable, rest) => {
                    variables.push(variable);
                    rest
                }
                Node::Given(predicate, rest) => {
                    context.push(predicate);
                    rest
                }
                _ => break,
            };
        }
        Scheme {
            variables,
            context,
            body,
        }
    }

    /// The scheme of `ty`, with each variable replaced by a node that `make` makes of it and its
    /// position.
    pub fn open(&mut self, ty: Type, mut make: impl FnMut(usize, Variable) -> Node) -> Scheme {
        let mut scheme = self.scheme(ty);
        self.traversal += 1;
        for (position, variable) in scheme.variables.iter_mut().enumerate() {
            let fresh = self.add(make(position, self.variable(*variable)));
            self.marks[variable.index()] = (self.traversal, fresh);
            *variable = fresh;
        }
        for ty in scheme.context.iter_mut().chain([&mut scheme.body]) {
            *ty = self.copy(*ty);
        }
        scheme
    }

    pub fn substitute(&mut self, ty: Type, variables: &[Type], replacements: &[Type]) -> Type {
        self.traversal += 1;
        for (variable, &replacement) in variables.iter().zip(replacements) {
            self.marks[variable.index()] = (self.traversal, replacement);
        }
        self.copy(ty)
    }

    /// Replaces the nodes that this traversal has marked. What holds none of them is shared.
    fn copy(&mut self, ty: Type) -> Type {
        let ty = self.follow(ty);
        let (traversal, copy) = self.marks[ty.index()];
        if traversal == self.traversal {
            return copy;
        }
        let node = self.node(ty);
        if let Node::Constructor(_) | Node::Variable(_) | Node::Unknown(_) = node {
            return ty;
        }
        let mut changed = false;
        let node = deeper(|| {
            node.map(|child| {
                let copy = self.copy(child);
                changed |= copy != self.follow(child);
                copy
            })
        });
        let copy = if changed { self.add(node) } else { ty };
        self.marks[ty.index()] = (self.traversal, copy);
        copy
    }

    /// The variables, unknowns and quantifiers in `ty`, from left to right, each once.
    pub fn leaves(&mut self, ty: Type) -> Vec<Type> {
        self.traversal += 1;
        let mut leaves = Vec::new();
        self.gather(ty, &mut leaves);
        leaves
    }

    fn gather(&mut self, ty: Type, leaves: &mut Vec<Type>) {
        let ty = self.resolve(ty);
        if std::mem::replace(&mut self.marks[ty.index()].0, self.traversal) == self.traversal {
            return;
        }
        let node = self.node(ty);
        if !matches!(node, Node::Constructor(_) | Node::Apply(..)) {
            leaves.push(ty);
        }
        if let Node::Apply(a, b) | Node::Forall(a, b) | Node::Given(a, b) = node {
            deeper(|| {
                self.gather(a, leaves);
                self.gather(b, leaves);
            });
        }
    }

    /// The unknowns of `ty` that are at `level` or above it.
    pub fn unknowns(&mut self, ty: Type, level: Level) -> Vec<Type> {
        let mut leaves = self.leaves(ty);
        leaves.retain(|&leaf| matches!(self.node(leaf), Node::Unknown(v) if v.level >= level));
        leaves
    }

    /// Whether two types are the same already, without solving any unknown.
    pub fn equal(&mut self, a: Type, b: Type) -> bool {
        self.matches(a, b, &mut [])
    }

    /// Whether `ty` is `pattern` with types for the variables of `bindings`, which it fills in.
    pub fn matches(
        &mut self,
        pattern: Type,
        ty: Type,
        bindings: &mut [(Type, Option<Type>)],
    ) -> bool {
        self.match_parts(pattern, ty, bindings, &mut Visits::default())
    }

    fn match_parts(
        &mut self,
        pattern: Type,
        ty: Type,
        bindings: &mut [(Type, Option<Type>)],
        visits: &mut Visits,
    ) -> bool {
        let pattern = self.resolve(pattern);
        if let Some((_, binding)) = bindings.iter_mut().find(|each| each.0 == pattern) {
            return self.equal(*binding.get_or_insert(ty), ty);
        }
        let ty = self.resolve(ty);
        match (self.node(pattern), self.node(ty)) {
            _ if pattern == ty && bindings.is_empty() => true,
            _ if visits.is_repeated(pattern, ty) => true,
            (Node::Apply(f, a), Node::Apply(g, b)) => deeper(|| {
                self.match_parts(f, g, bindings, visits) && self.match_parts(a, b, bindings, visits)
            }),
            _ => pattern == ty,
        }
    }

    /// Whether some types, finite or not, for the variables and unknowns would make each pair equal.
    /// The variables in `fixed` stand only for themselves.
    pub fn could_unify(&mut self, mut pairs: Vec<(Type, Type)>, fixed: &[Type]) -> bool {
        let mut merged = FxHashMap::default();
        while let Some(pair) = pairs.pop() {
            let [a, b] = [pair.0, pair.1].map(|ty| {
                let mut ty = self.resolve(ty);
                while let Some(&next) = merged.get(&ty) {
                    ty = next;
                }
                ty
            });
            match (self.node(a), self.node(b)) {
                _ if a == b => None,
                (Node::Variable(_) | Node::Unknown(_), _) if !fixed.contains(&a) => {
                    merged.insert(a, b)
                }
                (_, Node::Variable(_) | Node::Unknown(_)) if !fixed.contains(&b) => {
                    merged.insert(b, a)
                }
                (Node::Apply(f, x), Node::Apply(g, y)) => {
                    pairs.extend([(x, y), (f, g)]);
                    merged.insert(a, b)
                }
                _ => return false,
            };
        }
        true
    }

    /// Starts a graph of its own, into which [`Store::export`] copies types.
    pub fn start_export(&mut self) -> Vec<Node> {
        self.traversal += 1;
        Vec::new()
    }

    /// Copies `ty` into `graph`, children first. Nothing depends on an unknown that is still left,
    /// so any type will do for it.
    pub fn export(&mut self, ty: Type, graph: &mut Vec<Node>) -> Type {
        let ty = self.follow(ty);
        let (traversal, copy) = self.marks[ty.index()];
        if traversal == self.traversal {
            return copy;
        }
        let node = match self.node(ty) {
            Node::Unknown(_) => self.node(Type::UNIT),
            node => deeper(|| node.map(|child| self.export(child, graph))),
        };
        let copy = Type(graph.len() as u32);
        graph.push(node);
        self.marks[ty.index()] = (self.traversal, copy);
        copy
    }

    /// Adds an exported graph, and gives the way from its types to those of this store.
    pub fn import(&mut self, graph: &[Node]) -> impl Fn(Type) -> Type + use<> {
        let mut copies: Vec<Type> = Vec::with_capacity(graph.len());
        for node in graph {
            copies.push(match node.map(|child| copies[child.index()]) {
                Node::Constructor(name) => self.constructor(name),
                node => self.add(node),
            });
        }
        move |ty| copies[ty.index()]
    }
}
