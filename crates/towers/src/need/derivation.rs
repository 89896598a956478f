//! What the three big-step levels have in common: a heap, and a derivation that an observer sees.
//!
//! A rule is reported as soon as it is the only one that could give a normal form, which for an
//! update is after its first premise. If a premise then raises, the rule for that follows.
//! The last premise of a rule is a turn of a loop, so a tail call takes no stack.

use lamella_source::{Span, deeper};
use lamella_stg::{ExprId, Primitive};

use super::answer::Printing;
use super::arguments::Arguments;
use super::code::Code;
use super::heap::{Closure, Heap};
use super::show::{Detail, Subject, panels};
use super::value::{Outcome, Value};
use crate::{Cost, Observer, Panel, Rules, State, Stop};

/// Roughly the stack that one open premise takes.
const PREMISE_BYTES: usize = 512;

pub type Derived = Result<Outcome, Stop>;

/// An expression, or a variable that has been looked up.
pub enum Focus<E> {
    Expr(E),
    Value(Value),
}

/// What is left of a rule once it has been applied.
pub enum Rest<E> {
    Conclusion(Outcome),
    LastPremise(E),
}

pub struct Derivation<'c, 'o, C> {
    pub heap: Heap<'c, C>,
    /// The expression of the source that was reached last.
    pub site: ExprId,
    depth: usize,
    observer: &'o mut dyn Observer,
}

impl<'c, 'o, C: Closure<'c>> Derivation<'c, 'o, C> {
    /// Evaluates `main`, and each field that printing it asks for.
    pub fn run(
        code: &'c Code<'c>,
        observer: &'o mut dyn Observer,
        mut evaluate: impl FnMut(&mut Self, Value) -> Derived,
    ) -> Result<(), Stop> {
        let (main, site) = code.start();
        let mut this = Derivation {
            heap: Heap::new(code),
            site,
            depth: 0,
            observer,
        };
        this.show(Subject::Call(&main, &[]), None, |to, it| to.start(it))?;
        let (mut printing, mut next) = (Printing::default(), Some(main));
        while let Some(value) = next {
            next = match evaluate(&mut this, value)? {
                Outcome::Normal(it) => printing.print(&this.heap, &it, this.site, this.observer)?,
                Outcome::Thrown(thrown) => return Err(this.heap.uncaught(&thrown, this.site)),
            };
        }
        Ok(())
    }

    pub fn report(
        &mut self,
        rule: impl Rules,
        subject: Subject,
        arguments: Option<&Arguments>,
    ) -> Result<(), Stop> {
        self.show(subject, arguments, |to, it| to.step(rule.rule(), it))
    }

    fn show(
        &mut self,
        subject: Subject,
        arguments: Option<&Arguments>,
        tell: impl FnOnce(&mut dyn Observer, &dyn State) -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let judgement = Judgement {
            heap: &self.heap,
            site: self.site,
            depth: self.depth,
            subject,
            arguments,
        };
        tell(self.observer, &judgement)
    }

    /// Derives a premise that is not the last.
    pub fn premise(&mut self, derive: impl FnOnce(&mut Self) -> Derived) -> Derived {
        self.depth += 1;
        let outcome = deeper(|| derive(self));
        self.depth -= 1;
        outcome
    }

    pub fn primitive(
        &mut self,
        primitive: Primitive,
        operands: impl Iterator<Item = Value>,
    ) -> Result<Value, Stop> {
        (self.heap).primitive(primitive, operands, self.site, self.observer)
    }
}

struct Judgement<'a, 'c, C> {
    heap: &'a Heap<'c, C>,
    site: ExprId,
    depth: usize,
    subject: Subject<'a>,
    arguments: Option<&'a Arguments>,
}

impl<'c, C: Closure<'c>> Judgement<'_, 'c, C> {
    fn show(&self, detail: Detail) -> Vec<Panel> {
        let (subject, arguments) = (self.subject, self.arguments);
        panels(self.heap, "expression", subject, arguments, None, detail)
    }
}

impl<'c, C: Closure<'c>> State for Judgement<'_, 'c, C> {
    fn focus(&self) -> Span {
        self.heap.code.program.span(self.site)
    }

    fn panels(&self) -> Vec<Panel> {
        self.show(Detail::Full)
    }

    fn brief(&self) -> Vec<Panel> {
        self.show(Detail::Brief)
    }

    fn cost(&self) -> Cost {
        let arguments = match self.subject {
            Subject::Call(_, values) => size_of_val(values),
            _ => 0,
        };
        let waiting = self.arguments.map_or(0, |it| size_of_val(&*it.items));
        (self.heap).cost(self.depth, self.depth * PREMISE_BYTES + arguments + waiting)
    }
}
