//! Keeps a run within its limits, and measures what it uses.

use lamella_engine::Error;
use lamella_source::Diagnostic;
use lamella_towers::{Cost, Limits, Observer, Rule, State, Stop, World};

use crate::arguments::Settings;
use crate::failure::{Failure, Outcome};
use crate::interrupt;

/// The limits that the settings give, with `fuel` if they name none.
pub fn limits(settings: &Settings, fuel: u64) -> Limits {
    Limits {
        fuel: settings.fuel.unwrap_or(fuel),
        memory: settings.max_memory(),
    }
}

/// A step may write this much before its output counts as further steps. A result with much
/// sharing can be exponentially longer than the run that made it.
const BYTES_PER_STEP: u64 = 1024;

pub struct Governor<'w, W: ?Sized> {
    pub world: &'w mut W,
    limits: Limits,
    written: u64,
    reached: Option<Error>,
    pub steps: u64,
    /// The allocations so far, and the greatest depth and memory.
    pub peak: Cost,
}

impl<'w, W: ?Sized> Governor<'w, W> {
    pub fn new(world: &'w mut W, limits: Limits) -> Self {
        Governor {
            world,
            limits,
            written: 0,
            reached: None,
            steps: 0,
            peak: Cost::default(),
        }
    }

    #[cold]
    fn stop(&mut self, limit: Error) -> Result<(), Stop> {
        self.reached = Some(limit);
        Err(Stop::Interrupted)
    }

    /// What the end of a governed run means.
    pub fn outcome(&mut self, end: Result<(), Stop>) -> Outcome {
        end.map_err(|stop| match stop {
            Stop::Stuck(stuck) => {
                let (reason, steps) = (stuck.reason, self.steps);
                let help = format!("no rule applies after step {steps}: {reason}");
                Failure::Stuck(Diagnostic::at(stuck.span, stuck.message).help(help))
            }
            Stop::Interrupted => self
                .reached
                .take()
                .map_or(Failure::Interrupted, Failure::from),
        })
    }
}

impl<W: World + ?Sized> World for Governor<'_, W> {
    fn read(&mut self) -> Result<Option<u8>, Stop> {
        self.world.read()
    }

    fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        self.written += bytes.len() as u64;
        if self.written / BYTES_PER_STEP > self.limits.fuel {
            return self.stop(Error::Fuel);
        }
        self.world.write(bytes)
    }

    fn system(&mut self, operation: i64, argument: i64) -> Result<i64, Stop> {
        self.world.system(operation, argument)
    }
}

impl<W: World + ?Sized> Observer for Governor<'_, W> {
    #[inline]
    fn step(&mut self, _: &'static Rule, state: &dyn State) -> Result<(), Stop> {
        if self.steps == self.limits.fuel || interrupt::is_requested() {
            return self.stop(Error::Fuel);
        }
        self.steps += 1;
        let cost = state.cost();
        self.peak.allocations = cost.allocations;
        self.peak.depth = self.peak.depth.max(cost.depth);
        self.peak.memory = self.peak.memory.max(cost.memory);
        if cost.memory > self.limits.memory {
            return self.stop(Error::Memory);
        }
        Ok(())
    }
}
