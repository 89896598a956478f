//! The closure machine of section 8, which delays substitution in environments.
//!
//! It is correct for closed programs only. Every program in a state is part of the first one.

use std::rc::Rc;

use lamella_source::{Span, deeper};
use rustc_hash::FxHashMap;

use super::calculus::Term;
use super::program::{self, Command, Program, substitute};
use super::{Stuck, Subject};
use crate::list::{List, live_bytes};
use crate::{Cost, Machine, Panel, State, Stop, World, rules};

rules! {
    pub enum Rule {
        Ret ["τ"]: "The task has no commands left, so the one below it resumes.",
        Var ["τ"]: "The command is a variable, so its closure in the environment goes on the \
                    argument stack.",
        Lam ["τ"]: "The command is an abstraction, so its body and the environment go on the \
                    argument stack.",
        App ["β"]: "A function and its argument are ready, so the body becomes a new task, with \
                    the argument in its environment.",
        TailApp ["β"]: "The call is the last command, so the body replaces the task, with the \
                        argument in its environment.",
    }
}

/// `P/E`
#[derive(Clone)]
pub struct Closure {
    pub program: Program,
    pub environment: List<Closure>,
}

impl Closure {
    /// Another program with the same environment.
    fn with(&self, program: &Program) -> Closure {
        Closure {
            program: program.clone(),
            environment: self.environment.clone(),
        }
    }

    /// The abstraction that a closure on the argument stack stands for.
    pub fn decompile(&self) -> Option<Term> {
        program::decompile(&self.delta(&mut FxHashMap::default()))
    }

    /// δ (P/E) = P[1 := δ@E]
    fn delta(&self, known: &mut FxHashMap<(usize, usize), Program>) -> Program {
        let key = (self.program.identity(), self.environment.identity());
        if let Some(program) = known.get(&key) {
            return program.clone();
        }
        let mut bodies = |index| Some(self.environment.get(index as usize)?.delta(known));
        let program = deeper(|| substitute(&self.program, 1, &mut bodies, &mut 0));
        known.insert(key, program.clone());
        program
    }
}

pub struct ClosureMachine<'p> {
    subject: Rc<Subject<'p>>,
    pub control: List<Closure>,
    pub arguments: List<Closure>,
    depth: usize,
    calls: u64,
}

impl<'p> ClosureMachine<'p> {
    /// `([γ s ret / []], [])`
    pub fn load(subject: &Rc<Subject<'p>>) -> ClosureMachine<'p> {
        ClosureMachine {
            subject: subject.clone(),
            control: List::default().cons(Closure {
                program: subject.program().clone(),
                environment: List::default(),
            }),
            arguments: List::default(),
            depth: 1,
            calls: 0,
        }
    }

    fn push(&mut self, value: Closure) {
        self.arguments = std::mem::take(&mut self.arguments).cons(value);
    }

    /// Takes `e :: Q/F` off the argument stack, and gives `Q/(e :: F)`.
    fn call(&mut self, task: &Closure) -> Result<Closure, Stop> {
        let missing = || (self.subject).stuck(Stuck::MissingOperand, task.program.origin.node);
        let (argument, rest) = self.arguments.split().ok_or_else(missing)?;
        let (function, rest) = rest.split().ok_or_else(missing)?;
        let body = Closure {
            program: function.program.clone(),
            environment: function.environment.clone().cons(argument.clone()),
        };
        self.arguments = rest.clone();
        self.calls += 1;
        Ok(body)
    }

    /// An environment as `[x = …, y = …]`. It starts at the `skip`th variable of the program.
    fn show_environment(&self, closure: &Closure, skip: usize) -> String {
        let names = self.subject.variables(closure.program.origin).skip(skip);
        let entries = names.zip(closure.environment.iter());
        let mut entries = entries.map(|(name, value)| {
            let text = self.subject.source.excerpt(value.program.origin.owner);
            format!("{name} = {text}")
        });
        let mut shown: Vec<_> = entries.by_ref().take(4).collect();
        shown.extend(entries.next().map(|_| "…".to_owned()));
        format!("[{}]", shown.join(", "))
    }
}

impl Machine for ClosureMachine<'_> {
    type Rule = Rule;

    fn step(&mut self, _: &mut dyn World) -> Result<Option<Rule>, Stop> {
        let Some((task, below)) = self.control.split() else {
            return Ok(None);
        };
        let (task, below) = (task.clone(), below.clone());
        let rule;
        (rule, self.control) = match &task.program.command {
            // (ret/E) :: T, V  ≻τ  T, V
            Command::Ret => {
                self.depth -= 1;
                (Rule::Ret, below)
            }
            // (var n; P/E) :: T, V  ≻τ  (P/E) :: T, e :: V   if E[n] = e
            Command::Var(index, next) => {
                let free = || self.subject.free_variable(task.program.origin.node);
                let value = task.environment.get(*index as usize).ok_or_else(free)?;
                self.push(value.clone());
                (Rule::Var, below.cons(task.with(next)))
            }
            // (lam Q; P/E) :: T, V  ≻τ  (P/E) :: T, (Q/E) :: V
            Command::Lam(body, next) => {
                self.push(task.with(body));
                (Rule::Lam, below.cons(task.with(next)))
            }
            // (app; P/E) :: T, e :: (Q/F) :: V  ≻β  (Q/e :: F) :: (P/E) :: T, V
            Command::App(next) => {
                let body = self.call(&task)?;
                self.depth += 1;
                (Rule::App, below.cons(task.with(next)).cons(body))
            }
            // (tailapp/E) :: T, e :: (Q/F) :: V  ≻β  (Q/e :: F) :: T, V
            Command::TailApp => (Rule::TailApp, below.cons(self.call(&task)?)),
        };
        Ok(Some(rule))
    }

    fn answer(&self, world: &mut dyn World) -> Result<(), Stop> {
        (self.subject).answer(self.arguments.iter().map(Closure::decompile), world)
    }
}

impl State for ClosureMachine<'_> {
    fn focus(&self) -> Span {
        let task = self.control.get(0).map(|it| it.program.origin.node);
        let result = self.arguments.get(0).map(|it| it.program.origin.owner);
        self.subject.span(task.or(result))
    }

    fn panels(&self) -> Vec<Panel> {
        let tasks = self.control.iter().map(|task| {
            let program = self.subject.show_task(&task.program);
            format!("{program} / {}", self.show_environment(task, 0))
        });
        let values = self.arguments.iter().map(|value| {
            let program = self.subject.show_value(&value.program);
            format!("{program} / {}", self.show_environment(value, 1))
        });
        vec![
            Panel::new("control", tasks),
            Panel::new("arguments", values),
        ]
    }

    fn cost(&self) -> Cost {
        Cost {
            depth: self.depth,
            allocations: self.calls,
            memory: live_bytes(),
        }
    }
}
