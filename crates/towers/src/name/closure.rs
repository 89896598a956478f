//! Closures, over terms at one level and over code at the other, and how both are shown.
//!
//! An environment has one closure for each variable in scope, so every closure is closed.

use std::cell::OnceCell;

use lamella_calculi::lambda::{Binder, Format, Node, NodeId, Printer, Scopes, Term};
use lamella_source::Span;

use crate::list::List;
use crate::{Panel, Stop, World, Writer};

/// `t[e]` in the calculus, and `(i, η)` in the machine.
#[derive(Clone)]
pub struct Closure<Body> {
    pub body: Body,
    pub environment: List<Closure<Body>>,
}

/// The outermost constructor of a term, `t ::= λt | t t' | n`. A binder only gives a name.
pub enum Shape<Body> {
    Lambda(Binder, Body),
    Apply(Body, Body),
    Var(u32),
}

#[derive(Debug, thiserror::Error)]
pub enum Reason {
    #[error("the environment has no entry {0}, so the term is not closed")]
    Unbound(u32),
}

/// A source term, read with de Bruijn indices.
pub struct Program<'p> {
    pub term: &'p Term,
    indices: Vec<u32>,
    scopes: OnceCell<Scopes>,
    format: Format,
}

impl<'p> Program<'p> {
    pub fn new(term: &'p Term, format: Format) -> Program<'p> {
        Program {
            term,
            indices: term.de_bruijn_indices(),
            scopes: OnceCell::new(),
            format,
        }
    }

    pub fn shape(&self, node: NodeId) -> Shape<NodeId> {
        match self.term[node] {
            Node::Lambda(binder, body) => Shape::Lambda(binder, body),
            Node::Apply(function, argument) => Shape::Apply(function, argument),
            Node::Var(_) => Shape::Var(self.indices[node.index()]),
            Node::Fix(..) => unreachable!("fixed points are expanded before a tower runs"),
        }
    }

    /// Prints the term that a closure stands for, with each environment substituted into its body.
    pub fn print<Body: Copy>(
        &self,
        closure: &Closure<Body>,
        shape: impl Fn(Body) -> Shape<Body>,
        world: &mut dyn World,
    ) -> Result<(), Stop> {
        let mut printer = Printer::new(self.format, self.term, Writer(world));
        // Each body is under `local` lambdas of its own closure, which are the innermost open ones.
        let mut pending = vec![(closure.body, &closure.environment, 0)];
        while let Some((body, environment, local)) = pending.pop() {
            match shape(body) {
                Shape::Lambda(binder, body) => {
                    printer.lambda(self.term.name(binder))?;
                    pending.push((body, environment, local + 1));
                }
                Shape::Apply(function, argument) => {
                    printer.apply()?;
                    pending.extend([argument, function].map(|body| (body, environment, local)));
                }
                Shape::Var(index) if index < local => {
                    printer.bound(printer.depth() - 1 - index as usize)?;
                }
                Shape::Var(index) => {
                    let entry = environment.get((index - local) as usize);
                    let unbound = || Stop::stuck(Reason::Unbound(index - local), Span::NONE);
                    let entry = entry.ok_or_else(unbound)?;
                    pending.push((entry.body, &entry.environment, 0));
                }
            }
        }
        Ok(())
    }

    /// The environment of the subterm `node`, with the name of each entry.
    pub fn environment_panel<Body>(
        &self,
        node: NodeId,
        environment: &List<Closure<Body>>,
        show: impl Fn(&Closure<Body>) -> String,
    ) -> Panel {
        let binders = self.scopes.get_or_init(|| self.term.scopes()).binders(node);
        let entries = binders.zip(environment.iter());
        let line = |(binder, entry)| format!("{} = {}", self.term.name(binder), show(entry));
        Panel::new("environment", entries.map(line))
    }
}

impl<Body> Closure<Body> {
    /// The closure on one line, given the text of its body.
    pub fn show(&self, body: String) -> String {
        match self.environment.is_empty() {
            true => body,
            false => body + " […]",
        }
    }
}
