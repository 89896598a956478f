//! Turns a chain of operators into a tree (Report, section 10.6), with a stack and no recursion.

use std::cmp::Ordering;

use lamella_source::Span;

use super::Renamed;
use super::error::{Infix, ScopeError};
use crate::name::{Associativity, Fixity};
use crate::node::Node;

/// Prefix minus binds as the binary one does.
const MINUS: Infix = Infix {
    name: None,
    fixity: Fixity {
        associativity: Associativity::Left,
        precedence: 6,
    },
};

/// Whether the operand between two operators belongs to the one on this side.
pub fn takes_operand(side: Associativity, operator: Fixity, other: Fixity) -> bool {
    match operator.precedence.cmp(&other.precedence) {
        Ordering::Equal => operator.associativity == side && other.associativity == side,
        order => order == Ordering::Greater,
    }
}

/// The kinds of tree that have operators in them.
pub trait Operations: Sized {
    type Operator;
    fn binary(operator: Self::Operator, left: Node<Self>, right: Node<Self>) -> Self;
    fn negate(operand: Node<Self>) -> Renamed<Self>;
}

/// An operator whose right operand is not finished.
enum Pending<T: Operations> {
    Binary(Node<T>, T::Operator),
    Minus(Span),
}

/// Takes the links of a chain from left to right.
pub struct Chain<T: Operations> {
    pending: Vec<(Infix, Pending<T>)>,
    operand: Option<Node<T>>,
}

impl<T: Operations> Chain<T> {
    pub fn new() -> Chain<T> {
        let (pending, operand) = Default::default();
        Chain { pending, operand }
    }

    pub fn operand(&mut self, operand: Node<T>) {
        self.operand = Some(operand);
    }

    pub fn minus(&mut self, span: Span) -> Renamed<()> {
        if let Some(&(before, _)) = self.pending.last()
            && before.fixity.precedence >= MINUS.fixity.precedence
        {
            return Err(ScopeError::Mixed(before, MINUS).at(span));
        }
        self.pending.push((MINUS, Pending::Minus(span)));
        Ok(())
    }

    pub fn operator(&mut self, span: Span, infix: Infix, operator: T::Operator) -> Renamed<()> {
        let left =
            self.reduce(|before| takes_operand(Associativity::Left, before, infix.fixity))?;
        if let Some(&(before, _)) = self.pending.last()
            && !takes_operand(Associativity::Right, infix.fixity, before.fixity)
        {
            return Err(ScopeError::Mixed(before, infix).at(span));
        }
        self.pending.push((infix, Pending::Binary(left, operator)));
        Ok(())
    }

    /// The tree, and the operator at its root.
    pub fn finish(mut self) -> Renamed<(Node<T>, Option<Infix>)> {
        let root = self.pending.first().map(|pending| pending.0);
        Ok((self.reduce(|_| true)?, root))
    }

    /// Gives the last operand to the operators before it, for as long as they take it.
    fn reduce(&mut self, takes: impl Fn(Fixity) -> bool) -> Renamed<Node<T>> {
        let mut right = self
            .operand
            .take()
            .expect("operands and operators alternate");
        while let Some((_, pending)) = self.pending.pop_if(|it| takes(it.0.fixity)) {
            right = match pending {
                Pending::Binary(left, operator) => {
                    Node::new(left.span.to(right.span), T::binary(operator, left, right))
                }
                Pending::Minus(span) => Node::new(span.to(right.span), T::negate(right)?),
            };
        }
        Ok(right)
    }
}
