//! Runs two machines together, and tests the relation between them after every step of the lower.

use std::borrow::Cow;

use crate::check::{Disagreement, Limits, Recorder, Verdict};
use crate::{Machine, Observer, Rules, Side, State, Stop, Trial, World};

/// The part of a relation that should hold and does not, in the paper's terms.
pub type Clause = Cow<'static, str>;

type RuleOf<M> = <M as Machine>::Rule;

/// How one machine simulates another. It may keep a witness, such as a map between addresses.
pub trait Refinement {
    type Upper: Machine;
    type Lower: Machine;

    /// Whether the upper machine has a step to take to match `rule`, by which the lower machine
    /// has just reached `lower`. It has taken the steps `taken` to match it so far. Refuses them if
    /// they are not the right ones.
    fn lags(
        &mut self,
        rule: RuleOf<Self::Lower>,
        taken: &[RuleOf<Self::Upper>],
        upper: &Self::Upper,
        lower: &Self::Lower,
    ) -> Result<bool, Clause>;

    /// Tests the relation: at the start, and whenever the upper machine has caught up.
    fn relate(&mut self, upper: &Self::Upper, lower: &Self::Lower) -> Result<(), Clause>;

    /// Whether the upper machine may still take this step when the lower has ended.
    fn is_silent(&self, _rule: RuleOf<Self::Upper>) -> bool {
        false
    }
}

pub fn lockstep<R: Refinement>(
    refinement: R,
    upper: R::Upper,
    lower: R::Lower,
    trial: Trial,
) -> Verdict {
    Pair::new(refinement, upper, lower, trial).verdict(Machine::step)
}

/// Like [`lockstep`], but `step` moves the lower machine, so that a test can plant a wrong rule.
pub fn lockstep_with<R: Refinement>(
    refinement: R,
    upper: R::Upper,
    lower: R::Lower,
    input: &[u8],
    limits: Limits,
    step: impl FnMut(&mut R::Lower, &mut dyn World) -> Result<Option<RuleOf<R::Lower>>, Stop>,
) -> Verdict {
    Pair::new(refinement, upper, lower, Trial::new(input, limits)).verdict(step)
}

struct Pair<'a, R: Refinement> {
    refinement: R,
    upper: R::Upper,
    lower: R::Lower,
    above: Recorder<'a>,
    below: Recorder<'a>,
}

enum Halt {
    Limit,
    Broken(Clause),
}

impl From<Clause> for Halt {
    fn from(clause: Clause) -> Halt {
        Halt::Broken(clause)
    }
}

/// What came of asking a machine for a step.
enum Progress<R> {
    Moved(R),
    Final,
    Stuck(String),
}

impl<R: Rules> Progress<R> {
    fn record(
        step: Result<Option<R>, Stop>,
        machine: &impl Machine,
        recorder: &mut Recorder,
    ) -> Result<Progress<R>, Halt> {
        match step {
            Ok(Some(rule)) => match recorder.step(rule.rule(), machine) {
                Ok(()) => Ok(Progress::Moved(rule)),
                Err(_) => Err(Halt::Limit),
            },
            Ok(None) => Ok(Progress::Final),
            Err(Stop::Stuck(stuck)) => Ok(Progress::Stuck(stuck.message)),
            Err(Stop::Interrupted) => Err(Halt::Limit),
        }
    }

    fn describe(&self) -> String {
        match self {
            Progress::Moved(rule) => format!("takes the step {}", rule.rule().name),
            Progress::Final => "is final".to_owned(),
            Progress::Stuck(message) => format!("is stuck ({message})"),
        }
    }
}

fn no_progress(upper: &Progress<impl Rules>, lower: &Progress<impl Rules>) -> Halt {
    let (upper, lower) = (upper.describe(), lower.describe());
    Halt::Broken(format!("progress: the lower level {lower}, but the upper {upper}").into())
}

impl<'a, R: Refinement> Pair<'a, R> {
    fn new(refinement: R, upper: R::Upper, lower: R::Lower, trial: Trial<'a>) -> Self {
        Pair {
            refinement,
            upper,
            lower,
            above: trial.recorder(Side::Upper),
            below: trial.recorder(Side::Lower),
        }
    }

    fn verdict(
        mut self,
        step: impl FnMut(&mut R::Lower, &mut dyn World) -> Result<Option<RuleOf<R::Lower>>, Stop>,
    ) -> Verdict {
        match self.run(step) {
            Ok(()) => Verdict::Agree,
            Err(Halt::Limit) => Verdict::Unfinished,
            Err(Halt::Broken(clause)) => Verdict::Disagree(Box::new(Disagreement {
                step: self.below.steps,
                rule: self.below.last,
                clause: clause.into_owned(),
                upper: self.upper.panels(),
                lower: self.lower.panels(),
            })),
        }
    }

    fn step_upper(&mut self) -> Result<Progress<RuleOf<R::Upper>>, Halt> {
        let step = self.upper.step(&mut self.above);
        Progress::record(step, &self.upper, &mut self.above)
    }

    fn run(
        &mut self,
        mut step: impl FnMut(&mut R::Lower, &mut dyn World) -> Result<Option<RuleOf<R::Lower>>, Stop>,
    ) -> Result<(), Halt> {
        self.below.start(&self.lower).map_err(|_| Halt::Limit)?;
        self.above.start(&self.upper).map_err(|_| Halt::Limit)?;
        let mut taken = Vec::new();
        let lower = loop {
            self.refinement.relate(&self.upper, &self.lower)?;
            let result = step(&mut self.lower, &mut self.below);
            let rule = match Progress::record(result, &self.lower, &mut self.below)? {
                Progress::Moved(rule) => rule,
                end => break end,
            };
            taken.clear();
            while (self.refinement).lags(rule, &taken, &self.upper, &self.lower)? {
                match self.step_upper()? {
                    Progress::Moved(upper_rule) => taken.push(upper_rule),
                    end => return Err(no_progress(&end, &Progress::Moved(rule))),
                }
            }
            self.match_output()?;
        };
        loop {
            match (self.step_upper()?, &lower) {
                (Progress::Moved(rule), _) if self.refinement.is_silent(rule) => {}
                (Progress::Final, Progress::Final) => return Ok(()),
                (Progress::Stuck(_), Progress::Stuck(_)) => return Ok(()),
                (upper, _) => return Err(no_progress(&upper, &lower)),
            }
        }
    }

    /// Drops the output that both have written. One may be ahead, but they may not differ.
    fn match_output(&mut self) -> Result<(), Clause> {
        let common = self.above.output.len().min(self.below.output.len());
        let above = self.above.output.drain(..common);
        if !above.eq(self.below.output.drain(..common)) {
            return Err("both levels write the same output".into());
        }
        Ok(())
    }
}
