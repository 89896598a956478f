//! The paper's terms (Definition 2.1) as a view of the core, and what both levels say of them.

use lamella_calculi::typed::{Node, NodeId, Operator, Program};
use lamella_stg::IBig;

use crate::integer::Integer;
use crate::list::List;
use crate::{Panel, Stop, World};

/// The outermost constructor of a term.
pub enum Term<'p> {
    Lambda(NodeId),
    Apply(NodeId, NodeId),
    Var(u32),
    Rec(NodeId),
    Const(&'p IBig),
    /// An operator with its operands. A run of `+` or of `-`, such as `a - b - c`, is a single
    /// operator; neither can fail, so that changes no outcome.
    Operate(Operator, Vec<NodeId>),
    Pair(NodeId, NodeId),
    Fst(NodeId),
    Snd(NodeId),
    Ifz(NodeId, NodeId),
}

impl Term<'_> {
    pub fn of(program: &Program, node: NodeId) -> Term<'_> {
        match program[node] {
            Node::Lambda(_, body) => Term::Lambda(body),
            Node::Apply(function, argument) => Term::Apply(function, argument),
            Node::Var(_, index) => Term::Var(index),
            Node::Rec(function) => Term::Rec(function),
            Node::Const(constant) => Term::Const(&program[constant]),
            Node::Operate(operator, mut left, right) => {
                let mut operands = vec![right];
                while let Node::Operate(inner, first, second) = program[left]
                    && inner == operator
                    && matches!(inner, Operator::Add | Operator::Subtract)
                {
                    operands.push(second);
                    left = first;
                }
                operands.push(left);
                operands.reverse();
                Term::Operate(operator, operands)
            }
            Node::Pair(first, second) => Term::Pair(first, second),
            Node::Fst(pair) => Term::Fst(pair),
            Node::Snd(pair) => Term::Snd(pair),
            Node::Ifz(test, pair) => Term::Ifz(test, pair),
            Node::Skip
            | Node::Sequence(..)
            | Node::NewVar(..)
            | Node::Deref(_)
            | Node::Assign(..)
            | Node::Print(_) => unreachable!("the parser of PCF refuses commands"),
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Reason {
    #[error("division by zero")]
    ZeroDivisor,
    /// No well-typed program gets here.
    #[error("expected {0}, so the program is not well typed")]
    IllTyped(&'static str),
}

/// `⊖ⁿ(m₁, …, mₙ)`, which combines the operands from the left.
#[inline]
pub fn operate(operator: Operator, operands: &[Integer]) -> Result<Integer, Reason> {
    let (first, rest) = (operands.split_first()).ok_or(Reason::IllTyped("an operand"))?;
    let combine = |left: Integer, right| left.arithmetic(operator.primitive(), right);
    (rest.iter().try_fold(first.clone(), combine)).ok_or(Reason::ZeroDivisor)
}

pub fn print_result(result: &Integer, world: &mut dyn World) -> Result<(), Stop> {
    world.write(format!("{result}\n").as_bytes())
}

/// The environment of `node`, with the name of each entry.
pub fn environment_panel<T>(
    program: &Program,
    node: NodeId,
    environment: &List<T>,
    show: impl Fn(&T) -> String,
) -> Panel {
    let entries = program.scope(node).zip(environment.iter());
    let line = |(binder, entry)| format!("{} = {}", program.name(binder), show(entry));
    Panel::new("environment", entries.map(line))
}
