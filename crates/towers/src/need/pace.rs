//! Keeps a big-step level in step with the D-CPS machine, so that the two can be shown together.
//!
//! The machine meets the rules of a derivation in the order in which a level reports them, with
//! steps of its own in between. This tests nothing of the two states.

use super::Run;
use super::code::Code;
use super::dcps::Dcps;
use crate::{Machine, Observer, Recorder, Rule, Rules, Side, State, Stop, Trial, Verdict, World};

struct Pace<'a, 'c> {
    machine: Dcps<'c>,
    above: Recorder<'a>,
    below: Recorder<'a>,
    /// The depth of each `App3` whose first premise is being derived.
    open: Vec<usize>,
}

pub fn pace(code: &Code, run: Run, trial: Trial) -> Verdict {
    let mut pace = Pace {
        machine: Dcps::new(code),
        above: trial.recorder(Side::Upper),
        below: trial.recorder(Side::Lower),
        open: Vec::new(),
    };
    match run(code, &mut pace) {
        Err(Stop::Interrupted) => Verdict::Unfinished,
        Ok(()) | Err(Stop::Stuck(_)) => Verdict::Agree,
    }
}

impl Pace<'_, '_> {
    /// Steps the machine as far as a rule that is `wanted`, or to its end.
    fn advance(&mut self, wanted: impl Fn(&str) -> bool) -> Result<(), Stop> {
        while let Ok(Some(rule)) = self.machine.step(&mut self.below) {
            self.below.step(rule.rule(), &self.machine)?;
            if wanted(rule.rule().name) {
                break;
            }
        }
        Ok(())
    }
}

impl Observer for Pace<'_, '_> {
    fn start(&mut self, judgement: &dyn State) -> Result<(), Stop> {
        self.below.start(&self.machine)?;
        self.above.start(judgement)
    }

    fn step(&mut self, rule: &'static Rule, judgement: &dyn State) -> Result<(), Stop> {
        let depth = judgement.cost().depth;
        while self.open.pop_if(|it| *it >= depth).is_some() {}
        self.open.extend((rule.name == "App3").then_some(depth));
        match rule.name {
            // In the machine, the function that this premise gives has its other arguments already.
            "App1" if self.open.last().is_some_and(|it| it + 1 == depth) => {}
            "App3Raise" => {}
            "App2" | "App3" => self.advance(|it| it == "App25")?,
            name => self.advance(|it| it == name)?,
        }
        self.above.step(rule, judgement)?;
        // After an update the machine evaluates the result once more.
        match rule.name {
            "App4" => self.advance(|_| true),
            _ => Ok(()),
        }
    }
}

impl World for Pace<'_, '_> {
    fn read(&mut self) -> Result<Option<u8>, Stop> {
        self.above.read()
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.above.write(bytes)
    }
}
