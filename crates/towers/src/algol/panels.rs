//! A configuration of the machine, for people to read.

use lamella_source::Span;

use super::closure::{Body, Closure, environment_panel};
use super::code::Address;
use super::krivine::{Krivine, Made, Operand, Slot};
use crate::list::live_bytes;
use crate::{Cost, Panel, State};

fn operand(operand: &Operand) -> String {
    match operand {
        Operand::Integer(integer) => integer.excerpt(),
        Operand::Location(location) => location.to_string(),
    }
}

impl Krivine<'_> {
    fn closure(&self, closure: &Closure<Address>) -> String {
        match closure.body {
            Body::Program(address) => closure.show(self.code.source(address)),
            Body::Location(_, location) => location.to_string(),
        }
    }

    pub fn slot(&self, slot: &Slot) -> String {
        match slot {
            Slot::Closure(closure) => self.closure(closure),
            Slot::Frame(frame) => {
                let mut parts = vec![frame.operator.to_string()];
                parts.extend(frame.values.iter().flatten().map(operand));
                parts.push("•".to_owned());
                parts.extend(frame.waiting.iter().map(|closure| self.closure(closure)));
                format!("[{}]", parts.join(" "))
            }
            Slot::Halves(halves, _) => {
                format!("⟨{}⟩", halves.map(|half| self.code.source(half)).join(", "))
            }
        }
    }
}

impl State for Krivine<'_> {
    fn focus(&self) -> Span {
        self.code.span(self.address)
    }

    fn panels(&self) -> Vec<Panel> {
        let code = &self.code;
        let instruction = match &self.made {
            None => code.excerpt(self.address),
            Some(Made::Const(value)) => format!("Const {}", operand(value)),
            Some(Made::Op(operator)) => format!("Op {operator}"),
            Some(Made::Cont) => "Cont".to_owned(),
        };
        let (node, show) = (code.origin(self.address), |address| code.source(address));
        vec![
            Panel::new("code", [instruction]),
            environment_panel(code.program, node, &self.environment, show),
            self.store.panel(),
            Panel::new("stack", self.stack.iter().rev().map(|slot| self.slot(slot))),
        ]
    }

    fn cost(&self) -> Cost {
        Cost {
            depth: self.stack.len(),
            allocations: self.allocations,
            memory: live_bytes() + self.store.memory() + size_of_val(&self.stack[..]),
        }
    }
}
