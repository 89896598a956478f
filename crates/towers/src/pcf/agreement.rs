//! Runs the machine beside the clauses of the chain, as the proofs of Lemmas 5.4 to 5.7 do.
//!
//! If no argument is shared, the chain meets terms in the machine's order. Where it asks for
//! `⟦t⟧ γ`, the machine is at the code of `t`, and where an operator gives `m`, at `Const m`. In
//! between, the machine passes only through code that is no term, such as `Frame` and `Fst`.

use lamella_calculi::typed::Program;

use super::code::Code;
use super::denotation::{self, Judgement, Rule, Witness};
use super::krivine::Krivine;
use crate::follower::{Follower, Step};
use crate::integer::Integer;
use crate::{Observer, Rules, Stop, Trial, Verdict};

/// How many of an environment's newest entries are compared. Any entry is, when it is used.
const ENTRIES_COMPARED: usize = 4;

pub fn test<'s, 'p>(
    program: &'p Program,
    trial: impl Into<Trial<'s>>,
    step: &'s mut Step<'s, Krivine<'p>>,
) -> Verdict {
    let mut follower = Follower::new(Krivine::new(Code::compile(program)), trial.into(), step);
    let ending = denotation::unfold(program, &mut follower);
    follower.verdict(ending)
}

fn is_at_term(machine: &Krivine) -> bool {
    machine.code.term(machine.current.code).is_some()
}

impl Witness for Follower<'_, Krivine<'_>> {
    const SHARES: bool = false;

    fn clause(&mut self, rule: Rule, judgement: &Judgement) -> Result<(), Stop> {
        if self.above.steps > 0 {
            self.advance(judgement, is_at_term)?;
        }
        self.above.step(rule.rule(), judgement)?;
        let Krivine { code, current, .. } = &self.machine;
        if code.term(current.code) != Some(judgement.term()) || self.machine.result.is_some() {
            return self.fail(judgement, "the code is the compiled term");
        }
        let above = judgement.arguments().map(Some).take(ENTRIES_COMPARED);
        let below = current.environment.iter().map(|it| code.term(it.code));
        if !above.eq(below.take(ENTRIES_COMPARED)) {
            return self.fail(judgement, "the environment is the compiled environment");
        }
        Ok(())
    }

    fn operated(&mut self, result: &Integer, judgement: &Judgement) -> Result<(), Stop> {
        self.advance(judgement, is_at_term)?;
        match &self.machine.result {
            Some((held, _)) if held == result => Ok(()),
            _ => self.fail(judgement, "the machine holds the operator's result"),
        }
    }
}
