//! The tower's other levels. Each is recorded while it runs in step with a neighbour whose window is
//! known, starting from the level that has the memory.

use std::cell::RefCell;

use lamella_towers::{Abreast, Level, Rule, Side, State, Stop, Trial, Verdict, partner};
use serde::Serialize;

use crate::tables::Program;
use crate::track::{Sight, Track};
use crate::{Progress, Task};

/// Two levels that run together.
#[derive(Clone, Copy)]
pub struct Pair<'t> {
    pub upper: usize,
    pub lower: usize,
    abreast: &'t Abreast<'t>,
}

/// How the steps of two levels correspond.
#[derive(Serialize)]
pub struct Alignment {
    upper: usize,
    lower: usize,
    /// For each step of the upper level's window, how many the lower takes from the step before.
    strides: Vec<u64>,
}

/// A level that has been recorded beside a neighbour.
pub struct Companion {
    pub track: Track,
    pub alignment: Alignment,
    /// Why the track ends early, if it does.
    pub note: Option<String>,
}

#[derive(Clone, Copy, Default)]
struct Counts {
    upper: u64,
    lower: u64,
}

impl Counts {
    fn of(&mut self, side: Side) -> &mut u64 {
        match side {
            Side::Upper => &mut self.upper,
            Side::Lower => &mut self.lower,
        }
    }
}

/// A state of one of two levels.
struct Event<'a> {
    side: Side,
    counts: Counts,
    rule: Option<&'static Rule>,
    state: &'a dyn State,
}

pub struct Levels<'t> {
    pub tower: &'t [Level<'t>],
    pub trial: Trial<'t>,
    pub progress: Progress<'t>,
}

impl<'t> Pair<'t> {
    pub fn level(self, side: Side) -> usize {
        match side {
            Side::Upper => self.upper,
            Side::Lower => self.lower,
        }
    }
}

impl<'t> Levels<'t> {
    fn pair(&self, upper: usize) -> Option<Pair<'t>> {
        let (lower, abreast) = partner(self.tower, upper)?;
        Some(Pair {
            upper,
            lower,
            abreast,
        })
    }

    /// The pair that leads from `level` one step towards `base`, and the side that `level` is on.
    pub fn towards(&self, level: usize, base: usize) -> Option<(Pair<'t>, Side)> {
        match level.cmp(&base) {
            std::cmp::Ordering::Less => Some((self.pair(level)?, Side::Upper)),
            std::cmp::Ordering::Equal => None,
            std::cmp::Ordering::Greater => Some((self.pair(level - 1)?, Side::Lower)),
        }
    }

    /// Runs a pair until the other level has caught up with the step `last` of the level on `side`.
    /// Gives that level's step, and the verdict if the run ended first.
    fn run(
        &self,
        pair: Pair,
        side: Side,
        last: u64,
        see: impl FnMut(Event),
    ) -> (u64, Option<Verdict>) {
        let run = RefCell::new((Counts::default(), false, see));
        let watch = |moved, rule: Option<&'static Rule>, state: &dyn State| {
            let (counts, is_there, see) = &mut *run.borrow_mut();
            // The upper level moves after the lower, so only the lower's next step ends its turn.
            *is_there |= rule.is_some() && moved == side && *counts.of(side) == last;
            if *is_there {
                return Err(Stop::Interrupted);
            }
            *counts.of(moved) += u64::from(rule.is_some());
            let task = Task {
                verb: "Following",
                level: self.tower[pair.level(side.other())].name,
                step: *counts.of(side),
                last: Some(last),
            };
            task.report(self.progress);
            see(Event {
                side: moved,
                counts: *counts,
                rule,
                state,
            });
            *is_there = (moved, side) == (Side::Upper, Side::Upper) && counts.upper >= last;
            Ok(())
        };
        let watch: Option<&lamella_towers::Watch> = Some(&watch);
        let verdict = (pair.abreast)(Trial {
            watch,
            ..self.trial
        });
        let (mut counts, is_there, _) = run.into_inner();
        (*counts.of(side.other()), (!is_there).then_some(verdict))
    }

    /// The steps of the level `base` that stand for `window` at `level`.
    pub fn translate(
        &self,
        mut level: usize,
        base: usize,
        mut window: [u64; 2],
        end: u64,
    ) -> [u64; 2] {
        while let Some((pair, side)) = self.towards(level, base) {
            // A level that has ended stands for all that is left of the run.
            let other = |step| match self.run(pair, side, step, |_| {}) {
                (_, Some(Verdict::Agree)) => u64::MAX,
                (step, _) => step,
            };
            window = window.map(|step| if step == u64::MAX { step } else { other(step) });
            level = pair.level(side.other());
        }
        window.map(|step| step.min(end))
    }

    /// Records the level on `side`, for the steps `known` of the other, in about `room` bytes.
    pub fn follow(
        &self,
        pair: Pair,
        side: Side,
        known: (u64, u64),
        room: usize,
        program: &mut Program,
    ) -> Companion {
        let first = self.run(pair, side.other(), known.0, |_| {}).0;
        let first_upper = if side == Side::Upper { first } else { known.0 };
        let (mut track, mut strides) = (Track::new(&self.tower[pair.level(side)]), Vec::new());
        let (mut reached, mut is_full) = (0, false);
        let (_, verdict) = self.run(pair, side.other(), known.1, |mut event| {
            if event.side == Side::Upper && event.counts.upper >= first_upper {
                strides
                    .push(event.counts.lower - std::mem::replace(&mut reached, event.counts.lower));
            }
            let step = *event.counts.of(side);
            is_full |= event.side == side && track.bytes() > room;
            if event.side == side && step >= first && !is_full {
                let place = program.place(event.state.focus());
                let sight = Sight {
                    rule: event.rule,
                    place,
                    is_own: place.is_some(),
                    nesting: event.state.nesting(),
                    panels: event.state.brief(),
                    roots: None,
                };
                track.add(step, sight);
            }
        });
        track.close();
        let note = match verdict {
            _ if is_full => {
                Some("Its later steps are left out, to keep the page small.".to_owned())
            }
            None | Some(Verdict::Agree) => None,
            Some(Verdict::Unfinished) => Some("It reached the limit on memory.".to_owned()),
            Some(Verdict::Disagree(how)) => Some(format!("It is out of step: {}.", how.clause)),
        };
        let (upper, lower) = (pair.upper, pair.lower);
        Companion {
            track,
            alignment: Alignment {
                upper,
                lower,
                strides,
            },
            note,
        }
    }
}
