//! Call by value, after Kunze, Smolka and Forster, "Formal Small-step Verification of a
//! Call-by-value Lambda Calculus Machine". Sections and theorems are cited by that paper's numbers.

mod calculus;
mod closure;
mod code;
mod heap;
mod naive;
mod program;
mod refinement;
mod shared;
mod show;
mod store;
mod survey;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;
use std::rc::Rc;

use lamella_calculi::lambda::{self, Format, NodeId, Scopes};
use lamella_source::Span;

pub use code::Instruction;

use crate::figures::with_figures;
use crate::{Level, Machine, Refinement, Stop, Tower, lockstep};
use calculus::Calculus;
use closure::ClosureMachine;
use code::Code;
use heap::HeapMachine;
use naive::NaiveStack;
use program::Program;
use refinement::{ClosureToNaive, HeapToClosure, NaiveToCalculus};

/// How a call that ends its program is compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Calls {
    /// To `tailapp`, as section 12 suggests, so that a loop runs in constant space.
    Tail,
    /// To `app; ret`, so that only the rules of the paper's figures apply.
    Paper,
}

#[derive(Debug, thiserror::Error)]
enum Stuck {
    #[error("the variable `{0}` is free, and has no value")]
    FreeVariable(String),
    #[error("the variable `{0}` is free, and a machine with closures runs closed terms only")]
    OpenTerm(String),
    #[error("a call needs a function and an argument")]
    MissingOperand,
    #[error("the machine has halted without exactly one value")]
    NoResult,
    #[error("the heap has no address left")]
    HeapExhausted,
}

/// The term that a tower runs, and its translations, each made when it is first needed.
struct Subject<'p> {
    source: &'p lambda::Term,
    format: Format,
    calls: Calls,
    scopes: OnceCell<Scopes>,
    program: OnceCell<Program>,
    code: OnceCell<Rc<Code>>,
}

impl<'p> Subject<'p> {
    fn new(source: &'p lambda::Term, format: Format, calls: Calls) -> Rc<Subject<'p>> {
        Rc::new(Subject {
            source,
            format,
            calls,
            scopes: OnceCell::new(),
            program: OnceCell::new(),
            code: OnceCell::new(),
        })
    }

    fn program(&self) -> &Program {
        self.program.get_or_init(|| {
            let term = calculus::from_source(self.source);
            program::compile(&term, term.origin, self.calls)
        })
    }

    fn code(&self) -> &Rc<Code> {
        (self.code).get_or_init(|| Rc::new(Code::assemble(self.program())))
    }

    fn span(&self, node: Option<NodeId>) -> Span {
        node.map_or(Span::NONE, |node| self.source.span(node))
    }

    #[cold]
    fn stuck(&self, reason: Stuck, node: NodeId) -> Stop {
        Stop::stuck(reason, self.source.span(node))
    }

    #[cold]
    fn free_variable(&self, node: NodeId) -> Stop {
        self.stuck(Stuck::FreeVariable(self.name(node).to_owned()), node)
    }
}

type Load<'p, M> = fn(&Rc<Subject<'p>>) -> M;

fn level<'p, M: Machine + 'p>(
    name: &'static str,
    subject: &Rc<Subject<'p>>,
    listing: fn(&Subject<'p>) -> String,
    load: impl Fn(&Rc<Subject<'p>>) -> M + 'p,
) -> Level<'p> {
    let (listed, loaded) = (subject.clone(), subject.clone());
    Level::machine(name, move || listing(&listed), move || load(&loaded))
}

fn refining<'p, R: Refinement + Default + 'p>(
    name: &'static str,
    subject: &Rc<Subject<'p>>,
    listing: fn(&Subject<'p>) -> String,
    upper: Load<'p, R::Upper>,
    lower: Load<'p, R::Lower>,
) -> Level<'p> {
    let subject = subject.clone();
    level(name, &subject, listing, lower).refining(move |trial| {
        let (upper, lower) = (upper(&subject), lower(&subject));
        lockstep(R::default(), upper, lower, trial)
    })
}

/// The levels `calculus`, `naive-stack`, `closure` and `heap`, loaded with a term whose fixed points
/// have been expanded. Each prints its weak normal form. The last two refuse an open term.
pub fn tower<'p>(term: &'p lambda::Term, format: Format, calls: Calls) -> Tower<'p> {
    let subject = &Subject::new(term, format, calls);
    let (program, code) = (Subject::program_listing, Subject::code_listing);
    let (calculus, naive) = (Calculus::load, NaiveStack::load);
    let (closure, heap) = (ClosureMachine::load, HeapMachine::load);
    let surveyed = subject.clone();
    let mut tower = vec![
        level("calculus", subject, Subject::term_listing, calculus),
        refining::<NaiveToCalculus>("naive-stack", subject, program, calculus, naive),
        refining::<ClosureToNaive>("closure", subject, program, naive, closure),
        refining::<HeapToClosure>("heap", subject, code, closure, heap)
            .surveyed(move |surveyor| survey::run(heap(&surveyed), surveyor)),
    ];
    if let Some(&free) = term.free.first() {
        for level in &mut tower[2..] {
            let reason = move || Stuck::OpenTerm(term.name(free).to_owned());
            level.run = Box::new(move |_| Err(Stop::stuck(reason(), term.binder_span(free))));
            (level.refinement, level.survey) = (None, None);
        }
    }
    with_figures(tower, include_str!("figures.txt"))
}

/// `ψ (γ s ret)`, which the heap machine runs.
pub fn compile(term: &lambda::Term, calls: Calls) -> Vec<Instruction> {
    let subject = Subject::new(term, Format::Term, calls);
    subject.code().instructions.clone()
}
