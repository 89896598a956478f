//! The core of PCF and Idealized Algol. A [`Program`] is closed and well typed.
//!
//! The parser expands the rest of the grammar:
//!
//! ```text
//! let x = a in b         (\x. b) a
//! let rec f = a in b     (\f. b) (rec (\f. a))
//! ifz t then a else b    ifz t . (a, b)
//! if t then a else b     ifz t . (b, a)
//! a && b                 ifz a . (0, b != 0)
//! a || b                 ifz a . (b != 0, 1)
//! while t do c           rec (\while. ifz t . (skip, c; while))
//! ```

use std::ops::Index;
use std::sync::Arc;

use lamella_source::Span;
use lamella_stg::{IBig, Primitive};

use super::types::{Type, TypeId, Types};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    /// A program is an integer, and has none of the nodes from [`Node::Skip`] on.
    Pcf,
    /// A program is a command.
    Algol,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(u32);

/// Every binder in a program is distinct.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Binder(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constant(u32);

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

#[derive(Clone, Copy, Debug)]
pub enum Node {
    /// A variable, and its de Bruijn index counted from 0.
    Var(Binder, u32),
    Lambda(Binder, NodeId),
    Apply(NodeId, NodeId),
    /// The fixed point of a function, at any type.
    Rec(NodeId),
    Const(Constant),
    /// Evaluates the left operand, then the right.
    Operate(Operator, NodeId, NodeId),
    Pair(NodeId, NodeId),
    Fst(NodeId),
    Snd(NodeId),
    /// `ifz test . pair`, at any type: the first half if the test is zero, and else the second.
    /// The pair is reached before the test is evaluated.
    Ifz(NodeId, NodeId),
    Skip,
    Sequence(NodeId, NodeId),
    /// Runs a command with a new variable that holds 0.
    NewVar(Binder, NodeId),
    Deref(NodeId),
    /// Evaluates the variable, then the integer.
    Assign(NodeId, NodeId),
    /// Writes an integer in decimal, and a newline.
    Print(NodeId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    GreaterOrEqual,
    Greater,
}

impl Operator {
    fn meaning(self) -> (&'static str, Primitive) {
        match self {
            Operator::Add => ("+", Primitive::Add),
            Operator::Subtract => ("-", Primitive::Subtract),
            Operator::Multiply => ("*", Primitive::Multiply),
            Operator::Divide => ("/", Primitive::Divide),
            Operator::Modulo => ("%", Primitive::Modulo),
            Operator::Less => ("<", Primitive::Less),
            Operator::LessOrEqual => ("<=", Primitive::LessOrEqual),
            Operator::Equal => ("==", Primitive::Equal),
            Operator::NotEqual => ("!=", Primitive::NotEqual),
            Operator::GreaterOrEqual => (">=", Primitive::GreaterOrEqual),
            Operator::Greater => (">", Primitive::Greater),
        }
    }

    pub fn symbol(self) -> &'static str {
        self.meaning().0
    }

    pub fn primitive(self) -> Primitive {
        self.meaning().1
    }

    /// There is no result for a zero divisor.
    #[inline]
    pub fn apply(self, left: &IBig, right: &IBig) -> Option<IBig> {
        self.primitive().arithmetic(left, right)
    }

    pub(super) fn precedence(self) -> Precedence {
        match self {
            Operator::Add | Operator::Subtract => Precedence::Sum,
            Operator::Multiply | Operator::Divide | Operator::Modulo => Precedence::Product,
            _ => Precedence::Comparison,
        }
    }
}

/// The rows of the grammar, the loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Sequence,
    Assignment,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Application,
    Prefix,
}

impl Precedence {
    pub(super) fn tighter(self) -> Precedence {
        match self {
            Precedence::Sequence => Precedence::Assignment,
            Precedence::Assignment => Precedence::Or,
            Precedence::Or => Precedence::And,
            Precedence::And => Precedence::Comparison,
            Precedence::Comparison => Precedence::Sum,
            Precedence::Sum => Precedence::Product,
            Precedence::Product => Precedence::Application,
            Precedence::Application | Precedence::Prefix => Precedence::Prefix,
        }
    }
}

/// The name of the variable by which a loop repeats. It is a keyword, so it captures nothing.
pub(super) const LOOP: &str = "while";

/// Nodes live in an arena, each after its children and with one parent.
#[derive(Debug)]
pub struct Program {
    pub language: Language,
    nodes: Vec<(Node, Span)>,
    /// The innermost binder around each node.
    scopes: Vec<Option<Binder>>,
    /// Each binder's name and place, and the binder around it.
    binders: Vec<(Arc<str>, Span, Option<Binder>)>,
    constants: Vec<IBig>,
    pub(super) types: Types,
    pub(super) node_types: Vec<TypeId>,
}

impl Program {
    pub(super) fn new(language: Language) -> Program {
        Program {
            language,
            nodes: Vec::new(),
            scopes: Vec::new(),
            binders: Vec::new(),
            constants: Vec::new(),
            types: Types::default(),
            node_types: Vec::new(),
        }
    }

    /// Adds a node. The last one added is the whole program.
    pub(super) fn add(&mut self, node: Node, span: Span, scope: Option<Binder>) -> NodeId {
        self.nodes.push((node, span));
        self.scopes.push(scope);
        self.root()
    }

    pub(super) fn binder(&mut self, name: Arc<str>, span: Span, scope: Option<Binder>) -> Binder {
        self.binders.push((name, span, scope));
        Binder(self.binders.len() as u32 - 1)
    }

    pub(super) fn constant(&mut self, value: IBig) -> Constant {
        self.constants.push(value);
        Constant(self.constants.len() as u32 - 1)
    }

    pub fn root(&self) -> NodeId {
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// Every node, each after its children, in the order of [`NodeId::index`].
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    pub fn span(&self, node: NodeId) -> Span {
        self.nodes[node.index()].1
    }

    /// The binders around `node`, in the order of their de Bruijn indices.
    pub fn scope(&self, node: NodeId) -> impl Iterator<Item = Binder> {
        std::iter::successors(self.scopes[node.index()], |it| self.binders[it.index()].2)
    }

    pub fn name(&self, binder: Binder) -> &str {
        &self.binders[binder.index()].0
    }

    pub fn binder_span(&self, binder: Binder) -> Span {
        self.binders[binder.index()].1
    }

    /// The size of a side table indexed by [`Binder`].
    pub fn binder_count(&self) -> usize {
        self.binders.len()
    }

    /// Whatever the program leaves open in a type is `int`.
    pub fn type_of(&self, node: NodeId) -> TypeId {
        self.node_types[node.index()]
    }
}

impl Index<NodeId> for Program {
    type Output = Node;

    #[inline]
    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()].0
    }
}

impl Index<Constant> for Program {
    type Output = IBig;

    #[inline]
    fn index(&self, constant: Constant) -> &IBig {
        &self.constants[constant.0 as usize]
    }
}

impl Index<TypeId> for Program {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        self.types.get(id).unwrap_or(&Type::Int)
    }
}
