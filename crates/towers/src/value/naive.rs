//! The naive stack machine of section 6, which substitutes in programs.
//!
//! A program on the control stack is run as it is; one on the argument stack is the body of an
//! abstraction.

use std::rc::Rc;

use lamella_source::Span;

use super::program::{Command, Program, decompile, substitute};
use super::{Stuck, Subject};
use crate::list::{List, live_bytes};
use crate::{Cost, Machine, Panel, State, Stop, World, rules};

rules! {
    pub enum Rule {
        Ret ["τ"]: "The task has no commands left, so the one below it resumes.",
        Lam ["τ"]: "The command is an abstraction, so its body goes on the argument stack.",
        App ["β"]: "A function and its argument are ready, so the body, with the argument \
                    substituted, becomes a new task.",
        TailApp ["β"]: "The call is the last command, so the body, with the argument \
                        substituted, replaces the task.",
    }
}

pub struct NaiveStack<'p> {
    subject: Rc<Subject<'p>>,
    pub control: List<Program>,
    pub arguments: List<Program>,
    pub depth: usize,
    built: u64,
}

impl<'p> NaiveStack<'p> {
    /// `([γ s ret], [])`
    pub fn load(subject: &Rc<Subject<'p>>) -> NaiveStack<'p> {
        NaiveStack {
            subject: subject.clone(),
            control: List::default().cons(subject.program().clone()),
            arguments: List::default(),
            depth: 1,
            built: 0,
        }
    }

    /// Takes `R :: Q` off the argument stack, and gives `Q[0 := R]`.
    fn call(&mut self, task: &Program) -> Result<Program, Stop> {
        let missing = || self.subject.stuck(Stuck::MissingOperand, task.origin.node);
        let (argument, rest) = self.arguments.split().ok_or_else(missing)?;
        let (function, rest) = rest.split().ok_or_else(missing)?;
        let mut only = |index| (index == 0).then(|| argument.clone());
        let body = substitute(function, 0, &mut only, &mut self.built);
        self.arguments = rest.clone();
        Ok(body)
    }
}

impl Machine for NaiveStack<'_> {
    type Rule = Rule;

    fn step(&mut self, _: &mut dyn World) -> Result<Option<Rule>, Stop> {
        let Some((task, below)) = self.control.split() else {
            return Ok(None);
        };
        let (task, below) = (task.clone(), below.clone());
        let rule;
        (rule, self.control) = match &task.command {
            // ret :: T, V  ≻τ  T, V
            Command::Ret => {
                self.depth -= 1;
                (Rule::Ret, below)
            }
            // (lam Q; P) :: T, V  ≻τ  P :: T, Q :: V
            Command::Lam(body, next) => {
                self.arguments = self.arguments.clone().cons(body.clone());
                (Rule::Lam, below.cons(next.clone()))
            }
            // (app; P) :: T, R :: Q :: V  ≻β  Q[0 := R] :: P :: T, V
            Command::App(next) => {
                let body = self.call(&task)?;
                self.depth += 1;
                (Rule::App, below.cons(next.clone()).cons(body))
            }
            // tailapp :: T, R :: Q :: V  ≻β  Q[0 := R] :: T, V
            Command::TailApp => (Rule::TailApp, below.cons(self.call(&task)?)),
            Command::Var(..) => return Err(self.subject.free_variable(task.origin.node)),
        };
        Ok(Some(rule))
    }

    fn answer(&self, world: &mut dyn World) -> Result<(), Stop> {
        (self.subject).answer(self.arguments.iter().map(decompile), world)
    }
}

impl State for NaiveStack<'_> {
    fn focus(&self) -> Span {
        let task = self.control.get(0).map(|task| task.origin.node);
        let result = self.arguments.get(0).map(|body| body.origin.owner);
        self.subject.span(task.or(result))
    }

    fn panels(&self) -> Vec<Panel> {
        let tasks = self.control.iter();
        let values = self.arguments.iter();
        vec![
            Panel::new("control", tasks.map(|it| self.subject.show_task(it))),
            Panel::new("arguments", values.map(|it| self.subject.show_value(it))),
        ]
    }

    fn cost(&self) -> Cost {
        Cost {
            depth: self.depth,
            allocations: self.built,
            memory: live_bytes(),
        }
    }
}
