//! The towers: for each evaluation strategy, a chain of levels from a semantics down to a machine.
//!
//! Towers are the specification. They read like their papers, and do no I/O of their own.
//!
//! This crate is internal to Lamella and promises no stable interface.

pub mod algol;
pub mod integer;
pub mod list;
pub mod memory;
pub mod name;
pub mod need;
pub mod pcf;
pub mod stack;
pub mod value;

mod check;
mod figures;
mod follower;
mod level;
mod lockstep;
mod rule;
mod trial;

pub use check::{Disagreement, Ending, LevelReport, Limits, Recorder, Report, Verdict, check};
pub use level::{Cost, Level, Machine, Observer, Panel, State, Stop, Stuck, Tower, World, Writer};
pub use lockstep::{Clause, Refinement, lockstep, lockstep_with};
pub use rule::{Rule, Rules};
pub use trial::{Abreast, Side, Trial, Watch, partner};
