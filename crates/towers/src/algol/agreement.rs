//! Tests Theorem 46 on every judgement of a derivation, while the derivation is being built.
//!
//! Where `e ⊢σ t ⇒ v` begins, the machine is at `⟦t[e]⟧ | σ | s`. Where it ends, the machine is at
//! `v` in the sense of Definition 45, with the same `s`. In between it passes only through code
//! that is no term and no value, such as `Frame` and `Dealloc`.

use lamella_calculi::typed::NodeId;

use super::big_step::{self, Judgement, Rule, Value, Witness};
use super::closure::{Body, Closure};
use super::code::{Address, Code, Instruction};
use super::krivine::{self, Krivine, Made, Operand};
use crate::list::Pairing;
use crate::{Clause, Disagreement, Limits, Observer, Recorder, Rules, State, Stop, Verdict, World};

/// How many of the newest cells are compared each time. Every cell is the newest when it is freed.
const CELLS_COMPARED: usize = 16;

type Transition = Result<Option<krivine::Rule>, Stop>;

/// Runs both levels. `step` moves the machine, so that a test can plant a wrong rule.
pub fn test<'p>(
    machine: Krivine<'p>,
    limits: Limits,
    step: impl FnMut(&mut Krivine<'p>, &mut dyn World) -> Transition,
) -> Verdict {
    let program = machine.code.program;
    let mut agreement = Agreement {
        machine,
        step,
        above: Recorder::new(&[], limits),
        below: Recorder::new(&[], limits),
        environments: Pairing::default(),
        heights: Vec::new(),
        failure: None,
    };
    let ending = big_step::evaluate(program, &mut agreement);
    if let Some(failure) = agreement.failure {
        return Verdict::Disagree(failure);
    }
    match ending {
        Err(Stop::Interrupted) => Verdict::Unfinished,
        // The theorem says nothing of a stuck term. The two endings are compared elsewhere.
        Ok(()) | Err(Stop::Stuck(_)) => Verdict::Agree,
    }
}

struct Agreement<'p, Step> {
    machine: Krivine<'p>,
    step: Step,
    above: Recorder<'static>,
    below: Recorder<'static>,
    environments: Pairing<Closure<NodeId>, Closure<Address>>,
    /// `|s|` at the start of each unfinished judgement.
    heights: Vec<usize>,
    failure: Option<Box<Disagreement>>,
}

impl<'p, Step: FnMut(&mut Krivine<'p>, &mut dyn World) -> Transition> Agreement<'p, Step> {
    /// Runs the machine on to the next term or value.
    fn advance(&mut self, judgement: &Judgement) -> Result<(), Stop> {
        loop {
            match (self.step)(&mut self.machine, &mut self.below) {
                Ok(Some(rule)) => self.below.step(rule.rule(), &self.machine)?,
                Ok(None) => return self.fail(judgement, "progress: the machine has halted"),
                Err(Stop::Stuck(stuck)) => {
                    let clause = format!("progress: the machine is stuck ({})", stuck.message);
                    return self.fail(judgement, clause);
                }
                Err(Stop::Interrupted) => return Err(Stop::Interrupted),
            }
            match self.machine.made {
                None if self.machine.code.term(self.machine.address).is_some() => return Ok(()),
                Some(Made::Const(_) | Made::Cont) => return Ok(()),
                None | Some(Made::Op(_)) => {}
            }
        }
    }

    fn fail(&mut self, judgement: &Judgement, clause: impl Into<Clause>) -> Result<(), Stop> {
        self.failure = Some(Box::new(Disagreement {
            step: self.below.steps,
            rule: self.below.last,
            clause: clause.into().into_owned(),
            upper: judgement.panels(),
            lower: self.machine.panels(),
        }));
        Err(Stop::Interrupted)
    }

    /// Tests what holds at both ends of a judgement.
    fn compare_effects(&mut self, judgement: &Judgement) -> Result<(), Stop> {
        let (above, below) = (judgement.context.store.cells(), self.machine.store.cells());
        let newest = above.len().saturating_sub(CELLS_COMPARED);
        if above.len() != below.len() || above[newest..] != below[newest..] {
            return self.fail(judgement, "both levels have the same store");
        }
        if !self.above.output.drain(..).eq(self.below.output.drain(..)) {
            return self.fail(judgement, "both levels write the same output");
        }
        Ok(())
    }
}

/// Whether `⟦t⟧ = i`.
fn compiles(code: &Code, term: Body<NodeId>, body: Body<Address>) -> bool {
    match (term, body) {
        (Body::Program(node), Body::Program(address)) => code.term(address) == Some(node),
        (Body::Location(_, above), Body::Location(_, below)) => above == below,
        _ => false,
    }
}

/// Whether the machine's code is that of `value`. For a function or a pair, the test at the start
/// of the judgement has covered the rest.
fn holds_value(machine: &Krivine, value: &Value) -> bool {
    match (value, &machine.made, &machine.code[machine.address]) {
        (Value::Integer(k), Some(Made::Const(Operand::Integer(held))), _)
        | (Value::Integer(k), None, Instruction::Const(held)) => k == held,
        (Value::Location(location), Some(Made::Const(Operand::Location(held))), _) => {
            location == held
        }
        (Value::Function(..), None, Instruction::Grab)
        | (Value::Pair(..), None, Instruction::Pair(..))
        | (Value::Store, None, Instruction::Cont)
        | (Value::Store, Some(Made::Cont), _) => true,
        _ => false,
    }
}

impl<'p, Step: FnMut(&mut Krivine<'p>, &mut dyn World) -> Transition> Witness
    for Agreement<'p, Step>
{
    fn goal(&mut self, rule: Rule, judgement: &Judgement) -> Result<(), Stop> {
        if self.above.steps > 0 {
            self.advance(judgement)?;
        }
        self.above.step(rule.rule(), judgement)?;
        let (machine, Closure { body, environment }) = (&self.machine, judgement.closure);
        let current = match machine.made {
            None => Some(Body::Program(machine.address)),
            Some(Made::Const(Operand::Location(at))) => Some(Body::Location(machine.address, at)),
            Some(_) => None,
        };
        if !current.is_some_and(|current| compiles(&machine.code, *body, current)) {
            return self.fail(judgement, "the code is the compiled term");
        }
        let lists = vec![(environment, &machine.environment)];
        if !self.environments.holds(lists, |above, below, lists| {
            lists.push((&above.environment, &below.environment));
            compiles(&machine.code, above.body, below.body)
        }) {
            return self.fail(judgement, "the environment is the compiled environment");
        }
        self.heights.truncate(judgement.context.depth - 1);
        self.heights.push(machine.stack.len());
        self.compare_effects(judgement)
    }

    fn conclusion(&mut self, rule: Rule, judgement: &Judgement, value: &Value) -> Result<(), Stop> {
        let is_axiom = [Rule::Abs, Rule::Const, Rule::Loc, Rule::Skip, Rule::Pair].contains(&rule);
        if !is_axiom {
            self.advance(judgement)?;
        }
        if !holds_value(&self.machine, value) {
            return self.fail(judgement, "the machine reaches the value of the term");
        }
        if self.machine.stack.len() != self.heights[judgement.context.depth - 1] {
            return self.fail(judgement, "the stack is as it was at the start of the term");
        }
        self.compare_effects(judgement)
    }
}

impl<Step> World for Agreement<'_, Step> {
    fn read(&mut self) -> Result<Option<u8>, Stop> {
        self.above.read()
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.above.write(bytes)
    }
}
