//! The machine's memory: the entries of its environments, and the cells of its store.

use lamella_calculi::typed::{Node, show};
use lamella_source::Span;

use super::closure::{Body, Closure};
use super::code::Address;
use super::krivine::{Krivine, Operand, Rule, Slot};
use crate::Stop;
use crate::memory::{Content, Field, Kind, Memory, Object, Origin, Reference, Site, Stack};
use crate::memory::{Survey, Surveyor, variable};

#[derive(Default)]
pub struct Assignment {
    /// The index of the location in the last frame that became ready.
    target: usize,
    is_done: bool,
}

type Surveyed<'p> = Survey<Krivine<'p>, Assignment>;

/// Where the ledger keeps a cell of the store. An entry of an environment is at an even place.
fn place(index: usize) -> usize {
    2 * index + 1
}

pub fn run(machine: Krivine, surveyor: &mut dyn Surveyor) -> Result<(), Stop> {
    Survey::new(machine, Assignment::default()).run(Surveyed::note, surveyor)
}

impl Surveyed<'_> {
    fn note(&mut self, rule: Rule) {
        let machine = &self.machine;
        self.notes.is_done = rule == Rule::OpAssign;
        if let Rule::Grab | Rule::Alloc = rule {
            let site = Site(machine.address.index() - 1);
            (self.ledger).enter(machine.environment.identity(), site, None);
            if rule == Rule::Alloc {
                (self.ledger).enter(place(machine.store.cells().len() - 1), site, None);
            }
        } else if let (Rule::Ready, Some(Slot::Frame(frame))) = (rule, machine.stack.last())
            && let Some(Operand::Location(location)) = frame.values[0]
        {
            self.notes.target = location.index();
        }
    }

    fn closure<'a>(&'a self, closure: &'a Closure<Address>) -> Object<'a> {
        let code = &self.machine.code;
        let text = move || match closure.body {
            Body::Program(at) if let Some(node) = code.term(at) => show(code.program, node),
            Body::Program(at) => code.excerpt(at),
            Body::Location(_, location) => location.to_string(),
        };
        Object::new(Kind::Frame, code.span(closure.body.part()), text)
            .with(self.ledger.environment("in", &closure.environment))
    }

    fn slot<'a>(&'a self, slot: &'a Slot) -> Object<'a> {
        let (address, environment) = match slot {
            Slot::Closure(closure) => return self.closure(closure),
            Slot::Frame(it) => (it.site, it.waiting.as_ref().map(|it| &it.environment)),
            Slot::Halves([first, _], environment) => (*first, Some(environment)),
        };
        let span = self.machine.code.span(address);
        Object::new(Kind::Frame, span, || self.machine.slot(slot))
            .with(environment.and_then(|it| self.ledger.environment("in", it)))
    }
}

impl Memory for Surveyed<'_> {
    fn registers(&self) -> Vec<Field<'_>> {
        let environment = &self.machine.environment;
        Vec::from_iter(self.ledger.environment("environment", environment))
    }

    fn stacks(&self) -> Vec<Stack<'_>> {
        let (stack, cells) = (&self.machine.stack, self.machine.store.cells().len());
        let cell = |index| {
            let content = Content::Reference(self.ledger.reference(place(index)));
            Object::new(Kind::Frame, Span::NONE, String::new).with([("", content)])
        };
        vec![
            Stack::new(
                "stack",
                stack.len(),
                stack.iter().rev().map(|it| self.slot(it)),
            ),
            Stack::new("store", cells, (0..cells).rev().map(cell)),
        ]
    }

    fn object<'a>(&'a self, reference: Reference<'a>) -> Object<'a> {
        let entry = self.ledger.entry(reference, |it| self.closure(it));
        entry.unwrap_or_else(|| {
            let index = reference.place / 2;
            let text = move || self.machine.store.cells()[index].excerpt();
            Object {
                address: index as u64,
                site: self.ledger.at(reference.place).site,
                ..Object::new(Kind::Location, Span::NONE, text)
            }
        })
    }

    fn origin(&self, site: Site) -> Origin<'_> {
        let (code, program) = (&self.machine.code, self.machine.code.program);
        let node = program[code.origin(Address::new(site.0))];
        let (Node::Lambda(binder, _) | Node::NewVar(binder, _)) = node else {
            unreachable!("only `Grab` and `Alloc` allocate")
        };
        variable(program.name(binder), program.binder_span(binder))
    }

    fn overwritten(&self) -> Option<Reference<'_>> {
        let Assignment { target, is_done } = self.notes;
        is_done.then(|| self.ledger.reference(place(target)))
    }
}
