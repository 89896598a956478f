//! The stored-program machine's one stack, with the part that each cell has in its frame.

use lamella_source::Span;

use super::assembler::CodeAddress;
use super::store::{Address, Cell};
use super::stored::{Rule, StoredMachine};
use crate::Stop;
use crate::memory::{Content, Field, Kind, Memory, Object, Origin, Reference, Site, Stack};
use crate::memory::{Survey, Surveyor, variable};

/// The notes are the frames on the stack, each as its `up` and the address of its body.
type Surveyed<'c> = Survey<StoredMachine<'c>, Vec<(Address, CodeAddress)>>;

pub(super) fn run(machine: StoredMachine, surveyor: &mut dyn Surveyor) -> Result<(), Stop> {
    let note = |survey: &mut Surveyed, rule| {
        let StoredMachine { ip, up, kp, .. } = survey.machine;
        while survey.notes.pop_if(|frame| frame.0 + 3 > kp).is_some() {}
        if let Rule::Jsr | Rule::SaveCont = rule {
            survey.notes.push((up, ip));
        }
    };
    Survey::new(machine, Vec::new()).run(note, surveyor)
}

impl Surveyed<'_> {
    /// The variable of a frame, and the procedure if it is that of a call.
    fn variables(&self, body: CodeAddress) -> impl Iterator<Item = &str> {
        let StoredMachine {
            bytecode, memory, ..
        } = self.machine;
        let all = (memory.origin(body).into_iter()).flat_map(|code| bytecode.variables(code));
        all.take_while(|it| it.1.links == 0).map(|it| it.0)
    }

    fn cell(&self, at: Address) -> Object<'_> {
        let cell = self.machine.store.read(at).expect("it is at most `sp`");
        let below = self.notes.partition_point(|frame| frame.0 - 1 <= at);
        let frame = self.notes[..below].last();
        let link = |name, to: &Address| (name, Content::Link(to.0));
        let plain = |name| (name, Content::Text(String::new()));
        let part = frame.and_then(|&(up, body)| {
            let variable = || self.variables(body).next().unwrap_or_default();
            Some(match (at.0 - up.0, cell) {
                (-1, Cell::Closure(to, _) | Cell::Pointer(to)) => link("static link", to),
                (0, _) => plain(variable()),
                (1, Cell::Pointer(to)) => link("dynamic link", to),
                (2, _) => plain("caller's up"),
                (3, _) => plain("return address"),
                _ => return None,
            })
        });
        Object {
            address: at.0 as u64,
            site: frame.map_or(Site(0), |frame| Site(frame.1.0)),
            ..Object::new(Kind::Frame, Span::NONE, || self.machine.show(cell)).with(part)
        }
    }
}

impl Memory for Surveyed<'_> {
    fn registers(&self) -> Vec<Field<'_>> {
        let StoredMachine { up, kp, store, .. } = &self.machine;
        let registers = [("up", *up), ("kp", *kp), ("sp", store.sp())];
        registers
            .map(|(name, at)| (name, Content::Link(at.0)))
            .into()
    }

    fn stacks(&self) -> Vec<Stack<'_>> {
        let sp = self.machine.store.sp().0;
        let cells = (1..=sp).rev().map(|at| self.cell(Address(at)));
        vec![Stack::new("stack", sp as usize, cells)]
    }

    fn object<'a>(&'a self, _: Reference<'a>) -> Object<'a> {
        unreachable!("a machine without a heap gives no reference")
    }

    fn origin(&self, site: Site) -> Origin<'_> {
        let (machine, body) = (&self.machine, CodeAddress(site.0));
        let code = machine.memory.origin(body).filter(|_| site.0 > 0);
        let span = code.map_or(Span::NONE, |code| machine.bytecode.span(code));
        variable(self.variables(body).last().unwrap_or("top level"), span)
    }

    fn has_heap(&self) -> bool {
        false
    }
}
