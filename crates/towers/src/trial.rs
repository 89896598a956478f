//! A run of two levels together, which the checker makes to test them and the replay to show them.
//!
//! When the upper level takes a step, the lower has already taken the steps that stand for it.

use crate::{Level, Limits, Recorder, Rule, State, Stop, Verdict};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Upper,
    Lower,
}

impl Side {
    pub fn other(self) -> Side {
        match self {
            Side::Upper => Side::Lower,
            Side::Lower => Side::Upper,
        }
    }
}

/// Sees each state of both levels, with its rule. A first state has none, and a big-step level may
/// have no first state.
pub type Watch<'w> = dyn Fn(Side, Option<&'static Rule>, &dyn State) -> Result<(), Stop> + 'w;

#[derive(Clone, Copy)]
pub struct Trial<'a> {
    pub input: &'a [u8],
    pub limits: Limits,
    pub watch: Option<&'a Watch<'a>>,
}

/// Runs two levels together.
pub type Abreast<'p> = dyn Fn(Trial) -> Verdict + 'p;

impl<'a> Trial<'a> {
    /// A trial that nothing watches.
    pub fn new(input: &'a [u8], limits: Limits) -> Trial<'a> {
        let watch = None;
        Trial {
            input,
            limits,
            watch,
        }
    }

    pub(crate) fn recorder(self, side: Side) -> Recorder<'a> {
        let mut recorder = Recorder::new(self.input, self.limits);
        recorder.watch = self.watch.map(|watch| (watch, side));
        recorder
    }
}

/// With no input.
impl From<Limits> for Trial<'_> {
    fn from(limits: Limits) -> Self {
        Trial::new(&[], limits)
    }
}

/// The level below `upper` that can be run in step with it, and how.
pub fn partner<'t, 'p>(tower: &'t [Level<'p>], upper: usize) -> Option<(usize, &'t Abreast<'p>)> {
    let lower = (upper + 1..tower.len()).find(|&index| tower[index].pace.is_none())?;
    let abreast = tower[upper]
        .pace
        .as_ref()
        .or(tower[lower].refinement.as_ref())?;
    Some((lower, abreast))
}
