//! Terms, programs and code as text, in the names of the source.
//!
//! Only closed terms are ever substituted, so a source name still refers to its own binder.

use lamella_calculi::lambda::{self, NodeId, Printer};
use lamella_source::deeper;

use super::calculus::{Shape, Term};
use super::code::{Instruction, Label};
use super::program::{Command, Origin, Program};
use super::{Stuck, Subject};
use crate::{Stop, World, Writer};

/// How many nodes or commands a line of a panel shows.
const MAX_SHOWN: usize = 24;

impl Subject<'_> {
    /// The variable that a node of the source is, or binds.
    pub fn name(&self, node: NodeId) -> &str {
        match self.source[node] {
            lambda::Node::Var(binder)
            | lambda::Node::Lambda(binder, _)
            | lambda::Node::Fix(binder, _) => self.source.name(binder),
            lambda::Node::Apply(..) => "_",
        }
    }

    /// The variables in scope at a command, in the order of their indices.
    pub fn variables(&self, origin: Origin) -> impl Iterator<Item = &str> {
        let scopes = self.scopes.get_or_init(|| self.source.scopes());
        (scopes.binders(origin.node)).map(|binder| self.source.name(binder))
    }

    /// Prints the one value that a final argument stack decompiles to.
    pub fn answer(
        &self,
        mut values: impl Iterator<Item = Option<Term>>,
        world: &mut dyn World,
    ) -> Result<(), Stop> {
        match (values.next(), values.next()) {
            (Some(Some(term)), None) => self.print(&term, world),
            _ => Err(self.stuck(Stuck::NoResult, self.source.root())),
        }
    }

    pub fn print(&self, term: &Term, world: &mut dyn World) -> Result<(), Stop> {
        let mut printer = Printer::new(self.format, self.source, Writer(world));
        let mut pending = vec![term];
        while let Some(term) = pending.pop() {
            match &term.shape {
                Shape::Var(index) => match printer.depth().checked_sub(*index as usize + 1) {
                    Some(level) => printer.bound(level)?,
                    None => printer.free(self.name(term.origin))?,
                },
                Shape::Lam(body) => {
                    printer.lambda(self.name(term.origin))?;
                    pending.push(body);
                }
                Shape::App(function, argument) => {
                    printer.apply()?;
                    pending.extend([argument, function]);
                }
            }
        }
        Ok(())
    }

    pub fn show_term(&self, term: &Term) -> String {
        self.abridge(term, false, &mut { MAX_SHOWN })
    }

    fn abridge(&self, term: &Term, parenthesised: bool, budget: &mut usize) -> String {
        *budget = budget.saturating_sub(1);
        let text = match &term.shape {
            Shape::Var(_) => return self.name(term.origin).to_owned(),
            _ if *budget == 0 => return "…".to_owned(),
            Shape::Lam(body) => {
                let body = self.abridge(body, false, budget);
                format!("\\{}.{body}", self.name(term.origin))
            }
            Shape::App(function, argument) => {
                let binds = matches!(function.shape, Shape::Lam(_));
                let function = self.abridge(function, binds, budget);
                format!("{function} {}", self.abridge(argument, true, budget))
            }
        };
        match parenthesised {
            true => format!("({text})"),
            false => text,
        }
    }

    pub fn show_task(&self, program: &Program) -> String {
        let mut text = String::new();
        self.write_program(program, &mut { MAX_SHOWN }, &mut text);
        text
    }

    /// The body of an abstraction, after its variable.
    pub fn show_value(&self, body: &Program) -> String {
        let name = self.name(body.origin.owner);
        format!("{name} ({})", self.show_task(body))
    }

    fn write_program(&self, mut program: &Program, budget: &mut usize, text: &mut String) {
        while let Some(rest) = budget.checked_sub(1) {
            *budget = rest;
            program = match &program.command {
                Command::Ret => return *text += "ret",
                Command::TailApp => return *text += "tailapp",
                Command::Var(index, next) => {
                    *text += &format!("var {index} {}; ", self.name(program.origin.node));
                    next
                }
                Command::Lam(body, next) => {
                    *text += &format!("lam {} (", self.name(body.origin.owner));
                    deeper(|| self.write_program(body, budget, text));
                    *text += "); ";
                    next
                }
                Command::App(next) => {
                    *text += "app; ";
                    next
                }
            };
        }
        text.push('…');
    }

    pub fn term_listing(&self) -> String {
        let mut text = Vec::new();
        lambda::print(self.source, lambda::Format::DeBruijn, &mut text)
            .expect("every term has a de Bruijn form");
        String::from_utf8_lossy(&text).into_owned()
    }

    pub fn program_listing(&self) -> String {
        let mut text = String::new();
        self.write_program(self.program(), &mut { usize::MAX }, &mut text);
        text + "\n"
    }

    pub fn code_listing(&self) -> String {
        let code = self.code();
        let lines = (0..).zip(&code.instructions).map(|(here, instruction)| {
            let name = self.name(code.program(Label(here)).origin.node);
            let text = match instruction {
                Instruction::Ret => "ret".to_owned(),
                Instruction::Var(index) => format!("var {index} {name}"),
                Instruction::Lam(distance) => format!("lam {} {name}", here + distance),
                Instruction::App => "app".to_owned(),
                Instruction::TailApp => "tailapp".to_owned(),
            };
            format!("{here:4}  {text}\n")
        });
        lines.collect()
    }
}
