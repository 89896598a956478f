//! Records a run of a tower, and writes the page that replays it.
//!
//! [`Outline::of`] runs the program once, to learn how long the run is and what it reads.
//! [`Outline::page`] then runs it again: with its memory, and beside each other level. The page only
//! draws what was recorded; `page/format.js` gives the shape of that.
//!
//! This crate is internal to Lamella and promises no stable interface.

mod chart;
mod focus;
mod graph;
mod levels;
mod outline;
mod page;
mod survey;
mod tables;
mod track;

use lamella_source::{SourceMap, Span};

pub use outline::Outline;
pub use page::Page;

/// How many steps a page holds unless it is asked for more, and the most that it holds.
pub const USUAL_STEPS: u64 = 100_000;
pub const MAX_STEPS: u64 = 1_000_000;

/// What a page is to show.
pub struct Request<'a> {
    pub sources: &'a SourceMap,
    /// The index in the tower of the level that the page opens at. The window counts its steps.
    pub level: usize,
    pub from: u64,
    pub steps: Option<u64>,
    /// Whether the program is Haskell, whose library steps are hidden at first.
    pub is_haskell: bool,
    /// How many bytes each of the other levels may use.
    pub memory: usize,
    /// Why the run ended, if it did not finish, and where: else at its last exception.
    pub failure: Option<(String, Option<Span>)>,
}

/// Is told, many times a second, what is being done and how far that has come.
pub type Progress<'a> = &'a dyn Fn(Task);

#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub verb: &'static str,
    pub level: &'a str,
    pub step: u64,
    pub last: Option<u64>,
}

impl Task<'_> {
    fn report(self, progress: Progress) {
        if self.step.is_multiple_of(1 << 10) {
            progress(self);
        }
    }
}
