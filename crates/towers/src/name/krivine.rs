//! The Krivine machine (Definitions 4 and 5).

use std::rc::Rc;

use lamella_source::Span;

use super::closure::{Closure, Reason};
use super::code::{Address, Code, Instruction};
use crate::list::{List, live_bytes};
use crate::{Cost, Machine, Panel, State, Stop, World, rules};

rules! {
    pub enum Rule {
        Grab ["β"]: "The code is a function, so it takes the closure on top of the stack.",
        Push: "The code is an application, so its argument goes on the stack, unevaluated.",
        Access: "The code is a variable, so its closure from the environment runs.",
    }
}

/// `i | η | s`
pub struct Krivine<'p> {
    pub code: Rc<Code<'p>>,
    pub current: Closure<Address>,
    pub stack: List<Closure<Address>>,
    cost: Cost,
}

impl<'p> Krivine<'p> {
    /// `⟦t⟧ | [] | []`
    pub fn new(code: Rc<Code<'p>>) -> Krivine<'p> {
        Krivine {
            code,
            current: Closure {
                body: Address::START,
                environment: List::default(),
            },
            stack: List::default(),
            cost: Cost::default(),
        }
    }
}

impl Machine for Krivine<'_> {
    type Rule = Rule;

    #[inline]
    fn step(&mut self, _: &mut dyn World) -> Result<Option<Rule>, Stop> {
        match self.code[self.current.body] {
            // Grab ▷ i | η | γ :: s  ↦  i | γ :: η | s
            Instruction::Grab(_) => {
                if !self.stack.move_head(&mut self.current.environment) {
                    return Ok(None);
                }
                self.current.body = self.current.body.next();
                self.cost.depth -= 1;
                Ok(Some(Rule::Grab))
            }
            // Push i' ▷ i | η | s  ↦  i | η | (i', η) :: s
            Instruction::Push(argument) => {
                self.stack = std::mem::take(&mut self.stack).cons(Closure {
                    body: argument,
                    environment: self.current.environment.clone(),
                });
                self.current.body = self.current.body.next();
                self.cost.depth += 1;
                self.cost.allocations += 1;
                Ok(Some(Rule::Push))
            }
            // Access n | η | s  ↦  i' | η' | s    if η.n = (i', η')
            Instruction::Access(index) => {
                let entry = self.current.environment.get(index as usize);
                let unbound = || Stop::stuck(Reason::Unbound(index), self.focus());
                self.current = entry.ok_or_else(unbound)?.clone();
                Ok(Some(Rule::Access))
            }
        }
    }

    fn answer(&self, world: &mut dyn World) -> Result<(), Stop> {
        (self.code.program).print(&self.current, |address| self.code.decompile(address), world)
    }
}

impl State for Krivine<'_> {
    fn focus(&self) -> Span {
        (self.code.program.term).span(self.code.origin(self.current.body))
    }

    fn panels(&self) -> Vec<Panel> {
        let Krivine { code, current, .. } = self;
        let show = |closure: &Closure<Address>| closure.show(code.source(closure.body));
        vec![
            Panel::new("code", [code.excerpt(current.body)]),
            (code.program).environment_panel(code.origin(current.body), &current.environment, show),
            Panel::new("stack", self.stack.iter().map(show)),
        ]
    }

    fn cost(&self) -> Cost {
        Cost {
            memory: live_bytes(),
            ..self.cost
        }
    }
}
