//! The calculus L of section 3: de Bruijn terms, simple substitution, and β on two abstractions.
//!
//! The term is held as a context and a focus, so that the search for a redex resumes where the last
//! one was. The frames of the context are the two congruence rules.

use std::rc::Rc;

use lamella_calculi::lambda::{self, NodeId};
use lamella_source::{Span, deeper};

use super::shared::Shared;
use super::{Stuck, Subject};
use crate::list::{List, live_bytes};
use crate::{Cost, Machine, Panel, State, Stop, World, rules};

rules! {
    pub enum Rule {
        Beta ["β"]: "The function and its argument are both abstractions, so the argument \
                     replaces the variable.",
    }
}

pub type Term = Shared<Node>;

pub struct Node {
    pub shape: Shape,
    /// Where it comes from in the source.
    pub origin: NodeId,
    /// The least `k` with `s < k`.
    bound: u32,
}

pub enum Shape {
    Var(u32),
    Lam(Term),
    App(Term, Term),
}

impl Shape {
    pub fn at(self, origin: NodeId) -> Term {
        let bound = match &self {
            Shape::Var(index) => index + 1,
            Shape::Lam(body) => body.bound.saturating_sub(1),
            Shape::App(function, argument) => function.bound.max(argument.bound),
        };
        Shared::new(Node {
            shape: self,
            origin,
            bound,
        })
    }
}

pub fn from_source(source: &lambda::Term) -> Term {
    fn convert(source: &lambda::Term, indices: &[u32], node: NodeId) -> Term {
        let part = |node| deeper(|| convert(source, indices, node));
        let shape = match source[node] {
            lambda::Node::Var(_) => Shape::Var(indices[node.index()]),
            lambda::Node::Lambda(_, body) => Shape::Lam(part(body)),
            lambda::Node::Apply(function, argument) => Shape::App(part(function), part(argument)),
            lambda::Node::Fix(..) => unreachable!("fixed points are expanded before a tower runs"),
        };
        shape.at(node)
    }
    convert(source, &source.de_bruijn_indices(), source.root())
}

/// `s[k := u]`, which captures if `u` is open. Adds the number of new nodes to `built`.
fn substitute(term: &Term, index: u32, value: &Term, built: &mut u64) -> Term {
    let mut part = |term, index| deeper(|| substitute(term, index, value, built));
    let shape = match &term.shape {
        _ if term.bound <= index => return term.clone(),
        Shape::Var(other) if *other == index => return value.clone(),
        Shape::Var(_) => return term.clone(),
        Shape::Lam(body) => Shape::Lam(part(body, index + 1)),
        Shape::App(function, argument) => Shape::App(part(function, index), part(argument, index)),
    };
    *built += 1;
    shape.at(term.origin)
}

/// An application with a hole, and its place in the source.
#[derive(Clone)]
pub enum Frame {
    /// `□ t`, for the rule: if s ≻ s' then s t ≻ s' t
    Function(Term, NodeId),
    /// `(λs) □`, for the rule: if t ≻ t' then (λs) t ≻ (λs) t'
    Argument(Term, NodeId),
}

/// The term `context[focus]`. Moving the focus does not change it.
#[derive(Clone)]
pub struct Zipper {
    pub context: List<Frame>,
    pub focus: Term,
    depth: usize,
}

impl Zipper {
    /// Moves to the leftmost variable or abstraction of the focus.
    pub fn descend(&mut self) {
        while let Shape::App(function, argument) = &self.focus.shape {
            let frame = Frame::Function(argument.clone(), self.focus.origin);
            self.context = self.context.clone().cons(frame);
            self.focus = function.clone();
            self.depth += 1;
        }
    }

    /// Moves from a function to its argument. Returns whether the focus was a function.
    pub fn shift(&mut self) -> bool {
        let Some((Frame::Function(argument, origin), outer)) = self.context.split() else {
            return false;
        };
        let frame = Frame::Argument(self.focus.clone(), *origin);
        self.focus = argument.clone();
        self.context = outer.clone().cons(frame);
        true
    }
}

pub struct Calculus<'p> {
    subject: Rc<Subject<'p>>,
    pub term: Zipper,
    built: u64,
}

impl<'p> Calculus<'p> {
    pub fn load(subject: &Rc<Subject<'p>>) -> Calculus<'p> {
        Calculus {
            subject: subject.clone(),
            term: Zipper {
                context: List::default(),
                focus: from_source(subject.source),
                depth: 0,
            },
            built: 0,
        }
    }
}

impl Machine for Calculus<'_> {
    type Rule = Rule;

    fn step(&mut self, _: &mut dyn World) -> Result<Option<Rule>, Stop> {
        let term = &mut self.term;
        loop {
            term.descend();
            if let Shape::Var(_) = term.focus.shape {
                return Err(self.subject.free_variable(term.focus.origin));
            }
            if !term.shift() {
                break;
            }
        }
        // (λs)(λt) ≻ s[0 := λt]
        let Some((Frame::Argument(function, origin), outer)) = term.context.split() else {
            return Ok(None);
        };
        let Shape::Lam(body) = &function.shape else {
            return Err(self.subject.stuck(Stuck::MissingOperand, *origin));
        };
        term.focus = substitute(body, 0, &term.focus, &mut self.built);
        term.context = outer.clone();
        term.depth -= 1;
        Ok(Some(Rule::Beta))
    }

    fn answer(&self, world: &mut dyn World) -> Result<(), Stop> {
        self.subject.print(&self.term.focus, world)
    }
}

impl State for Calculus<'_> {
    fn focus(&self) -> Span {
        self.subject.source.span(self.term.focus.origin)
    }

    fn panels(&self) -> Vec<Panel> {
        let frames = self.term.context.iter().map(|frame| match frame {
            Frame::Function(argument, _) => format!("□ ({})", self.subject.show_term(argument)),
            Frame::Argument(function, _) => format!("({}) □", self.subject.show_term(function)),
        });
        vec![
            Panel::new("term", [self.subject.show_term(&self.term.focus)]),
            Panel::new("context", frames),
        ]
    }

    fn cost(&self) -> Cost {
        Cost {
            depth: self.term.depth,
            allocations: self.built,
            memory: live_bytes(),
        }
    }
}
