//! The heap machine's memory. Only a call allocates: a cell for the function's variable.

use lamella_calculi::lambda::Node;

use super::code::Label;
use super::heap::{HeapMachine, Rule};
use super::store::{Address, HeapClosure};
use crate::Stop;
use crate::memory::{Content, Field, Kind, Memory, Object, Origin, Reference, Site, Stack};
use crate::memory::{Survey, Surveyor, variable};

pub(super) fn run(machine: HeapMachine, surveyor: &mut dyn Surveyor) -> Result<(), Stop> {
    let note = |survey: &mut Survey<HeapMachine>, rule| {
        if let (Rule::App | Rule::TailApp, Some(body)) = (rule, survey.machine.control.last()) {
            let site = Site(body.label.0 as usize);
            (survey.ledger).enter(body.environment.0 as usize, site, None);
        }
    };
    Survey::new(machine, ()).run(note, surveyor)
}

impl Survey<HeapMachine<'_>> {
    fn environment(&self, name: &'static str, address: Address) -> Option<Field<'_>> {
        let reference = || Content::Reference(self.ledger.reference(address.0 as usize));
        (address != Address::EMPTY).then(|| (name, reference()))
    }

    fn task(&self, task: HeapClosure) -> Object<'_> {
        let (subject, program) = (&self.machine.subject, self.machine.code.program(task.label));
        let span = subject.source.span(program.origin.node);
        Object::new(Kind::Frame, span, || subject.show_task(program))
            .with(self.environment("in", task.environment))
    }

    fn value(&self, value: HeapClosure) -> Object<'_> {
        let source = self.machine.subject.source;
        let owner = self.machine.code.program(value.label).origin.owner;
        Object::new(Kind::Frame, source.span(owner), move || {
            source.excerpt(owner)
        })
        .with(self.environment("in", value.environment))
    }
}

impl Memory for Survey<HeapMachine<'_>> {
    fn registers(&self) -> Vec<Field<'_>> {
        let task = self.machine.control.last();
        Vec::from_iter(task.and_then(|it| self.environment("environment", it.environment)))
    }

    fn stacks(&self) -> Vec<Stack<'_>> {
        let (control, arguments) = (&self.machine.control, &self.machine.arguments);
        let tasks = control.iter().rev().map(|&it| self.task(it));
        let values = arguments.iter().rev().map(|&it| self.value(it));
        vec![
            Stack::new("control", control.len(), tasks),
            Stack::new("arguments", arguments.len(), values),
        ]
    }

    fn object<'a>(&'a self, reference: Reference<'a>) -> Object<'a> {
        let cell = self.machine.heap.get(Address(reference.place as u32));
        let cell = cell.expect("the collector keeps what the state leads to");
        Object {
            kind: Kind::Closure,
            address: reference.place as u64,
            site: self.ledger.at(reference.place).site,
            ..(self.value(cell.head)).with(self.environment("next", cell.tail))
        }
    }

    fn origin(&self, site: Site) -> Origin<'_> {
        let source = self.machine.subject.source;
        let owner = self.machine.code.program(Label(site.0 as u32)).origin.owner;
        let Node::Lambda(binder, _) = source[owner] else {
            unreachable!("a call runs the body of an abstraction")
        };
        variable(source.name(binder), source.binder_span(binder))
    }
}
