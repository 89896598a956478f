//! Seeded property tests, and the demands that every tower's generated test must meet.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fmt::Debug;

use lamella_towers::{Level, Limits, Verdict, check};
use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};

fn setting(name: &str, default: u64) -> u64 {
    let parse = |text: String| text.parse().expect("the variable holds a number");
    std::env::var(name).map_or(default, parse)
}

/// How many programs each property is tried on: `LAMELLA_PROGRAMS`, or 2,000.
pub fn program_count() -> u32 {
    setting("LAMELLA_PROGRAMS", 2000) as u32
}

/// Panics, with a shrunk example, if `property` panics on some value. `LAMELLA_SEED` picks the
/// values.
pub fn for_all<T: Debug>(values: impl Strategy<Value = T>, property: impl Fn(T)) {
    for_some(program_count(), values, property);
}

/// Like [`for_all`], for a property that is so slow that it usually gets only `count` values.
pub fn for_some<T: Debug>(count: u32, values: impl Strategy<Value = T>, property: impl Fn(T)) {
    let mut runner = TestRunner::new(Config {
        cases: setting("LAMELLA_PROGRAMS", count.into()) as u32,
        rng_seed: RngSeed::Fixed(setting("LAMELLA_SEED", 1)),
        failure_persistence: None,
        ..Config::default()
    });
    let outcome = runner.run(&values, |value| {
        property(value);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

/// What a tower did with many programs.
#[derive(Default)]
pub struct Survey(RefCell<Tally>);

#[derive(Default)]
struct Tally {
    programs: usize,
    finished: usize,
    rules: BTreeSet<(&'static str, &'static str)>,
    fired: BTreeSet<(&'static str, &'static str)>,
}

impl Survey {
    /// Checks one program, and panics if its levels disagree.
    pub fn check(&self, tower: &[Level], input: &[u8], fuel: u64) {
        let memory = 64 << 20;
        let report = check(tower, input, Limits { fuel, memory });
        if let (Verdict::Disagree(how), Some(lower)) = (&report.verdict, report.levels.last()) {
            panic!("{} disagrees: {how:#?}", lower.name);
        }
        let tally = &mut *self.0.borrow_mut();
        tally.programs += 1;
        tally.finished += usize::from(report.verdict == Verdict::Agree);
        for level in tower {
            (tally.rules).extend(level.rules.iter().map(|rule| (level.name, rule.name)));
        }
        for level in report.levels {
            (tally.fired).extend(level.fired.iter().map(|&rule| (level.name, rule)));
        }
    }

    /// Panics if a rule never fired, or if a third of the programs ran out of fuel.
    pub fn conclude(self) {
        let tally = self.0.into_inner();
        let idle: Vec<_> = tally.rules.difference(&tally.fired).collect();
        assert!(idle.is_empty(), "these rules never fired: {idle:?}");
        let (finished, programs) = (tally.finished, tally.programs);
        assert!(
            3 * finished > 2 * programs,
            "{finished} of {programs} ended"
        );
    }
}
