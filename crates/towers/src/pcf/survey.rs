//! The machine's memory. Only `Grab` allocates: an entry for its variable.

use lamella_calculi::typed::{Node, show};

use super::code::Address;
use super::krivine::{Closure, Item, Krivine, Rule};
use crate::Stop;
use crate::memory::{Field, Kind, Memory, Object, Origin, Reference, Site, Stack};
use crate::memory::{Survey, Surveyor, variable};

pub fn run(machine: Krivine, surveyor: &mut dyn Surveyor) -> Result<(), Stop> {
    let note = |survey: &mut Survey<Krivine>, rule| {
        let Closure { code, environment } = &survey.machine.current;
        if rule == Rule::Grab {
            (survey.ledger).enter(environment.identity(), Site(code.index() - 1), None);
        }
    };
    Survey::new(machine, ()).run(note, surveyor)
}

impl Survey<Krivine<'_>> {
    fn closure<'a>(&'a self, closure: &'a Closure) -> Object<'a> {
        let code = &self.machine.code;
        let text = || match code.term(closure.code) {
            Some(node) => show(code.program, node),
            None => code.excerpt(closure.code),
        };
        Object::new(Kind::Frame, self.machine.span(closure.code), text)
            .with(self.ledger.environment("in", &closure.environment))
    }
}

impl Memory for Survey<Krivine<'_>> {
    fn registers(&self) -> Vec<Field<'_>> {
        let environment = &self.machine.current.environment;
        Vec::from_iter(self.ledger.environment("environment", environment))
    }

    fn stacks(&self) -> Vec<Stack<'_>> {
        let (machine, ledger) = (&self.machine, &self.ledger);
        let frames = machine.items().map(move |(item, computed, waiting)| {
            let text = move || machine.show_item(item, computed, waiting);
            match item {
                Item::Closure(closure) => self.closure(closure),
                Item::Pair([first, _], environment) => {
                    Object::new(Kind::Frame, machine.span(*first), text)
                        .with(ledger.environment("in", environment))
                }
                Item::Frame(frame) => {
                    let operands = waiting.iter().rev();
                    Object::new(Kind::Frame, machine.span(frame.origin), text)
                        .with(operands.filter_map(|it| ledger.environment("in", &it.environment)))
                }
            }
        });
        vec![Stack::new("stack", machine.stack.len(), frames)]
    }

    fn object<'a>(&'a self, reference: Reference<'a>) -> Object<'a> {
        let entry = self.ledger.entry(reference, |it| self.closure(it));
        entry.expect("every reference is to an environment")
    }

    fn origin(&self, site: Site) -> Origin<'_> {
        let (code, program) = (&self.machine.code, self.machine.code.program);
        let Node::Lambda(binder, _) = program[code.origin(Address::new(site.0))] else {
            unreachable!("only `Grab` allocates")
        };
        variable(program.name(binder), program.binder_span(binder))
    }
}
