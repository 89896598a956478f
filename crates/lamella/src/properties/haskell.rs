//! Generated Haskell: the optimised program on the engine, against the program as it was written on
//! the STG machine.

use std::cell::Cell;

use lamella_calculi::Strategy;
use lamella_generators::haskell::{ERROR_LINE, program};
use lamella_generators::{for_all, program_count};
use lamella_towers::{Limits, Recorder, Stop, need};

use crate::arguments::{Language, Settings};
use crate::failure::Failure;
use crate::job::Input;
use crate::native::Lowered;

const LIMITS: Limits = Limits {
    fuel: 200_000,
    memory: 64 << 20,
};

/// After how many entries code is compiled, and whether each allocation collects. Every program is
/// also interpreted. Most are only that, since compiling costs as much as all the rest.
const SECOND_RUNS: [(u32, bool); 4] = [(0, false), (0, true), (2, false), (u32::MAX, true)];

/// What the STG machine prints, if it ends within its limits.
fn specified(lowered: &Lowered) -> Option<String> {
    let machine = need::tower(&lowered.stg, need::Answer::Nothing).pop()?;
    let mut world = Recorder::new(&[], LIMITS);
    match (machine.run)(&mut world) {
        Ok(()) => Some(String::from_utf8(world.output).unwrap()),
        Err(Stop::Interrupted) => None,
        Err(Stop::Stuck(stuck)) => panic!("the STG machine is stuck: {}", stuck.message),
    }
}

/// Whether the engine ran the program to its end. It must then have printed what was `expected`.
fn agrees(lowered: &Lowered, (compile_after, gc_stress): (u32, bool), expected: &str) -> bool {
    let settings = Settings {
        fuel: Some(10 * LIMITS.fuel),
        max_memory: Some(LIMITS.memory),
        compile_after: Some(compile_after),
        gc_stress,
        ..Settings::default()
    };
    let mut world = Recorder::new(&[], LIMITS);
    let outcome = lowered.run(settings.engine(), &mut world).0;
    let printed = String::from_utf8(world.output).unwrap();
    // On its way to an error, the optimised program may first do work that the error cut short.
    let rest = expected.strip_prefix(&printed);
    if matches!(outcome, Err(Failure::Limit(..)))
        && rest.is_some_and(|it| it.starts_with(ERROR_LINE))
    {
        return false;
    }
    assert_eq!(printed, expected, "with --compile-after {compile_after}");
    outcome.unwrap();
    true
}

#[test]
fn optimised_haskell_agrees_with_the_stg_machine() {
    let [compared, lines, errors] = [const { Cell::new(0) }; 3];
    for_all((program(), 0..3 * SECOND_RUNS.len()), |(text, second)| {
        let input = Input::new("Generated.hs", text.0.into(), Language::Hs);
        let job = (input.parse(&Settings::default(), &mut Default::default())).unwrap();
        let mut lowered = Lowered::new(&job.program, Strategy::Need);
        let Some(expected) = specified(&lowered) else {
            return;
        };
        lowered.optimise(&[]);
        let mut runs = [(u32::MAX, false)]
            .into_iter()
            .chain(SECOND_RUNS.get(second).copied());
        if runs.all(|run| agrees(&lowered, run, &expected)) {
            compared.update(|it| it + 1);
            lines.update(|it| it + expected.lines().count());
            errors.update(|it| it + expected.matches(ERROR_LINE).count());
        }
    });
    let [compared, lines, errors] = [compared, lines, errors].map(Cell::into_inner);
    let programs = program_count() as usize;
    let survey = format!("{compared} of {programs} ended; {errors} of {lines} lines were errors");
    println!("{survey}");
    assert!(10 * compared > 9 * programs, "{survey}");
    assert!(0 < errors && 3 * errors < lines, "{survey}");
}
