//! Random programs for tests, as `proptest` strategies that give source text, and the survey that
//! feeds them to a tower.

pub mod catch;
mod choices;
pub mod haskell;
pub mod lambda;
mod runs;
pub mod stg;
mod survey;
pub mod typed;

pub use runs::{Case, agree, cases, transcript};
pub use survey::{Survey, for_all, for_some, program_count};
