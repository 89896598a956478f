//! The syntax of `.catch`. Nodes live in an arena, every binder is distinct, and a program is closed.

use std::ops::Index;

use lamella_source::Span;
use lamella_stg::{IBig, Primitive};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Less,
    Equal,
}

impl Operator {
    pub const ALL: [Operator; 7] = {
        use Operator::*;
        [Add, Subtract, Multiply, Divide, Modulo, Less, Equal]
    };

    pub fn symbol(self) -> &'static str {
        ["+", "-", "*", "/", "%", "<", "="][self as usize]
    }

    #[inline]
    pub fn primitive(self) -> Primitive {
        use Primitive::*;
        [Add, Subtract, Multiply, Divide, Modulo, Less, Equal][self as usize]
    }
}

#[derive(Clone, Debug)]
pub enum Node {
    Literal(IBig),
    Variable(Binder),
    /// `(left ⊕ right)`
    Arithmetic(Operator, NodeId, NodeId),
    /// `(if test nonzero zero)`
    If(NodeId, NodeId, NodeId),
    /// `(procedure argument)`
    Apply(NodeId, NodeId),
    /// `(rec itself (parameter) body)`
    Rec(Binder, Binder, NodeId),
    /// `(catch continuation body)`
    Catch(Binder, NodeId),
    /// `(throw target value)`, whose target is a [`Node::Variable`].
    Throw(NodeId, NodeId),
}

/// Only the parser makes one, so it has at least one node, and the last is the whole program.
#[derive(Clone, Debug)]
pub struct Program {
    nodes: Vec<(Node, Span)>,
    binders: Vec<(Box<str>, Span)>,
}

/// How many bytes of an expression [`Program::excerpt`] shows before it leaves the rest out.
const EXCERPT_BYTES: usize = 80;

impl Program {
    pub(super) fn empty() -> Program {
        let (nodes, binders) = Default::default();
        Program { nodes, binders }
    }

    pub(super) fn add(&mut self, node: Node, span: Span) -> NodeId {
        self.nodes.push((node, span));
        self.root()
    }

    pub(super) fn binder(&mut self, name: &str, span: Span) -> Binder {
        self.binders.push((name.into(), span));
        Binder(self.binders.len() as u32 - 1)
    }

    pub fn root(&self) -> NodeId {
        NodeId(self.nodes.len() as u32 - 1)
    }

    pub fn span(&self, node: NodeId) -> Span {
        self.nodes[node.index()].1
    }

    pub fn name(&self, binder: Binder) -> &str {
        &self.binders[binder.index()].0
    }

    /// The variable that `node` is, if it is one.
    pub fn variable(&self, node: NodeId) -> Option<Binder> {
        match self[node] {
            Node::Variable(binder) => Some(binder),
            _ => None,
        }
    }

    pub(super) fn binder_span(&self, binder: Binder) -> Span {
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

    /// The whole program on one line, in a form that parses.
    pub fn text(&self) -> String {
        self.show(self.root(), usize::MAX)
    }

    /// The start of an expression, with `…` for the rest if it is long.
    pub fn excerpt(&self, node: NodeId) -> String {
        self.show(node, EXCERPT_BYTES)
    }

    fn show(&self, node: NodeId, limit: usize) -> String {
        enum Piece<'a> {
            Text(&'a str),
            Part(NodeId),
        }
        use Piece::{Part, Text};
        let (mut text, mut pending) = (String::new(), vec![Part(node)]);
        while let Some(piece) = pending.pop() {
            let node = match piece {
                _ if text.len() > limit => return text + "…",
                Text(piece) => {
                    text += piece;
                    continue;
                }
                Part(node) => node,
            };
            let name = |binder| Text(self.name(binder));
            let pieces = match self[node] {
                Node::Literal(ref value) if size_of_val(value.as_sign_words().1) > limit => {
                    vec![Text("…")]
                }
                Node::Literal(ref value) => {
                    text += &value.to_string();
                    continue;
                }
                Node::Variable(binder) => vec![name(binder)],
                Node::Arithmetic(operator, left, right) => {
                    let (space, symbol) = (|| Text(" "), Text(operator.symbol()));
                    vec![Text("("), Part(left), space(), symbol, space(), Part(right)]
                }
                Node::If(test, nonzero, zero) => {
                    let (test, nonzero, zero) = (Part(test), Part(nonzero), Part(zero));
                    vec![Text("(if "), test, Text(" "), nonzero, Text(" "), zero]
                }
                Node::Apply(procedure, argument) => {
                    vec![Text("("), Part(procedure), Text(" "), Part(argument)]
                }
                Node::Rec(itself, parameter, body) => {
                    let (f, x) = (name(itself), name(parameter));
                    vec![Text("(rec "), f, Text(" ("), x, Text(") "), Part(body)]
                }
                Node::Catch(binder, body) => {
                    vec![Text("(catch "), name(binder), Text(" "), Part(body)]
                }
                Node::Throw(target, value) => {
                    vec![Text("(throw "), Part(target), Text(" "), Part(value)]
                }
            };
            pending.extend((pieces.len() > 1).then_some(Text(")")));
            pending.extend(pieces.into_iter().rev());
        }
        text
    }
}

impl Index<NodeId> for Program {
    type Output = Node;

    #[inline]
    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()].0
    }
}
