//! A transition of a level, as the caller sees it. Nothing about it is worked out unless asked for.

use std::fmt;
use std::ops::ControlFlow;

use lamella_source::SourceMap;
use lamella_towers::{Observer, Rule, State, Stop, World};

use super::Position;
use crate::commands::governor::Governor;

/// One transition, which [`Run::step`](crate::Run::step) shows to its observer.
pub struct Step<'a> {
    number: u64,
    rule: &'static Rule,
    state: &'a dyn State,
    sources: &'a SourceMap,
}

impl Step<'_> {
    /// Counted from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// The name of the rule, which is the same in `lamella trace`, the manual and the Coq theories.
    pub fn rule(&self) -> &'static str {
        self.rule.name
    }

    /// A sentence on why the rule applies.
    pub fn why(&self) -> &str {
        self.rule.why
    }

    /// The expression that is now being evaluated, unless it is a library's or was generated.
    pub fn position(&self) -> Option<Position> {
        Position::find(self.state.focus().start, self.sources)
    }

    /// The name and the lines of each part of the state that the rule led to, such as the code and
    /// the stack. A big-step level shows the judgement that it is about to derive. This is for
    /// people to read: what is left out of a large state is marked `…`, and the text may change.
    pub fn state(&self) -> Vec<(String, Vec<String>)> {
        let panels = self.state.panels().into_iter();
        panels.map(|it| (it.name.to_owned(), it.lines)).collect()
    }
}

impl fmt::Debug for Step<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        (out.debug_struct("Step").field("number", &self.number))
            .field("rule", &self.rule.name)
            .finish_non_exhaustive()
    }
}

pub struct Stepper<'a, 'g, W> {
    pub governor: &'a mut Governor<'g, W>,
    pub sources: &'a SourceMap,
    pub observer: &'a mut dyn FnMut(&Step) -> ControlFlow<()>,
}

impl<W: World> World for Stepper<'_, '_, W> {
    fn read(&mut self) -> Result<Option<u8>, Stop> {
        self.governor.read()
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.governor.write(bytes)
    }

    fn system(&mut self, operation: i64, argument: i64) -> Result<i64, Stop> {
        self.governor.system(operation, argument)
    }
}

impl<W: World> Observer for Stepper<'_, '_, W> {
    fn step(&mut self, rule: &'static Rule, state: &dyn State) -> Result<(), Stop> {
        self.governor.step(rule, state)?;
        let step = Step {
            number: self.governor.steps,
            rule,
            state,
            sources: self.sources,
        };
        match (self.observer)(&step) {
            ControlFlow::Continue(()) => Ok(()),
            ControlFlow::Break(()) => Err(Stop::Interrupted),
        }
    }
}
