//! The three refinements, tested by the conditions of section 4.
//!
//! The lockstep runner tests condition 1, progress, at the end of a run. Each test here remembers
//! what it has compared, so that it costs about as much as the step before it.

use std::marker::PhantomData;

use lamella_source::deeper;
use rustc_hash::FxHashMap;

use super::calculus::{self, Calculus, Frame, Shape, Term, Zipper};
use super::closure::{self, Closure, ClosureMachine};
use super::heap::{self, HeapMachine};
use super::naive::{self, NaiveStack};
use super::program::{Command, Program};
use super::shared::Memo;
use super::store::{Address, HeapClosure};
use crate::list::{List, Pairing};
use crate::{Clause, Refinement, Rules};

fn require(holds: bool, clause: &'static str) -> Result<(), Clause> {
    holds.then_some(()).ok_or(clause.into())
}

/// Conditions 2 and 3 of Definition 4.5: one step for one, with the same label.
fn strict(rule: impl Rules, taken: &[impl Rules]) -> Result<bool, Clause> {
    let same = |upper: &_| Rules::rule(*upper).label == rule.rule().label;
    let clause = "Definition 4.5: a τ-step matches a τ-step, and a β-step a β-step";
    require(taken.iter().all(same), clause)?;
    Ok(taken.is_empty())
}

/// Theorem 6.14: `(T, V) ≫ s` if `δ T (δ V) = [s]`.
///
/// δ reads the values and then the commands as a term in postfix order. So the equation holds if
/// and only if the term can be cut at some place, with `V` spelling what lies before it and `T` what
/// lies after. The cursor is that place.
#[derive(Default)]
pub struct NaiveToCalculus<'p> {
    /// Just after the abstraction in its focus. After a β-step there is none, and the place is just
    /// before the focus of the calculus.
    cursor: Option<Zipper>,
    depth: usize,
    /// A program, a term that it starts by spelling, and the commands after those.
    spelled: Memo<[usize; 2], (Program, Term, Rest)>,
    continued: Memo<[usize; 4], Continuation>,
    machines: PhantomData<&'p ()>,
}

/// What is left of a task. Nothing is left after `tailapp`.
type Rest = Option<Program>;

/// A machine state that awaits one value, and the context that it should decompile to.
#[derive(Clone)]
struct Continuation {
    task: Rest,
    control: List<Program>,
    arguments: List<Program>,
    context: List<Frame>,
}

fn after_call(program: &Program) -> Option<Rest> {
    match &program.command {
        Command::App(next) => Some(Some(next.clone())),
        Command::TailApp => Some(None),
        _ => None,
    }
}

impl NaiveToCalculus<'_> {
    /// The `P'` with `δ P A = δ P' (s :: A)`.
    fn spell(&mut self, program: &Program, term: &Term) -> Option<Rest> {
        let key = [program.identity(), term.identity()];
        if let Some((.., rest)) = self.spelled.facts.get(&key) {
            return Some(rest.clone());
        }
        let rest = deeper(|| match (&term.shape, &program.command) {
            (Shape::Var(m), Command::Var(n, next)) if m == n => Some(Some(next.clone())),
            (Shape::Lam(_), Command::Lam(body, next)) => {
                self.is_value(body, term).then(|| Some(next.clone()))
            }
            (Shape::App(function, argument), _) => {
                let rest = self.spell(program, function)??;
                after_call(&self.spell(&rest, argument)??)
            }
            _ => None,
        })?;
        let fact = (program.clone(), term.clone(), rest.clone());
        self.spelled.facts.insert(key, fact);
        Some(rest)
    }

    /// Whether `value` is `λs` and `body ≫ s`.
    fn is_value(&mut self, body: &Program, value: &Term) -> bool {
        let Shape::Lam(term) = &value.shape else {
            return false;
        };
        let ended = |rest: Rest| rest.is_none_or(|rest| matches!(rest.command, Command::Ret));
        self.spell(body, term).is_some_and(ended)
    }

    /// Succeeds if `δ T (s :: δ V) = [context[s]]` for every `s`.
    fn continues(&mut self, mut at: Continuation) -> Option<()> {
        loop {
            let key = [
                at.task.as_ref().map_or(0, Program::identity),
                at.control.identity(),
                at.arguments.identity(),
                at.context.identity(),
            ];
            if self.continued.facts.insert(key, at.clone()).is_some() {
                return Some(());
            }
            let Some(task) = at.task.filter(|it| !matches!(it.command, Command::Ret)) else {
                let Some((next, below)) = at.control.split() else {
                    return (at.arguments.is_empty() && at.context.is_empty()).then_some(());
                };
                (at.task, at.control) = (Some(next.clone()), below.clone());
                continue;
            };
            let (frame, outer) = at.context.split()?;
            at.task = match frame {
                Frame::Function(argument, _) => after_call(&self.spell(&task, argument)??)?,
                Frame::Argument(function, _) => {
                    let (body, below) = at.arguments.split()?;
                    self.is_value(body, function).then_some(())?;
                    at.arguments = below.clone();
                    after_call(&task)?
                }
            };
            at.context = outer.clone();
        }
    }

    fn decompiles(&mut self, upper: &Calculus, lower: &NaiveStack) -> Option<()> {
        let (task, control) = match lower.control.split() {
            Some((task, below)) => (Some(task.clone()), below.clone()),
            None => (None, List::default()),
        };
        let (task, arguments, context) = match self.cursor.clone() {
            Some(cursor) => {
                let (body, below) = lower.arguments.split()?;
                self.is_value(body, &cursor.focus).then_some(())?;
                (task, below, cursor.context)
            }
            None => {
                let rest = self.spell(&task?, &upper.term.focus)?;
                (rest, &lower.arguments, upper.term.context.clone())
            }
        };
        self.continues(Continuation {
            task,
            control,
            arguments: arguments.clone(),
            context,
        })
    }
}

impl<'p> Refinement for NaiveToCalculus<'p> {
    type Upper = Calculus<'p>;
    type Lower = NaiveStack<'p>;

    fn lags(
        &mut self,
        rule: naive::Rule,
        taken: &[calculus::Rule],
        upper: &Calculus,
        lower: &NaiveStack,
    ) -> Result<bool, Clause> {
        // A τ-step shortens the control stack, or moves the cursor on through a finite term.
        let advances = match (rule, &mut self.cursor) {
            (naive::Rule::App | naive::Rule::TailApp, cursor) => {
                *cursor = None;
                return Ok(taken.is_empty());
            }
            (naive::Rule::Ret, _) => lower.depth < self.depth,
            (naive::Rule::Lam, Some(cursor)) => cursor.shift(),
            (naive::Rule::Lam, cursor) => cursor.replace(upper.term.clone()).is_none(),
        };
        if let Some(cursor) = &mut self.cursor {
            cursor.descend();
        }
        require(advances, "Definition 4.2 (4): τ-steps come to an end").map(|()| false)
    }

    fn relate(&mut self, upper: &Calculus, lower: &NaiveStack) -> Result<(), Clause> {
        self.spelled.age();
        self.continued.age();
        self.depth = lower.depth;
        let holds = self.decompiles(upper, lower).is_some();
        require(holds, "Theorem 6.14: δ T (δ V) = [s]")
    }
}

/// Theorem 8.6: `(T, V) ≫ (δ₀@T, δ@V)` if `(T, V)` is closed.
#[derive(Default)]
pub struct ClosureToNaive<'p> {
    control: Pairing<Program, Closure>,
    arguments: Pairing<Program, Closure>,
    instances: Instances,
    machines: PhantomData<&'p ()>,
}

#[derive(Default)]
struct Instances(Memo<([usize; 3], u32), Instance>);

type Instance = (Program, List<Closure>, Program);

impl Instances {
    /// Whether `P < k + |E|` and `P[k := δ@E] = instance`.
    fn holds(
        &mut self,
        program: &Program,
        first: u32,
        environment: &List<Closure>,
        instance: &Program,
    ) -> bool {
        let identities = [
            program.identity(),
            instance.identity(),
            environment.identity(),
        ];
        let untouched = program.bound <= first && identities[0] == identities[1];
        if untouched || self.0.facts.contains_key(&(identities, first)) {
            return true;
        }
        let fact = (program.clone(), environment.clone(), instance.clone());
        self.0.facts.insert((identities, first), fact);
        let rests = deeper(|| match (&program.command, &instance.command) {
            (Command::Ret, Command::Ret) | (Command::TailApp, Command::TailApp) => Ok(None),
            (Command::App(p), Command::App(q)) => Ok(Some((p, q))),
            (Command::Var(m, p), Command::Var(n, q)) if m == n && *n < first => Ok(Some((p, q))),
            (Command::Var(n, p), Command::Lam(body, q)) if *n >= first => {
                let value = environment.get((n - first) as usize).ok_or(())?;
                let holds = self.holds(&value.program, 1, &value.environment, body);
                holds.then_some(Some((p, q))).ok_or(())
            }
            (Command::Lam(inner, p), Command::Lam(body, q)) => {
                let holds = self.holds(inner, first + 1, environment, body);
                holds.then_some(Some((p, q))).ok_or(())
            }
            _ => Err(()),
        });
        match rests {
            Ok(Some((p, q))) => deeper(|| self.holds(p, first, environment, q)),
            ended => ended.is_ok(),
        }
    }
}

impl<'p> Refinement for ClosureToNaive<'p> {
    type Upper = NaiveStack<'p>;
    type Lower = ClosureMachine<'p>;

    fn lags(
        &mut self,
        rule: closure::Rule,
        taken: &[naive::Rule],
        _: &NaiveStack,
        _: &ClosureMachine,
    ) -> Result<bool, Clause> {
        strict(rule, taken)
    }

    fn relate(&mut self, upper: &NaiveStack, lower: &ClosureMachine) -> Result<(), Clause> {
        self.instances.0.age();
        let mut stacks = |pairing: &mut Pairing<Program, Closure>, programs, closures, first| {
            pairing.holds(vec![(programs, closures)], |instance, closure, _| {
                (self.instances).holds(&closure.program, first, &closure.environment, instance)
            })
        };
        let control = stacks(&mut self.control, &upper.control, &lower.control, 0);
        require(
            control,
            "Theorem 8.6: T is closed, and δ₀@T is the control stack",
        )?;
        let arguments = stacks(&mut self.arguments, &upper.arguments, &lower.arguments, 1);
        require(
            arguments,
            "Theorem 8.6: V is closed, and δ@V is the argument stack",
        )
    }
}

/// Theorem 11.1: each closure on either stack refines the one above, by `p ≫ P` and `a ≫ E`.
///
/// These stacks and cells are mutable, so what has been compared could change. The two top items of
/// each stack, which are all that a rule touches, are compared after every step. Everything is
/// compared afresh after a collection, and as often as a constant cost for each step allows.
#[derive(Default)]
pub struct HeapToClosure<'p> {
    environments: FxHashMap<Address, List<Closure>>,
    collections: u64,
    /// How much of the last whole comparison is still to be paid for.
    debt: usize,
    code_is_right: bool,
    machines: PhantomData<&'p ()>,
}

/// How many items and cells each step pays for.
const ALLOWANCE: usize = 8;

impl HeapToClosure<'_> {
    fn refines(&mut self, machine: &HeapMachine, lower: HeapClosure, upper: &Closure) -> bool {
        let program = machine.code.program(lower.label);
        let mut pending = vec![(lower.environment, &upper.environment)];
        while let Some((address, environment)) = pending.pop() {
            match (machine.heap.get(address), environment.split()) {
                (None, None) if address == Address::EMPTY => {}
                (Some(cell), Some((head, tail))) => {
                    let known = self.environments.insert(address, environment.clone());
                    if machine.code.program(cell.head.label).identity() != head.program.identity() {
                        return false;
                    }
                    if known.is_none_or(|known| known.identity() != environment.identity()) {
                        pending.push((cell.head.environment, &head.environment));
                        pending.push((cell.tail, tail));
                    }
                }
                _ => return false,
            }
        }
        program.identity() == upper.program.identity()
    }
}

impl<'p> Refinement for HeapToClosure<'p> {
    type Upper = ClosureMachine<'p>;
    type Lower = HeapMachine<'p>;

    fn lags(
        &mut self,
        rule: heap::Rule,
        taken: &[closure::Rule],
        _: &ClosureMachine,
        _: &HeapMachine,
    ) -> Result<bool, Clause> {
        strict(rule, taken)
    }

    fn relate(&mut self, upper: &ClosureMachine, lower: &HeapMachine) -> Result<(), Clause> {
        self.code_is_right = self.code_is_right || lower.code.represents_its_programs();
        require(self.code_is_right, "Fact 9.2: 0 ≫ P in the code ψ P")?;
        self.debt = self.debt.saturating_sub(ALLOWANCE);
        let whole = self.debt == 0 || self.collections != lower.heap.collections;
        if whole {
            self.environments.clear();
        }
        let reach = if whole { usize::MAX } else { 2 };
        let mut stacks = |lower_stack: &[HeapClosure], upper_stack: &List<Closure>| {
            let mut above = upper_stack.iter().take(reach);
            let mut below = lower_stack.iter().rev().take(reach);
            below.all(|&g| above.next().is_some_and(|e| self.refines(lower, g, e)))
                && above.next().is_none()
        };
        let control = stacks(&lower.control, &upper.control);
        require(control, "Theorem 11.1: the control stacks are related")?;
        let arguments = stacks(&lower.arguments, &upper.arguments);
        require(arguments, "Theorem 11.1: the argument stacks are related")?;
        if whole {
            self.debt = lower.control.len() + lower.arguments.len() + self.environments.len();
            self.collections = lower.heap.collections;
        }
        Ok(())
    }
}
