//! Seeded property tests of the whole pipeline, on generated programs.

mod haskell;
mod normaliser;

use std::cell::Cell;
use std::path::Path;

use lamella_calculi::Strategy;
use lamella_calculi::lambda::{self, Format, Term};
use lamella_generators::{self as generators, for_all, program_count};
use lamella_optimiser::Promise;
use lamella_towers::{Limits, Recorder, Verdict};

use self::normaliser::Naive;
use crate::arguments::{Language, STRATEGIES, Settings};
use crate::commands::check::examine;
use crate::failure::Failure;
use crate::job::{Goal, Input};
use crate::native::Lowered;

/// Counts programs, and gives each the next way of running the engine.
#[derive(Default)]
struct Rota {
    tried: Cell<u32>,
    compared: Cell<u32>,
}

impl Rota {
    /// Shrinking needs the same settings for the same failure, so they depend on no counter.
    fn settings(&self, mode: u8, fuel: u64) -> Settings {
        self.tried.set(self.tried.get() + 1);
        Settings {
            fuel: Some(fuel),
            max_memory: Some(64 << 20),
            compile_after: [Some(0), Some(0), Some(2), None][usize::from(mode / 2)],
            gc_stress: mode % 2 == 1,
            ..Settings::default()
        }
    }

    fn count(&self, was_compared: bool) {
        (self.compared).set(self.compared.get() + u32::from(was_compared));
    }

    fn conclude(self) {
        let (compared, tried) = (self.compared.get(), self.tried.get());
        assert!(
            tried >= program_count() && 2 * compared > tried,
            "{compared} of {tried} ended"
        );
    }
}

const MODES: std::ops::Range<u8> = 0..8;

fn printed(term: &Term, format: Format) -> String {
    let mut text = Vec::new();
    lambda::print(term, format, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

fn pure(text: &str) -> Term {
    let mut term = lambda::parse(text).unwrap();
    term.expand_fixpoints(Strategy::Need);
    term
}

#[test]
fn a_printed_term_parses_back() {
    for_all(generators::lambda::open(), |text| {
        let term = pure(&text);
        let again = pure(&printed(&term, Format::Term));
        assert_eq!(Naive::from(&again), Naive::from(&term));
    });
}

#[test]
fn a_binary_term_decodes_back() {
    for_all(generators::lambda::closed(), |text| {
        let term = pure(&text);
        let bits = printed(&term, Format::Blc);
        let (decoded, rest) = lambda::decode_bits(&bits).unwrap();
        assert_eq!((Naive::from(&decoded), rest), (Naive::from(&term), "\n"));
        let byte = |bits: &[u8]| {
            (bits.iter().zip((0..8).rev()))
                .map(|(b, at)| (b & 1) << at)
                .sum()
        };
        let bytes: Vec<u8> = bits.trim().as_bytes().chunks(8).map(byte).collect();
        let (decoded, rest) = lambda::decode_bytes(&bytes).unwrap();
        assert_eq!((Naive::from(&decoded), rest), (Naive::from(&term), &[][..]));
    });
}

/// The printer renames variables and nothing else, so a program is known by its text.
#[test]
fn printed_stg_parses_back() {
    for_all(generators::stg::program(), |text| {
        let mut program = lamella_stg::parse(&text).unwrap();
        for _ in ["as written", "optimised"] {
            let text = lamella_stg::print(&program);
            let again = lamella_stg::parse(&text).unwrap();
            assert_eq!(lamella_stg::print(&again), text);
            let size =
                |it: &lamella_stg::Program| it.globals.iter().flat_map(|g| it.walk(g.body)).count();
            assert_eq!(size(&again), size(&program));
            lamella_optimiser::optimise(&mut program, Promise::Nothing, &[]);
        }
    });
}

#[test]
fn every_pass_leaves_a_program_that_checks() {
    let checked = |mut program| {
        lamella_optimiser::optimise_observed(
            &mut program,
            Promise::Nothing,
            &[],
            |pass, program| {
                assert_eq!(lamella_stg::check(program), Ok(()), "after {pass:?}");
            },
        );
    };
    for_all(generators::stg::program(), |text| {
        checked(lamella_stg::parse(&text).unwrap())
    });
    for_all(generators::lambda::open(), |text| {
        let term = lambda::parse(&text).unwrap();
        STRATEGIES
            .iter()
            .for_each(|it| checked(lambda::lower(&term, it.1)));
    });
}

#[test]
fn every_pass_leaves_haskell_that_checks() {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases/haskell");
    let (mut paths, mut programs) = (vec![cases], 0);
    while let Some(path) = paths.pop() {
        if path.is_dir() && !path.ends_with("modules") {
            paths.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|it| it == "hs" || it == "lhs") {
            let settings = Settings {
                folders: vec![path.with_file_name("modules")],
                ..Settings::default()
            };
            let input = Input::read(Some(&path), &settings).unwrap();
            let job = input.parse(&settings, &mut Default::default()).unwrap();
            let mut program = Lowered::new(&job.program, Strategy::Need).stg;
            lamella_optimiser::optimise_observed(&mut program, Promise::Pure, &[], |pass, it| {
                assert_eq!(lamella_stg::check(it), Ok(()), "{path:?} after {pass:?}");
            });
            programs += 1;
        }
    }
    assert!(programs >= 150, "only {programs} were found");
}

/// The result goes through its printed names and the parser, so a captured name shows here too.
#[test]
fn the_engine_agrees_with_a_naive_normaliser() {
    let rota = Rota::default();
    let cases = (generators::lambda::open(), MODES, 0..STRATEGIES.len(), 0..4);
    for_all(cases, |(text, mode, strategy, optimise)| {
        let (settings, strategy) = (rota.settings(mode, 100_000), STRATEGIES[strategy].1);
        let term = lambda::parse(&text).unwrap();
        let mut meant = term.clone();
        meant.expand_fixpoints(strategy);
        let Some(expected) = Naive::from(&meant).normalise() else {
            return;
        };
        let mut lowered = Lowered::term(&term, Goal::NormalForm(Format::Term), strategy);
        if optimise > 0 {
            lowered.optimise(&settings.without);
        }
        let (fuel, memory) = (0, 1 << 20);
        let mut world = Recorder::new(&[], Limits { fuel, memory });
        match lowered.run(settings.engine(), &mut world).0 {
            // By value an unused argument may loop.
            Err(Failure::Limit(..)) if strategy == Strategy::Value => return,
            outcome => outcome.unwrap(),
        }
        assert_eq!(
            Naive::from(&pure(str::from_utf8(&world.output).unwrap())),
            expected
        );
        rota.count(true);
    });
    rota.conclude();
}

/// What `lamella check` does: the tower, and then the engine without and with the optimiser.
fn agrees_with_its_tower(
    programs: impl proptest::strategy::Strategy<Value = String>,
    language: Language,
    strategies: &[Option<Strategy>],
) {
    let rota = Rota::default();
    for_all(
        (programs, MODES, 0..strategies.len()),
        |(text, mode, strategy)| {
            let settings = Settings {
                strategy: strategies[strategy],
                ..rota.settings(mode, 2000)
            };
            let job = Input::new("generated", text.into(), language)
                .parse(&settings, &mut Default::default())
                .unwrap();
            let report = examine(&job.program, &settings, b"input").unwrap();
            if let (Verdict::Disagree(how), Some(lower)) = (&report.verdict, report.levels.last()) {
                panic!("{} disagrees: {how:#?}", lower.name);
            }
            rota.count(report.verdict == Verdict::Agree);
        },
    );
    rota.conclude();
}

#[test]
fn lambda_terms_agree_with_their_towers() {
    let strategies = STRATEGIES.map(|it| Some(it.1));
    agrees_with_its_tower(generators::lambda::closed(), Language::Lam, &strategies);
}

#[test]
fn stg_agrees_with_its_tower() {
    agrees_with_its_tower(generators::stg::program(), Language::Stg, &[None]);
}

#[test]
fn pcf_agrees_with_its_tower() {
    agrees_with_its_tower(generators::typed::pcf(), Language::Pcf, &[None]);
}

#[test]
fn algol_agrees_with_its_tower() {
    agrees_with_its_tower(generators::typed::algol(), Language::Ia, &[None]);
}

#[test]
fn catch_agrees_with_its_tower() {
    agrees_with_its_tower(generators::catch::program(), Language::Catch, &[None]);
}
