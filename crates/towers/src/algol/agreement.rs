//! Tests Theorem 46 on every judgement of a derivation, while the derivation is being built.
//!
//! Where `e ⊢σ t ⇒ v` begins, the machine is at `⟦t[e]⟧ | σ | s`. Where it ends, the machine is at
//! `v` in the sense of Definition 45, with the same `s`. In between it passes only through code
//! that is no term and no value, such as `Frame` and `Dealloc`.

use lamella_calculi::typed::NodeId;

use super::big_step::{self, Judgement, Rule, Value, Witness};
use super::closure::{Body, Closure};
use super::code::{Address, Code, Instruction};
use super::krivine::{Krivine, Made, Operand};
use crate::follower::{Follower, Step};
use crate::list::Pairing;
use crate::{Observer, Rules, Stop, Trial, Verdict, World};

/// How many of the newest cells are compared each time. Every cell is the newest when it is freed.
const CELLS_COMPARED: usize = 16;

pub fn test<'s, 'p>(
    machine: Krivine<'p>,
    trial: impl Into<Trial<'s>>,
    step: &'s mut Step<'s, Krivine<'p>>,
) -> Verdict {
    let program = machine.code.program;
    let mut agreement = Agreement {
        run: Follower::new(machine, trial.into(), step),
        environments: Pairing::default(),
        heights: Vec::new(),
    };
    let ending = big_step::evaluate(program, &mut agreement);
    agreement.run.verdict(ending)
}

struct Agreement<'s, 'p> {
    run: Follower<'s, Krivine<'p>>,
    environments: Pairing<Closure<NodeId>, Closure<Address>>,
    /// `|s|` at the start of each unfinished judgement.
    heights: Vec<usize>,
}

fn is_at_term_or_value(machine: &Krivine) -> bool {
    match machine.made {
        None => machine.code.term(machine.address).is_some(),
        Some(Made::Const(_) | Made::Cont) => true,
        Some(Made::Op(_)) => false,
    }
}

impl Agreement<'_, '_> {
    /// Tests what holds at both ends of a judgement.
    fn compare_effects(&mut self, judgement: &Judgement) -> Result<(), Stop> {
        let (above, below) = (
            judgement.context.store.cells(),
            self.run.machine.store.cells(),
        );
        let newest = above.len().saturating_sub(CELLS_COMPARED);
        if above.len() != below.len() || above[newest..] != below[newest..] {
            return self.run.fail(judgement, "both levels have the same store");
        }
        if !self
            .run
            .above
            .output
            .drain(..)
            .eq(self.run.below.output.drain(..))
        {
            return self
                .run
                .fail(judgement, "both levels write the same output");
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

impl Witness for Agreement<'_, '_> {
    fn goal(&mut self, rule: Rule, judgement: &Judgement) -> Result<(), Stop> {
        if self.run.above.steps > 0 {
            self.run.advance(judgement, is_at_term_or_value)?;
        }
        self.run.above.step(rule.rule(), judgement)?;
        let (machine, Closure { body, environment }) = (&self.run.machine, judgement.closure);
        let current = match machine.made {
            None => Some(Body::Program(machine.address)),
            Some(Made::Const(Operand::Location(at))) => Some(Body::Location(machine.address, at)),
            Some(_) => None,
        };
        if !current.is_some_and(|current| compiles(&machine.code, *body, current)) {
            return self.run.fail(judgement, "the code is the compiled term");
        }
        let lists = vec![(environment, &machine.environment)];
        if !self.environments.holds(lists, |above, below, lists| {
            lists.push((&above.environment, &below.environment));
            compiles(&machine.code, above.body, below.body)
        }) {
            return self
                .run
                .fail(judgement, "the environment is the compiled environment");
        }
        self.heights.truncate(judgement.context.depth - 1);
        self.heights.push(machine.stack.len());
        self.compare_effects(judgement)
    }

    fn conclusion(&mut self, rule: Rule, judgement: &Judgement, value: &Value) -> Result<(), Stop> {
        let is_axiom = [Rule::Abs, Rule::Const, Rule::Loc, Rule::Skip, Rule::Pair].contains(&rule);
        if !is_axiom {
            self.run.advance(judgement, is_at_term_or_value)?;
        }
        if !holds_value(&self.run.machine, value) {
            return self
                .run
                .fail(judgement, "the machine reaches the value of the term");
        }
        if self.run.machine.stack.len() != self.heights[judgement.context.depth - 1] {
            return self
                .run
                .fail(judgement, "the stack is as it was at the start of the term");
        }
        self.compare_effects(judgement)
    }
}

impl World for Agreement<'_, '_> {
    fn read(&mut self) -> Result<Option<u8>, Stop> {
        self.run.above.read()
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.run.above.write(bytes)
    }
}
