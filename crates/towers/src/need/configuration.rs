//! The state of the two abstract machines, apart from what they are about to do.

use lamella_source::Span;
use lamella_stg::ExprId;

use super::answer::Printing;
use super::arguments::{Arguments, Fence};
use super::closure::{Enclosed, Environment, Trimmed};
use super::code::Code;
use super::heap::Heap;
use super::show::{Detail, Subject, panels};
use super::value::{Address, Normal, Value};
use crate::{Cost, Panel, Stop, World};

/// A defunctionalised continuation.
pub enum Continuation {
    /// ALT(alts, σ, _), for a `case`
    Alternatives(ExprId, Trimmed),
    /// UPD(p, _)
    Update(Address),
    /// CATCH(h, _), for a `catch#`
    Handler(ExprId, Value),
}

impl Continuation {
    /// The values that it holds, apart from the thunk of an update.
    pub fn values(&self) -> &[Value] {
        match self {
            Continuation::Alternatives(_, saved) => saved,
            Continuation::Update(_) => &[],
            Continuation::Handler(_, handler) => std::slice::from_ref(handler),
        }
    }
}

/// A continuation with the arguments that it has saved.
pub type Frame = (Continuation, Fence);

pub struct Configuration<'c> {
    pub code: &'c Code<'c>,
    pub heap: Heap<'c, Enclosed<'c>>,
    pub environment: Environment<'c>,
    pub arguments: Arguments,
    pub stack: Vec<Frame>,
    pub printing: Printing,
    /// The expression of the source that was reached last.
    pub site: ExprId,
}

impl<'c> Configuration<'c> {
    pub fn new(code: &'c Code<'c>) -> Configuration<'c> {
        Configuration {
            code,
            heap: Heap::new(code),
            environment: Environment::new(code),
            arguments: Arguments::default(),
            stack: Vec::new(),
            printing: Printing::default(),
            site: code.start().1,
        }
    }

    /// From q̄ and S makes ε and K(…, q̄) : S.
    #[inline]
    pub fn push(&mut self, continuation: Continuation) {
        self.stack.push((continuation, self.arguments.save()));
    }

    /// From ε and K(…, q̄) : S makes q̄ and S.
    #[inline]
    pub fn pop(&mut self) -> Option<Continuation> {
        let (continuation, saved) = self.stack.pop()?;
        self.arguments.restore(saved);
        Some(continuation)
    }

    /// Prints a result, and gives the next field to evaluate, if there is one.
    pub fn print(&mut self, normal: &Normal, world: &mut dyn World) -> Result<Option<Value>, Stop> {
        self.printing.print(&self.heap, normal, self.site, world)
    }

    /// Where the machine is, if it is about to evaluate `next`.
    pub fn focus(&self, next: Option<ExprId>) -> Span {
        let mut site = self.site;
        next.inspect(|&expr| self.code.visit(&mut site, expr));
        self.code.program.span(site)
    }

    pub fn panels(
        &self,
        instruction: &'static str,
        subject: Subject,
        detail: Detail,
    ) -> Vec<Panel> {
        let (arguments, stack) = (Some(&self.arguments), Some(&*self.stack));
        panels(&self.heap, instruction, subject, arguments, stack, detail)
    }

    #[inline]
    pub fn cost(&self) -> Cost {
        let waiting = size_of_val(&*self.arguments.items) + size_of_val(&*self.printing.pending);
        (self.heap).cost(self.stack.len(), size_of_val(&*self.stack) + waiting)
    }
}
