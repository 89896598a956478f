//! The call-by-value tower.

use insta::assert_snapshot;
use lamella_calculi::Strategy;
use lamella_calculi::lambda::{Format, Term, parse};
use lamella_generators::{Survey, agree, cases, for_all, lambda, transcript};
use lamella_towers::value::{Calls, tower};
use lamella_towers::{Ending, Level, Limits, Recorder, Verdict, check};

const BOTH: [Calls; 2] = [Calls::Tail, Calls::Paper];

fn term(text: &str) -> Term {
    let mut term = parse(text).unwrap();
    term.expand_fixpoints(Strategy::Value);
    term
}

/// What every level prints.
fn result(text: &str, format: Format, calls: Calls) -> String {
    let mut report = agree(&tower(&term(text), format, calls), &[]);
    String::from_utf8(report.levels.remove(3).output).unwrap()
}

fn run(level: &Level, fuel: u64, memory: usize) -> Recorder<'static> {
    let mut recorder = Recorder::new(&[], Limits { fuel, memory });
    let ending = Ending::from((level.run)(&mut recorder));
    assert!(!matches!(ending, Ending::Stuck(_)), "{ending:?}");
    recorder
}

fn transcripts(text: &str, calls: Calls) -> String {
    let term = term(text);
    let show = |level: &Level| {
        let (code, run) = ((level.code)(), transcript(level, &[]));
        format!("== {}\n{code}\n{run}\n", level.name)
    };
    let levels: String = tower(&term, Format::Term, calls).iter().map(show).collect();
    format!("{text}\n\n{levels}")
}

#[test]
fn the_rules_of_the_figures() {
    assert_snapshot!(transcripts(r"(\x y.x) (\a.a) (\b.b)", Calls::Paper));
}

#[test]
fn tail_calls() {
    assert_snapshot!(transcripts(r"(\f.f (f f)) (\x.x)", Calls::Tail));
}

/// Section 8's `(λλ1)(λ1)(λ0)`. Simple substitution captures the free variable, giving `λλ0`.
#[test]
fn the_closure_machine_refuses_an_open_term() {
    assert_snapshot!(transcripts(r"(\x y.x) (\a.free) (\b.b)", Calls::Paper));
}

#[test]
fn a_free_variable_is_stuck_where_it_stands() {
    let text = r"(\x.x) (free (\y.y))";
    let term = term(text);
    for level in agree(&tower(&term, Format::Term, Calls::Tail), &[]).levels {
        let Ending::Stuck(stuck) = level.ending else {
            panic!("{} is not stuck", level.name);
        };
        let span = stuck.span.start as usize..stuck.span.end as usize;
        assert_eq!(&text[span], "free");
    }
}

#[test]
fn the_result_has_its_environment_substituted_without_capture() {
    let text = r"(\f.(\g x.g x f) (\x y.f (x y))) (\x.x)";
    let print = |text, format| result(text, format, Calls::Tail);
    assert_snapshot!(print(text, Format::Term), @r"\x.(\x1.\y.(\x2.x2) (x1 y)) x (\x1.x1)");
    assert_snapshot!(print(text, Format::DeBruijn), @r"λ(λλ(λ0) (1 0)) 0 (λ0)");
    assert_eq!(print(r"(\x.x) (\f x.f (f x))", Format::Nat), "2\n");
}

#[test]
fn the_cases_agree() {
    // The others expect a full normal form, which a tower does not give.
    let weak = [
        ("shadowing", "\\y.(\\x.\\y1.x y1) y\n"),
        ("trailing-lambda", "\\k.(\\f.f k) (\\a.\\b.b a)\n"),
    ];
    let mut checked = 0;
    for case in cases("lam") {
        let expected = match weak.iter().find(|(name, _)| *name == case.name) {
            Some((_, expected)) => expected.as_bytes(),
            None if case.flags.trim() == "--strategy value --weak" => &case.stdout,
            None => continue,
        };
        for calls in BOTH {
            assert_eq!(result(&case.text, Format::Term, calls).as_bytes(), expected);
        }
        checked += 1;
    }
    assert!(checked >= 4);
}

#[test]
fn cases_that_need_laziness_are_unfinished() {
    let (fuel, memory) = (20_000, 1 << 26);
    let cases = cases("lam");
    for name in ["factorial", "unused-loop"] {
        let term = term(&cases.iter().find(|case| case.name == name).unwrap().text);
        let levels = tower(&term, Format::Term, Calls::Tail);
        let report = check(&levels, &[], Limits { fuel, memory });
        assert_eq!(report.verdict, Verdict::Unfinished);
    }
}

#[test]
fn an_exponential_result_stops_at_the_limit() {
    let doubling = r"let x = \f.f in ".to_owned() + &r"(\x.".repeat(100) + r"\y.x";
    let term = term(&(doubling + &r") (\z.x x)".repeat(100)));
    let (fuel, memory) = (1000, 1 << 20);
    let levels = tower(&term, Format::Term, Calls::Tail);
    let report = check(&levels, &[], Limits { fuel, memory });
    assert_eq!(report.verdict, Verdict::Unfinished);
    assert!(report.levels.iter().all(|it| it.output.len() > memory / 2));
}

#[test]
fn a_loop_runs_in_constant_space_only_with_tail_calls() {
    let (term, fuel) = (term(r"(\x.x x) (\x.x x)"), 100_000);
    for level in tower(&term, Format::Term, Calls::Tail) {
        assert_eq!(run(&level, fuel, 1 << 15).steps, fuel);
    }
    for level in &tower(&term, Format::Term, Calls::Paper)[1..] {
        assert!(run(level, fuel, 1 << 15).steps < fuel);
    }
}

#[test]
fn memory_follows_the_live_data() {
    let term = term(include_str!("../../../bench/towers/value.lam"));
    let heap = &tower(&term, Format::Term, Calls::Tail)[3];
    assert_eq!(run(heap, 3_000_000, 1 << 15).steps, 3_000_000);
}

/// `f` applied `10^power` times, as `n f`.
fn numeral(power: usize) -> String {
    let ten = r"\f x.f (f (f (f (f (f (f (f (f (f x)))))))))";
    let tens = "t (".repeat(power) + "f" + &")".repeat(power);
    format!(r"let t = {ten}; n = \f.{tens} in ")
}

/// Builds a chain of closures, then goes down it with a call waiting on each.
fn recursion(power: usize) -> String {
    numeral(power) + r"n (\k x.(\r.r) (k x)) (\x.x) (\z.z)"
}

fn every_level_prints(text: &str, expected: &str) {
    for level in tower(&term(text), Format::DeBruijn, Calls::Tail) {
        let output = run(&level, u64::MAX, 4 << 30).output;
        assert!(output == expected.as_bytes(), "on {}", level.name);
    }
}

#[test]
fn recursion_may_be_a_million_deep() {
    every_level_prints(&recursion(6), "λ0\n");
}

#[test]
fn a_result_may_be_a_million_deep() {
    let text = numeral(6) + r"n (\x y.x) (\z.z)";
    every_level_prints(&text, &("λ".repeat(1_000_001) + "0\n"));
}

#[test]
fn a_term_may_be_a_million_deep() {
    let (open, close) = ("i (".repeat(1_000_000), ")".repeat(1_000_000));
    every_level_prints(&format!(r"(\i.{open}i{close}) (\z.z)"), "λ0\n");
}

/// A test that looked at the whole state after each step would take hours over these.
#[test]
fn checking_a_deep_run_takes_linear_time() {
    let nested = "i i (".repeat(20_000) + "i" + &")".repeat(20_000);
    for text in [recursion(4), format!(r"(\i.{nested}) (\z.z)")] {
        for calls in BOTH {
            assert_eq!(result(&text, Format::DeBruijn, calls), "λ0\n");
        }
    }
}

#[test]
fn generated_terms_agree() {
    let survey = Survey::default();
    for_all(lambda::closed(), |text| {
        // A few results run to gigabytes. As a numeral such a one is refused at once.
        let term = term(&text);
        let trial = run(&tower(&term, Format::Term, Calls::Tail)[0], 1000, 1 << 18);
        let huge = trial.output.len() > 1 << 17;
        let format = if huge { Format::Nat } else { Format::Term };
        for calls in BOTH {
            survey.check(&tower(&term, format, calls), &[], 1000);
        }
    });
    survey.conclude();
}
