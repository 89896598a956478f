//! The calculus of closures (Definitions 1 and 2).
//!
//! A closure `c ::= t[e] | c c'` is held as its spine `t[e] c₁ … cₙ`. The rule (ν), which reduces
//! the left of an application, then always leads to the head, and a step is named after the axiom
//! that applies there.

use std::rc::Rc;

use lamella_calculi::lambda::NodeId;
use lamella_source::Span;

use super::closure::{Closure, Program, Reason, Shape};
use crate::list::{List, live_bytes};
use crate::{Cost, Machine, Panel, State, Stop, World, rules};

rules! {
    pub enum Rule {
        Beta ["β"]: "A function meets an argument, which joins its environment unevaluated.",
        App: "The term is an application, so both of its parts get the environment.",
        Var: "The term is a variable, so it is replaced by its closure from the environment.",
    }
}

pub struct Calculus<'p> {
    pub program: Rc<Program<'p>>,
    pub head: Closure<NodeId>,
    pub arguments: List<Closure<NodeId>>,
    cost: Cost,
}

impl<'p> Calculus<'p> {
    /// `t[]`
    pub fn new(program: Rc<Program<'p>>) -> Calculus<'p> {
        Calculus {
            head: Closure {
                body: program.term.root(),
                environment: List::default(),
            },
            program,
            arguments: List::default(),
            cost: Cost::default(),
        }
    }
}

impl Machine for Calculus<'_> {
    type Rule = Rule;

    fn step(&mut self, _: &mut dyn World) -> Result<Option<Rule>, Stop> {
        match self.program.shape(self.head.body) {
            // (λt)[e] c  →  t[c :: e]
            Shape::Lambda(_, body) => {
                if !self.arguments.move_head(&mut self.head.environment) {
                    return Ok(None);
                }
                self.head.body = body;
                self.cost.depth -= 1;
                Ok(Some(Rule::Beta))
            }
            // (t t')[e]  →  t[e] t'[e]
            Shape::Apply(function, argument) => {
                self.arguments = std::mem::take(&mut self.arguments).cons(Closure {
                    body: argument,
                    environment: self.head.environment.clone(),
                });
                self.head.body = function;
                self.cost.depth += 1;
                self.cost.allocations += 1;
                Ok(Some(Rule::App))
            }
            // n[e]  →  e.n    if n < |e|
            Shape::Var(index) => {
                let entry = self.head.environment.get(index as usize);
                let unbound = || Stop::stuck(Reason::Unbound(index), self.focus());
                self.head = entry.ok_or_else(unbound)?.clone();
                Ok(Some(Rule::Var))
            }
        }
    }

    fn answer(&self, world: &mut dyn World) -> Result<(), Stop> {
        (self.program).print(&self.head, |node| self.program.shape(node), world)
    }
}

impl State for Calculus<'_> {
    fn focus(&self) -> Span {
        self.program.term.span(self.head.body)
    }

    fn panels(&self) -> Vec<Panel> {
        let Calculus { program, head, .. } = self;
        let show = |closure: &Closure<NodeId>| closure.show(program.term.excerpt(closure.body));
        vec![
            Panel::new("term", [program.term.excerpt(head.body)]),
            program.environment_panel(head.body, &head.environment, show),
            Panel::new("arguments", self.arguments.iter().map(show)),
        ]
    }

    fn cost(&self) -> Cost {
        Cost {
            memory: live_bytes(),
            ..self.cost
        }
    }
}
