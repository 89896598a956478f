//! The Krivine machine's memory. Only `Grab` allocates: an entry for its variable.

use lamella_calculi::lambda::Binder;

use super::closure::Closure;
use super::code::{Address, Instruction};
use super::krivine::{Krivine, Rule};
use crate::memory::{Field, Kind, Memory, Object, Origin, Reference, Site, Stack};
use crate::memory::{Survey, Surveyor, variable};
use crate::{State, Stop};

/// The notes are the variable that each site binds. A site is the address of a `Grab`.
type Surveyed<'p> = Survey<Krivine<'p>, Vec<Option<Binder>>>;

pub fn run(machine: Krivine, surveyor: &mut dyn Surveyor) -> Result<(), Stop> {
    let binder = |instruction: &Instruction| match *instruction {
        Instruction::Grab(binder) => Some(binder),
        _ => None,
    };
    let binders = machine.code.instructions.iter().map(binder).collect();
    let note = |survey: &mut Surveyed, rule| {
        let Closure { body, environment } = &survey.machine.current;
        if rule == Rule::Grab {
            (survey.ledger).enter(environment.identity(), Site(body.index() - 1), None);
        }
    };
    Survey::new(machine, binders).run(note, surveyor)
}

impl Surveyed<'_> {
    fn closure<'a>(&'a self, closure: &'a Closure<Address>) -> Object<'a> {
        let code = &self.machine.code;
        let (term, node) = (code.program.term, code.origin(closure.body));
        Object::new(Kind::Frame, term.span(node), move || term.excerpt(node))
            .with(self.ledger.environment("in", &closure.environment))
    }
}

impl Memory for Surveyed<'_> {
    fn registers(&self) -> Vec<Field<'_>> {
        let environment = &self.machine.current.environment;
        Vec::from_iter(self.ledger.environment("environment", environment))
    }

    fn stacks(&self) -> Vec<Stack<'_>> {
        let frames = self.machine.stack.iter().map(|it| self.closure(it));
        vec![Stack::new("stack", self.machine.cost().depth, frames)]
    }

    fn object<'a>(&'a self, reference: Reference<'a>) -> Object<'a> {
        let entry = self.ledger.entry(reference, |it| self.closure(it));
        entry.expect("every reference is to an environment")
    }

    fn origin(&self, site: Site) -> Origin<'_> {
        let term = self.machine.code.program.term;
        let binder = self.notes[site.0].expect("only `Grab` allocates");
        variable(term.name(binder), term.binder_span(binder))
    }
}
