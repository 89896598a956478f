//! The call-by-name tower of PCF.

use insta::assert_snapshot;
use lamella_calculi::typed::{Language, Program, parse};
use lamella_generators::{Survey, agree, cases, for_all, transcript, typed};
use lamella_towers::pcf::{approximation, tower};
use lamella_towers::{Ending, Level, Limits, Recorder, Verdict, check};

fn program(text: &str) -> Program {
    parse(text, Language::Pcf).unwrap()
}

/// What both levels print.
fn result(text: &str) -> String {
    let mut report = agree(&tower(&program(text)), &[]);
    String::from_utf8(report.levels.remove(1).output).unwrap()
}

fn shown(level: &Level) -> String {
    (level.code)() + &transcript(level, &[])
}

fn recorder(fuel: u64, memory: usize) -> Recorder<'static> {
    Recorder::new(&[], Limits { fuel, memory })
}

#[test]
fn the_example_of_the_paper_takes_eight_transitions() {
    let program = program(r"(\x. x * 2) 3");
    let levels = tower(&program);
    assert_eq!(agree(&levels, &[]).levels[1].steps, 8);
    let [denotation, krivine] = [0, 1].map(|it| shown(&levels[it]));
    assert_snapshot!("double", denotation + "\n" + &krivine);
}

#[test]
fn recursion_pairs_and_a_wide_frame_rule_by_rule() {
    let program = program(r"snd (rec (\p. (9 - 2 - 1, ifz fst p then 0 else 4)))");
    assert_snapshot!("pairs", shown(&tower(&program)[1]));
}

#[test]
fn the_chain_is_bottom_until_it_reaches_its_limit() {
    let program = program("let rec f n = ifz n then 1 else n * f (n - 1) in f 3");
    let element = |index| approximation(&program, index, &mut recorder(1000, 1 << 20)).unwrap();
    let first = (0..40).find(|&index| element(index).is_some());
    assert_eq!(first, Some(12));
    assert!((12..40).all(|index| element(index) == Some(6.into())));
}

#[test]
fn the_cases_give_their_output() {
    for case in cases("pcf") {
        assert_eq!(result(&case.text).as_bytes(), case.stdout, "{}", case.name);
    }
}

#[test]
fn both_levels_point_at_the_zero_divisor() {
    let text = "let f x = 1 + 7 % x in ifz 1 / 0 . (ifz f 0 . ((1, 2), (3, 4)))";
    for level in agree(&tower(&program(text)), &[]).levels {
        let Ending::Stuck(stuck) = level.ending else {
            panic!("{} is not stuck", level.name);
        };
        let place = &text[stuck.span.start as usize..stuck.span.end as usize];
        assert_eq!((&*stuck.reason, place), ("ZeroDivisor", "7 % x"));
    }
}

#[test]
fn what_has_no_limit_stops_at_the_limits() {
    for (text, fuel) in [
        (r"rec (\x. x)", 100_000),
        (r"rec (\x. x + 1)", u64::MAX),
        ("let rec f n = ifz n then 0 else f (n * n) in f 2", 100_000),
    ] {
        let memory = 1 << 18;
        let report = check(&tower(&program(text)), &[], Limits { fuel, memory });
        assert_eq!(report.verdict, Verdict::Unfinished);
        assert!(report.levels.iter().all(|it| it.ending == Ending::CutShort));
    }
}

#[test]
fn memory_follows_the_live_data() {
    let program = program(include_str!("../../../bench/towers/pcf.pcf"));
    let mut recorder = recorder(3_000_000, 1 << 14);
    let _ = (tower(&program)[1].run)(&mut recorder);
    assert_eq!(recorder.steps, 3_000_000);
}

#[test]
fn recursion_may_be_a_million_deep() {
    let ten = "let t f x = f (f (f (f (f (f (f (f (f (f x))))))))) in ";
    let text = ten.to_owned() + r"t (t (t (t (t (t (\x. 1 + x)))))) 0";
    assert_eq!(result(&text), "1000000\n");
}

#[test]
fn a_frame_and_an_environment_may_be_a_million_wide() {
    let text = "let x = 1 in ".repeat(1_000_000) + "0" + &" - x".repeat(1_000_000);
    assert_eq!(result(&text), "-1000000\n");
}

#[test]
fn generated_programs_agree() {
    let survey = Survey::default();
    for_all(typed::pcf(), |text| {
        survey.check(&tower(&program(&text)), &[], 20_000);
    });
    survey.conclude();
}
