//! A machine that is run beside a big-step level, a few transitions for each judgement.

use crate::{
    Disagreement, Machine, Observer, Recorder, Rules, Side, State, Stop, Trial, Verdict, World,
};

/// Makes a transition. It is [`Machine::step`], unless a test plants a wrong rule.
pub type Step<'s, M> =
    dyn FnMut(&mut M, &mut dyn World) -> Result<Option<<M as Machine>::Rule>, Stop> + 's;

pub struct Follower<'s, M: Machine> {
    pub machine: M,
    step: &'s mut Step<'s, M>,
    /// The runs of the big-step level and of the machine.
    pub above: Recorder<'s>,
    pub below: Recorder<'s>,
    failure: Option<Box<Disagreement>>,
}

impl<'s, M: Machine> Follower<'s, M> {
    pub fn new(machine: M, trial: Trial<'s>, step: &'s mut Step<'s, M>) -> Self {
        let mut below = trial.recorder(Side::Lower);
        // A watch that wants to stop here says so again at the first step.
        _ = below.start(&machine);
        Follower {
            machine,
            step,
            above: trial.recorder(Side::Upper),
            below,
            failure: None,
        }
    }

    /// Makes one transition, and more until the machine has `arrived`.
    pub fn advance(&mut self, judgement: &dyn State, arrived: fn(&M) -> bool) -> Result<(), Stop> {
        loop {
            match (self.step)(&mut self.machine, &mut self.below) {
                Ok(Some(rule)) => self.below.step(rule.rule(), &self.machine)?,
                Ok(None) => return self.fail(judgement, "progress: the machine has halted"),
                Err(Stop::Stuck(stuck)) => {
                    let clause = format!("progress: the machine is stuck ({})", stuck.message);
                    return self.fail(judgement, &clause);
                }
                Err(Stop::Interrupted) => return Err(Stop::Interrupted),
            }
            if arrived(&self.machine) {
                return Ok(());
            }
        }
    }

    /// Keeps the disagreement, and ends the run.
    pub fn fail(&mut self, judgement: &dyn State, clause: &str) -> Result<(), Stop> {
        self.failure = Some(Box::new(Disagreement {
            step: self.below.steps,
            rule: self.below.last,
            clause: clause.to_owned(),
            upper: judgement.panels(),
            lower: self.machine.panels(),
        }));
        Err(Stop::Interrupted)
    }

    /// `ending` is that of the big-step level.
    pub fn verdict(self, ending: Result<(), Stop>) -> Verdict {
        match (self.failure, ending) {
            (Some(failure), _) => Verdict::Disagree(failure),
            (None, Err(Stop::Interrupted)) => Verdict::Unfinished,
            // The theorems say nothing of a stuck term. The two endings are compared elsewhere.
            (None, Ok(()) | Err(Stop::Stuck(_))) => Verdict::Agree,
        }
    }
}
