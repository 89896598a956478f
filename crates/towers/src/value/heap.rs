//! The heap machine of section 11: closures are pairs of addresses, into fixed code and a heap.
//!
//! Only a call allocates, and it collects first if the heap is full. The tops of the stacks are at
//! the ends of the vectors.

use std::rc::Rc;

use lamella_source::{Span, deeper};
use rustc_hash::FxHashMap;

use super::closure::Closure;
use super::code::{Code, Instruction, Label};
use super::store::{Address, Cell, Heap, HeapClosure};
use super::{Stuck, Subject};
use crate::list::List;
use crate::{Cost, Machine, Panel, State, Stop, World, rules};

rules! {
    pub enum Rule {
        Ret ["τ"]: "The task has no commands left, so the one below it resumes.",
        Var ["τ"]: "The command is a variable, so its closure in the heap goes on the argument \
                    stack.",
        Lam ["τ"]: "The command is an abstraction, so the addresses of its body and of the \
                    environment go on the argument stack.",
        App ["β"]: "A function and its argument are ready, so a new heap cell binds the argument \
                    and the body becomes a new task.",
        TailApp ["β"]: "The call is the last command, so a new heap cell binds the argument and \
                        the body replaces the task.",
    }
}

pub struct HeapMachine<'p> {
    pub(super) subject: Rc<Subject<'p>>,
    pub code: Rc<Code>,
    pub control: Vec<HeapClosure>,
    pub arguments: Vec<HeapClosure>,
    pub heap: Heap,
}

impl<'p> HeapMachine<'p> {
    /// `([(0, a)], [], H)`, where `a` is the empty environment.
    pub(super) fn load(subject: &Rc<Subject<'p>>) -> HeapMachine<'p> {
        HeapMachine {
            subject: subject.clone(),
            code: subject.code().clone(),
            control: vec![HeapClosure {
                label: Label(0),
                environment: Address::EMPTY,
            }],
            arguments: Vec::new(),
            heap: Heap::default(),
        }
    }

    /// Takes `g :: (q, b)` off the argument stack, and gives `(q, c)` where `put H g b = (H', c)`.
    #[inline]
    fn call(&mut self, caller: Label) -> Result<HeapClosure, Stop> {
        if self.heap.is_full() {
            let roots = self.control.iter().chain(&self.arguments);
            self.heap.collect(roots.map(|root| root.environment));
        }
        let stuck = |reason| (self.subject).stuck(reason, self.code.program(caller).origin.node);
        let [.., function, argument] = self.arguments[..] else {
            return Err(stuck(Stuck::MissingOperand));
        };
        let environment = self.heap.put(Cell {
            head: argument,
            tail: function.environment,
        });
        self.arguments.truncate(self.arguments.len() - 2);
        Ok(HeapClosure {
            label: function.label,
            environment: environment.ok_or_else(|| stuck(Stuck::HeapExhausted))?,
        })
    }

    /// The closure `e` with `g ≫ e`.
    fn read(&self, closure: HeapClosure, known: &mut FxHashMap<Address, List<Closure>>) -> Closure {
        let address = closure.environment;
        let environment = match (known.get(&address), self.heap.get(address)) {
            (Some(environment), _) => environment.clone(),
            (None, None) => List::default(),
            (None, Some(Cell { head, tail })) => deeper(|| {
                let rest = HeapClosure {
                    environment: tail,
                    ..closure
                };
                let rest = self.read(rest, known).environment;
                let environment = rest.cons(self.read(head, known));
                known.insert(address, environment.clone());
                environment
            }),
        };
        Closure {
            program: self.code.program(closure.label).clone(),
            environment,
        }
    }

    fn show_value(&self, value: HeapClosure) -> String {
        let owner = self.code.program(value.label).origin.owner;
        let text = self.subject.source.excerpt(owner);
        format!("({}, @{}) {text}", value.label.0, value.environment.0)
    }
}

impl Machine for HeapMachine<'_> {
    type Rule = Rule;

    #[inline]
    fn step(&mut self, _: &mut dyn World) -> Result<Option<Rule>, Stop> {
        let Some(task) = self.control.last_mut() else {
            return Ok(None);
        };
        let HeapClosure { label, environment } = *task;
        Ok(Some(match self.code.instructions[label.0 as usize] {
            // (p, a) :: T, V, H  ≻τ  T, V, H   if C[p] = ret
            Instruction::Ret => {
                self.control.pop();
                Rule::Ret
            }
            // (p, a) :: T, V, H  ≻τ  (#p, a) :: T, g :: V, H   if C[p] = var n and H[a, n] = g
            Instruction::Var(index) => {
                let free = || (self.subject).free_variable(self.code.program(label).origin.node);
                let value = self.heap.lookup(environment, index).ok_or_else(free)?;
                task.label = label.after(1);
                self.arguments.push(value);
                Rule::Var
            }
            // (p, a) :: T, V, H  ≻τ  (#p, a) :: T, (q, a) :: V, H   if C[p] = lam q
            Instruction::Lam(distance) => {
                task.label = label.after(1);
                let label = label.after(distance);
                self.arguments.push(HeapClosure { label, environment });
                Rule::Lam
            }
            // (p, a) :: T, g :: (q, b) :: V, H  ≻β  (q, c) :: (#p, a) :: T, V, H'
            //   if C[p] = app and put H g b = (H', c)
            Instruction::App => {
                task.label = label.after(1);
                let body = self.call(label)?;
                self.control.push(body);
                Rule::App
            }
            // (p, a) :: T, g :: (q, b) :: V, H  ≻β  (q, c) :: T, V, H'
            //   if C[p] = tailapp and put H g b = (H', c)
            Instruction::TailApp => {
                self.control.pop();
                let body = self.call(label)?;
                self.control.push(body);
                Rule::TailApp
            }
        }))
    }

    fn answer(&self, world: &mut dyn World) -> Result<(), Stop> {
        let read = |&value| self.read(value, &mut FxHashMap::default()).decompile();
        self.subject.answer(self.arguments.iter().map(read), world)
    }
}

impl State for HeapMachine<'_> {
    fn focus(&self) -> Span {
        let origin = |closure: &HeapClosure| self.code.program(closure.label).origin;
        let task = self.control.last().map(|task| origin(task).node);
        let result = self.arguments.last().map(|value| origin(value).owner);
        self.subject.span(task.or(result))
    }

    fn panels(&self) -> Vec<Panel> {
        let tasks = self.control.iter().rev().map(|task| {
            let program = self.subject.show_task(self.code.program(task.label));
            format!("({}, @{}) {program}", task.label.0, task.environment.0)
        });
        let values = self.arguments.iter().rev();
        let cells = self.control.last().into_iter().flat_map(|task| {
            let names = self.subject.variables(self.code.program(task.label).origin);
            names.zip(self.heap.environment(task.environment))
        });
        let cells = cells.map(|(name, (address, cell))| {
            format!("@{}: {name} = {}", address.0, self.show_value(cell.head))
        });
        vec![
            Panel::new("control", tasks),
            Panel::new("arguments", values.map(|&value| self.show_value(value))),
            Panel::new("environment", cells),
        ]
    }

    #[inline]
    fn cost(&self) -> Cost {
        let stacks = (self.control.len() + self.arguments.len()) * size_of::<HeapClosure>();
        Cost {
            depth: self.control.len(),
            allocations: self.heap.allocations,
            memory: stacks + self.heap.bytes(),
        }
    }
}
